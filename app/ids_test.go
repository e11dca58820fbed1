package app

import (
	"slices"
	"strings"
	"testing"

	"tokentray/app/control"
	"tokentray/app/standin"
	"tokentray/assets"
	"tokentray/auth"
)

// standinUser is part of the user id at every stand-in.
const standinUser = "4711"

func TestEveryPresetFindsTheIDsThatItsProviderGives(t *testing.T) {
	t.Parallel()
	noUserID := strings.Fields("canva resend tumblr workfront workfront-webhooks")
	withLogin := strings.Fields(`anilist box discord freesound github gitlab huggingface kick lichess mastodon microsoft myanimelist nightbot
		osu pinterest reddit restream roblox slack soundcloud spotify strava streamelements tiltify tipeeestream trakt tumblr twitch x`)
	r := newRig(t)
	for _, provider := range presets(t) {
		expect, _ := standin.Expect(provider.ID)
		for _, flow := range provider.Flows {
			request := requestFor(provider.ID)
			request.Flow, request.Values, request.Token = flow.Kind, expect.Values, standin.PersonalToken
			if flow.Kind != auth.FlowBrowser && flow.Kind != auth.FlowPaste {
				continue
			}
			if expect.NoSecret {
				request.ClientSecret = ""
			}
			a := must(r, control.Details, presetLife{r, expect, provider, request}.signIn(request).ID)
			knowsClient := flow.Kind != auth.FlowPaste || provider.ID == "pulsoid"
			if strings.Contains(a.UserID, standinUser) == slices.Contains(noUserID, provider.ID) ||
				(a.Login != "") != slices.Contains(withLogin, provider.ID) || (a.ClientID != "") != knowsClient {
				t.Errorf("%s, %s: user id %q, login %q, client id %q", provider.ID, flow.Kind, a.UserID, a.Login, a.ClientID)
			}
		}
	}
}

func TestAPastedTokensClientIDComesFromTheProviderAndIsSentBack(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	file, _ := assets.Files.ReadFile("providers/twitch.toml")
	own := control.ProviderRef{Name: "own.toml", File: append(file, "[[flows]]\nkind = 'paste'\n"...)}
	a := r.connect(control.SignInRequest{Provider: own, Flow: auth.FlowPaste, Token: standin.PersonalToken})
	if d := must(r, control.Details, a.ID); d.Identity != "Stand-in account" || d.ClientID != standin.ClientID || d.Headers[1] != "Client-Id: "+standin.ClientID {
		t.Errorf("got %+v", d)
	}
}

func TestIDsAreCopiedWithoutAWorkingToken(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	a := r.connect(requestFor("twitch"))
	r.world.RevokeAll()
	r.wantError(r.refresh(a), "")
	r.restart()
	for form, want := range map[string]string{control.AsClientID: standin.ClientID, control.AsUserID: standinUser, control.AsLogin: "login"} {
		if copied := must(r, control.CopyToken, control.CopyRequest{Account: a.ID, As: form}); r.copied() != want || copied != (control.Copied{}) {
			t.Errorf("%s: copied %q, with %+v", form, r.copied(), copied)
		}
	}
	request := control.CopyRequest{Account: r.connect(requestFor("raindrop")).ID, As: control.AsLogin}
	r.wantError(try(r, control.CopyToken, request), "Raindrop did not give that")
}
