package standin

import "net/http"

// gameDialects are games, and lists of what a person has watched.
func gameDialects() []dialect {
	return []dialect{{
		preset: "osu",
		app:    "body", appScope: true,
		authorize: "osu.ppy.sh/oauth/authorize", token: "osu.ppy.sh/oauth/token", client: "body", lifetime: 86400,
		reply: `{"access_token":"ACCESS","expires_in":LIFE,"refresh_token":"REFRESH","token_type":"Bearer"}`,
		who:   []api{{address: "osu.ppy.sh/api/v2/me", scope: "identify", reply: `{"id":4711,"username":"NAME"}`}},
		revoke: revocation{method: http.MethodDelete, address: "osu.ppy.sh/api/v2/oauth/tokens/current",
			params: "bearer", client: "none", token: "access"},
	}, {
		preset: "lichess", expect: Expectation{NoRefresh: []string{"browser"}},
		authorize: "lichess.org/oauth", token: "lichess.org/api/token", client: "public", anyClient: true,
		lifetime: 31536000,
		reply:    `{"token_type":"Bearer","access_token":"ACCESS","expires_in":LIFE}`,
		who:      []api{{address: "lichess.org/api/account", reply: `{"id":"4711","username":"NAME"}`}},
		revoke: revocation{method: http.MethodDelete, address: "lichess.org/api/token",
			params: "bearer", client: "none", token: "access"},
	}, {
		preset:    "roblox",
		authorize: "apis.roblox.com/oauth/v1/authorize", token: "apis.roblox.com/oauth/v1/token",
		client: "body", loopback: "localhost", asks: map[string]string{"scope": ""}, lifetime: 899,
		who: []api{{address: "apis.roblox.com/oauth/v1/userinfo", scope: "openid profile",
			reply: `{"sub":"4711","name":"NAME","nickname":"NAME","preferred_username":"login"}`}},
		revoke: revocation{address: "apis.roblox.com/oauth/v1/token/revoke", params: "form", client: "body", token: "refresh"},
	}, {
		preset:    "startgg",
		authorize: "start.gg/oauth/authorize", token: "api.start.gg/oauth/access_token", refresh: "api.start.gg/oauth/refresh",
		json: true, client: "body", asks: map[string]string{"scope": ""}, lifetime: 604800,
		tokenAsks: map[string]string{"scope": ""}, redirectOnRefresh: true,
		reply: `{"access_token":"ACCESS","token_type":"Bearer","expires_in":LIFE,"refresh_token":"REFRESH"}`,
		who: []api{{method: http.MethodPost, address: "api.start.gg/gql/alpha", body: "currentUser { id", scope: "user.identity",
			reply: `{"data":{"currentUser":{"id":4711,"slug":"user/1","player":{"gamerTag":"NAME"}}}}`}},
	}, {
		preset: "anilist", expect: Expectation{NoRefresh: []string{"browser"}},
		authorize: "anilist.co/api/v2/oauth/authorize", token: "anilist.co/api/v2/oauth/token",
		json: true, client: "body", lifetime: 31536000,
		reply: `{"token_type":"Bearer","expires_in":LIFE,"access_token":"ACCESS"}`,
		who: []api{{method: http.MethodPost, address: "graphql.anilist.co/", body: "Viewer { id",
			reply: `{"data":{"Viewer":{"id":4711,"name":"NAME"}}}`}},
	}, {
		preset: "myanimelist", expect: Expectation{NoSecret: true},
		authorize: "myanimelist.net/v1/oauth2/authorize", token: "myanimelist.net/v1/oauth2/token",
		client: "either", pkce: "plain",
		reply: `{"token_type":"Bearer","expires_in":LIFE,"access_token":"ACCESS","refresh_token":"REFRESH"}`,
		who:   []api{{address: "api.myanimelist.net/v2/users/@me", reply: `{"id":4711,"name":"NAME"}`}},
	}, {
		preset: "trakt", expect: Expectation{NoSecret: true},
		authorize: "auth.trakt.tv/oauth/authorize", token: "auth.trakt.tv/oauth/token",
		json: true, client: "either", redirectOnRefresh: true, lifetime: 604800,
		reply: `{"access_token":"ACCESS","token_type":"bearer","expires_in":LIFE,"refresh_token":"REFRESH",` +
			`"scope":"public","created_at":1487889741}`,
		who: []api{{address: "api.trakt.tv/users/settings", also: "trakt-api-key",
			reply: `{"user":{"username":"NAME","private":false,"name":null,"ids":{"slug":"s","uuid":"4711"}}}`}},
		revoke: revocation{address: "auth.trakt.tv/oauth/revoke", params: "json", client: "either", token: "access"},
	}}
}
