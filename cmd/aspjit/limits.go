package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"time"

	"github.com/aspjit/aspjit"
	"github.com/aspjit/aspjit/cmd/aspjit/internal/flags"
	"github.com/aspjit/aspjit/cmd/aspjit/internal/host"
	"github.com/aspjit/aspjit/cmd/aspjit/internal/output"
	"github.com/aspjit/aspjit/internal/base/limit"
)

var errTimeLimit = errors.New("time limit reached")

// A run ends within a second of being stopped, whatever it is doing. These are the steps on the way.
const (
	// libraryGrace is how long the library has to return. It may take half a second to show a last answer.
	libraryGrace = 600 * time.Millisecond
	// outputGrace is how long the output may take, which a huge answer or a reader that does not read can use up.
	outputGrace = 800 * time.Millisecond
	// messageGrace is how much longer it may take to say so.
	messageGrace = 50 * time.Millisecond
)

// stopOf returns what an error says has cut a run short, or "" if it is no such error.
func stopOf(err error) output.Stop {
	switch {
	case errors.Is(err, errTimeLimit):
		return output.TimeLimit
	case errors.Is(err, aspjit.ErrMemoryLimit):
		return output.MemoryLimit
	case errors.Is(err, host.ErrInterrupted):
		return output.Interrupted
	case errors.Is(err, limit.ErrEffort):
		return output.SolveLimit
	}
	return ""
}

// limited does a command's work under the limits of its command line, and returns its exit status.
func (j *job) limited(ctx context.Context, work func(context.Context) error) int {
	memory := j.memoryLimit()
	ctx, cancel := j.withLimits(ctx, memory)
	defer cancel()
	if j.owned {
		tuneCollector(memory)
	}
	status, inTime := await(ctx, outputGrace, func() int { return j.finish(work(ctx)) })
	if inTime {
		return status
	}
	// The console may be locked by the write that hangs, and standard error may hang as well.
	cause := context.Cause(ctx)
	await(ctx, messageGrace, func() error {
		_, err := fmt.Fprintf(j.stderr, "\naspjit: stopped: %v, and the output is incomplete\n", cause)
		return err
	})
	return j.status(aspjit.Report{}, cause)
}

func (j *job) memoryLimit() int64 {
	if j.settings.MemoryLimit == flags.DefaultMemory {
		return host.DefaultMemoryLimit()
	}
	return j.settings.MemoryLimit
}

// withLimits returns a context that ends at the limits of the command line, with the given one on memory.
func (j *job) withLimits(ctx context.Context, memory int64) (context.Context, context.CancelFunc) {
	stopClock, stopWatching := func() {}, func() {}
	if j.settings.TimeLimit > 0 {
		ctx, stopClock = context.WithTimeoutCause(ctx, j.settings.TimeLimit, errTimeLimit)
	}
	if j.settings.Effort != nil {
		ctx = limit.WithEffort(ctx, *j.settings.Effort)
	}
	if memory > 0 {
		ctx, stopWatching = aspjit.WithMemoryLimit(ctx, memory)
	}
	return ctx, func() { stopWatching(); stopClock() }
}

// await returns the result of work, unless that still runs when ctx has been over for grace. Then it is left behind.
func await[T any](ctx context.Context, grace time.Duration, work func() T) (result T, inTime bool) {
	done := make(chan T, 1)
	go func() { done <- work() }()
	select {
	case result = <-done:
		return result, true
	case <-ctx.Done():
	}
	select {
	case result = <-done:
		return result, true
	case <-time.After(grace):
		return result, false
	}
}

// tuneCollector has garbage collected before the limit is reached, and not at all while the heap is tiny.
func tuneCollector(memory int64) {
	if memory > 0 && os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(memory - memory/10)
	}
	if os.Getenv("GOGC") == "" {
		const firstCollection = 200 // percent of the runtime's 4 MB
		debug.SetGCPercent(firstCollection)
		runtime.AddCleanup(new([16]byte), func(percent int) { debug.SetGCPercent(percent) }, 100)
	}
}
