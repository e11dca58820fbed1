package running

import (
	"os"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"
)

// list remembers which processes were something else,
// since reading hundreds of names is most of what an idle keeper would do.
type list struct {
	// passedOver counts the looks since each was first seen, by its id.
	passedOver map[int]int
}

// A name is read again, because a process can become another program. Launchers mostly do so while they are young.
const youngLooks, rereadEvery = 2, 20

func (l *list) has(wanted programs, readAll bool) (found bool) {
	proc, err := os.Open("/proc")
	if err != nil {
		return false
	}
	defer proc.Close()
	entries, _ := proc.Readdirnames(0) // A part of the list is better than none.
	before := l.passedOver
	l.passedOver = make(map[int]int, len(entries))
	for _, entry := range entries {
		id, err := strconv.Atoi(entry)
		if err != nil {
			continue
		}
		looks := before[id]
		isDue := readAll || looks < youngLooks || (id+looks)%rereadEvery == 0
		if isDue && isOneOf(wanted, "/proc/"+entry) {
			found = true
		} else {
			l.passedOver[id] = looks + 1
		}
	}
	return found
}

func isOneOf(wanted programs, process string) bool {
	name, _ := os.ReadFile(process + "/comm") // The process may be gone.
	if !wanted.include(strings.TrimSuffix(string(name), "\n")) {
		return false
	}
	// Another user's has another screen. One that was given the right to capture the whole screen shows as root's.
	var owner unix.Stat_t
	isOurs := unix.Stat(process, &owner) == nil && (int(owner.Uid) == os.Getuid() || owner.Uid == 0)
	status, _ := os.ReadFile(process + "/stat")
	hasEnded := strings.Contains(string(status), ") Z ")
	return isOurs && !hasEnded
}
