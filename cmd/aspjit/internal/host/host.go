// Package host asks the operating system for what the command needs to know:
// how much memory it may take, and when it is told to stop.
package host

import (
	"context"
	"errors"
	"math/bits"
	"os"
	"os/signal"
	"slices"

	"golang.org/x/term"
)

// ErrInterrupted is the cause of a context that a signal has ended.
var ErrInterrupted = errors.New("interrupted")

// UntilSignal returns a context that ends when the process is told to stop.
//
// Later signals stay caught and do nothing: timeout(1) sends its signal
// twice, and the second must not cost the answer that the first asked for.
func UntilSignal() context.Context {
	ctx, cancel := context.WithCancelCause(context.Background())
	signals := make(chan os.Signal, 1)
	// What the parent ignores stays ignored: SIGHUP under nohup, and SIGINT in a script's background job.
	for _, stop := range slices.DeleteFunc(stopSignals(), signal.Ignored) {
		signal.Notify(signals, stop)
	}
	go func() {
		<-signals
		cancel(ErrInterrupted)
	}()
	return ctx
}

// DefaultMemoryLimit returns most of the memory that is available, or 0 if that is unknown.
// The rest is for the kernel, and for what is allocated between two looks at the limit.
//
// The limit has a say in what is grounded, so it is rounded: it should not change with every page that another process takes.
func DefaultMemoryLimit() int64 { return roughly(availableMemory()) / 4 * 3 }

// roughly returns the nearest number with four significant bits.
func roughly(n int64) int64 {
	step := int64(1) << max(bits.Len64(uint64(n))-4, 0)
	return (n + step/2) / step * step
}

// IsTerminal reports whether file is a screen on which a line can be overwritten.
func IsTerminal(file *os.File) bool {
	return term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"
}
