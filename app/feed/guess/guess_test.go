package guess

import (
	"fmt"
	"strings"
	"testing"

	"tokentray/app/feed/format"
)

// keysOf reads “path=value” with spaces between.
func keysOf(list string) (keys []format.Key) {
	for pair := range strings.FieldsSeq(list) {
		path, value, _ := strings.Cut(pair, "=")
		keys = append(keys, format.Key{Path: path, Value: value})
	}
	return keys
}

func TestAKeysRoleFollowsFromItsNameAndValue(t *testing.T) {
	for role, list := range map[Role]string{
		Token:        `accessToken OAuth TWITCH_OAUTH_TOKEN pw=oauth:x secret_token tokens.0 token.value url=wss://h/?access_token=x header=Authorization=x bot.jwt`,
		Password:     `identity.password apiKey auth`,
		Other:        `name refreshRate refresh=30 refresh=5s autoRefresh=on tokenUrl token_type refresh_token_url tokenExpiry publicKey`,
		ClientID:     `ClientID TWITCH_CLIENT_ID client.id client-id`,
		RefreshToken: `refreshToken REFRESH_TOKEN refresh=abc123 twitch.refresh.token refresh_token.value BOT_REFRESH`,
		Secret:       `clientSecret CLIENT_SECRET secret app.secretKey client.secret`,
		WholeSignIn:  `token={"access_token":"a","refresh_token":"b"}`,
	} {
		for _, key := range keysOf(list) {
			if got := RoleOf(key); got != role {
				t.Errorf("%v has the role %d, want %d", key, got, role)
			}
		}
	}
}

func TestLikelyKeysComeFirstAndSecretsAreNotOffered(t *testing.T) {
	got := Offered(keysOf("c.name=bot c.refreshToken c.password c.clientSecret c.irc.pw=oauth:x c.accessToken"))
	if want := keysOf("c.irc.pw=oauth:x c.accessToken c.password c.name=bot"); fmt.Sprint(got) != fmt.Sprint(want) {
		t.Errorf("got %v", got)
	}
}

func TestAKeyIsChosenOnlyIfItStandsOut(t *testing.T) {
	for list, want := range map[string]string{
		"name OAuth ClientID db.password":     "OAuth",
		"DISCORD_TOKEN TWITCH_TOKEN":          "TWITCH_TOKEN",
		"identity.username identity.password": "identity.password",
		"BOT_TOKEN STREAMER_TOKEN password":   "",
		"discord.Token irc.twitch.Password":   "irc.twitch.Password",
		"clickhousePassword":                  "",
		"a.key twitchkey":                     "twitchkey",
		"name refreshToken":                   "",
	} {
		if got := (File{Keys: keysOf(list), Provider: "twitch"}).Likeliest(); got != want {
			t.Errorf("%s gave %q", list, got)
		}
	}
}

func TestOnlyTheSameServicesKeysCountAsBesideTheToken(t *testing.T) {
	for list, want := range map[string]string{
		"accessToken refreshToken clientId":                              "clientId, renews",
		"TWITCH_TOKEN SPOTIFY_REFRESH_TOKEN SPOTIFY_CLIENT_ID":           "",
		"OAUTH_TOKEN DISCORD_CLIENT_ID CLIENT_ID TWITCH_CLIENT_ID":       "TWITCH_CLIENT_ID",
		"123.token 123.refresh=abc":                                      ", renews",
		"bots.0.token bots.1.refreshToken bots.1.clientId":               "",
		"c.identity.password c.options.clientId":                         "c.options.clientId, IRC",
		"twitch.token twitch.channel twitch.username discord.refreshKey": ", IRC",
		"token channel refreshInterval":                                  "",
	} {
		keys := keysOf(list)
		file := File{Keys: keys, Key: keys[0], Provider: "twitch"}
		clientID, _ := file.Beside(ClientID)
		got := clientID.Path
		if file.SignsInItself() {
			got += ", renews"
		}
		if file.IsForChat("") {
			got += ", IRC"
		}
		if got != want {
			t.Errorf("%s gave %q", list, got)
		}
	}
}

func TestAKeyIsOccupiedByAnotherServicesValueButNotByAPlaceholder(t *testing.T) {
	for occupied, list := range map[bool]string{
		true: `DB_PASSWORD=hunter PASSWORD=abc123 TWITCH_PASSWORD=abc SMTP_PWD=a CLIENT_PASSWORD=a AWS_SECRET_ACCESS_KEY=a
			OPENAI_API_KEY=sk-1 WEATHER_API_KEY=a weather.apiKey=a PRIVATE_KEY=a DISCORD_TOKEN=abcd1234 HF_TOKEN=abcd1234
			acme.discordToken=abcd1234 OPENAI_AUTH=oauth:abcd1234
			CLIENT_ID=a BOT_USERNAME=a DATABASE_URL=postgres://me:hunter@db/x url=wss://me:hunter@h/x DB_PASSWORD=your1st DB_PASS=пароль`,
		false: `PASSWORD=oauth:abc123 identity.password=oauth:a DB_PASSWORD= PASSWORD=<password> PASS=your_password PASS=changeme
			OPENAI_API_KEY=sk-xxxx OPENAI_API_KEY=sk-... PASS=PASTE_HERE PASS=ここに apiKey=abc123 config.apiKey=abc123 ACME_API_KEY=abc123
			TOKEN=abc123 STREAMER_TOKEN=abc123 T=abc123 DISCORD_TOKEN=old
			discord.acmeToken=abcd1234 SIDEKICK_TOKEN=abcd1234 YOUTUBE_TOKEN=abcd1234 url=https://oauth2:abc@h/x`,
	} {
		for _, key := range keysOf(list) {
			if (File{Provider: "acme", ProviderName: "Acme for Google"}).IsOccupied(key, Token) != occupied {
				t.Errorf("%v: want %t", key, occupied)
			}
		}
	}
}
