package standin

import "net/http"

// teamDialects are the tools of a team: its meetings, chat, tasks, files and designs.
func teamDialects() []dialect {
	return []dialect{{
		preset: "zoom", expect: Expectation{NoSecret: true},
		authorize: "zoom.us/oauth/authorize", token: "zoom.us/oauth/token", client: "public", loopback: "127.0.0.1",
		who: []api{{address: "api.zoom.us/v2/users/me",
			reply: `{"id":"4711","first_name":"Stand-in","last_name":"account","email":"account@example.com"}`}},
	}, {
		preset: "slack", expect: Expectation{NoSecret: true},
		authorize: "slack.com/oauth/v2/authorize", token: "slack.com/api/oauth.v2.access",
		client: "public", loopback: "localhost", separator: ",", lifetime: 43200,
		names: map[string]string{"scope": "user_scope"}, asks: map[string]string{"scope": ""},
		// These are the replies to an app that has token rotation on.
		reply: `{"ok":true,"app_id":"A1","team":{"id":"T1","name":"Team"},"authed_user":{"id":"U4711","scope":"SCOPE",` +
			`"access_token":"ACCESS","token_type":"user","refresh_token":"REFRESH","expires_in":LIFE}}`,
		refreshReply: `{"ok":true,"access_token":"ACCESS","token_type":"user","refresh_token":"REFRESH","expires_in":LIFE}`,
		badRefresh:   answer{200, `{"ok":false,"error":"invalid_refresh_token"}`},
		deadToken:    answer{200, `{"ok":false,"error":"token_revoked"}`},
		who: []api{{address: "slack.com/api/auth.test",
			reply: `{"ok":true,"team":"Team","user":"NAME","user_id":"U4711"}`}},
		revoke: revocation{address: "slack.com/api/auth.revoke", params: "bearer", client: "none", token: "access",
			reply: `{"ok":true,"revoked":true}`},
	}, {
		preset: "linear", expect: Expectation{NoSecret: true, NoRevocation: []string{"paste"}},
		app: "body", appScope: true,
		authorize: "linear.app/oauth/authorize", token: "api.linear.app/oauth/token",
		client: "either", separator: ",", asks: map[string]string{"scope": ""}, lifetime: 86399,
		personalHeader: "Authorization: ",
		who: []api{{method: http.MethodPost, address: "api.linear.app/graphql", body: "viewer { id",
			reply: `{"data":{"viewer":{"id":"4711","name":"NAME","email":"account@example.com"}}}`}},
		revoke: revocation{address: "api.linear.app/oauth/revoke", params: "form", client: "none"},
	}, {
		preset: "asana", expect: Expectation{NoRevocation: []string{"paste"}},
		authorize: "app.asana.com/-/oauth_authorize", token: "app.asana.com/-/oauth_token",
		client: "body", httpsOnly: true, keepsRefresh: true,
		reply: `{"access_token":"ACCESS","expires_in":LIFE,"token_type":"bearer","data":{"gid":"4711","name":"NAME"},` +
			`"refresh_token":"REFRESH"}`,
		refreshReply: `{"access_token":"ACCESS","expires_in":LIFE,"token_type":"bearer","data":{"gid":"4711","name":"NAME"}}`,
		who: []api{{address: "app.asana.com/api/1.0/users/me", scope: "users:read",
			reply: `{"data":{"gid":"4711","name":"NAME","email":"account@example.com"}}`}},
		revoke: revocation{address: "app.asana.com/-/oauth_revoke", params: "form", client: "body", token: "refresh"},
	}, {
		preset:    "box",
		authorize: "account.box.com/api/oauth2/authorize", token: "api.box.com/oauth2/token", client: "body",
		reply: `{"access_token":"ACCESS","expires_in":LIFE,"token_type":"bearer","restricted_to":[],` +
			`"refresh_token":"REFRESH"}`,
		who: []api{{address: "api.box.com/2.0/users/me",
			reply: `{"type":"user","id":"4711","name":"NAME","login":"account@example.com"}`}},
		revoke: revocation{address: "api.box.com/oauth2/revoke", params: "form", client: "body", token: "access"},
	}, {
		preset: "figma", expect: Expectation{VagueCheck: true},
		authorize: "www.figma.com/oauth", token: "api.figma.com/v1/oauth/token", refresh: "api.figma.com/v1/oauth/refresh",
		client: "basic", asks: map[string]string{"scope": ""}, keepsRefresh: true, lifetime: 7776000,
		reply: `{"user_id_string":"4711","access_token":"ACCESS","token_type":"bearer",` +
			`"expires_in":LIFE,"refresh_token":"REFRESH"}`,
		refreshReply:   `{"access_token":"ACCESS","token_type":"bearer","expires_in":LIFE}`,
		personalHeader: "X-Figma-Token: ", deadToken: answer{403, `{"status":403,"err":"Invalid token"}`},
		who: []api{{address: "api.figma.com/v1/me", scope: "current_user:read",
			reply: `{"id":"4711","handle":"NAME","email":"account@example.com"}`}},
	}, {
		preset: "huggingface", expect: Expectation{NoSecret: true},
		authorize: "huggingface.co/oauth/authorize", token: "huggingface.co/oauth/token", device: "huggingface.co/oauth/device",
		client: "public",
		who:    []api{{address: "huggingface.co/api/whoami-v2", reply: `{"type":"user","id":"4711","name":"login","fullname":"NAME"}`}},
	}}
}
