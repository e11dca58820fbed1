package feed

import (
	"encoding/json"
	"slices"
	"strconv"

	"tokentray/app/control"
	"tokentray/app/feed/file"
	"tokentray/auth/phrase"
)

// Backup is the feeds' part of an export. It holds their keys, so that their addresses keep working.
type Backup struct {
	Port int `json:"port,omitempty"`
	// Feeds are read one by one, so that a bad one costs no other.
	Feeds []json.RawMessage `json:"feeds,omitempty"`
}

// Export returns the port and the feeds. What they know of this computer's files and its OBS stays here.
func (h *Hub) Export() Backup {
	saved := h.stored()
	backup := Backup{Port: saved.Port}
	for _, r := range saved.Feeds {
		r.OBS = obsLink{}
		object, _ := json.Marshal(r) // It has been saved, so it encodes.
		backup.Feeds = append(backup.Feeds, object)
	}
	return backup
}

// Import adds the feeds that are not here yet, and says what became of each.
// accountIDs maps an account's id in the backup to its id here.
func (h *Hub) Import(b Backup, accountIDs map[string]string) (report []phrase.Text, err error) {
	if len(b.Feeds) == 0 && b.Port == 0 {
		return nil, nil
	}
	h.editing.Lock()
	defer h.editing.Unlock()
	defer h.publish()

	saved := h.stored()
	known, hadAddresses := len(saved.Feeds), slices.ContainsFunc(saved.Feeds, hasAddress)
	for _, object := range b.Feeds {
		r, err := h.readImported(object, accountIDs)
		name := phrase.With{"Feed": r.label()}
		switch {
		case err != nil:
			report = append(report, phrase.Of("Feed {{.Feed}}: skipped.", name).And(phrase.Explain(err).Message))
		case slices.ContainsFunc(saved.Feeds, r.sameAs):
			report = append(report, phrase.Of("Feed {{.Feed}}: already here.", name))
		case r.Unconfirmed:
			saved.Feeds = append(saved.Feeds, r)
			report = append(report, phrase.Of("Feed {{.Feed}}: imported. It does nothing until you confirm it, on its page or with “tokentray feed edit {{.ID}} --confirm”.",
				phrase.With{"Feed": r.label(), "ID": r.ID}))
		default:
			saved.Feeds = append(saved.Feeds, r)
			report = append(report, phrase.Of("Feed {{.Feed}}: imported.", name))
		}
	}
	added := saved.Feeds[known:]

	if !hadAddresses && b.Port != 0 {
		_ = h.Port.Move(b.Port, func() error { return nil }) // It is saved below. If it is not free, another is chosen.
	}
	if slices.ContainsFunc(added, hasAddress) {
		_ = h.Port.Open() // A failure shows on the feeds.
		if h.Port.Number() != b.Port {
			report = append(report, phrase.Of("Feeds use port {{.Port}} on this computer, not {{.Old}}. Copy their addresses again, or change the feed port in Settings.",
				phrase.With{"Port": strconv.Itoa(h.Port.Number()), "Old": strconv.Itoa(b.Port)}))
		}
	}
	saved.Port = h.Port.Chosen()
	if err := h.save(saved); err != nil {
		return nil, err
	}
	for _, r := range added {
		h.launch(h.newFeed(r))
	}
	return report, nil
}

// readImported checks a feed as if it had been typed.
func (h *Hub) readImported(object []byte, accountIDs map[string]string) (record, error) {
	var r record
	if json.Unmarshal(object, &r) != nil || r.kind == nil || !file.IsID(r.ID) {
		return record{header: r.header}, phrase.Failure("It is damaged. Add it again.")
	}
	account, imported := accountIDs[r.Account]
	if !imported {
		return r, phrase.Failure("Its account was not imported.")
	}
	r.header = header{ID: r.ID, Account: account, Kind: r.Kind, Unconfirmed: r.kind.describe().consent != nil}
	return r, h.check(&r)
}

// sameAs reports whether two records cannot both be feeds here.
func (r record) sameAs(other record) bool {
	mine, theirs := r.kind.describe(), other.kind.describe()
	if hasAddress(r) || hasAddress(other) {
		return r.ID == other.ID || mine.door.FeedKey == theirs.door.FeedKey
	}
	isSamePlace := mine.Path != "" && mine.Path == theirs.Path && mine.Key == theirs.Key
	return r.ID == other.ID || isSamePlace
}

// label names a feed in a report, without its folder.
func (r record) label() string {
	detail := string(r.Kind)
	if r.kind != nil && r.kind.describe().Path != "" {
		detail = control.FileName(r.kind.describe().Path)
	}
	return phrase.Printable(r.ID + " (" + detail + ")")
}
