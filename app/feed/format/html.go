package format

import (
	"strings"

	"github.com/tdewolff/parse/v2"
	"github.com/tdewolff/parse/v2/html"
)

// listHTML lists the values in a page's script elements. The rest of the page has no keys.
func listHTML(source string) ([]entry, error) {
	var entries []entry
	input := parse.NewInputString(source)
	lexer := html.NewLexer(input)
	inScript := false
	for {
		start := min(input.Offset(), len(source))
		t, _ := lexer.Next()
		here := span{start, min(input.Offset(), len(source))}
		switch {
		case t == html.ErrorToken:
			return entries, nil
		case t == html.StartTagToken || t == html.EndTagToken:
			inScript = t == html.StartTagToken && string(lexer.Text()) == "script"
		case t == html.StartTagCloseToken || t == html.StartTagVoidToken:
		case t == html.AttributeToken && inScript && string(lexer.AttrKey()) == "type":
			scriptType := strings.Trim(strings.ToLower(string(lexer.AttrVal())), `"'`)
			inScript = among(scriptType, " module text/javascript application/javascript")
		case t == html.TextToken && inScript:
			found, err := listScript(source[:here.end], here.start)
			if err != nil {
				return nil, err
			}
			entries = append(entries, found...)
		default:
			entries = grown(entries, entry{span: here, kind: code, value: source[here.start:here.end]})
		}
	}
}
