// Solver is the playground's back end, which is compiled to WebAssembly and runs in a worker.
//
// It is the server of aspjit serve with one more operation, "outline". A busy worker reads
// no messages, so the page never cancels a request: it stops a run by ending the worker.
package main

import (
	"context"
	"errors"

	"github.com/aspjit/aspjit"
	"github.com/aspjit/aspjit/internal/lang/outline"
	"github.com/aspjit/aspjit/internal/serve"
)

// memoryLimit ends a run with a message well before WebAssembly's 4 GB end it with a crash.
const memoryLimit = 1500 << 20

func newServer(send func(line []byte)) *serve.Server {
	return serve.New(serve.Host{
		Send: func(line []byte, _ bool) { send(line) },
		Settings: serve.Settings{
			Limit: func(ctx context.Context) (context.Context, context.CancelFunc) {
				return aspjit.WithMemoryLimit(ctx, memoryLimit)
			},
		},
		Ops: map[string]func(context.Context, serve.Request) (any, error){"outline": readOutline},
	})
}

// readOutline has no result for a program with errors. Opening it gives those, with their places.
func readOutline(ctx context.Context, r serve.Request) (any, error) {
	if len(r.Sources) != 1 || r.Sources[0].Text == nil {
		return nil, errors.New("an outline is of one source with a text")
	}
	if o, err := outline.Read(ctx, []byte(*r.Sources[0].Text)); err == nil {
		return o, nil
	}
	return nil, context.Cause(ctx)
}
