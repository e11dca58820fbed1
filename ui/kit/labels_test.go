//go:build !nogui

package kit

import (
	"strings"
	"testing"
)

func TestJapaneseBreaksBetweenPhrasesAndOtherTextIsLeftAlone(t *testing.T) {
	for _, want := range []string{"サイズを|幅600、|高さ|240に|設定してください。|「追加」を|クリック。", "Größe 600, 配信チャンネル (1)"} {
		if got := strings.ReplaceAll(breakable(strings.ReplaceAll(want, "|", "")), "\u200a", "|"); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
