package auth

import (
	"strings"
	"time"

	"tokentray/auth/phrase"
)

// day is written as 2027-02-01, so that days compare as text.
type day string

// UnmarshalTOML takes a date with or without quotes, and drops any time after it.
func (d *day) UnmarshalTOML(value []byte) error {
	date, _, _ := strings.Cut(strings.Trim(string(value), `"' `), "T")
	*d = day(date)
	return nil
}

func (p *Provider) checkDays() *phrase.Error {
	for key, d := range map[string]day{"checked": p.Checked, "ends": p.Ends} {
		if _, err := time.Parse(time.DateOnly, string(d)); d != "" && err != nil {
			return keyFault(key, "{{.Key}} needs a year, a month and a day, such as 2027-02-01.")
		}
	}
	return nil
}

// Ended reports whether the provider's last day has passed.
func (p *Provider) Ended(now time.Time) bool {
	return p.Ends != "" && day(now.Format(time.DateOnly)) > p.Ends
}

// Announcement is the provider's notice and its end, if it has either.
func (p *Provider) Announcement(now time.Time) phrase.Text {
	notice, end := phrase.Given(p.Notice), phrase.With{"Provider": p.Name, "Date": string(p.Ends)}
	switch {
	case p.Ended(now):
		return phrase.Of("This way to connect to {{.Provider}} was due to end by {{.Date}}.", end).And(notice)
	case p.Ends != "":
		return phrase.Of("This way to connect to {{.Provider}} ends by {{.Date}}.", end).And(notice)
	}
	return notice
}

func (p *Provider) checkGuide() *phrase.Error {
	if p.GuideURL = Clean(p.GuideURL); p.GuideURL == "" {
		return nil
	}
	if _, err := parseEndpoint(p.GuideURL); err != nil {
		return keyFault("guide_url", "{{.Key}} is not valid.").Because(err)
	}
	return nil
}
