package page

import (
	"bytes"
	"encoding/base64"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
)

const (
	uuidToken    = "5b1f0c52-7a3e-4c1d-9e55-0a1b2c3d4e5f"
	clientSecret = "Xy7/Qw+9 z!k=Rt"
)

func TestASecretIsHiddenHoweverItIsSpelledAndSavedAndRead(t *testing.T) {
	mask := NewMask([]string{"", "abc", uuidToken, uuidToken[:13], clientSecret, "stream", "Paßwort-2024"})
	for text, want := range map[string]string{
		`token = "` + uuidToken + `";`:            `token = "` + StandIn + `";`,
		uuidToken + uuidToken:                     StandIn + StandIn,
		"<s>" + clientSecret + "</s>":             "<s>00000000-0000-4</s>",
		"?s=Xy7%2FQw%2B9+z%21k%3DRt&":             "?s=00000000-0000-4000-8000&",
		"?s=Xy7%2FQw%2B9%20z!k%3DRt&":             "?s=00000000-0000-4000-8000&",
		`"Xy7\/Qw+9 z!k=Rt"`:                      `"00000000-0000-40"`,
		`"Xy7/Qw\u002B9 z!k=Rt"`:                  `"00000000-0000-4000-8"`,
		"stream":                                  "000000",
		"obs: stream\r\npassword=stream\n":        "obs: 000000\r\npassword=000000\n",
		`connect(url, 'stream')`:                  `connect(url, '000000')`,
		`const stream = "live stream", abc = 1;`:  `const stream = "live stream", abc = 1;`,
		`stream.play(); x("upstream", "streams")`: `stream.play(); x("upstream", "streams")`,
	} {
		for _, saved := range []encoding.Encoding{
			unicode.UTF8, unicode.UTF8BOM,
			unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		} {
			data, _ := saved.NewEncoder().Bytes([]byte(text))
			byteByByte, err := io.ReadAll(iotest.OneByteReader(mask.Over(bytes.NewReader(data), int64(len(data)))))
			mask.Hide(data)
			if got, _ := saved.NewDecoder().Bytes(data); string(got) != want || !bytes.Equal(byteByByte, data) || err != nil {
				t.Errorf("in %v, %q gave %q, and byte by byte %q; %v", saved, text, got, byteByByte, err)
			}
		}
	}
	inUTF16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().Bytes([]byte("x Paßwort-2024 y"))
	if mask.Hide(inUTF16); bytes.Contains(inUTF16, []byte("w\x00o\x00r\x00t")) {
		t.Errorf("a password that is not ASCII gave %q", inUTF16)
	}
}

func TestSettingsInBase64StillDecodeWithoutTheirToken(t *testing.T) {
	for _, start := range []string{`{"t":"`, `{"to":"`, `{"tok":"`} {
		data := []byte(base64.StdEncoding.EncodeToString([]byte(start + uuidToken + `"}`)))
		NewMask([]string{uuidToken}).Hide(data)
		got, err := base64.StdEncoding.DecodeString(string(data))
		if err != nil || !strings.HasPrefix(string(got), start) || !strings.Contains(string(got), StandIn[1:35]) {
			t.Errorf("it decodes to %q; %v", got, err)
		}
	}
}
