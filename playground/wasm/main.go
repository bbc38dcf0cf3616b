//go:build js && wasm

// This is the compiler of the playground. It defines hqlCompile(request, reply) in its worker;
// the request and what reply is given are JSON.
package main

import (
	"encoding/json"
	"syscall/js"

	"github.com/hqlc/hqlc/internal/playground"
)

func main() {
	js.Global().Set("hqlCompile", js.FuncOf(func(_ js.Value, args []js.Value) any {
		go answer(args[0].String(), args[1]) // a callback must not block
		return nil
	}))
	select {}
}

// answer panics on failure: the page reports a compiler that has ended, and starts another.
func answer(text string, reply js.Value) {
	var request playground.Request
	if err := json.Unmarshal([]byte(text), &request); err != nil {
		panic(err)
	}
	result, err := json.Marshal(playground.Compile(request))
	if err != nil {
		panic(err)
	}
	reply.Invoke(string(result))
}
