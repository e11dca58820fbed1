package guess

import (
	"testing"

	"tokentray/app/feed/format"
)

func TestAFileNamesItsUserAnotherOrNobody(t *testing.T) {
	for user, want := range map[format.Key]string{
		{Path: "BOT_USERNAME", Value: "Luna"}:          "ours",
		{Path: "TWITCH_NICK", Value: "@luna"}:          "ours",
		{Path: "BOT_USERNAME", Value: "otherbot"}:      "another",
		{Path: "BOT_USERNAME", Value: ""}:              "nobody",
		{Path: "BOT_USERNAME", Value: "your_bot_name"}: "nobody",
		{Path: "BOT_USERNAME", Value: "bot_username"}:  "nobody",
		{Path: "BOT_USERNAME", Value: "${NAME}"}:       "nobody",
		{Path: "DB_USER", Value: "postgres"}:           "nobody",
	} {
		token := format.Key{Path: "TWITCH_TOKEN"}
		f, got := File{Keys: []format.Key{token, user}, Key: token, Provider: "twitch"}, "nobody"
		if f.OtherUser("luna") == user.Path {
			got = "another"
		} else if f.NamesUser("luna") {
			got = "ours"
		}
		if got != want || f.OtherUser("") != "" {
			t.Errorf("%s=%s is %s, want %s", user.Path, user.Value, got, want)
		}
	}
}
