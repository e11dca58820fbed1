//go:build !nogui

package words

import (
	"bytes"
	"encoding/json"
	"flag"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"
)

var update = flag.Bool("update", false, "rewrite the English catalogue from the source")

// sentenceOf returns the first argument of a call to T.
func sentenceOf(node ast.Node) (ast.Expr, bool) {
	call, ok := node.(*ast.CallExpr)
	if !ok {
		return nil, false
	}
	name, _ := call.Fun.(*ast.Ident)
	if selector, qualified := call.Fun.(*ast.SelectorExpr); qualified {
		name = selector.Sel
	}
	if name == nil || name.Name != "T" {
		return nil, false
	}
	return call.Args[0], true
}

func TestEverySentenceIsALiteralInTheCatalogue(t *testing.T) {
	sources, _ := filepath.Glob("../*/*.go")
	sentences, positions := map[string]string{}, token.NewFileSet()
	for _, source := range sources {
		if strings.HasSuffix(source, "_test.go") {
			continue
		}
		file, err := parser.ParseFile(positions, source, nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		for node := range ast.Preorder(file) {
			argument, found := sentenceOf(node)
			if literal, ok := argument.(*ast.BasicLit); ok {
				sentence, _ := strconv.Unquote(literal.Value)
				sentences[sentence] = sentence
			} else if found {
				t.Errorf("%s: T needs a whole, literal sentence", positions.Position(node.Pos()))
			}
		}
	}
	var want bytes.Buffer
	encoder := json.NewEncoder(&want)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(sentences); err != nil {
		t.Fatal(err)
	}
	const catalogue = "../../../assets/translations/en.json"
	if *update {
		if err := os.WriteFile(catalogue, want.Bytes(), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if got, _ := os.ReadFile(catalogue); !bytes.Equal(got, want.Bytes()) {
		t.Error("the catalogue is out of date: run make translations")
	}
}

func TestSpansReadNaturallyFromSecondsToYears(t *testing.T) {
	for _, c := range []struct {
		span         time.Duration
		window, tray string
	}{
		{42 * time.Second, "42 s", "under a minute"},
		{119 * time.Second, "1 min 59 s", "1 min"},
		{time.Hour, "1 h 0 min", "1 h 0 min"},
		{47*time.Hour + 59*time.Minute, "47 h 59 min", "47 h 59 min"},
		{14*day - time.Second, "13 days", "13 days"},
		{61 * day, "2 months", "2 months"},
		{625608812 * time.Second, "20 years", "20 years"},
	} {
		if window, tray := Span(c.span, time.Second), Span(c.span, time.Minute); window != c.window || tray != c.tray {
			t.Errorf("%v reads %q and %q, want %q and %q", c.span, window, tray, c.window, c.tray)
		}
	}
}

func TestAValueIsNeverReadAsATemplate(t *testing.T) {
	const name = `{{.Time}} <b>&`
	if got := T("{{.Name}}: {{.Time}}", With{"Name": name, "Time": "1"}); got != name+": 1" {
		t.Errorf("got %q", got)
	}
}
