package standin

import "net/http"

// socialDialects are the places where people post.
func socialDialects() []dialect {
	return []dialect{{
		preset: "x", expect: Expectation{NoSecret: true},
		authorize: "x.com/i/oauth2/authorize", token: "api.x.com/2/oauth2/token",
		client: "public", loopback: "127.0.0.1", refreshScope: "offline.access", lifetime: 7200,
		who: []api{{address: "api.x.com/2/users/me", scope: "tweet.read users.read",
			reply: `{"data":{"id":"4711","name":"NAME","username":"login"}}`}},
		revoke: revocation{address: "api.x.com/2/oauth2/revoke", params: "form", client: "id"},
	}, {
		preset:    "tiktok",
		authorize: "www.tiktok.com/v2/auth/authorize/", token: "open.tiktokapis.com/v2/oauth/token/",
		client: "body", names: map[string]string{"client_id": "client_key"}, pkce: "hex", separator: ",", lifetime: 86400,
		asks: map[string]string{"scope": ""},
		reply: `{"access_token":"ACCESS","expires_in":LIFE,"open_id":"4711","refresh_expires_in":31536000,` +
			`"refresh_token":"REFRESH","scope":"SCOPE","token_type":"Bearer"}`,
		who: []api{{address: "open.tiktokapis.com/v2/user/info/", scope: "user.info.basic",
			reply: `{"data":{"user":{"display_name":"NAME"}},"error":{"code":"ok","message":"","log_id":"1"}}`}},
		revoke: revocation{address: "open.tiktokapis.com/v2/oauth/revoke/", params: "form", client: "body", token: "access"},
	}, {
		preset: "reddit", expect: Expectation{NoSecret: true, VagueRefusal: true},
		app: "basic", appScope: true,
		authorize: "www.reddit.com/api/v1/authorize", token: "www.reddit.com/api/v1/access_token",
		client: "basic-always", separator: ",", asks: map[string]string{"duration": "permanent", "scope": ""}, keepsRefresh: true,
		refreshReply: `{"access_token":"ACCESS","token_type":"bearer","expires_in":LIFE,"scope":"SCOPE"}`,
		badRefresh:   answer{400, `{"error":"invalid_request"}`},
		who:          []api{{address: "oauth.reddit.com/api/v1/me", scope: "identity", reply: `{"id":"4711","name":"NAME"}`}},
		revoke:       revocation{address: "www.reddit.com/api/v1/revoke_token", params: "form", client: "basic-always"},
	}, {
		preset:  "mastodon",
		chooser: "force_login=true",
		expect: Expectation{
			Values: map[string]string{"server": "social.example"}, NoRefresh: []string{"browser"}, NoRevocation: []string{"paste"},
		},
		authorize: "social.example/oauth/authorize", token: "social.example/oauth/token", client: "body",
		reply:     `{"access_token":"ACCESS","token_type":"Bearer","scope":"SCOPE","created_at":1573979017}`,
		deadToken: answer{401, `{"error":"The access token is invalid"}`},
		who: []api{{address: "social.example/api/v1/accounts/verify_credentials",
			reply: `{"id":"4711","username":"login","acct":"login","display_name":"NAME"}`}},
		revoke: revocation{address: "social.example/oauth/revoke", params: "form", client: "body", token: "access",
			reply: `{}`},
		register: registration{address: "social.example/api/v1/apps", formScope: "scopes", secret: true},
	}, {
		preset:    "tumblr",
		authorize: "www.tumblr.com/oauth2/authorize", token: "api.tumblr.com/v2/oauth2/token",
		client: "body", asks: map[string]string{"scope": ""}, refreshScope: "offline_access", lifetime: 2520,
		reply: `{"access_token":"ACCESS","expires_in":LIFE,"id_token":false,"refresh_token":"REFRESH",` +
			`"scope":"SCOPE","token_type":"bearer"}`,
		who: []api{{address: "api.tumblr.com/v2/user/info", also: "User-Agent",
			reply: `{"meta":{"status":200,"msg":"OK"},"response":{"user":{"name":"NAME","blogs":[]}}}`}},
	}, {
		preset: "pinterest", expect: Expectation{VagueRefusal: true},
		authorize: "www.pinterest.com/oauth/", token: "api.pinterest.com/v5/oauth/token",
		client: "basic", separator: ",", lifetime: 2592000,
		reply: `{"access_token":"ACCESS","refresh_token":"REFRESH","response_type":"authorization_code",` +
			`"token_type":"bearer",` +
			`"expires_in":LIFE,"refresh_token_expires_in":5184000,"scope":"SCOPE"}`,
		badRefresh: answer{401, `{"code":2,"message":"Authentication failed."}`},
		deadToken:  answer{401, `{"code":2,"message":"Authentication failed."}`},
		who: []api{{address: "api.pinterest.com/v5/user_account", scope: "user_accounts:read",
			reply: `{"id":"4711","username":"NAME"}`}},
	}, {
		preset:    "soundcloud",
		authorize: "secure.soundcloud.com/authorize", token: "secure.soundcloud.com/oauth/token", client: "body",
		who: []api{{address: "api.soundcloud.com/me", header: "OAuth ", reply: `{"urn":"soundcloud:users:4711","permalink":"login","full_name":"","username":"NAME"}`}},
	}, {
		preset: "vimeo", expect: Expectation{NoRefresh: []string{"browser"}},
		authorize: "api.vimeo.com/oauth/authorize", token: "api.vimeo.com/oauth/access_token", client: "basic",
		reply: `{"access_token":"ACCESS","token_type":"bearer","scope":"SCOPE","user":{"uri":"/users/4711","name":"NAME"}}`,
		who:   []api{{address: "api.vimeo.com/oauth/verify", reply: `{"token_type":"bearer","user":{"uri":"/users/4711","name":"NAME"}}`}},
		revoke: revocation{method: http.MethodDelete, address: "api.vimeo.com/tokens",
			params: "bearer", client: "none", token: "access"},
	}, {
		preset: "linkedin", expect: Expectation{NoRefresh: []string{"browser"}},
		authorize: "www.linkedin.com/oauth/v2/authorization", token: "www.linkedin.com/oauth/v2/accessToken",
		client: "body", pkce: "off", asks: map[string]string{"scope": ""}, lifetime: 5184000,
		reply: `{"access_token":"ACCESS","expires_in":LIFE,"scope":"SCOPE"}`,
		who: []api{{address: "api.linkedin.com/v2/userinfo", scope: "openid profile",
			reply: `{"sub":"4711","name":"NAME","locale":"en-US"}`}},
	}}
}
