package auth

import (
	"compress/gzip"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/unicode"

	"tokentray/auth/phrase"
)

const acmeFile = `name = "Acme"
authorize_url = "https://login.acme.example/authorize"
token_url = "https://login.acme.example/token"
device_url = "https://login.acme.example/device"
scopes = ["read", "write"]
`

// inMemory is a transport with no network under it.
type inMemory http.HandlerFunc

func (handle inMemory) RoundTrip(r *http.Request) (*http.Response, error) {
	recorder := httptest.NewRecorder()
	handle(recorder, r)
	return recorder.Result(), nil
}

func newClient(t testing.TB, extraKeys string, handle inMemory) *Client {
	t.Helper()
	provider, err := ParseProvider([]byte(acmeFile + extraKeys))
	if err != nil {
		t.Fatal(err)
	}
	return &Client{Provider: provider, Credentials: Credentials{ID: "id", Secret: "hush/+:=!"}, Transport: handle}
}

func answering(status int, body string, headers ...string) inMemory {
	return func(w http.ResponseWriter, _ *http.Request) {
		for pair := range slices.Chunk(headers, 2) {
			w.Header().Set(pair[0], pair[1])
		}
		w.WriteHeader(status)
		fmt.Fprint(w, body)
	}
}

func refreshWith(t testing.TB, handle inMemory) (Token, error) {
	t.Helper()
	return newClient(t, "", handle).Refresh(t.Context(), Token{Access: "old-access", Refresh: "R1"}, RefreshOptions{})
}

func outcomeOf(err error) string {
	if fault, failed := errors.AsType[*phrase.Error](err); failed {
		return map[phrase.Kind]string{phrase.Passing: "passing", phrase.Refused: "refused", phrase.ClientRefused: "client-refused"}[fault.Kind]
	}
	return "token"
}

type recordedReply struct {
	Name, Body  string
	Status      int
	ContentType string `json:"content_type"`
	Want        struct {
		Outcome  string
		Access   string `json:"access_token"`
		Refresh  string `json:"refresh_token"`
		Lifetime int64  `json:"lifetime_seconds"`
		Scopes   []string
	}
}

func recordedReplies(t testing.TB) []recordedReply {
	var file struct{ Cases []recordedReply }
	if data, _ := os.ReadFile("testdata/replies.json"); json.Unmarshal(data, &file) != nil || len(file.Cases) == 0 {
		t.Fatal("testdata/replies.json has no cases")
	}
	return file.Cases
}

func TestRecordedRepliesAreReadAsTheySay(t *testing.T) {
	for _, c := range recordedReplies(t) {
		token, err := refreshWith(t, answering(c.Status, c.Body, "Content-Type", c.ContentType))
		if c.Want.Outcome != "token" {
			c.Want.Refresh = "R1"
		}
		if outcomeOf(err) != c.Want.Outcome || token.Access != c.Want.Access || token.Refresh != c.Want.Refresh ||
			token.Lifetime != time.Duration(c.Want.Lifetime)*time.Second || !slices.Equal(token.Scopes, c.Want.Scopes) {
			t.Errorf("%s: got %+v and %v, want %+v", c.Name, token, err, c.Want)
		}
	}
}

func TestEverySpellingOfAnExpiryIsRead(t *testing.T) {
	const now = 1800000000
	for want, spellings := range map[time.Duration][]string{
		time.Hour: {
			`"expires_in":3.6e3`, `"expires_in":" 3600 "`, `"expires_in":"3600.0"`, `"expires_in":"3,600"`, `"expires_in":"3600,0"`, `"expires_in":"+3600"`,
			`"expiresIn":3600`, `"expires_in":1800003600`,
			`"expires_at":1800003600`, `"expires_at":1800003600000`, `"expires_on":"1800003600"`, `"expires_at":"2027-01-15T09:00:00Z"`,
			`"expires_at":"2027-01-15T10:00:00.000+01:00"`, `"expires":3600`, `"expires":3600000`, `"expires_in":"soon","expires_at":1800003600`,
		},
		maxLifetime: {`"expires_in":9223372036854775807`, `"expires_in":1e400`, `"expires_in":"1e400"`},
		0:           {`"expires_in":-1`, `"expires_in":"NaN"`, `"expires_in":true`, `"expires_in":[1]`, `"expires_in":{}`, `"expires_in":""`, `"expires_in":"P1M"`, `"expires_at":0`},
	} {
		for _, spelling := range spellings {
			token, err := refreshWith(t, answering(200, `{"access_token":"A2",`+spelling+`}`, "Date", time.Unix(now, 0).UTC().Format(http.TimeFormat)))
			if err != nil || token.Access != "A2" || token.Lifetime != want {
				t.Errorf("%s: got %v and %v, want %v", spelling, token.Lifetime, err, want)
			}
		}
	}
}

