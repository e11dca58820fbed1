package standin

import "net/http"

func coreDialects() []dialect {
	return []dialect{
		raindrop(), pulsoid(), resend(), workfront(), workfrontUser(), workfrontServer(), workfrontWebhooks(),
		documentsByQuery(), acme(),
	}
}

func raindrop() dialect {
	return dialect{
		preset: "raindrop", extra: routeRaindrop, authorize: "raindrop.io/oauth/authorize",
		token: "api.raindrop.io/v1/oauth/access_token", json: true, client: "body", lifetime: 1209599,
		reply:     `{"access_token":"ACCESS","refresh_token":"REFRESH","expires":1209599768,"expires_in":LIFE,"token_type":"Bearer"}`,
		badClient: answer{200, `{"result":false,"status":400,"errorMessage":"client_id or client_secret is invalid"}`},
		badCode:   answer{400, `{"error":"bad_authorization_code"}`},
		who: []api{
			{
				address: "api.raindrop.io/rest/v1/user",
				reply:   `{"result":true,"user":{"_id":4711,"fullName":"NAME","email":"account@example.com"}}`,
			},
		},
	}
}

func pulsoid() dialect {
	return dialect{
		preset:   "pulsoid",
		expect:   Expectation{NoRefresh: []string{"device"}, VagueRefusal: true},
		userCode: "5f0c8a52-7d1e-4b63-9a44-c2e8b1d07f39", deadToken: pulsoidDeadToken(),
		badRefresh: answer{status: 401},
		authorize:  "pulsoid.net/oauth2/authorize", token: "pulsoid.net/oauth2/token",
		device: "pulsoid.net/oauth2/device_authorization", client: "body", separator: ",",
		killsOnRefresh: true, loopback: "localhost",
		reply:       `{"access_token":"ACCESS","refresh_token":"REFRESH","expires_in":LIFE,"token_type":"bearer"}`,
		deviceReply: `{"access_token":"ACCESS","expires_in":630720000,"token_type":"bearer"}`,
		denied:      answer{400, `{"error":"invalid_grant","error_description":"user didn't grant access"}`},
		who: []api{
			{
				address: "dev.pulsoid.net/api/v1/profile",
				reply:   `{"channel":"NAME","login":"account@example.com","heart_rate":true}`,
			},
			{
				address: "dev.pulsoid.net/api/v1/token/validate",
				reply:   `{"client_id":"` + ClientID + `","expires_in":625608812,"profile_id":"4711","scopes":["data:heart_rate:read"]}`,
			},
		},
		revoke: revocation{
			address: "dev.pulsoid.net/oauth2/revoke", params: "form", client: "none", token: "access",
		},
	}
}

func resend() dialect {
	return dialect{
		preset:    "resend",
		expect:    Expectation{Nameless: true, NoSecret: true, NoRevocation: []string{"paste"}},
		register:  registration{address: "api.resend.com/oauth/register", noDevice: true},
		authorize: "api.resend.com/oauth/authorize", token: "api.resend.com/oauth/token", client: "public",
		loopback: "127.0.0.1", lifetime: 900,
		revoke: revocation{
			address: "api.resend.com/oauth/revoke", params: "form", client: "id", token: "refresh",
		},
	}
}

func workfront() dialect {
	return dialect{
		preset: "workfront",
		expect: Expectation{
			Nameless: true,
			Values:   map[string]string{"domain": "https://ACME.my.workfront.com/project/1"},
		},
		authorize: "acme.my.workfront.com/integrations/oauth2/authorize",
		token:     "acme.my.workfront.com/integrations/oauth2/api/v1/token", client: "either",
		redirectOnRefresh: true,
		reply:             `{"token_type":"sessionID","access_token":"ACCESS","refresh_token":"REFRESH","expires_in":0,"wid":"w-1"}`,
	}
}

func workfrontUser() dialect {
	const ims = "ims-na1.adobelogin.com/ims/"
	return dialect{
		preset: "workfront-user", authorize: ims + "authorize/v2", token: ims + "token/v3", app: "body", appScope: true,
		client: "basic", pkce: "off", separator: ",", httpsOnly: true, chooser: "prompt=login",
		mayAsk: []string{"nonce"}, refreshScope: "offline_access", lifetime: 86399,
		reply:  `{"access_token":"ACCESS","refresh_token":"REFRESH","sub":"4711","token_type":"bearer","expires_in":LIFE}`,
		who:    []api{{address: ims + "userinfo/v2", scope: "openid,profile", reply: `{"sub":"4711","account_type":"ent","name":"NAME"}`}},
		revoke: revocation{address: ims + "revoke", params: "form", client: "basic"},
	}
}

