package auth

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"html"
	"io"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"sync"
	"time"

	"github.com/tidwall/gjson"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"tokentray/auth/phrase"
)

const (
	// maxReplySize counts the bytes after decompression.
	maxReplySize = 1 << 20
	maxNesting   = 64
	maxPlainText = 300
)

var errTooLarge = errors.New("reply too large")

// reply is a provider's answer. It is read by its content, whatever its label says.
type reply struct {
	status int
	header http.Header
	// doc is the body as a JSON object. It does not exist when the body is none.
	doc gjson.Result
	// fields are doc's members under folded names.
	fields  map[string]gjson.Result
	webPage bool
	// plainText is the body, if that is a line or two of text and nothing else, or a web page's title.
	plainText string
	// redirected says why a redirect was not followed.
	redirected phrase.Text
	secrets    []string
	// errorPath is where this provider puts an error code of its own, if it does.
	errorPath string
}

func readReply(response *http.Response) (*reply, error) {
	body, err := io.ReadAll(io.LimitReader(response.Body, maxReplySize+1))
	// Some servers announce more than they send. A JSON object shows by itself that it is whole.
	if err != nil && (!gjson.ValidBytes(body) || !bytes.HasPrefix(body, []byte("{"))) {
		return nil, err
	}
	if len(body) > maxReplySize {
		return nil, errTooLarge
	}
	body, _, _ = transform.Bytes(unicode.BOMOverride(transform.Nop), body) // It replaces what it cannot read.
	text := strings.Trim(strings.ToValidUTF8(string(body), "\ufffd"), " \t\r\n\x00")
	r := &reply{status: response.StatusCode, header: response.Header}
	if strings.HasPrefix(text, "{") && nestsTooDeep(text) {
		return nil, errTooLarge
	}
	r.doc = parseObject(text)
	r.fields = foldFields(r.doc)
	r.webPage = !r.doc.Exists() && (strings.HasPrefix(text, "<") || strings.Contains(strings.ToLower(text), "<html"))
	switch {
	case r.webPage:
		r.plainText = titleOf(text)
	case !r.doc.Exists() && len(text) <= maxPlainText && !strings.HasPrefix(text, "{"):
		r.plainText = phrase.Printable(text)
	}
	return r, nil
}

var titleTag = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?i)<title[^>]*>([^<]{1,100})<`) })

func titleOf(page string) string {
	if title := titleTag().FindStringSubmatch(page); title != nil {
		return phrase.Printable(html.UnescapeString(title[1]))
	}
	return ""
}

func nestsTooDeep(text string) bool {
	depth, inString := 0, false
	for i := 0; i < len(text) && depth <= maxNesting; i++ {
		switch c := text[i]; {
		case inString && c == '\\':
			i++
		case c == '"':
			inString = !inString
		case !inString && (c == '{' || c == '['):
			depth++
		case !inString && (c == '}' || c == ']'):
			depth--
		}
	}
	return depth > maxNesting
}

// parseObject reads JSON, JSON with bare keys or a trailing comma, or a form.
func parseObject(text string) gjson.Result {
	if strings.HasPrefix(text, "{") {
		if !gjson.Valid(text) {
			text = mendJSON(text)
		}
		if gjson.Valid(text) {
			return gjson.Parse(text)
		}
		return gjson.Result{}
	}
	if key, _, found := strings.Cut(text, "="); !found || !isWord(key, "_") {
		return gjson.Result{}
	}
	form, _ := url.ParseQuery(text) // A broken pair is left out, and the rest is kept.
	return formObject(form)
}

func formObject(form url.Values) gjson.Result { return gjson.ParseBytes(jsonObject(form)) }

func jsonObject(form url.Values) []byte {
	fields := map[string]string{}
	for key := range form {
		fields[key] = form.Get(key)
	}
	object, _ := json.Marshal(fields) // A map of strings always encodes.
	return object
}

func mendJSON(text string) string {
	parts := regexp.MustCompile(`"(?:[^"\\]|\\.)*"|[A-Za-z_]\w*\s*:|,\s*}`)
	return parts.ReplaceAllStringFunc(text, func(part string) string {
		switch part[0] {
		case '"':
			return part
		case ',':
			return "}"
		}
		return `"` + strings.TrimRight(part, " \t\r\n:") + `":`
	})
}

// fold makes access_token, accessToken and Access-Token one name.
func fold(name string) string {
	return strings.Map(func(r rune) rune {
		if r == '_' || r == '-' || r == ' ' {
			return -1
		}
		return r
	}, strings.ToLower(name))
}

// foldFields also looks inside a "data" envelope.
func foldFields(doc gjson.Result) map[string]gjson.Result {
	fields := map[string]gjson.Result{}
	for _, object := range []gjson.Result{doc.Get("data"), doc} {
		if !object.IsObject() {
			continue
		}
		for key, value := range object.ForEach {
			if value.Type != gjson.Null {
				fields[fold(key.Str)] = value
			}
		}
	}
	return fields
}

// field returns the first of the named members that is present.
func (r *reply) field(names ...string) gjson.Result {
	for _, name := range names {
		if value, found := r.fields[fold(name)]; found {
			return value
		}
	}
	return gjson.Result{}
}

// text returns the first of the named members that is a string with something in it.
func (r *reply) text(names ...string) (text string) {
	for _, name := range names {
		if value := r.field(name); value.Type == gjson.String {
			text = cmp.Or(text, strings.TrimSpace(value.Str))
		}
	}
	return text
}

func (r *reply) ok() bool { return r.status >= 200 && r.status < 300 }

// now is the time by the provider's clock, which its absolute times are relative to.
func (r *reply) now() time.Time { return cmp.Or(r.date(), time.Now()) }

// date is zero for a reply that has none.
func (r *reply) date() time.Time {
	date, _ := http.ParseTime(r.header.Get("Date"))
	return date
}
