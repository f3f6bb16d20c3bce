package limit

import (
	"context"
	"runtime"
	"slices"
	"sync"
	"weak"
)

// Go does not say whose memory is whose. So an account follows the large arrays that are made under its context, until they
// are collected, and is told the size of the ground program. That is most of what a run holds, and none of its host's.

type accountKey struct{}

// An account is the memory of the runs under one context. A nil one admits everything.
type account struct {
	most int64

	mutex  sync.Mutex
	arrays []array
	held   int64 // by arrays
}

type array struct {
	alive func() bool
	bytes int64
}

// WithOwnMemory returns a context under which runs abort with ErrMemory when they themselves hold more than about so many bytes.
func WithOwnMemory(parent context.Context, bytes int64) context.Context {
	return context.WithValue(parent, accountKey{}, &account{most: bytes})
}

func (g *Guard) account() *account {
	if g == nil || g.ctx == nil {
		return nil
	}
	own, _ := g.ctx.Value(accountKey{}).(*account)
	return own
}

// Hold aborts unless the run has room for so many bytes beside its arrays.
func (g *Guard) Hold(bytes int64) { g.account().admit(bytes) }

func weakly[T any](p *T) (alive func() bool) {
	w := weak.Make(p)
	return func() bool { return w.Value() != nil }
}

func (a *account) follow(alive func() bool, bytes int64) {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	a.arrays, a.held = append(a.arrays, array{alive, bytes}), a.held+bytes
}

// admit aborts unless extra bytes can be had, if need be after dropping garbage.
func (a *account) admit(extra int64) {
	if a == nil {
		return
	}
	a.mutex.Lock()
	defer a.mutex.Unlock()
	if a.held+extra <= a.most {
		return
	}
	if a.forgetCollected(); a.held+extra > a.most-a.most/16 {
		runtime.GC()
		a.forgetCollected()
	}
	// Without a margin, a run just under its limit would collect all the time.
	if a.held+extra > a.most-a.most/16 {
		Abort(ErrMemory)
	}
}

func (a *account) forgetCollected() {
	a.arrays, a.held = slices.DeleteFunc(a.arrays, func(x array) bool { return !x.alive() }), 0
	for _, x := range a.arrays {
		a.held += x.bytes
	}
}
