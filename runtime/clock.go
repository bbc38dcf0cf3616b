package runtime

import (
	_ "embed"
	"os"
	"strconv"
	"time"

	"github.com/dop251/goja"

	"github.com/hqlc/hqlc/runtime/internal/engine"
)

//go:embed utc.cjs
var utcSource string

// installClock makes dates the same on every machine. goja's zone is the process's, which is not ours to change.
func (s *Sealed) installClock() {
	e := s.engine
	e.VM.SetTimeSource(s.now)
	local := e.Global("Date")
	e.Lazy(e.VM.GlobalObject(), "Date", func() goja.Value {
		return e.Call(engine.Get(e.RunCommonJS("utc.cjs", utcSource, goja.Undefined()), "inUTC"), nil, local)
	})
}

// now follows reproducible-builds.org: SOURCE_DATE_EPOCH holds seconds, and a malformed value is an error.
func (s *Sealed) now() time.Time {
	epoch := os.Getenv("SOURCE_DATE_EPOCH")
	if epoch == "" {
		if s.OnRealClock != nil {
			s.OnRealClock()
		}
		return time.Now()
	}
	seconds, err := strconv.ParseInt(epoch, 10, 43) // as far as a Date reaches, roughly
	if err != nil {
		s.engine.Throw("RangeError", "SOURCE_DATE_EPOCH must be a whole number of seconds, not "+strconv.Quote(epoch))
	}
	return time.Unix(seconds, 0)
}
