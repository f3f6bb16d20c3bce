package limit

import (
	"context"
	"errors"
	"runtime/debug"
	"runtime/metrics"
	"time"
	"unsafe"
)

// ErrMemory is the cause of a context whose memory limit was reached.
var ErrMemory = errors.New("memory limit reached")

const (
	watchInterval = 10 * time.Millisecond
	// mediumAllocation is the size from which an allocation has many pages to itself.
	mediumAllocation = 64 << 10
	// largeAllocation is the size from which an allocation is checked before it is made.
	largeAllocation = 2 << 20
	// hugeAllocation is the size from which a partly used huge page is a small share.
	hugeAllocation = 8 << 20
)

type memoryKey struct{}

// WithMemory returns a context that is cancelled with ErrMemory when the process holds more than bytes.
func WithMemory(parent context.Context, bytes int64) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(context.WithValue(parent, memoryKey{}, bytes))
	go func() {
		ticker := time.NewTicker(watchInterval)
		defer ticker.Stop()
		for {
			select {
			case <-ctx.Done():
				return
			case <-ticker.C:
				if !fits(0, bytes) {
					cancel(ErrMemory)
				}
			}
		}
	}()
	return ctx, func() { cancel(nil) }
}

// fits reports whether extra bytes can be had within the limit, if need be after dropping garbage.
func fits(extra, limit int64) bool {
	if inUse()+extra <= limit {
		return true
	}
	debug.FreeOSMemory()
	// Without a margin, a process just under its limit would collect all the time.
	return inUse()+extra <= limit-limit/16
}

func inUse() int64 {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return int64(samples[0].Value.Uint64() - samples[1].Value.Uint64())
}

// Memory returns the memory limit in bytes, and false if there is none.
func (g *Guard) Memory() (int64, bool) {
	if g == nil || g.ctx == nil {
		return 0, false
	}
	limit, ok := g.ctx.Value(memoryKey{}).(int64)
	return limit, ok
}

// Make returns n zeros, or aborts if they would pass the memory limit. Here and in Grow, a nil guard never aborts.
func Make[T any](g *Guard, n int) []T {
	var element T
	bytes := n * int(unsafe.Sizeof(element))
	if bytes < largeAllocation {
		return make([]T, n)
	}
	if limit, ok := g.Memory(); ok && !fits(int64(bytes), limit) {
		Abort(ErrMemory)
	}
	s := make([]T, n)
	if bytes >= hugeAllocation {
		preferHugePages(unsafe.Slice((*byte)(unsafe.Pointer(&s[0])), bytes))
	}
	return s
}

// Grow returns s with room for n more elements. Unlike append it at least
// doubles at every size, and a long copy can be cancelled.
func Grow[T any](g *Guard, s []T, n int) []T {
	if cap(s)-len(s) >= n {
		return s
	}
	return regrow(g, s, n)
}

func regrow[T any](g *Guard, s []T, n int) []T {
	const stride = 1 << 20
	factor := 2
	// What an array outgrows stays resident for a while, but room that is never written does not.
	if bytes := cap(s) * int(unsafe.Sizeof(s[0])); bytes >= mediumAllocation && bytes < largeAllocation {
		factor = 4
	}
	grown := Make[T](g, max(factor*cap(s), len(s)+n, 16))[:len(s)]
	for i := 0; i < len(s); i += stride {
		if g != nil {
			g.Poll()
		}
		copy(grown[i:], s[i:min(i+stride, len(s))])
	}
	return grown
}
