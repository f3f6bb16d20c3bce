package limit_test

import (
	"context"
	"errors"
	"testing"
	"time"

	"github.com/aspjit/aspjit/internal/base/limit"
)

// TestTimersRunBesideABusyLoop passes by ending. It matters for WebAssembly, where nothing interrupts a goroutine.
func TestTimersRunBesideABusyLoop(t *testing.T) {
	deadline, cancel := context.WithTimeout(t.Context(), time.Millisecond)
	defer cancel()
	memory, cancel := limit.WithMemory(t.Context(), 1)
	defer cancel()
	var guard limit.Guard
	defer guard.Watch(memory)()
	meter := limit.NewMeter(deadline)
	for want, step := range map[error]func(){limit.ErrMemory: guard.Poll, context.DeadlineExceeded: func() { meter.Spend(1) }} {
		err := limit.Catch(func() {
			for {
				step()
			}
		})
		if !errors.Is(err, want) {
			t.Errorf("got %v, want %v", err, want)
		}
	}
}
