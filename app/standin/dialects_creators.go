package standin

import "net/http"

// creatorDialects are the tools that stand beside a stream, and those for what is shown on one.
func creatorDialects() []dialect {
	return []dialect{{
		preset:    "nightbot",
		authorize: "api.nightbot.tv/oauth2/authorize", token: "api.nightbot.tv/oauth2/token",
		client: "body", redirectOnRefresh: true, lifetime: 2592000,
		reply: `{"access_token":"ACCESS","refresh_token":"REFRESH","token_type":"bearer",` +
			`"expires_in":LIFE,"scope":"SCOPE"}`,
		deadToken: answer{401, `{"status":"401","message":"unauthorized"}`},
		who: []api{{address: "api.nightbot.tv/1/me",
			reply: `{"status":200,"authorization":{"authType":"oauth2"},"user":{"_id":"4711","name":"login","displayName":"NAME"}}`}},
		revoke: revocation{address: "api.nightbot.tv/oauth2/token/revoke", params: "form", client: "none"},
	}, {
		preset: "tiltify",
		app:    "body", appScope: true,
		authorize: "v5api.tiltify.com/oauth/authorize", token: "v5api.tiltify.com/oauth/token",
		client: "body", lifetime: 7200,
		reply: `{"access_token":"ACCESS","created_at":"2023-01-27T19:32:03Z","expires_in":LIFE,"refresh_token":"REFRESH",` +
			`"scope":"public","token_type":"bearer"}`,
		badClient: answer{422, `{"error":"invalid_client"}`},
		who: []api{{address: "v5api.tiltify.com/api/public/current-user",
			reply: `{"data":{"id":"4711","slug":"s","username":"NAME"}}`}},
	}, {
		preset:    "restream",
		authorize: "api.restream.io/login", token: "api.restream.io/oauth/token", client: "basic", killsOnRefresh: true,
		deadToken: answer{401, `{"error":{"statusCode":401,"status":401,"code":401,` +
			`"message":"Invalid token: access token is invalid","name":"invalid_token"}}`},
		who: []api{{address: "api.restream.io/v2/user/profile",
			reply: `{"id":4711,"username":"NAME","email":"account@example.com"}`}},
		revoke: revocation{address: "api.restream.io/oauth/revoke", params: "form", client: "none"},
	}, {
		preset:    "tipeeestream",
		authorize: "api.tipeeestream.com/oauth/v2/auth", token: "api.tipeeestream.com/oauth/v2/token",
		refresh: "api.tipeeestream.com/oauth/v2/refresh-token", client: "body", lifetime: 86400,
		reply:        `{"access_token":"ACCESS","refresh_token":"REFRESH","token_type":"bearer","expires_in":LIFE}`,
		refreshReply: `{"access_token":"ACCESS","refresh_token":"REFRESH","scope":null}`,
		who: []api{{address: "api.tipeeestream.com/v1.0/me",
			reply: `{"id":4711,"avatar":"1","country":"FR","username":"NAME"}`}},
	}, {
		preset:    "freesound",
		authorize: "freesound.org/apiv2/oauth2/authorize/", token: "freesound.org/apiv2/oauth2/access_token/",
		client: "body", killsOnRefresh: true, lifetime: 86399,
		reply: `{"access_token":"ACCESS","scope":"read write read+write","expires_in":LIFE,"refresh_token":"REFRESH"}`,
		who:   []api{{address: "freesound.org/apiv2/me/", reply: `{"unique_id":4711,"username":"NAME","email":"account@example.com"}`}},
	}, {
		preset:    "canva",
		authorize: "www.canva.com/api/oauth/authorize", token: "api.canva.com/rest/v1/oauth/token",
		client: "basic", loopback: "127.0.0.1", lifetime: 14400,
		who: []api{{address: "api.canva.com/rest/v1/users/me/profile", scope: "profile:read",
			reply: `{"profile":{"display_name":"NAME"}}`}},
		revoke: revocation{address: "api.canva.com/rest/v1/oauth/revoke", params: "form", client: "basic", reply: `{}`},
	}, {
		preset:    "whoop",
		authorize: "api.prod.whoop.com/oauth/oauth2/auth", token: "api.prod.whoop.com/oauth/oauth2/token",
		client: "body", httpsOnly: true, refreshScope: "offline", scopeOnRefresh: true, killsOnRefresh: true,
		who: []api{{address: "api.prod.whoop.com/developer/v2/user/profile/basic", scope: "read:profile",
			reply: `{"user_id":4711,"email":"account@example.com","first_name":"Stand-in","last_name":"account"}`}},
		revoke: revocation{method: http.MethodDelete, address: "api.prod.whoop.com/developer/v2/user/access",
			params: "bearer", client: "none", token: "access"},
	}}
}
