package standin

import "net/http"

func streamingDialects() []dialect {
	return []dialect{twitch(), kick(), google(), spotify(), discord(), streamlabs(), streamelements(), patreon()}
}

func twitch() dialect {
	return dialect{
		preset: "twitch", deviceScope: "scopes", authorize: "id.twitch.tv/oauth2/authorize",
		app: "body", expect: Expectation{Validates: true},
		chooser: "force_verify=true",
		token:   "id.twitch.tv/oauth2/token", device: "id.twitch.tv/oauth2/device", client: "either",
		loopback: "localhost", lifetime: 14124,
		reply:      `{"access_token":"ACCESS","refresh_token":"REFRESH","expires_in":LIFE,"scope":["SCOPE"],"token_type":"bearer"}`,
		pending:    answer{400, `{"status":400,"message":"authorization_pending"}`},
		badRefresh: answer{400, `{"status":400,"message":"Invalid refresh token"}`},
		badClient:  answer{400, `{"status":400,"message":"invalid client"}`},
		who: []api{
			{
				address: "api.twitch.tv/helix/users", also: "Client-Id",
				reply: `{"data":[{"id":"4711","login":"login","display_name":"NAME"}]}`,
			},
			{
				address: "id.twitch.tv/oauth2/validate", header: "OAuth ",
				reply: `{"client_id":"` + ClientID + `","login":"login","user_id":"4711","scopes":[""],"expires_in":14000}`,
			},
		},
		deadToken: answer{401, `{"status":401,"message":"invalid access token"}`},
		revoke:    revocation{address: "id.twitch.tv/oauth2/revoke", params: "form", client: "id", token: "access"},
	}
}

func kick() dialect {
	return dialect{
		preset: "kick", authorize: "id.kick.com/oauth/authorize", token: "id.kick.com/oauth/token",
		app: "body", expect: Expectation{Validates: true},
		client: "body", loopback: "localhost",
		reply: `{"access_token":"ACCESS","token_type":"Bearer","refresh_token":"REFRESH","expires_in":"LIFE","scope":"SCOPE"}`,
		who: []api{
			{address: "api.kick.com/public/v1/users", reply: `{"data":[{"user_id":4711,"name":"NAME"}]}`},
			{
				method: http.MethodPost, address: "id.kick.com/oauth/token/introspect",
				reply: `{"data":{"active":true,"token_type":"user"},"message":"OK"}`,
			},
		},
		revoke: revocation{
			address: "id.kick.com/oauth/revoke", params: "query", client: "none",
			headers: map[string]string{"Content-Type": "application/x-www-form-urlencoded"},
		},
	}
}

func google() dialect {
	return dialect{
		preset: "google", authorize: "accounts.google.com/o/oauth2/v2/auth",
		chooser: "prompt=select_account",
		token:   "oauth2.googleapis.com/token", client: "body", keepsRefresh: true,
		asks:   map[string]string{"access_type": "offline", "prompt": "consent"},
		who:    []api{{address: "www.googleapis.com/oauth2/v3/userinfo", reply: `{"sub":"4711","name":"NAME"}`}},
		revoke: revocation{address: "oauth2.googleapis.com/revoke", params: "form", client: "none"},
	}
}

func spotify() dialect {
	return dialect{
		preset: "spotify", authorize: "accounts.spotify.com/authorize",
		app:     "basic",
		chooser: "show_dialog=true",
		token:   "accounts.spotify.com/api/token", client: "public", loopback: "127.0.0.1",
		who: []api{{address: "api.spotify.com/v1/me", reply: `{"account_id":"4711","id":"login","display_name":"NAME"}`}},
	}
}

func discord() dialect {
	return dialect{
		preset: "discord", authorize: "discord.com/oauth2/authorize", token: "discord.com/api/oauth2/token",
		client: "either", loopback: "127.0.0.1", lifetime: 604800,
		who:    []api{{address: "discord.com/api/users/@me", reply: `{"id":"4711","global_name":null,"username":"NAME"}`}},
		revoke: revocation{address: "discord.com/api/oauth2/token/revoke", params: "form", client: "either"},
	}
}

func streamlabs() dialect {
	return dialect{
		preset: "streamlabs", authorize: "streamlabs.com/api/v2.0/authorize",
		token: "streamlabs.com/api/v2.0/token", client: "body", redirectOnRefresh: true,
		who: []api{{address: "streamlabs.com/api/v2.0/user", reply: `{"streamlabs":{"id":4711,"display_name":"NAME"}}`}},
	}
}

func streamelements() dialect {
	return dialect{
		preset:         "streamelements",
		expect:         Expectation{NoRevocation: []string{"paste"}},
		personalHeader: "Authorization: Bearer ", authorize: "api.streamelements.com/oauth2/authorize",
		token: "api.streamelements.com/oauth2/token", client: "body", lifetime: 604800,
		reply: `{"access_token":"ACCESS","token_type":"Bearer","expires_in":LIFE,"refresh_token":"REFRESH","scope":""}`,
		who: []api{
			{
				address: "api.streamelements.com/kappa/v2/channels/me", header: "oAuth ",
				reply: `{"_id":"4711","username":"login","displayName":"NAME","apiToken":"` + Mark + `api"}`,
			},
			{
				address: "api.streamelements.com/oauth2/validate", header: "OAuth ", noPersonal: true,
				reply: `{"channel_id":"4711","expires_in":604000,"scopes":["channel:read"]}`,
			},
		},
		revoke: revocation{address: "api.streamelements.com/oauth2/revoke", params: "query", client: "id"},
	}
}

func patreon() dialect {
	return dialect{
		preset: "patreon", authorize: "www.patreon.com/oauth2/authorize",
		token: "www.patreon.com/api/oauth2/token", client: "body", lifetime: 2678400,
		who: []api{
			{
				address: "www.patreon.com/api/oauth2/v2/identity",
				reply:   `{"data":{"id":"4711","attributes":{"full_name":"NAME"}}}`,
			},
		},
	}
}
