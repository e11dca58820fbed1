package control

import (
	"strings"
	"time"

	"tokentray/app/system/shellquote"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

// The forms in which a token can be copied.
const (
	AsToken  = "token"
	AsHeader = "header"
	AsEnv    = "env"
	AsCurl   = "curl"
)

// What can be copied in place of the token.
const (
	AsClientID = "client-id"
	AsUserID   = "user-id"
	AsLogin    = "login"
)

// CopyRequest puts an account's token, or what goes with it, on the clipboard.
type CopyRequest struct {
	Account string `json:"account"`
	As      string `json:"as,omitempty"`
}

// Copied says what will become of a copy.
type Copied struct {
	// GoodFor is the time until the token is replaced or expires, or 0 if that is unknown.
	GoodFor time.Duration `json:"good_for"`
	// Rotates is set when Tokentray itself will replace the token.
	Rotates bool `json:"rotates"`
	// ClearedAfter is 0 if no timer will clear the clipboard.
	ClearedAfter time.Duration `json:"cleared_after"`
}

// TokenAs writes a token in one of the forms for pasting, quoted for the shells of that system.
func (a AccountDetails) TokenAs(form, token, system string) (string, error) {
	header := func(i int) string { return strings.ReplaceAll(a.Headers[i], "{token}", token) }
	switch form {
	case "", AsToken:
		return token, nil
	case AsHeader:
		return header(0), nil
	case AsEnv:
		if strings.ContainsAny(token, " \"'`$\\#;&|<>(){}!~") {
			token = shellquote.POSIX(token)
		}
		return VariableName(a.ProviderName) + "=" + token, nil
	case AsCurl:
		command, quote := "curl", shellquote.POSIX
		if system == "windows" {
			// In PowerShell, plain "curl" is another command.
			command, quote = "curl.exe", shellquote.Windows
		}
		for i := range a.Headers {
			command += " -H " + quote(header(i))
		}
		if a.ExampleJSON != "" {
			command += " -H " + quote("Content-Type: application/json") + " -d " + quote(a.ExampleJSON)
		}
		return command + " " + quote(a.ExampleURL), nil
	}
	return "", phrase.Failure("A token cannot be copied as “{{.Form}}”. Use token, header, env, curl, client-id, user-id or login.",
		phrase.With{"Form": phrase.Printable(form)})
}

// IsID reports whether the request is for something that goes with the token, and is no secret.
func (r CopyRequest) IsID() bool { return r.As == AsClientID || r.As == AsUserID || r.As == AsLogin }

// IDAs returns the client ID, the user ID or the login.
func (a AccountDetails) IDAs(form string) (string, error) {
	text := map[string]string{AsClientID: a.ClientID, AsUserID: a.UserID, AsLogin: a.Login}[form]
	if text == "" && a.Flow == auth.FlowApp {
		return "", phrase.Failure("Nothing was copied: this account has an app token, which belongs to no user. Choose an account that someone signed in to.")
	}
	if text == "" {
		return "", phrase.Failure("Nothing was copied: {{.Provider}} did not give that for this account. Look for it in your {{.Provider}} settings.",
			phrase.With{"Provider": a.ProviderName})
	}
	return text, nil
}

// Copied says what will become of a copy of the token that is made now.
func (a AccountDetails) Copied(clearedAfter time.Duration) Copied {
	copied := Copied{ClearedAfter: clearedAfter, Rotates: a.Renews()}
	if copied.Rotates {
		copied.GoodFor = max(time.Until(a.NextRefresh), time.Second)
	} else if !a.ExpiresAt.IsZero() {
		copied.GoodFor = time.Until(a.ExpiresAt)
	}
	return copied
}

// VariableName returns the usual name of the variable for a provider's token, such as TWITCH_TOKEN.
func VariableName(provider string) string {
	words := strings.FieldsFunc(strings.ToUpper(provider), func(r rune) bool { return r < 'A' || r > 'Z' })
	return strings.Join(append(words[:min(1, len(words))], "TOKEN"), "_")
}
