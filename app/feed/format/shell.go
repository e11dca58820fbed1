package format

import (
	"errors"
	"io"
	"runtime"
	"slices"
	"strings"

	"mvdan.cc/sh/v3/syntax"

	"tokentray/app/system/shellquote"
)

func shellFormat() format { return format{list: listShell, add: addShell, repeats: ifAlike} }

// shallowReader stops the shell parser, which has no nesting limit of its own, before it runs out of stack.
type shallowReader struct{ io.Reader }

var errDeepStack = errors.New("the stack is too deep")

func (r shallowReader) Read(p []byte) (int, error) {
	const framesPerLevel = 20
	if runtime.Callers(maxDepth*framesPerLevel, make([]uintptr, 1)) > 0 {
		return 0, errDeepStack
	}
	return r.Reader.Read(p)
}

func listShell(source string) ([]entry, error) {
	file, err := syntax.NewParser().Parse(shallowReader{strings.NewReader(source)}, "")
	if errors.Is(err, errDeepStack) {
		return nil, tooDeep()
	}
	if err != nil {
		return listUnfinishedShell(source, err)
	}
	r := shellReader{source: source, runsOn: map[*syntax.Assign]bool{}}
	depth, deepest := 0, 0
	syntax.Walk(file, func(node syntax.Node) bool {
		const nodesPerLevel = 10
		if node == nil {
			depth--
			return true
		}
		deepest = max(deepest, depth/nodesPerLevel)
		if deepest > maxDepth {
			return false
		}
		depth++
		r.visit(node)
		return true
	})
	if deepest > maxDepth {
		return nil, tooDeep()
	}
	slices.SortStableFunc(r.entries, func(a, b entry) int { return a.start - b.start })
	return r.entries, nil
}

// listUnfinishedShell reads a script whose placeholders, as in TOKEN=<your token>, are not shell yet.
func listUnfinishedShell(source string, cause error) ([]entry, error) {
	entries, _ := listEnv(source) // It never fails.
	mended := []byte(source)
	for _, e := range entries {
		if at := placeholderIn(source[e.start:e.end]); e.path != nil && at >= 0 {
			copy(mended[e.start+at:], strings.Repeat("_", e.end-e.start-at))
		}
	}
	if string(mended) != source {
		return listShell(string(mended))
	}
	failure, _ := errors.AsType[syntax.ParseError](cause)
	return nil, invalid("shell", lineAt(source, int(failure.Pos.Offset())))
}

// placeholderIn returns where the brackets start in a value such as oauth:<your token>, or -1.
func placeholderIn(raw string) int {
	if !strings.HasSuffix(raw, ">") {
		return -1
	}
	return strings.IndexByte(raw, '<')
}

type shellReader struct {
	source  string
	entries []entry
	// runsOn has the assignments that are followed by words that may be more of their value.
	runsOn map[*syntax.Assign]bool
}

// spanOf leaves out the CR that the parser counts as part of a line's last word.
func (r *shellReader) spanOf(node syntax.Node) span {
	start, end := int(node.Pos().Offset()), int(node.End().Offset())
	return span{start, start + len(strings.TrimSuffix(r.source[start:end], "\r"))}
}

func (r *shellReader) visit(node syntax.Node) {
	switch node := node.(type) {
	case *syntax.Assign:
		if node.Name == nil || node.Naked {
			r.unnamed(node)
			return
		}
		afterEquals := r.spanOf(node).start + len(node.Name.Value) + 1
		e := entry{span: span{afterEquals, afterEquals}, spell: spellShell}
		if node.Value != nil {
			e = r.word(node.Value)
		}
		if node.Append || node.Index != nil || node.Array != nil {
			e.span, e.kind = span{afterEquals, r.spanOf(node).end}, code
		}
		readsAsRedirection := strings.HasPrefix(r.source[e.end:], "<") // As the placeholder <token> does.
		if readsAsRedirection || r.runsOn[node] && e.kind == text && mayStartAPhrase(r.source[e.start:e.end]) {
			e.kind = unclear
		}
		r.add(e, node.Name.Value, r.spanOf(node).start)
	case *syntax.DeclClause:
		for i := 1; i < len(node.Args); i++ {
			r.runsOn[node.Args[i-1]] = node.Args[i].Naked
		}
	case *syntax.Stmt:
		if call, ok := node.Cmd.(*syntax.CallExpr); ok && len(call.Assigns) > 0 && len(call.Args)+len(node.Redirs) > 0 {
			r.runsOn[call.Assigns[len(call.Assigns)-1]] = len(call.Args) == 0 || !r.isSurelyACommand(call.Args)
		}
	case *syntax.CallExpr:
		for _, argument := range node.Args {
			r.argument(argument, among(node.Args[0].Lit(), "env sudo exec docker podman cross-env npx"))
		}
	case *syntax.Redirect:
		r.unnamed(node.Word)
	case *syntax.TestClause, *syntax.WordIter:
		r.unnamed(node)
	}
}

