package cli

import (
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"text/tabwriter"
	"time"

	"tokentray/auth/phrase"
)

func printJSON[T any](rows []T) error { return jsonOutput().Encode(append([]T{}, rows...)) }

func jsonOutput() *json.Encoder {
	encoder := json.NewEncoder(os.Stdout)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder
}

func printTable(rows [][]string) error {
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		for i := range row {
			row[i] = phrase.OneLine(row[i])
		}
		fmt.Fprintln(table, strings.Join(row, "\t"))
	}
	return table.Flush()
}

// errorf is for what only a terminal shows, which is English. Whatever can reach the window is a [phrase.Failure].
func errorf(format string, args ...any) *phrase.Error {
	return phrase.Saying(phrase.Given(fmt.Sprintf(format, args...)))
}

func sayProblems(problems []phrase.Text) {
	for _, problem := range problems {
		say("Warning: %s", problem)
	}
}

// span is more exact than the window about long times, since a table has the room.
func span(d time.Duration) string {
	const day = 24 * time.Hour
	d = d.Round(time.Second)
	switch {
	case d >= 730*day:
		return fmt.Sprintf("%d years", (d+day)/(365*day))
	case d >= day:
		return fmt.Sprintf("%d d %d h", d/day, d%day/time.Hour)
	}
	return phrase.Span(d, time.Second).String()
}

func moment(t time.Time, none string) string {
	if t.IsZero() {
		return none
	}
	return t.Local().Format(time.DateTime)
}
