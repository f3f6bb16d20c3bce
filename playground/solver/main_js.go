package main

import (
	"context"
	"encoding/json"
	"syscall/js"

	"github.com/aspjit/aspjit"
)

// memoryLimit ends a run with a message well before WebAssembly's 4 GB end it with a crash.
const memoryLimit = 1500 << 20

// main gives the worker a function aspjit(request, reply), which calls reply with each event. Both are JSON.
func main() {
	js.Global().Set("aspjit", js.FuncOf(func(_ js.Value, args []js.Value) any {
		// A callback must not block, and a search may wait for its goroutines.
		go respond(args[0].String(), args[1])
		return nil
	}))
	select {}
}

func respond(text string, reply js.Value) {
	emit := func(e event) {
		encoded, _ := json.Marshal(e)
		reply.Invoke(string(encoded))
	}
	defer emit(event{Done: true})
	var r request
	if err := json.Unmarshal([]byte(text), &r); err != nil {
		emit(event{Problem: &problem{Message: err.Error()}})
		return
	}
	ctx, cancel := aspjit.WithMemoryLimit(context.Background(), memoryLimit)
	defer cancel()
	serve(ctx, r, emit)
}
