package auth

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

const deviceStart = `{"device_code":"D","user_code":"U","verification_url":"https://acme.example/go","expires_in":"80","interval":3}`

// pollWith runs a device flow against a list of answers, the last of which repeats. It returns the seconds at which it polled.
func pollWith(t *testing.T, answers ...inMemory) (token Token, polls []int, err error) {
	synctest.Test(t, func(t *testing.T) {
		start := time.Now()
		s, startErr := newClient(t, "", func(w http.ResponseWriter, r *http.Request) {
			if r.URL.Path == "/device" {
				fmt.Fprint(w, deviceStart)
				return
			}
			answers[min(len(polls), len(answers)-1)](w, r)
			polls = append(polls, int(time.Since(start).Seconds()))
		}).StartDevice(t.Context(), nil)
		if startErr != nil {
			t.Fatal(startErr)
		}
		token, err = s.Wait(t.Context())
	})
	return token, polls, err
}

func TestTheDeviceFlowSlowsDownAndSurvivesFailedPolls(t *testing.T) {
	token, polls, err := pollWith(t,
		answering(400, `{"error":"authorization_pending"}`), answering(400, `{"error":"slow_down"}`), answering(502, ""), answering(200, "<html>"),
		answering(200, `{"error":"slow_down","interval":20}`), answering(200, `{"access_token":"A1"}`))
	if want := []int{3, 7, 18, 29, 40, 72}; err != nil || token.Access != "A1" || !slices.Equal(polls, want) {
		t.Errorf("polled at %v, want %v; %v", polls, want, err)
	}
}

func TestTheDeviceFlowEndsWithItsReason(t *testing.T) {
	for code, want := range map[string]string{
		"access_denied": "Sign in again, and allow", "invalid_grant": "no longer valid", "expired_token": "expired", "authorization_pending": "expired", "invalid_client": "client ID",
	} {
		if _, _, err := pollWith(t, answering(400, `{"error":"`+code+`"}`)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gave %v", code, err)
		}
	}
}

func TestADeviceAddressMustBeAWebPage(t *testing.T) {
	client := newClient(t, "", answering(200, strings.Replace(deviceStart, "https://acme.example/go", "file:///etc/passwd", 1)))
	if _, err := client.StartDevice(t.Context(), nil); err == nil {
		t.Error("a file address was accepted")
	}
}
