// Package auth speaks OAuth 2 to a provider that is described as data.
//
// Start with [ParseProvider] or [Discover], fill in the variables with
// [Provider.Resolve], and put the result in a [Client]. A sign-in is a start
// ([Client.StartBrowser], [Client.StartDevice]) followed by a wait.
//
// The package touches no disk and names no provider. Its errors are sentences
// for the person at the keyboard, and never hold a secret.
package auth
