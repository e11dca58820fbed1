//go:build !nogui

package window

import (
	"io"
	"mime"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"testing"
)

func TestHelpOpensAManualWhoseLinksAllLeadSomewhere(t *testing.T) {
	if err := mime.AddExtensionType(".png", "application/x-wrong"); err != nil { // As Windows' registry can have it.
		t.Fatal(err)
	}
	s := newSessionBefore(t, http.NewServeMux())
	s.person = person{links: make(chan string, 1)}
	s.desktop = s.person
	s.Pages.Push(settingsPage(s.ui))
	s.press("Manual")
	start, err := url.Parse(<-s.links)
	if err != nil {
		t.Fatal(err)
	}
	link := regexp.MustCompile(`(?:href|src)="([^":]+)"`)
	seen := map[string]bool{}
	for queue := []*url.URL{start}; len(queue) > 0; queue = queue[1:] {
		address := queue[0]
		if seen[address.String()] {
			continue
		}
		seen[address.String()] = true
		response, err := http.Get(address.String())
		if err != nil {
			t.Fatal(err)
		}
		body, _ := io.ReadAll(response.Body)
		response.Body.Close()
		hasPlace := address.Fragment == "" || strings.Contains(string(body), `id="`+address.Fragment+`"`)
		if response.StatusCode != http.StatusOK || !hasPlace {
			t.Errorf("%s gave %d, and has its heading: %t", address, response.StatusCode, hasPlace)
		}
		if kind := response.Header.Get("Content-Type"); kind != "image/png" && kind != "text/html; charset=utf-8" {
			t.Errorf("%s has the type %s", address, kind)
		}
		for _, found := range link.FindAllStringSubmatch(string(body), -1) {
			if next, err := address.Parse(found[1]); err == nil {
				queue = append(queue, next)
			}
		}
	}
	if len(seen) < 20 {
		t.Errorf("only %d pages, headings and pictures were reached", len(seen))
	}
}
