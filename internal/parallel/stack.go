package parallel

// GrowStack makes room for an ordinary file while the stack is short. Go would otherwise double it
// several times deep inside a stage, and each time page in the tables of every function on it.
func GrowStack() { largeFrame(0) }

//go:noinline
func largeFrame(index int) byte {
	var frame [20 << 10]byte
	return frame[index]
}
