//go:build !nogui

package words

import (
	"bytes"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"tokentray/assets"
	"tokentray/auth"
)

var update = flag.Bool("update", false, "bring the translation files in line with the source, and list what they lack")

const root = "../.."

// source is the program's files, for every system.
type source struct {
	positions *token.FileSet
	files     []*ast.File
}

func readSource(t *testing.T) source {
	s := source{positions: token.NewFileSet()}
	for _, layer := range []string{"auth", "app", "ui"} {
		err := filepath.WalkDir(filepath.Join(root, layer), func(path string, _ fs.DirEntry, err error) error {
			if err != nil || filepath.Ext(path) != ".go" || strings.HasSuffix(path, "_test.go") {
				return err
			}
			file, err := parser.ParseFile(s.positions, path, nil, parser.SkipObjectResolution)
			s.files = append(s.files, file)
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	return s
}

func each[Node ast.Node](s source) (nodes []Node) {
	for _, file := range s.files {
		for node := range ast.Preorder(file) {
			if wanted, ok := node.(Node); ok {
				nodes = append(nodes, wanted)
			}
		}
	}
	return nodes
}

// nameOf returns a name without its package or receiver.
func nameOf(e ast.Expr) string {
	switch e := e.(type) {
	case *ast.SelectorExpr:
		return e.Sel.Name
	case *ast.Ident:
		return e.Name
	}
	return ""
}

func literal(e ast.Expr) (text string, ok bool) {
	quoted, ok := e.(*ast.BasicLit)
	if !ok {
		return "", false
	}
	text, err := strconv.Unquote(quoted.Value)
	return text, err == nil
}

// patternParameters returns, for each function that takes a pattern, which argument that is.
func (s source) patternParameters() map[string]int {
	patternParameters := map[string]int{}
	for _, function := range each[*ast.FuncDecl](s) {
		position := 0
		for _, parameter := range function.Type.Params.List {
			if nameOf(parameter.Type) == "Pattern" {
				patternParameters[function.Name.Name] = position
			}
			position += max(1, len(parameter.Names))
		}
	}
	return patternParameters
}

var placeholder = regexp.MustCompile(`{{\.(\w+)}}`)

// patterns returns the constants of that type, and the literals that are passed as one.
func (s source) patterns(t *testing.T) (patterns []string) {
	untyped := map[string]bool{}
	for _, constant := range each[*ast.ValueSpec](s) {
		for i, value := range constant.Values {
			if text, ok := literal(value); ok && nameOf(constant.Type) == "Pattern" {
				patterns = append(patterns, text)
			} else if ok {
				untyped[constant.Names[i].Name] = true
			}
		}
	}
	patternParameters := s.patternParameters()
	for _, call := range each[*ast.CallExpr](s) {
		position, takes := patternParameters[nameOf(call.Fun)]
		if !takes || position >= len(call.Args) {
			continue
		}
		at, argument := s.positions.Position(call.Pos()), call.Args[position]
		if text, ok := literal(argument); ok {
			patterns = append(patterns, text)
			if missing := unfilled(text, call, position); missing != "" {
				t.Errorf("%s: %s has no value", at, missing)
			}
		} else if name := nameOf(argument); (name == "" || untyped[name]) && filepath.Base(at.Filename) != "phrase.go" {
			t.Errorf("%s: a pattern is a whole, literal sentence, or a constant of its type", at)
		}
	}
	return patterns
}

// suppliedValues has the placeholder that each of these functions fills in by itself.
var suppliedValues = map[string]string{
	"inSentence": "Provider", "namedFailure": "Provider", "namedRefusal": "Provider", "keyFault": "Key", "faultHere": "Key",
}

// unfilled returns a placeholder that the call plainly gives no value.
func unfilled(pattern string, call *ast.CallExpr, position int) string {
	given := map[string]bool{}
	if supplied, found := suppliedValues[nameOf(call.Fun)]; found {
		given[supplied] = true
	}
	for _, argument := range call.Args[position+1:] {
		values, inPlace := argument.(*ast.CompositeLit)
		if !inPlace {
			return ""
		}
		for _, value := range values.Elts {
			name, _ := literal(value.(*ast.KeyValueExpr).Key)
			given[name] = true
		}
	}
	for _, match := range placeholder.FindAllStringSubmatch(pattern, -1) {
		if !given[match[1]] {
			return match[0]
		}
	}
	return ""
}

// presetWords returns all that the presets say to a person.
func presetWords(t *testing.T) (said []string) {
	names, _ := fs.Glob(assets.Files, "providers/*.toml")
	for _, name := range names {
		file, _ := assets.Files.ReadFile(name)
		p, err := auth.ParseProvider(file)
		if err != nil {
			t.Fatal(err)
		}
		said = slices.Concat(said, []string{p.Description, p.Notice, p.Revoke.Warning, p.ReuseWarning}, slices.Collect(maps.Values(p.Errors)), slices.Collect(maps.Values(p.Keep)))
		for _, flow := range p.Flows {
			said = append(append(said, flow.Cost, flow.Needs), flow.Steps...)
		}
		for _, scope := range p.ScopeChoices {
			said = append(said, scope.Description)
		}
		for _, purpose := range p.Purposes {
			said = append(said, purpose.Description)
		}
		for _, v := range p.Variables {
			said = append(said, v.Label, v.Help)
			for _, choice := range v.Choices {
				said = append(said, choice.Label)
			}
		}
	}
	return said
}

func translations(t *testing.T, l Language) (sentences map[string]string) {
	file, _ := assets.Files.ReadFile("translations/" + l.Code + ".json")
	if err := json.Unmarshal(file, &sentences); err != nil {
		t.Fatalf("%s: %v", l.Code, err)
	}
	return sentences
}

// A sentence that has no translation yet is no failure: it shows in English.
func TestEverySentenceCanBeTranslated(t *testing.T) {
	sentences := slices.Compact(slices.Sorted(slices.Values(append(readSource(t).patterns(t), presetWords(t)...))))
	for _, known := range []string{"Copy token", "Read your heart rate"} {
		if !slices.Contains(sentences, known) {
			t.Fatalf("%q was not found", known)
		}
	}
	if *update {
		for _, l := range Languages[1:] {
			rewrite(t, l, sentences)
		}
	}
}

// rewrite drops the sentences that have gone, and gives each new one an empty translation to fill in.
func rewrite(t *testing.T, l Language, sentences []string) {
	old, next := translations(t, l), map[string]string{}
	for _, english := range sentences {
		if english == "" {
			continue
		}
		if next[english] = old[english]; next[english] == "" {
			fmt.Printf("%s lacks: %s\n", l.Code, english)
		}
	}
	var file bytes.Buffer
	encoder := json.NewEncoder(&file)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	if err := errors.Join(encoder.Encode(next), os.WriteFile(root+"/assets/translations/"+l.Code+".json", file.Bytes(), 0o644)); err != nil {
		t.Fatal(err)
	}
}

func TestEveryTranslationKeepsItsPlaceholders(t *testing.T) {
	placeholders := func(text string) []string {
		return slices.Compact(slices.Sorted(slices.Values(placeholder.FindAllString(text, -1))))
	}
	for _, l := range Languages[1:] {
		for english, translated := range translations(t, l) {
			if translated == "" {
				continue
			}
			if !slices.Equal(placeholders(english), placeholders(translated)) || strings.Contains(placeholder.ReplaceAllString(translated, ""), "{{") {
				t.Errorf("%s: %q does not have the placeholders of %q", l.Code, translated, english)
			}
		}
	}
}
