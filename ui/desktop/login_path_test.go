package desktop

import (
	"strings"
	"testing"
)

func TestAQuarantinedAppIsNotStartedAtLogin(t *testing.T) {
	const inside = "/Tokentray.app/Contents/MacOS/tokentray"
	_, err := lastingPath("/private/var/folders/zz/x/T/AppTranslocation/0A1B/d"+inside, nil)
	if err == nil || !strings.Contains(err.Error(), "Applications folder") {
		t.Errorf("got %v", err)
	}
	if path, err := lastingPath("/Applications"+inside, nil); err != nil || path != "/Applications"+inside {
		t.Errorf("got %q, %v", path, err)
	}
}
