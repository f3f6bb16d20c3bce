// Package host asks the operating system for what the command needs to know:
// how much memory it may take, and when it is told to stop.
package host

import (
	"context"
	"errors"
	"os"
	"os/signal"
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
	signal.Notify(signals, stopSignals()...)
	go func() {
		<-signals
		cancel(ErrInterrupted)
	}()
	return ctx
}

// DefaultMemoryLimit returns most of the memory that is available, or 0 if that is unknown.
// The rest is for the kernel, and for what is allocated between two looks at the limit.
func DefaultMemoryLimit() int64 { return availableMemory() / 4 * 3 }

// IsTerminal reports whether file is a screen on which a line can be overwritten.
func IsTerminal(file *os.File) bool {
	info, err := file.Stat()
	return err == nil && info.Mode()&os.ModeCharDevice != 0 && os.Getenv("TERM") != "dumb"
}
