package limit

import (
	"context"
	"errors"
	"testing"
)

func TestGuardFollowsItsContext(t *testing.T) {
	cause := errors.New("enough")
	ctx, cancel := context.WithCancelCause(context.Background())
	var g Guard
	g.Watch(ctx)
	if err := Catch(g.Poll); err != nil {
		t.Fatal(err)
	}
	cancel(cause)
	if err := Catch(func() {
		for {
			g.Poll()
		}
	}); err != cause {
		t.Errorf("got %v, want the cause", err)
	}
	g.Watch(context.Background())
	if err := Catch(g.Poll); err != nil {
		t.Errorf("the guard still follows the old context: %v", err)
	}
}

func TestLargeAllocationIsRefusedBeforeItIsMade(t *testing.T) {
	ctx, cancel := WithMemory(context.Background(), 1<<30)
	defer cancel()
	var g Guard
	g.Watch(ctx)
	if err := Catch(func() { Make[int64](&g, 1<<40) }); !errors.Is(err, ErrMemory) {
		t.Errorf("got %v", err)
	}
	if grown := Grow(&g, []int32{7}, 1<<20); grown[0] != 7 || cap(grown) <= 1<<20 {
		t.Error("growing lost the contents or made no room")
	}
}

func TestMemoryLimitCancels(t *testing.T) {
	ctx, cancel := WithMemory(context.Background(), 1)
	defer cancel()
	<-ctx.Done()
	if context.Cause(ctx) != ErrMemory {
		t.Errorf("got %v", context.Cause(ctx))
	}
}

func TestOtherPanicsPass(t *testing.T) {
	defer func() {
		if recover() != "fault" {
			t.Error("Catch swallowed a panic")
		}
	}()
	Catch(func() { panic("fault") })
}