func TestAJWTGivesItsOwnExpiryWhenTheReplyDoesNot(t *testing.T) {
	jwt := "e30." + base64.RawURLEncoding.EncodeToString([]byte(`{"exp":1800000900}`)) + ".c2ln"
	token, _ := refreshWith(t, answering(200, `{"access_token":"`+jwt+`"}`, "Date", time.Unix(1800000000, 0).UTC().Format(http.TimeFormat)))
	if token.Lifetime != 15*time.Minute {
		t.Errorf("the lifetime is %v", token.Lifetime)
	}
}

func TestNoOptionalFieldCostsAToken(t *testing.T) {
	for _, field := range []string{"refresh_token", "scope", "token_type", "id_token", "expires_in", "refresh_token_expires_in", "error", "data"} {
		for _, value := range []string{`null`, `false`, `7`, `""`, `[]`, `[1,null]`, `{"a":1}`, "\"\xff\"", `"a\u0000b"`} {
			token, err := refreshWith(t, answering(200, fmt.Sprintf(`{"access_token":"A2",%q:%s}`, field, value)))
			if err != nil || token.Access != "A2" || token.Refresh != "R1" {
				t.Errorf("%s = %s: got %+v and %v", field, value, token, err)
			}
		}
	}
}

func TestACorruptTokenIsNotTakenButItsRefreshTokenIs(t *testing.T) {
	for _, value := range []string{`null`, `12`, `true`, `""`, `" "`, `"null"`, `["A"]`, `"A\r\nX: y"`, `"A\u0000"`, "\"A\xff\"", `"A\ud800"`} {
		token, err := refreshWith(t, answering(200, `{"refresh_token":"R2","access_token":`+value+`}`))
		if outcomeOf(err) != "passing" || token.Access != "" || token.Refresh != "R2" {
			t.Errorf("%s: got %+v and %v", value, token, err)
		}
	}
	if token, err := refreshWith(t, answering(200, `{"access_token":"A2","refresh_token":"R`)); outcomeOf(err) != "passing" || token.Refresh != "R1" {
		t.Errorf("a reply that was cut off gave %+v and %v", token, err)
	}
}

// refreshGzipped refreshes at a real server, which compresses as it is asked to.
func refreshGzipped(t *testing.T, extraKeys, body string) (Token, error) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if asked := r.Header.Get("Accept-Encoding"); asked != "gzip" {
			t.Errorf("the request asks for %q", asked)
		}
		w.Header().Set("Content-Encoding", "gzip")
		packer := gzip.NewWriter(w)
		fmt.Fprint(packer, body)
		packer.Close()
	}))
	defer server.Close()
	client := newClient(t, extraKeys, nil)
	client.Provider.TokenURL, client.Transport = server.URL, server.Client().Transport
	return client.Refresh(t.Context(), Token{Refresh: "R1"}, RefreshOptions{})
}

func TestACompressedReplyIsRead(t *testing.T) {
	for _, keys := range []string{"", "[token_headers]\naccept-encoding = 'gzip, br'"} {
		if token, err := refreshGzipped(t, keys, `{"access_token":"A2"}`); token.Access != "A2" {
			t.Errorf("with %q: %v", keys, err)
		}
	}
}

func TestAReplyIsReadWhateverItsLabel(t *testing.T) {
	const plain = `{"access_token":"A2"}`
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(plain)
	for _, body := range []string{
		plain, "\ufeff" + plain, utf16, "{\"access_token\":\"A2\",\"name\":\"Ren\xe9\"}",
		"access_token=A2\r\n", `{access_token:"A2",}`, `{"data":{"accessToken":"A2"}}`,
	} {
		if token, err := refreshWith(t, answering(200, body, "Content-Type", "text/html")); token.Access != "A2" {
			t.Errorf("%q: %v", body, err)
		}
	}
}

func TestRepliesBeyondTheLimitsArePassingFaults(t *testing.T) {
	large := `{"access_token":"A2","x":"` + strings.Repeat("a", maxReplySize) + `"}`
	deep := `{"access_token":"A2","x":` + strings.Repeat("[", maxNesting) + strings.Repeat("]", maxNesting) + `}`
	for _, body := range []string{large, deep} {
		_, plain := refreshWith(t, answering(200, body))
		_, compressed := refreshGzipped(t, "", body)
		for _, err := range []error{plain, compressed} {
			if outcomeOf(err) != "passing" || !strings.Contains(err.Error(), "too large") {
				t.Errorf("%d bytes: %v", len(body), err)
			}
		}
	}
}

