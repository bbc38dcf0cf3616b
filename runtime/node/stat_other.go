//go:build !linux

package node

import "time"

// birthTime gives the zero time: only Linux needs a second call to learn it.
func birthTime(string, bool) time.Time { return time.Time{} }
