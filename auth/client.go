package auth

import (
	"bytes"
	"cmp"
	"context"
	"encoding/base64"
	"net/http"
	"net/http/httptrace"
	"net/url"
	"strings"
	"sync/atomic"
	"time"
)

const requestTimeout = 30 * time.Second

// Client is one application's access to one provider.
type Client struct {
	Provider *Provider
	Credentials
	// SelfRegistered is set when the credentials came from [Client.Register], so that the person has no console to mend them in.
	SelfRegistered bool
	// FindAuth lets a sign-in find out how the server wants the secret, where nobody has said. The answer is left in Auth.
	FindAuth bool
	// Transport carries the requests, and should give each a User-Agent.
	Transport http.RoundTripper
}

type request struct {
	method, url string
	header      http.Header
	body        []byte
	// secrets must not appear in any error that comes of the request.
	secrets []string
}

// clientAuth is how this client presents its secret at the token address.
func (c *Client) clientAuth() string { return cmp.Or(c.Auth, c.Provider.ClientAuth) }

// submission is a request that the client makes in its own name.
type submission struct {
	address string
	// style says where the parameters go, and clientAuth how the client proves itself.
	style, clientAuth string
	// params have their standard names. ownParams and headers are the provider file's.
	params             url.Values
	ownParams, headers map[string]string
}

// post builds the request of a submission.
func (c *Client) post(s submission) request {
	req := request{method: http.MethodPost, url: s.address, header: http.Header{}, secrets: []string{c.Secret}}
	for _, key := range []string{"code", "code_verifier", "device_code"} {
		req.secrets = append(req.secrets, s.params.Get(key))
	}
	c.authenticate(&req, s.params, s.clientAuth)
	req.setParams(s.style, c.Provider.spell(s.params, c.withClientID(s.ownParams)))
	for name, value := range c.withClientID(s.headers) {
		req.header.Set(name, value)
		req.secrets = append(req.secrets, value) // It may be an API key.
	}
	return req
}

// authenticate puts the client's credentials in the parameters or in a header.
func (c *Client) authenticate(req *request, params url.Values, clientAuth string) {
	switch {
	case clientAuth == "none":
	case clientAuth == "id" || c.Secret == "" && clientAuth != "basic-always":
		params.Set("client_id", c.ID)
	case clientAuth == "body":
		params.Set("client_id", c.ID)
		params.Set("client_secret", c.Secret)
	default:
		pair := url.QueryEscape(c.ID) + ":" + url.QueryEscape(c.Secret)
		if clientAuth == "basic-raw" {
			pair = c.ID + ":" + c.Secret
		}
		req.header.Set("Authorization", "Basic "+base64.StdEncoding.EncodeToString([]byte(pair)))
		req.secrets = append(req.secrets, pair)
	}
}

const (
	jsonType = "application/json; charset=utf-8"
	formType = "application/x-www-form-urlencoded"
)

func (req *request) setParams(style string, params url.Values) {
	switch style {
	case "query":
		req.url = withQuery(req.url, params)
	case "json":
		req.setBody(jsonType, jsonObject(params))
	default:
		req.setBody(formType, []byte(params.Encode()))
	}
}

func (req *request) setBody(contentType string, body []byte) {
	req.body = body
	req.header.Set("Content-Type", contentType)
}

// send makes the request once. It is never repeated here, because it may spend a single-use token.
func (c *Client) send(ctx context.Context, req request) (*reply, error) {
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	var wrote atomic.Bool
	ctx = httptrace.WithClientTrace(ctx, &httptrace.ClientTrace{WroteHeaders: func() { wrote.Store(true) }})

	target, err := parseEndpoint(req.url)
	if err != nil {
		return nil, c.Provider.namedFailure("One of the addresses of {{.Provider}} is not valid.").Because(err)
	}
	for hop := 0; ; hop++ {
		r, err := c.roundTrip(ctx, req, target)
		if err != nil {
			return nil, c.unreachable(err, target, wrote.Load(), req.secrets)
		}
		r.secrets, r.errorPath = req.secrets, c.Provider.ErrorPath
		if target = c.Provider.nextHop(r, target, hop); target == nil {
			return r, nil
		}
	}
}

func (c *Client) roundTrip(ctx context.Context, req request, target *url.URL) (*reply, error) {
	out, err := http.NewRequestWithContext(ctx, req.method, target.String(), bytes.NewReader(req.body))
	if err != nil {
		return nil, err
	}
	out.Header.Set("Accept", "application/json")
	for name, values := range req.header {
		out.Header[name] = values
	}
	// net/http undoes only the compression that it has asked for itself.
	out.Header.Del("Accept-Encoding")
	// A kept connection can be dead after sleep, and a failure on it looks like a lost reply.
	out.Close = true
	response, err := c.Transport.RoundTrip(out)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	return readReply(response)
}

// call makes an API request with the access token.
func (c *Client) call(ctx context.Context, api apiCall, token Token) (*reply, error) {
	req := request{method: cmp.Or(api.Method, http.MethodGet), url: api.URL, header: http.Header{}}
	req.secrets = append(token.secrets(), c.Secret)
	switch {
	case api.sendsJSON():
		req.setBody(jsonType, []byte(api.Content))
	case api.Content != "":
		req.setBody(formType, []byte(api.Content))
	}
	fill := strings.NewReplacer("{token}", token.Access, "{client_id}", c.ID)
	for _, header := range append([]string{c.Provider.Header}, api.Headers...) {
		name, value, _ := strings.Cut(header, ":")
		req.header.Set(name, fill.Replace(strings.TrimSpace(value)))
	}
	return c.send(ctx, req)
}