func TestOnlyADefiniteRefusalEndsASignIn(t *testing.T) {
	for _, c := range []struct {
		status     int
		body, want string
	}{
		{500, `{"error":"invalid_grant"}`, "passing"}, {429, `{"error":"invalid_grant"}`, "passing"}, {408, ``, "passing"}, {302, `{"error":"invalid_grant"}`, "passing"},
		{401, ``, "passing"}, {400, `<p>invalid_grant`, "passing"}, {400, `{"error":"invalid_request"}`, "passing"}, {403, `{"error":"access_denied"}`, "passing"},
		{400, `{"error":"temporarily_unavailable"}`, "passing"}, {404, `{"message":"Not Found"}`, "passing"},
		{400, `{"error":"invalid_request","error_description":"invalid or missing refresh_token"}`, "passing"},
		{400, `{"error":"server_error","error_description":"unknown fault while reading the refresh token"}`, "passing"},
		{401, `{"error":"invalid_request","error_description":"The refresh token is invalid."}`, "refused"},
		{400, `error=invalid_grant`, "refused"}, {401, `{"error":"INVALID_GRANT"}`, "refused"}, {400, `{"error":{"message":"The refresh token has expired"}}`, "refused"},
		{400, `{"errors":[{"field":"refresh_token","code":"invalid"}]}`, "refused"},
		{400, `{"errors":[{"field":"client_secret","code":"invalid"}]}`, "client-refused"}, {403, `{"status":403,"message":"invalid client secret"}`, "client-refused"},
		{400, `{"message":"invalid client_id or refresh_token"}`, "client-refused"},
	} {
		if _, err := refreshWith(t, answering(c.status, c.body)); outcomeOf(err) != c.want {
			t.Errorf("%d %s: got %s (%v), want %s", c.status, c.body, outcomeOf(err), err, c.want)
		}
	}
}

func TestRetryAfterIsReadAsSecondsOrADate(t *testing.T) {
	for _, value := range []string{"120", "Fri, 15 Jan 2027 08:02:00 GMT"} {
		_, err := refreshWith(t, answering(429, "", "Retry-After", value, "Date", "Fri, 15 Jan 2027 08:00:00 GMT"))
		if fault, _ := errors.AsType[*phrase.Error](err); fault.RetryAfter != 2*time.Minute {
			t.Errorf("%s gave %v", value, fault.RetryAfter)
		}
	}
}

func TestAnErrorNeverRepeatsASecretOrAControlCharacter(t *testing.T) {
	echo, _ := json.Marshal("got old-access, hush/+:=!, " + url.QueryEscape("hush/+:=!") + ", 0123456789abcdef0123456789 from who@example.com\x1b[2J\u202e")
	_, err := refreshWith(t, answering(400, `{"error":"odd","error_description":`+string(echo)+`}`))
	if want := "(odd: got [hidden], [hidden], [hidden], [hidden] from [hidden][2J)"; !strings.HasSuffix(err.Error(), want) {
		t.Errorf("got %q", err)
	}
}

func TestSecretsFollowOnlyASafeRedirect(t *testing.T) {
	for _, c := range []struct {
		status   int
		to       string
		followed bool
	}{
		{307, "https://api.acme.example/v1", true}, {308, "/v1", true},
		{302, "https://api.acme.example/v1", false}, {307, "http://api.acme.example/v1", false},
		{307, "https://acme.example.other.example/v1", false}, {307, "https://other.example/v1", false},
	} {
		arrived := false
		token, _ := refreshWith(t, func(w http.ResponseWriter, r *http.Request) {
			arrived = r.URL.Path == "/v1"
			if !arrived {
				http.Redirect(w, r, c.to, c.status)
			} else if r.PostFormValue("refresh_token") == "R1" {
				fmt.Fprint(w, `{"access_token":"A2"}`)
			}
		})
		if arrived != c.followed || (token.Access == "A2") != c.followed {
			t.Errorf("%d to %s: followed is %v", c.status, c.to, arrived)
		}
	}
}

func TestTheSecretIsSentInTheProvidersWay(t *testing.T) {
	for way, want := range map[string][2]string{"body": {"", "hush/+:=!"}, "basic": {"hush%2F%2B%3A%3D%21", ""}, "basic-raw": {"hush/+:=!", ""}} {
		var got [2]string
		client := newClient(t, fmt.Sprintf("client_auth = %q", way), func(_ http.ResponseWriter, r *http.Request) {
			_, got[0], _ = r.BasicAuth()
			got[1] = r.PostFormValue("client_secret")
		})
		_, _ = client.Refresh(t.Context(), Token{Refresh: "R1"}, RefreshOptions{})
		if got != want {
			t.Errorf("%s sent %q, want %q", way, got, want)
		}
	}
}

func FuzzTokenReply(f *testing.F) {
	for _, c := range recordedReplies(f) {
		f.Add(uint16(c.Status), c.Body)
	}
	f.Add(uint16(200), `{access_token:"A",expires_in:"3,600"}`)
	client := newClient(f, "", nil)
	f.Fuzz(func(t *testing.T, status uint16, body string) {
		client.Transport = answering(200+int(status-200)%400, body)
		token, err := client.Refresh(t.Context(), Token{Refresh: "R1"}, RefreshOptions{})
		if !isToken(token.Refresh) || (err == nil) != isToken(token.Access) || token.Lifetime < 0 || token.Lifetime > maxLifetime {
			t.Errorf("got %+v and %v", token, err)
		}
		if err != nil && strings.ContainsAny(err.Error(), "\x1b\r\n") {
			t.Errorf("the error holds a control character: %q", err)
		}
	})
}