// mayStartAPhrase tells the "paste" of TOKEN=paste here, or the Bearer of TOKEN=Bearer abc, from a whole value.
func mayStartAPhrase(raw string) bool {
	const shortestToken = 20
	isWords := strings.ContainsAny(raw, "_-") && !strings.ContainsAny(raw, "0123456789")
	return !startsWithAny(raw, `"'`) && (len(raw) < shortestToken || isWords)
}

// isSurelyACommand looks for a well-known program, a path to one, or an option.
func (r *shellReader) isSurelyACommand(words []*syntax.Word) bool {
	at := r.spanOf(words[0])
	program := strings.Trim(r.source[at.start:at.end], `"'`)
	isPath := startsWithAny(program, "/~$") || strings.HasPrefix(program, "../") || strings.Contains(program, "bin/")
	isOption := func(w *syntax.Word) bool { return len(w.Lit()) > 1 && w.Lit()[0] == '-' }
	isKnown := startsCommand(program) || among(program, "env sudo nohup cargo ruby php perl uv poetry pm2 curl")
	return isKnown || isPath || among(extensionOf(program), "sh py js exe") || slices.ContainsFunc(words[1:], isOption)
}

func (r *shellReader) unnamed(node syntax.Node) {
	r.entries = grown(r.entries, entry{span: r.spanOf(node), kind: code})
}

func (r *shellReader) add(e entry, name string, keyStart int) {
	e.path, e.keyStart = (*path).child(nil, name), keyStart
	if strings.HasSuffix(r.source[:keyStart], "export ") {
		e.keyStart -= len("export ")
	}
	r.entries = grown(r.entries, e)
}

// argument lists a word of a command. Some commands take NAME=value for the environment.
func (r *shellReader) argument(w *syntax.Word, takesSettings bool) {
	e := r.word(w)
	name := assignedName(r.source[e.start:e.end])
	if !takesSettings || name == "" {
		r.entries = grown(r.entries, entry{span: e.span, kind: code, value: e.value})
		return
	}
	keyStart := e.start
	e.start, e.value = e.start+len(name)+1, strings.TrimPrefix(e.value, name+"=")
	r.add(e, name, keyStart)
}

func (r *shellReader) word(w *syntax.Word) entry {
	e := entry{span: r.spanOf(w), spell: spellShell}
	var value strings.Builder
	for _, part := range w.Parts {
		switch part := part.(type) {
		case *syntax.Lit:
			value.WriteString(withoutEscapes(part.Value, '\\', ""))
		case *syntax.SglQuoted:
			value.WriteString(part.Value)
		case *syntax.DblQuoted:
			for _, inner := range part.Parts {
				lit, ok := inner.(*syntax.Lit)
				if !ok {
					return entry{span: e.span, kind: code}
				}
				value.WriteString(withoutEscapes(lit.Value, '\\', "\"\\$`"))
			}
		default:
			return entry{span: e.span, kind: code}
		}
	}
	e.value = value.String()
	return e
}

func spellShell(value, old string) (string, bool) {
	switch {
	case !startsWithAny(old, `"'`) && value != "" && isShellWord(value) && !strings.ContainsAny(value, "*?["):
		return value, true
	case startsWithAny(old, `"`) && !strings.Contains(value, "!"):
		return `"` + escaped(value, "\"$`") + `"`, true
	}
	return shellquote.POSIX(value), true
}

// addShell adds a line to a script that only sets variables. After a command, it would come too late.
func addShell(d *document, key string) (entry, error) {
	if assignedName(key+"=") != key || startsWithAny(key, "0123456789") {
		return entry{}, notAKey(key)
	}
	assignment := key + "="
	lines, _ := listEnv(d.source) // It never fails.
	if slices.ContainsFunc(slices.Concat(lines, d.entries), func(e entry) bool { return e.path == nil }) {
		return entry{}, noSuchKey(key)
	}
	if slices.ContainsFunc(d.entries, func(e entry) bool { return strings.HasPrefix(d.source[e.keyStart:], "export ") }) {
		assignment = "export " + assignment
	}
	return d.newLineAt(len(d.source), assignment, spellShell), nil
}
