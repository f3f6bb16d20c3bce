// Package limit stops work that has been cancelled or has outgrown its memory.
//
// Joins are chains of closures with no room for an error result, so they leave
// by a panic of a private type, which Catch turns back into an error.
package limit

import (
	"context"
	"errors"
	"io"
	"sync/atomic"

	"github.com/aspjit/aspjit/internal/base/tuning"
)

// A Guard lets hot loops notice cancellation for the price of one load.
// It goes wherever work is done, so it also carries the tuning. The zero Guard never stops anything.
type Guard struct {
	tuning  *tuning.Tuning
	ctx     context.Context
	alerted atomic.Bool
	turn    Turn
	metered bool         // within Within, where every poll is an alert
	polls   atomic.Int64 // that are left there
}

// NewGuard returns a guard for a run with the given tuning.
func NewGuard(t *tuning.Tuning) *Guard { return &Guard{tuning: t} }

// Tuning returns the thresholds of the run, which for the zero Guard are the defaults.
func (g *Guard) Tuning() *tuning.Tuning {
	if g.tuning == nil {
		return tuning.Default()
	}
	return g.tuning
}

// Watch makes the guard follow ctx until release is called.
func (g *Guard) Watch(ctx context.Context) (release func() bool) {
	g.ctx = ctx
	g.alerted.Store(ctx.Err() != nil)
	if ctx.Done() == nil {
		return func() bool { return true }
	}
	return context.AfterFunc(ctx, func() { g.alerted.Store(true) })
}

// Context returns the context that the guard follows.
func (g *Guard) Context() context.Context { return g.ctx }

// Poll aborts if the context is done.
func (g *Guard) Poll() {
	if cooperative {
		g.turn.Step()
	}
	if g.alerted.Load() {
		g.confirm()
	}
}

// Polling returns a writer that polls before each write, for loops that know nothing of guards.
func (g *Guard) Polling(w io.Writer) io.Writer { return pollingWriter{g, w} }

type pollingWriter struct {
	guard *Guard
	to    io.Writer
}

func (w pollingWriter) Write(data []byte) (int, error) {
	w.guard.Poll()
	return w.to.Write(data)
}

func (g *Guard) confirm() {
	// The alert may be a late one from an earlier context.
	if g.alerted.Store(g.metered); g.metered && g.polls.Add(-1) < 0 {
		Abort(errPolls)
	}
	if g.ctx == nil || g.ctx.Err() == nil {
		return
	}
	g.alerted.Store(true)
	Abort(context.Cause(g.ctx))
}

var errPolls = errors.New("more polls than allowed")

// Within runs work, and stops it at the poll after so many. It reports whether work finished.
// Every long loop polls, so this bounds any work. What an inner call takes does not count for an outer one.
func (g *Guard) Within(polls int64, work func()) bool {
	defer func(metered bool, left int64) { g.metered = metered; g.polls.Store(left) }(g.metered, g.polls.Swap(polls))
	g.metered = true
	g.alerted.Store(true)
	err := Catch(work)
	if err != errPolls {
		Check(err)
	}
	return err == nil
}

type aborted struct{ err error }

// Abort unwinds to the nearest Catch, which returns err.
func Abort(err error) { panic(aborted{err}) }

// Check aborts if there is an error.
func Check(err error) {
	if err != nil {
		Abort(err)
	}
}

// Catch runs work and returns the error that it was aborted with, if any.
func Catch(work func()) (err error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case aborted:
			err = r.err
		default:
			panic(r)
		}
	}()
	work()
	return nil
}
