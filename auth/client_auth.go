package auth

import (
	"net/http"
	"net/url"

	"tokentray/auth/phrase"
)

// findingAuth makes a request of a sign-in. With FindAuth set and the client turned away, it presents the secret in the other
// ways too, and leaves in Auth the one that got further. A refresh token never comes here: a wrong guess could spend it.
func findingAuth[T any](c *Client, request func() (T, error)) (T, error) {
	result, err := request()
	if !c.FindAuth || c.Secret == "" || !mayBeWrongAuth(err) {
		return result, err
	}
	ways := []string{"basic", "body"}
	if pair := c.ID + c.Secret; url.QueryEscape(pair) != pair {
		ways = append(ways, "basic-raw")
	}
	own, tried := c.Auth, c.clientAuth()
	for _, c.Auth = range ways {
		if c.Auth == tried {
			continue
		}
		if result, err := request(); !mayBeWrongAuth(err) {
			return result, err
		}
	}
	c.Auth = own
	return result, err
}

// mayBeWrongAuth counts invalid_request, which a server gives when it looks for the client id in another place.
func mayBeWrongAuth(err error) bool {
	fault := phrase.Explain(err)
	return fault.Kind == phrase.ClientRefused || fault.Status == http.StatusUnauthorized || fault.Code == "invalid_request"
}
