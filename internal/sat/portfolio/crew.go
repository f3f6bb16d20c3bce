package portfolio

import (
	"fmt"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// A crew runs goroutines, and passes a panic of theirs on to the one that waits, where the caller can recover from it.
type crew struct {
	running  sync.WaitGroup
	panicked atomic.Pointer[string]
}

func (c *crew) start(work func()) {
	c.running.Add(1)
	go func() {
		defer c.running.Done()
		defer func() {
			if r := recover(); r != nil {
				report := fmt.Sprintf("%v\n\nin a worker:\n%s", r, debug.Stack())
				c.panicked.CompareAndSwap(nil, &report)
			}
		}()
		work()
	}()
}

func (c *crew) wait() {
	c.running.Wait()
	if report := c.panicked.Load(); report != nil {
		panic(*report)
	}
}
