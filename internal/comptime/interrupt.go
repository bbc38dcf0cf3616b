package comptime

// Interrupt makes the call that is running, if any, fail. Any goroutine may call it.
func (e *engine) Interrupt() {
	e.start()
	e.sealed.Interrupt()
}
