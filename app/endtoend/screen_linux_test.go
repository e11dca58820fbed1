package endtoend

import (
	"fmt"
	"image"
	"regexp"
	"strconv"
	"syscall"
	"testing"

	"tokentray/app/standin"
)

// tool runs one of X's programs, and returns what it printed.
func (d *desktop) tool(program string, args ...string) string {
	d.Helper()
	standin.NeedTool(d.T, program)
	out, _ := d.command(program, args...).Output()
	return string(out)
}

// hasWelcomePage reports whether the window has asked for that page's room. Until then its least size is a square.
func (d *desktop) hasWelcomePage() bool {
	hints := d.tool("xprop", "-name", "Tokentray", "WM_NORMAL_HINTS")
	least := regexp.MustCompile(`minimum size: (\d+) by (\d+)`).FindStringSubmatch(hints)
	return least != nil && least[1] != least[2]
}

// windowArea is where the inside of the window is on the screen. It is empty until the page is there, which can grow it.
func (d *desktop) windowArea() image.Rectangle {
	if d.windows() != 1 || !d.hasWelcomePage() {
		return image.Rectangle{}
	}
	told := d.tool("xwininfo", "-name", "Tokentray")
	number := func(label string) (n int) {
		if found := regexp.MustCompile(label + `: +(-?\d+)`).FindStringSubmatch(told); found != nil {
			n, _ = strconv.Atoi(found[1])
		}
		return n
	}
	corner := image.Pt(number("Absolute upper-left X"), number("Absolute upper-left Y"))
	return image.Rectangle{Min: corner, Max: corner.Add(image.Pt(number("Width"), number("Height")))}
}

func TestTheWindowFitsAScaledLaptopScreenAndRemembersItsSize(t *testing.T) {
	t.Parallel()
	const taskbar, titleBar = 84, 54 // Windows 11's, at 175%.
	standin.NeedTool(t, "openbox")
	d := newDesktop(t, "-screen", "0", "1920x1080x24")
	d.env = append(d.env, "FYNE_SCALE=1.75")
	config := fmt.Sprintf(`<openbox_config xmlns="http://openbox.org/3.4/rc"><margins><bottom>%d</bottom></margins></openbox_config>`, taskbar)
	d.start(d.command("openbox", "--config-file", d.writeFile("rc.xml", config)))
	d.eventually("the taskbar has its room", func() bool {
		return regexp.MustCompile(fmt.Sprint("1920, ", 1080-taskbar)).MatchString(d.tool("xprop", "-root", "_NET_WORKAREA"))
	})

	keeper := d.withPassphrase().startKeeper("tokentray")
	d.eventually("the window fits, and uses the room", func() bool {
		area := d.windowArea()
		return area.In(image.Rect(0, titleBar, 1920, 1080-taskbar)) && area.Dx() == 900 && area.Dy() > 850
	})

	d.run("quit")
	d.check(keeper.wait())
	d.eventually("the window goes", func() bool { return len(d.processes("")) == 0 })
	d.env = append(d.env, "FYNE_SCALE=1")
	keeper = d.startKeeper("tokentray")
	d.eventually("it has its full size where there is room", func() bool { return d.windowArea().Size() == image.Pt(500, 660) })

	chosen := image.Pt(700, 560)
	// Fyne sets the size again during its first frames, which can undo a resize that comes as fast as this one.
	d.eventually("it opens at the size that was chosen", func() bool {
		window := d.processes("window")[0]
		d.tool("xdotool", "search", "--onlyvisible", "--name", "^Tokentray$", "windowsize", "--sync", strconv.Itoa(chosen.X), strconv.Itoa(chosen.Y))
		d.eventually("it closes", func() bool { d.tool("xdotool", "key", "ctrl+w"); return syscall.Kill(window, 0) != nil })
		d.check(d.command("tokentray").Run())
		d.eventually("it opens again", func() bool { return !d.windowArea().Empty() })
		return d.windowArea().Size() == chosen
	})
	d.run("quit")
	d.check(keeper.wait())
}

func TestTheWindowOpensWithNoMonitorAttached(t *testing.T) {
	t.Parallel()
	d := newDesktop(t)
	d.tool("xrandr", "--fb", "1024x768", "--output", "screen", "--off")
	if monitors := d.tool("xrandr", "--listmonitors"); monitors != "Monitors: 0\n" {
		t.Fatalf("xrandr left %q", monitors)
	}
	d.withPassphrase().startKeeper("tokentray")
	d.eventually("the window opens", func() bool { return d.windowArea().Size() == image.Pt(500, 660) })
	d.run("quit")
}
