package markup

import (
	"net/http/httptest"
	"strings"
	"testing"

	"golang.org/x/net/html"

	"tokentray/auth/phrase"
)

func TestForeignTextStaysTextInABrowsersEyes(t *testing.T) {
	const foreign = `</title></p><script>x</script><a href="x">&amp; {{.Question}} '`
	for tone, buttons := range map[string]int{"good": 0, "bad": 0, "ask": 2} {
		recorder := httptest.NewRecorder()
		text := phrase.Given(foreign)
		Writer(phrase.Text.String).Write(recorder, Page{Tone: tone, Badge: text, Title: text, Text: text})
		document, err := html.Parse(recorder.Body)
		if err != nil {
			t.Fatal(err)
		}
		shown, elements := 0, map[string]int{}
		for node := range document.Descendants() {
			if node.Type == html.ElementNode {
				elements[node.Data]++
			} else if strings.Contains(node.Data, foreign) {
				shown++
			}
		}
		if shown != 4 || elements["script"]+elements["a"] != 0 || elements["button"] != buttons {
			t.Errorf("%s: the text is shown %d times, among %v", tone, shown, elements)
		}
	}
}