// workfrontServer has the same token address, and so the same route.
func workfrontServer() dialect {
	d := workfrontUser()
	d.preset, d.expect, d.who, d.revoke = "workfront-server", Expectation{Nameless: true}, nil, revocation{}
	return d
}

func workfrontWebhooks() dialect {
	return dialect{
		preset: "workfront-webhooks",
		expect: Expectation{
			Nameless: true,
			Values: map[string]string{
				"authorize_url": "documents.example/authorize",
				"token_url":     " https://documents.example/any/url\n",
			},
		},
		authorize: "documents.example/authorize", token: "documents.example/any/url", client: "body",
		reply: "{\naccess_token:\"ACCESS\",\nrefresh_token:\"REFRESH\",\nexpires_id:LIFE\n}",
	}
}

// documentsByQuery is a document provider that reads Workfront's page the other way.
func documentsByQuery() dialect {
	return dialect{
		authorize: "documents.example/query/authorize", token: "documents.example/query/token",
		client: "body", query: true,
	}
}

// acme keeps to the standards, and is found by its address.
func acme() dialect {
	return dialect{
		authorize: "acme.example/oauth/authorize", token: "acme.example/oauth/token",
		device: "acme.example/oauth/device", client: "either", killsOnRefresh: true,
		mayAsk:   []string{"prompt"},
		extra:    routeDiscovery,
		register: registration{address: "acme.example/oauth/register"},
		who:      []api{{address: "acme.example/userinfo", reply: `{"sub":"1","name":"NAME"}`}},
		revoke:   revocation{address: "acme.example/oauth/revoke", params: "form", client: "either"},
	}
}

func cronofyDialects() (all []dialect) {
	for _, region := range []string{"", "-au", "-ca", "-de", "-sg", "-uk"} {
		personal, enterprise := cronofy(region), cronofy(region)
		personal.preset, enterprise.preset = "cronofy", "cronofy-enterprise"
		personal.asks = map[string]string{"avoid_linking": "true"}
		enterprise.authorize = "app" + region + ".cronofy.com/enterprise_connect/oauth/authorize"
		enterprise.asks = map[string]string{"delegated_scope": ""}
		all = append(all, personal, enterprise)
	}
	return all
}

func cronofy(region string) dialect {
	host := "api" + region + ".cronofy.com"
	return dialect{
		authorize: "app" + region + ".cronofy.com/oauth/authorize", token: host + "/oauth/token", json: true,
		client: "body", keepsRefresh: true,
		reply:     `{"token_type":"bearer","access_token":"ACCESS","expires_in":LIFE,"refresh_token":"REFRESH","scope":"SCOPE","account_id":"acc_1","linking_profile":{"profile_name":"Stand-in account"},"service_account_id":"ser_1"}`,
		badClient: answer{400, `{"error":"invalid_client"}`},
		who: []api{
			{
				address: host + "/v1/userinfo",
				reply:   `{"sub":"4711","cronofy.type":"service_account","cronofy.service_account.domain":"NAME"}`,
			},
		},
		revoke: revocation{address: host + "/oauth/token/revoke", params: "json", client: "body"},
	}
}

func pulsoidDeadToken() answer {
	return answer{http.StatusForbidden, `{"error_code":"7005","error_message":"token_not_found"}`}
}

func routeRaindrop(w *World) {
	w.routes["raindrop.io/oauth/access_token"] = func(rw http.ResponseWriter, r *http.Request) {
		http.Redirect(rw, r, "https://api.raindrop.io/v1/oauth/access_token", http.StatusTemporaryRedirect)
	}
}

func routeDiscovery(w *World) {
	w.routes["acme.example/.well-known/oauth-authorization-server"] = func(rw http.ResponseWriter, _ *http.Request) {
		answer{http.StatusOK, `{"issuer":"https://acme.example","authorization_endpoint":"https://acme.example/oauth/authorize",
			"token_endpoint":"https://acme.example/oauth/token","device_authorization_endpoint":"https://acme.example/oauth/device",
			"revocation_endpoint":"https://acme.example/oauth/revoke","registration_endpoint":"https://acme.example/oauth/register",
			"userinfo_endpoint":"https://acme.example/userinfo","scopes_supported":["openid","offline_access","admin"]}`}.write(rw)
	}
}
