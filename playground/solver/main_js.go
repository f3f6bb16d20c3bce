package main

import (
	"context"
	"syscall/js"
)

// main gives the worker a function request(line), and calls the worker's function answer(line) with each event.
func main() {
	server := newServer(func(line []byte) { js.Global().Call("answer", string(line)) })
	js.Global().Set("request", js.FuncOf(func(_ js.Value, args []js.Value) any {
		server.Receive([]byte(args[0].String()))
		return nil
	}))
	server.Run(context.Background())
}
