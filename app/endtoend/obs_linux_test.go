package endtoend

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/base64"
	"fmt"
	"image"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"tokentray/app/control"
	"tokentray/app/feed/obs"
	"tokentray/app/standin"
)

// realOBS is OBS Studio on a display of its own, with its settings in the machine's throwaway home.
type realOBS struct {
	*machine
	folder, display string
	port            int
	process         process
}

func newRealOBS(m *machine) *realOBS {
	standin.NeedTool(m.T, "obs")
	display := exec.Command(standin.NeedTool(m.T, "Xvfb"), "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1280x720x24")
	out, _ := display.StdoutPipe()
	m.start(display)
	number, err := bufio.NewReader(out).ReadString('\n')
	m.check(err)
	folder := filepath.Join(filepath.Dir(m.client.Home), ".config", "obs-studio")
	m.check(os.MkdirAll(filepath.Join(folder, "basic", "profiles", "Untitled"), 0o700))
	return &realOBS{machine: m, folder: folder, port: standin.ReservePort(m), display: ":" + strings.TrimSpace(number)}
}

// configure writes what OBS 28 to 30.1 read, and what later ones take over. Few frames spare the processor.
func (o *realOBS) configure() {
	const global = "[General]\nFirstRun=true\nLastVersion=486539266\nConfirmOnExit=false\n[BasicWindow]\nPreviewEnabled=false\n" +
		"[OBSWebSocket]\nFirstLoad=false\nServerEnabled=true\nServerPort=%d\nAuthRequired=true\nServerPassword=a;b #c\\\\d\n"
	const profile = "[General]\nName=Untitled\n[Video]\nBaseCX=1280\nBaseCY=720\nOutputCX=640\nOutputCY=360\nFPSType=1\nFPSInt=5\n"
	o.check(os.WriteFile(filepath.Join(o.folder, "global.ini"), fmt.Appendf(nil, global, o.port), 0o600))
	o.check(os.WriteFile(filepath.Join(o.folder, "basic", "profiles", "Untitled", "basic.ini"), []byte(profile), 0o600))
}

func (o *realOBS) open() {
	cmd := o.command("obs", "--multi", "--disable-missing-files-check", "--disable-updater", "--disable-shutdown-check")
	cmd.Env = append(cmd.Environ(), "DISPLAY="+o.display)
	o.process = o.start(cmd)
	o.eventually("OBS has a scene", func() bool { return o.screenshot() != nil })
}

// quit lets OBS save its scenes.
func (o *realOBS) quit() {
	o.check(o.process.Process.Signal(syscall.SIGINT))
	_ = o.process.wait() // OBS can crash on its way out.
}

func askOBS[Reply any](o *realOBS, request string, data map[string]any) (reply Reply, err error) {
	finder := obs.Finder{Folders: []string{o.folder}, Running: func() bool { return false }}
	session, err := finder.Connect(o.Context(), control.OBSLogin{}, control.OBSLogin{})
	if err != nil {
		return reply, err
	}
	defer session.Close()
	return obs.Ask[Reply](o.Context(), session, request, data)
}

// screenshot returns OBS's own picture of the scene, or nil.
func (o *realOBS) screenshot() image.Image {
	request := map[string]any{"sourceName": "Scene", "imageFormat": "png"}
	reply, err := askOBS[struct{ ImageData string }](o, "GetSourceScreenshot", request)
	if err != nil {
		return nil
	}
	_, encoded, _ := strings.Cut(reply.ImageData, ",")
	picture, err := png.Decode(base64.NewDecoder(base64.StdEncoding, strings.NewReader(encoded)))
	o.check(err)
	return picture
}

// read returns the digits that tesseract finds in the bottom left quarter of the scene.
func (o *realOBS) read() string {
	picture := o.screenshot()
	if picture == nil {
		return "no picture"
	}
	whole := picture.Bounds()
	inked := image.NewGray(image.Rect(0, whole.Dy()/2, whole.Dx()/2, whole.Dy()))
	blank := true
	for i := range inked.Pix {
		if red, _, _, _ := picture.At(i%inked.Stride, inked.Rect.Min.Y+i/inked.Stride).RGBA(); red < 0x8000 {
			inked.Pix[i] = 0xff
		} else {
			blank = false
		}
	}
	if blank {
		return ""
	}
	var encoded bytes.Buffer
	o.check(png.Encode(&encoded, inked))
	reader := exec.Command("tesseract", "stdin", "stdout", "--psm", "6", "-c", "tessedit_char_whitelist=0123456789")
	reader.Stdin = &encoded
	text, err := reader.Output()
	o.check(err)
	return cmp.Or(strings.TrimSpace(string(text)), "no digits")
}

func (o *realOBS) shows(rate int) {
	o.Helper()
	o.eventually(fmt.Sprint("OBS shows ", rate), func() bool {
		o.world.Beat(rate)
		return o.read() == fmt.Sprint(rate)
	})
}

// says runs a command, and checks its success and what it tells the person.
func (o *realOBS) says(succeeds bool, want string, args ...string) {
	o.Helper()
	said, err := o.command("tokentray-cli", args...).CombinedOutput()
	if succeeds != (err == nil) || !strings.Contains(string(said), want) {
		o.Fatalf("%s: %v: %s", args, err, said)
	}
}

func TestInteropOBSShowsThePulse(t *testing.T) {
	needInterop(t)
	standin.NeedTool(t, "tesseract")
	o := newRealOBS(newMachine(t).withPassphrase())
	o.configure()
	o.connect("pulsoid", "a")
	file := filepath.Join(t.TempDir(), "mein Puls ♥.txt")
	o.says(false, "Nothing was changed", "feed", "add", "a", "--bpm-file", file, "--obs")

	o.open()
	o.says(true, "from OBS's settings", "feed", "add", "a", "--bpm-file", file, "--obs")
	id := strings.Fields(strings.Split(o.run("feed", "list"), "\n")[1])[0]
	o.shows(72)
	o.run("refresh", "a")
	o.shows(135)

	o.run("quit")
	o.eventually("OBS is blank", func() bool { return o.read() == "" })
	o.run("list")
	o.shows(98)

	_, err := askOBS[struct{}](o, "SetInputName", map[string]any{"inputName": "Heart rate", "newInputName": "Puls"})
	o.check(err)
	o.says(true, "“Puls” in the scene “Scene” is up to date", "feed", "edit", id, "--obs")

	// The file moves while OBS is closed, so the keeper must find the source when OBS is back.
	o.quit()
	o.run("feed", "edit", id, "--confirm", "--file", file+".moved")
	o.open()
	o.shows(164)

	o.says(true, "Removed from OBS: Puls", "feed", "remove", id, "--obs")
	o.run("feed", "add", "a", "--bpm-file", file+".moved")
	o.eventually("OBS is blank", func() bool { return o.read() == "" })

	kinds, err := askOBS[struct{ InputKinds []string }](o, "GetInputKindList", nil)
	o.check(err)
	if !slices.Contains(kinds.InputKinds, "browser_source") {
		o.says(true, "no browser source", "feed", "add", "a", "--overlay", "--obs")
		o.shows(59)
	}
}
