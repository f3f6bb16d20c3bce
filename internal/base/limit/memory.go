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
	// arenaSize is how many addresses the runtime takes at a time.
	arenaSize = 64 << 20
)

type memoryKey struct{}

// A budget limits two sizes. The runtime gives memory back but never
// addresses, and it dies with a stack dump when it is refused more of those.
type budget struct{ held, mapped int64 }

// WithMemory returns a context that is cancelled with ErrMemory when
// the process holds more than bytes, or is about to run out of addresses.
func WithMemory(parent context.Context, bytes int64) (context.Context, context.CancelFunc) {
	space, _ := AddressSpace()
	// The rest is for the runtime's next arena, and for slices that grow without asking.
	b := budget{held: bytes, mapped: space - min(max(space/4, arenaSize), space/2)}
	ctx, cancel := context.WithCancelCause(context.WithValue(parent, memoryKey{}, b))
	go func() {
		for ticks := time.Tick(watchInterval); ; {
			select {
			case <-ctx.Done():
				return
			case <-ticks:
				if !b.fits(0) {
					cancel(ErrMemory)
				}
			}
		}
	}()
	return ctx, func() { cancel(nil) }
}

// fits reports whether extra bytes can be had, if need be after dropping garbage.
func (b budget) fits(extra int64) bool {
	switch now := readUsage(); {
	case now.mapped+extra > b.mapped:
		return false
	case now.held+extra <= b.held:
		return true
	}
	debug.FreeOSMemory()
	// Without a margin, a process just under its limit would collect all the time.
	return readUsage().held+extra <= b.held-b.held/16
}

// A usage is what the Go runtime has mapped, and how much of that it has not given back.
type usage struct{ held, mapped int64 }

func readUsage() usage {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	mapped := int64(samples[0].Value.Uint64())
	return usage{held: mapped - int64(samples[1].Value.Uint64()), mapped: mapped}
}

// Memory returns the memory limit in bytes, and false if there is none.
func (g *Guard) Memory() (int64, bool) {
	b, ok := g.budget()
	if own := g.account(); own != nil && (!ok || own.most < min(b.held, b.mapped)) {
		return own.most, true
	}
	return min(b.held, b.mapped), ok
}

func (g *Guard) budget() (budget, bool) {
	if g == nil || g.ctx == nil {
		return budget{}, false
	}
	b, ok := g.ctx.Value(memoryKey{}).(budget)
	return b, ok
}

// Make returns n zeros, or aborts if they would pass the memory limit. Here and in Grow, a nil guard never aborts.
func Make[T any](g *Guard, n int) []T {
	var element T
	bytes := n * int(unsafe.Sizeof(element))
	if bytes < mediumAllocation {
		return make([]T, n)
	}
	if b, ok := g.budget(); ok && bytes >= largeAllocation && !b.fits(int64(bytes)) {
		Abort(ErrMemory)
	}
	own := g.account()
	own.admit(int64(bytes))
	s := make([]T, n)
	if own != nil {
		own.follow(weakly(&s[0]), int64(bytes))
	}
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
