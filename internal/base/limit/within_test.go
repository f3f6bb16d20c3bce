package limit

import (
	"context"
	"errors"
	"testing"
)

func TestWithinCountsPolls(t *testing.T) {
	var g Guard
	polls := 0
	forEver := func() {
		for ; ; polls++ {
			g.Poll()
		}
	}
	done := g.Within(10, func() {
		g.Within(100, forEver)
		forEver()
	})
	if done || polls != 110 {
		t.Errorf("done is %v after %d polls", done, polls)
	}
	if err := Catch(g.Poll); err != nil || !g.Within(1, g.Poll) {
		t.Errorf("the guard stays spent: %v", err)
	}
}

func TestWithinPassesCancellationOn(t *testing.T) {
	var g Guard
	ctx, cancel := context.WithCancel(t.Context())
	defer g.Watch(ctx)()
	cancel()
	if err := Catch(func() { g.Within(10, g.Poll) }); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
