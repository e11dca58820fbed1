//go:build !nogui

package window

import (
	"strings"
	"testing"

	"tokentray/app/control"
)

func TestNoCardShowsAnEmailAddress(t *testing.T) {
	const address = "luna@example.com"
	for _, a := range []control.Account{
		{Name: "Box", Identity: address},
		{Name: "Luna", Identity: "Luna"},
		{Name: address, Identity: address},
	} {
		a.ScreenName, a.ProviderName, a.Email = "Box", "Box", address
		if face := faceOf(a.Shown(false), false); strings.Contains(face.name+face.who, "@") {
			t.Errorf("the card shows %q and %q", face.name, face.who)
		}
	}
}
