package cli

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"tokentray/app/control"
)

// setting is one preference under its name on the command line. One of the pointers is set.
type setting struct {
	name   string
	toggle *bool
	number *int
	word   *string
}

func settingsOf(s *control.Settings) []setting {
	return []setting{
		{name: "start-at-login", toggle: &s.StartAtLogin},
		{name: "clear-seconds", number: &s.ClearSeconds},
		{name: "notifications", toggle: &s.Notifications},
		{name: "theme", word: &s.Theme},
		{name: "feed-port", number: &s.FeedPort},
		{name: "streaming", toggle: &s.Streaming},
	}
}

func (s setting) String() string {
	switch {
	case s.word != nil:
		return *s.word
	case s.number != nil:
		return fmt.Sprint(*s.number)
	case *s.toggle:
		return "on"
	}
	return "off"
}

func (s setting) set(value string) (ok bool) {
	switch {
	case s.word != nil:
		*s.word = value
		return value != ""
	case s.number != nil:
		var err error
		*s.number, err = strconv.Atoi(value)
		return err == nil
	}
	*s.toggle = value == "on"
	return value == "on" || value == "off"
}

func (p *program) settingsCommand() *cobra.Command {
	return &cobra.Command{
		Use: "settings [KEY=VALUE]...", Short: "Show the settings, or change some",
		Example: "  tokentray settings\n  tokentray settings streaming=on clear-seconds=20\n  tokentray settings feed-port=21900",
		RunE: p.run(func(args []string) error {
			snapshot, err := call(p, control.List, control.None{})
			if err != nil {
				return err
			}
			all := settingsOf(&snapshot.Settings)
			for _, pair := range args {
				name, value, _ := strings.Cut(strings.ToLower(pair), "=")
				if i := slices.IndexFunc(all, func(s setting) bool { return s.name == name }); i < 0 || !all[i].set(value) {
					return p.misuse("%q is not a setting with a value that it can have. Run “tokentray settings” to see them.", pair)
				}
			}
			if len(args) > 0 {
				return do(p, control.SaveSettings, snapshot.Settings)
			}
			for _, s := range all {
				fmt.Printf("%s=%s\n", s.name, s)
			}
			return nil
		}),
	}
}
