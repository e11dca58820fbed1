package standin

import (
	"encoding/json"
	"net/http"
	"net/url"
	"slices"
	"strings"
)

// stranger returns a parameter that is not among the allowed, if there is one.
func stranger(params url.Values, allowed ...string) string {
	for name := range params {
		if !slices.Contains(allowed, name) {
			return name
		}
	}
	return ""
}

// lacking returns a needed name that is absent or has the wrong value, if there is one.
func lacking(get func(string) string, needed map[string]string) string {
	for name, value := range needed {
		if got := get(name); got == "" || value != "" && got != value {
			return name
		}
	}
	return ""
}

func wrongSeparator(separator, scope string) bool {
	if separator == "," {
		return strings.Contains(scope, " ")
	}
	return strings.Contains(scope, ",")
}

// standardNames gives the parameters their standard names. One that should have had another name becomes a stranger.
func (d dialect) standardNames(params url.Values) url.Values {
	standard := url.Values{}
	for name, values := range params {
		standardName := name
		if d.names[name] != "" && params.Get(name) != "" {
			standardName = "misnamed " + name
		}
		for usual, own := range d.names {
			if own == name {
				standardName = usual
			}
		}
		if standard.Get(standardName) == "" {
			standard[standardName] = values
		}
	}
	return standard
}

func readParams(r *http.Request, where string) (url.Values, bool) {
	switch kind := r.Header.Get("Content-Type"); where {
	case "query":
		return r.URL.Query(), r.ContentLength == 0
	case "bearer":
		return url.Values{"token": {strings.TrimPrefix(r.Header.Get("Authorization"), "Bearer ")}}, r.ContentLength == 0
	case "json":
		var fields map[string]string
		err := json.NewDecoder(r.Body).Decode(&fields)
		params := url.Values{}
		for name, value := range fields {
			params.Set(name, value)
		}
		return params, err == nil && strings.HasPrefix(kind, "application/json")
	default:
		err := r.ParseForm()
		return r.PostForm, err == nil && kind == "application/x-www-form-urlencoded"
	}
}

// credentials takes the client's id and secret out of the request, and reports whether they came in the allowed way.
func credentials(r *http.Request, params url.Values, way string) (id, secret string, allowed bool) {
	id, secret, basic := r.BasicAuth()
	if basic {
		secret, _ = url.QueryUnescape(secret)
		return id, secret, slices.Contains([]string{"basic", "basic-always", "either"}, way) && !params.Has("client_secret")
	}
	id, secret = params.Get("client_id"), params.Get("client_secret")
	switch way {
	case "public", "id":
		return id, secret, secret == ""
	case "none":
		return id, secret, id+secret == ""
	}
	return id, secret, way == "body" || way == "either"
}
