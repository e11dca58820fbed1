package app

import (
	"slices"
	"strings"
	"testing"
	"time"

	"tokentray/app/account/catalog"
	"tokentray/app/control"
	"tokentray/app/standin"
	"tokentray/auth"
)

func TestAPresetIsListedThroughItsLastDayAndFoundAfterIt(t *testing.T) {
	t.Parallel()
	for day, wantListed := range map[int]bool{1: true, 2: false} {
		providers := &catalog.Catalog{Home: t.TempDir(), Now: func() time.Time { return time.Date(2027, 2, day, 23, 0, 0, 0, time.UTC) }}
		listed := slices.ContainsFunc(providers.List().Providers, func(p control.Provider) bool { return p.ID == "workfront" })
		entry, err := providers.Find(t.Context(), control.ProviderRef{Name: "workfront"})
		if err != nil || listed != wantListed || strings.Contains(entry.Describe(providers).Notice.String(), "ends by 2027-02-01") != wantListed {
			t.Errorf("on day %d: listed is %v, and finding it gave %v", day, listed, err)
		}
	}
}

func TestEveryPresetHasAGuideADateAndNoAddressToType(t *testing.T) {
	t.Parallel()
	for _, provider := range presets(t) {
		if provider.GuideURL == "" || provider.Checked == "" {
			t.Errorf("%s lacks guide_url or checked", provider.ID)
		}
		for _, flow := range provider.Flows {
			if strings.Contains(strings.Join(flow.Steps, " "), "http://") {
				t.Errorf("%s, %s: an address in a step has no Copy button", provider.ID, flow.Kind)
			}
		}
	}
}

func TestADayIsADateWithOrWithoutQuotes(t *testing.T) {
	t.Parallel()
	for line, fault := range map[string]string{
		"ends = 2027-02-01": "", `ends = "2027-02-01"`: "",
		`ends = "1/2/2027"`: "such as 2027-02-01", "ends = 2027": "such as 2027-02-01", `guide_url = "file:///a"`: "guide_url is not valid",
	} {
		p, err := auth.ParseProvider([]byte(line + "\n" + acmeFile))
		if fault == "" && (err != nil || p.Ends != "2027-02-01") || fault != "" && (err == nil || !strings.Contains(err.Error(), fault)) {
			t.Errorf("%s gave %v", line, err)
		}
	}
}

func TestMicrosoftsBlockOnCodesLeadsToTheBrowser(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.answerWith("/token", 400, `{"error":"invalid_grant","error_description":"AADSTS530035: Access has been blocked by security defaults."}`)
	_, _, err := r.signIn(control.SignInRequest{Provider: control.ProviderRef{Name: "microsoft"}, Flow: auth.FlowDevice, ClientID: standin.ClientID})
	r.wantError(err, "Sign in with the browser instead")
}
