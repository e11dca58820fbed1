package signin

import (
	"context"
	"maps"
	"slices"

	"tokentray/app/account/catalog"
	"tokentray/app/control"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

// takeCorrections gives a draft that reconnects its provider as that is described today: by the named file, if
// there is one, and else by the file or the address that the account came from.
func (s *Attempts) takeCorrections(ctx context.Context, d *draft, named control.ProviderRef) error {
	stored, err := s.keeper.Catalog.Stored(d.Provider, d.Source)
	if err != nil {
		return err
	}
	stored.Origin = d.Origin
	if named.Path != "" {
		d.entry, err = s.keeper.Catalog.Find(ctx, named)
	} else {
		d.entry, err = s.keeper.Catalog.Reread(ctx, stored)
	}
	if err != nil {
		return err
	}
	if d.entry.FileGone {
		d.caution = phrase.Of("This account's provider file was not found, so Tokentray used its saved copy. To use an updated file, reconnect with --provider-file, or put it in the providers folder as {{.File}}.",
			phrase.With{"File": phrase.Printable(d.Provider) + ".toml"})
	}
	d.entry.ID, d.Origin = d.Provider, d.entry.Origin
	if d.entry.Source != d.Source {
		d.Source, d.corrected = d.entry.Source, true
		d.followDefaults(stored, d.entry)
	}
	return nil
}

// followDefaults gives the new file's defaults to whatever was left at the old one's, and drops what the new one lacks.
func (d *draft) followDefaults(old, corrected catalog.Entry) {
	was, is := old.Provider.ForFlow(d.Flow), corrected.Provider.ForFlow(d.Flow)
	if slices.Equal(d.Requested, was.Scopes) {
		d.Requested = is.Scopes
	}
	if d.RedirectURI == was.RedirectURI {
		d.RedirectURI = is.RedirectURI
	}
	if _, offered := is.Flow(d.Flow); !offered {
		d.Flow = ""
	}
	d.Values = maps.Clone(d.Values)
	maps.DeleteFunc(d.Values, func(name, _ string) bool {
		return !slices.ContainsFunc(is.Variables, func(v auth.Variable) bool { return v.Name == name })
	})
}

// checkHosts refuses to send anything to another host than before, until the person has seen and accepted it.
func checkHosts(old, corrected *auth.Provider, accepted []string) error {
	before, after := old.Hosts(), corrected.Hosts()
	known := slices.Collect(maps.Values(before))
	var changes phrase.Text
	var hosts []string
	for _, key := range slices.Sorted(maps.Keys(after)) {
		change := phrase.With{"Key": key, "Old": phrase.Printable(before[key]), "New": phrase.Printable(after[key])}
		switch {
		case before[key] == after[key], before[key] == "" && slices.Contains(known, after[key]):
			continue
		case before[key] == "":
			changes = changes.And(phrase.Of("{{.Key}} is new: {{.New}}.", change))
		default:
			changes = changes.And(phrase.Of("{{.Key}} changes from {{.Old}} to {{.New}}.", change))
		}
		hosts = append(hosts, after[key])
	}
	if !slices.ContainsFunc(hosts, func(host string) bool { return !slices.Contains(accepted, host) }) {
		return nil
	}
	refusal := phrase.Failure("The addresses of {{.Provider}} have changed since this account was connected.",
		phrase.With{"Provider": corrected.Name})
	refusal.Fault, refusal.Hosts = control.HostChanged, hosts
	return refusal.And(changes).And(phrase.Of("Your sign-in and your app's secret would be sent there. Continue only if you trust the change."))
}
