package format

import (
	"fmt"
	"strconv"
	"strings"
	"testing"
)

// BenchmarkSet runs each shape at two sizes. Time is linear if both give about the same MB/s.
func BenchmarkSet(b *testing.B) {
	deep, long := maxDepth-5, strings.Repeat("k", 100_000)
	for _, shape := range [][5]string{ // Its name, the file's, the start, the repeated part with # for a number, and the end.
		{"lines", ".env", "", "K#=v\n", "T=old\n"},
		{"one-line", ".env", "", "K#=v ", "T=old\n"},
		{"same-key", ".env", "", "T=old\n", ""},
		{"open-quotes", ".env", "", "K=\"v\\\n", "T=old\n"},
		{"sections", "a.ini", "", "[s#]\nk=v\n", "T=old\n"},
		{"one-line", "a.ini", "", "K#=v;", "T=old\n"},
		{"lines", "a.properties", "", "k.#=v\n", "T=old\n"},
		{"one-line", "a.sh", "", "K#=v; ", "T=old\n"},
		{"arguments", "a.sh", "T=old env", " K#=v", "\n"},
		{"one-line", "a.bat", "", "set K#=v&", "set T=old\n"},
		{"one-line", "a.json", "{", `"k#":"v",`, `"T":"old"}`},
		{"long-name", "a.json", `{"T":"old","` + long + `":[`, `"",`, `""]}`},
		{"deep", "a.json", strings.Repeat(`{"a":`, deep) + "{", `"k#":"",`, `"T":"old"}` + strings.Repeat("}", deep)},
		{"one-line", "a.js", "c={", "k#:'v',", "T:'old'}"},
		{"deep", "a.js", "c=" + strings.Repeat("f({a:", 30) + "{", "k#:'v',", "T:'old'}" + strings.Repeat("})", 30)},
		{"decorators", "a.ts", "", "@a ", "T='old'"},
		{"types", "a.ts", "", "a:b<c;", "T='old'"},
		{"scripts", "a.html", "", "<script>k#='v'</script>", "<script>T='old'</script>"},
		{"lines", "a.py", "", "k# = 'v'\n", "T = 'old'\n"},
		{"one-line", "a.py", "c={", "'k#':'v',", "'T':'old'}"},
		{"tables", "a.toml", "", "[[a.b]]\nk='v'\n", "T='old'\n"},
		{"lines", "a.yaml", "", "k#: v\n", "T: old\n"},
		{"one-line", "a.yaml", "a: {", "k#: v, ", "T: old}\n"},
		{"one-line", "a.xml", "<a>", `<add key="k#" value="v"/>`, "<T>old</T></a>"},
		{"attributes", "a.xml", "<a", ` k#="v"`, ` T="old"/>`},
		{"lines", "a.lua", "", "k# = 'v'\n", "T = 'old'\n"},
	} {
		for _, pieces := range []int{maxPieces / 8, maxPieces - 1000} {
			content := []byte(shape[2])
			for i := range pieces / countPieces([]byte(strings.Replace(shape[3], "#", "0", 1))) {
				content = append(content, strings.Replace(shape[3], "#", strconv.Itoa(i), 1)...)
			}
			content = append(content, shape[4]...)
			b.Run(fmt.Sprintf("%s/%s/%dkB", extensionOf(shape[1]), shape[0], len(content)>>10), func(b *testing.B) {
				b.SetBytes(int64(len(content)))
				for b.Loop() {
					_, listErr := Keys(shape[1], content)
					if _, err := Set(shape[1], content, "T", "new"); err != nil || listErr != nil {
						b.Fatal(listErr, err)
					}
				}
			})
		}
	}
}
