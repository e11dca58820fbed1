package feed

// This file has what the list of feeds holds only when another release wrote it.

import (
	"tokentray/app/control"
	"tokentray/auth/phrase"
)

// firstRelease is an option that only the first release stored here. Since then, package file records it.
type firstRelease struct {
	// Created is set if the feed made the file.
	Created bool `json:"created,omitempty"`
}

// unknownKind does nothing, and keeps the options that a newer Tokentray stored.
type unknownKind struct {
	passive
	name    control.FeedKind
	options []byte
}

func (u *unknownKind) edit(*control.FeedEdit) {}

func (u *unknownKind) check() error {
	return phrase.Failure("There is no kind of feed called “{{.Kind}}”. Update Tokentray.",
		phrase.With{"Kind": phrase.Printable(string(u.name))})
}

func (u *unknownKind) describe() description {
	return description{Feed: control.Feed{Problem: phrase.Explain(u.check()).Message}}
}

func (u *unknownKind) MarshalJSON() ([]byte, error) { return u.options, nil }

func (u *unknownKind) UnmarshalJSON(options []byte) error {
	u.options = append([]byte(nil), options...)
	return nil
}
