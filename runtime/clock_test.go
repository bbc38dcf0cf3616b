package runtime

import (
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/hqlc/hqlc/internal/testenv"
)

const dates = `
	const d = new Date(2024, 2, 10, 2, 30), changed = new Date(0);
	changed.setHours(23, 1); changed.setFullYear(2001, 6); changed.setDate(0);
	class Day extends Date {}
	[
		d.toISOString(), d, d.toDateString(), d.toTimeString(), d.toLocaleString(), d.getHours(), d.getDay(), d.getTimezoneOffset(), +changed,
		new Day(2000, 0) instanceof Day, +new Day("2000-01-01T00:00"), +new Date(d), +new Date(null), new Date(NaN), +new Date(["2000/1/2"]), d.constructor === Date,
		...["2024-03-10", "2024-03", "2024-03-10T02:30", "2024-03-10T02:30:00.5Z", "2024-03-10T02:30+01:00", "2024-03-10 02:30", "March 7, 2024 10:00 PM",
			"3/7/2024", "7 Mar 2024 10:00 EST", "Mar 7 2024 10:00 -0300", "Mar 7 2024 (GMT)", "Thu, 07 Mar 2024 10:00:00 GMT", String(d), "never"].map(Date.parse),
	].join("\n")`

func TestMacrosLiveInUTC(t *testing.T) {
	// Go reads TZ once, so the test runs again in a process of its own.
	if os.Getenv("TZ") != "America/New_York" {
		again := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
		again.Env = append(os.Environ(), "TZ=America/New_York")
		if output, err := again.CombinedOutput(); err != nil {
			t.Fatalf("%s", output)
		}
		return
	}
	node := exec.Command(testenv.Node(t), "-p", dates)
	node.Env = []string{"TZ=UTC"}
	want, err := node.Output()
	if err != nil {
		t.Fatal(err)
	}
	if got := evaluate(t, NewSealed(nil), dates); got != strings.TrimSpace(string(want)) {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestTheClockOfMacros(t *testing.T) {
	for _, c := range []struct {
		epoch, code, want string
		reads             int
	}{
		{"86400", `[Date.now(), +new Date(), Date()].join()`, "86400000,86400000,Fri Jan 02 1970 00:00:00 GMT+0000 (Coordinated Universal Time)", 0},
		{"soon", `Date.now()`, `error: SOURCE_DATE_EPOCH must be a whole number of seconds, not "soon"`, 0},
		{"", `[Date.now() > 1e12, +new Date() > 1e12, typeof Date()].join()`, "true,true,string", 3},
		{"", `+new Date(5) + Date.UTC(1970, 0)`, "5", 0},
	} {
		t.Setenv("SOURCE_DATE_EPOCH", c.epoch)
		s, reads := NewSealed(nil), 0
		s.OnRealClock = func() { reads++ }
		if got := evaluate(t, s, c.code); got != c.want || reads != c.reads {
			t.Errorf("%s\ngot %s after %d reads of the real clock", c.code, got, reads)
		}
	}
}
