package standin

import "net/http"

func workDialects() []dialect {
	return []dialect{github(), gitlab(), microsoft(), dropbox(), strava(), notion()}
}

func github() dialect {
	return dialect{
		preset:    "github",
		chooser:   "prompt=select_account",
		expect:    Expectation{NoRevocation: []string{"device", "paste"}},
		authorize: "github.com/login/oauth/authorize", token: "github.com/login/oauth/access_token",
		device: "github.com/login/device/code", client: "either", lifetime: 28800,
		reply:      "access_token=ACCESS&expires_in=LIFE&refresh_token=REFRESH&refresh_token_expires_in=15811200&scope=SCOPE&token_type=bearer",
		pending:    answer{200, `{"error":"authorization_pending"}`},
		badRefresh: answer{200, `{"error":"bad_refresh_token"}`},
		who:        []api{{address: "api.github.com/user", reply: `{"id":4711,"name":null,"login":"NAME"}`}},
		deadToken:  answer{401, `{"message":"Bad credentials","status":"401"}`},
		revoke: revocation{
			method: http.MethodDelete, address: "api.github.com/applications/" + ClientID + "/token",
			params: "json", client: "basic", field: "access_token", token: "access",
		},
	}
}

func gitlab() dialect {
	return dialect{
		preset:    "gitlab",
		expect:    Expectation{NoRevocation: []string{"paste"}},
		authorize: "gitlab.com/oauth/authorize", token: "gitlab.com/oauth/token", client: "either",
		redirectOnRefresh: true, killsOnRefresh: true, lifetime: 7200,
		who:       []api{{address: "gitlab.com/api/v4/user", reply: `{"id":4711,"username":"login","name":"NAME"}`}},
		deadToken: answer{401, `{"message":"401 Unauthorized"}`},
		revoke:    revocation{address: "gitlab.com/oauth/revoke", params: "form", client: "either"},
	}
}

func microsoft() dialect {
	const base = "login.microsoftonline.com/common/oauth2/v2.0/"
	return dialect{
		preset: "microsoft", authorize: base + "authorize", token: base + "token",
		chooser: "prompt=select_account",
		device:  base + "devicecode", client: "public", loopback: "localhost",
		denied: answer{400, `{"error":"authorization_declined"}`},
		who:    []api{{address: "graph.microsoft.com/v1.0/me", reply: `{"id":"4711","userPrincipalName":"account@example.com","displayName":"NAME"}`}},
	}
}

func dropbox() dialect {
	return dialect{
		preset: "dropbox", authorize: "www.dropbox.com/oauth2/authorize",
		chooser: "force_reauthentication=true",
		token:   "api.dropboxapi.com/oauth2/token", client: "either", keepsRefresh: true, lifetime: 14400,
		asks: map[string]string{"token_access_type": "offline"},
		who: []api{
			{
				method: http.MethodPost, address: "api.dropboxapi.com/2/users/get_current_account",
				reply: `{"account_id":"dbid:4711","name":{"display_name":"NAME"}}`,
			},
		},
		revoke: revocation{
			address: "api.dropboxapi.com/2/auth/token/revoke", params: "bearer", client: "none",
			token: "access",
		},
	}
}

func strava() dialect {
	return dialect{
		preset: "strava", authorize: "www.strava.com/oauth/authorize", token: "www.strava.com/oauth/token",
		chooser: "approval_prompt=force",
		client:  "body", separator: ",", lifetime: 21600,
		reply:      `{"token_type":"Bearer","access_token":"ACCESS","refresh_token":"REFRESH","expires_in":LIFE}`,
		badRefresh: answer{400, `{"message":"Bad Request","errors":[{"resource":"RefreshToken","field":"refresh_token","code":"invalid"}]}`},
		who: []api{
			{address: "www.strava.com/api/v3/athlete", reply: `{"id":4711,"username":"login","firstname":"Stand-in","lastname":"account"}`},
		},
		badClient: answer{401, `{"message":"Authorization Error","errors":[{"resource":"Application","field":"","code":"invalid"}]}`},
		revoke:    revocation{address: "www.strava.com/oauth/revoke", params: "form", client: "basic"},
	}
}

func notion() dialect {
	return dialect{
		preset:    "notion",
		expect:    Expectation{NoRevocation: []string{"paste"}},
		authorize: "api.notion.com/v1/oauth/authorize", token: "api.notion.com/v1/oauth/token", json: true,
		client: "basic",
		asks:   map[string]string{"owner": "user"},
		reply:  `{"access_token":"ACCESS","refresh_token":"REFRESH","token_type":"bearer","workspace_name":"Notes"}`,
		who: []api{
			{
				address: "api.notion.com/v1/users/me", also: "Notion-Version",
				reply:         `{"type":"bot","id":"b-1","name":"The connection","bot":{"owner":{"user":{"id":"4711","name":"NAME"}}}}`,
				personalReply: `{"type":"person","id":"4711","name":"NAME","person":{}}`,
			},
		},
		deadToken: answer{401, `{"object":"error","status":401,"code":"unauthorized","message":"API token is invalid."}`},
		revoke: revocation{
			address: "api.notion.com/v1/oauth/revoke", params: "json", client: "basic",
			headers: map[string]string{"Notion-Version": "2025-09-03"},
		},
	}
}

func todoistDialects() []dialect {
	current := dialect{
		preset: "todoist", expect: Expectation{NoRevocation: []string{"paste"}},
		authorize: "app.todoist.com/oauth/authorize", token: "api.todoist.com/oauth/access_token",
		client: "body", separator: ",",
		badClient:   answer{400, `{"error":"incorrect_application_credentials"}`},
		badCode:     answer{400, `{"error":"bad_authorization_code"}`},
		deadToken:   answer{401, `{"error_tag":"UNAUTHORIZED","error_code":477,"error":"Unauthorized","http_code":401}`},
		deadHeaders: map[string]string{"Retry-After": "3"},
		who:         []api{{address: "api.todoist.com/api/v1/user", reply: `{"id":"4711","full_name":"NAME"}`}},
		revoke:      revocation{address: "api.todoist.com/api/v1/revoke", params: "form", client: "basic", token: "access"},
		register:    registration{address: "api.todoist.com/oauth/register", secret: true, noDevice: true},
	}
	// Accounts of the first release were made at these addresses.
	former := current
	former.preset, former.authorize, former.token = "", "todoist.com/oauth/authorize", "todoist.com/oauth/access_token"
	return []dialect{current, former}
}
