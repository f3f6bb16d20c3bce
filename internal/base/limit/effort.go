package limit

import (
	"context"
	"errors"
	"math"
)

// ErrEffort ends a search that has used up its Effort.
var ErrEffort = errors.New("solve limit reached")

// An Effort is how much each engine may search.
type Effort struct{ Conflicts, Restarts int64 }

type effortKey struct{}

// WithEffort returns a context under which the native engine gives up with ErrEffort.
func WithEffort(parent context.Context, effort Effort) context.Context {
	return context.WithValue(parent, effortKey{}, effort)
}

// EffortOf returns the effort that ctx allows.
func EffortOf(ctx context.Context) Effort {
	if effort, ok := ctx.Value(effortKey{}).(Effort); ok {
		return effort
	}
	return Effort{math.MaxInt64, math.MaxInt64}
}

// Spent reports whether the counts of an engine have reached e.
func (e Effort) Spent(conflicts, restarts int64) bool {
	return conflicts >= e.Conflicts || restarts >= e.Restarts
}

// Limited reports whether e can be spent at all.
func (e Effort) Limited() bool { return min(e.Conflicts, e.Restarts) < math.MaxInt64 }
