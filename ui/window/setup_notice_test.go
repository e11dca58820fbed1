//go:build !nogui

package window

import "testing"

func TestANoticeComesFirstAndEachStepOffersTheGuide(t *testing.T) {
	s := newSession(t)
	s.sees("Raindrop")
	acme := s.newProvider("notice = 'Move on.'\nends = 2001-01-01\nchecked = 2000-06-01\nguide_url = 'https://guide.example/'\nflows = [{ kind = 'browser' }]\n")
	pickProvider(s.ui, acme.id)
	s.sees("was due to end by 1 Jan 2001. Move on.")
	for _, step := range [][2]string{{"Continue", "Step 1 of 2"}, {"Next", "Step 2 of 2"}} {
		s.press(step[0])
		s.sees(step[1] + " (checked on 1 Jun 2000)")
		s.press("Guide")
		if link := s.next(s.links); link != "https://guide.example/" {
			t.Error("the guide is at", link)
		}
	}
}
