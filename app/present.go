package app

import (
	"strings"

	"tokentray/app/control"
	"tokentray/app/system/shellquote"
	"tokentray/auth/phrase"
)

// present writes a token in one of the forms for pasting, quoted for the shells of that system.
func present(form, token string, account control.AccountDetails, system string) (string, error) {
	header := func(i int) string { return strings.ReplaceAll(account.Headers[i], "{token}", token) }
	switch form {
	case "", control.AsToken:
		return token, nil
	case control.AsHeader:
		return header(0), nil
	case control.AsEnv:
		if strings.ContainsAny(token, " \"'`$\\#;&|<>(){}!~") {
			token = shellquote.POSIX(token)
		}
		return variableName(account.ProviderName) + "=" + token, nil
	case control.AsCurl:
		command, quote := "curl", shellquote.POSIX
		if system == "windows" {
			// In PowerShell, plain "curl" is another command.
			command, quote = "curl.exe", shellquote.Windows
		}
		for i := range account.Headers {
			command += " -H " + quote(header(i))
		}
		if account.ExampleJSON != "" {
			command += " -H " + quote("Content-Type: application/json") + " -d " + quote(account.ExampleJSON)
		}
		return command + " " + quote(account.ExampleURL), nil
	}
	return "", phrase.Failure("A token cannot be copied as “{{.Form}}”. Use token, header, env, curl, client-id, user-id or login.", phrase.With{"Form": phrase.Printable(form)})
}

func variableName(provider string) string {
	words := strings.FieldsFunc(strings.ToUpper(provider), func(r rune) bool { return r < 'A' || r > 'Z' })
	return strings.Join(append(words[:min(1, len(words))], "TOKEN"), "_")
}
