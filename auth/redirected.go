package auth

import (
	"net/http"
	"net/url"
	"strconv"

	"tokentray/auth/phrase"
)

const maxRedirects = 3

// nextHop returns where to send a request again, if that is safe. A redirect that is not followed is explained in the reply.
func (p *Provider) nextHop(r *reply, from *url.URL, hops int) *url.URL {
	if r.status < 300 || r.status >= 400 {
		return nil
	}
	about := phrase.With{"Provider": p.Name, "Status": strconv.Itoa(r.status), "Count": strconv.Itoa(maxRedirects)}
	location := r.header.Get("Location")
	to, err := from.Parse(location)
	if err != nil || location == "" {
		r.redirected = phrase.Of("{{.Provider}} sent a reply that could not be used (HTTP {{.Status}}).", about).And(phrase.Of(phrase.TryLater))
		return nil
	}
	// The query may repeat the request.
	about["Address"] = phrase.Printable(to.Scheme+"://"+to.Host) + redact(to.EscapedPath(), r.secrets)
	switch keepsBody := r.status == http.StatusTemporaryRedirect || r.status == http.StatusPermanentRedirect; {
	case !mayFollow(from, to):
		r.redirected = phrase.Of("{{.Provider}} redirected the request to {{.Address}}, which is not trusted with your sign-in, so nothing was sent there.", about)
	case !keepsBody:
		r.redirected = phrase.Of("{{.Provider}} redirected the request to {{.Address}} (HTTP {{.Status}}) instead of answering it.", about)
	case hops == maxRedirects:
		r.redirected = phrase.Of("{{.Provider}} redirected the request more than {{.Count}} times, last to {{.Address}}, so it was stopped.", about)
	default:
		return to
	}
	r.redirected = r.redirected.And(phrase.Of("If the provider has moved there permanently, use that address in its provider file, or update Tokentray."))
	return nil
}
