package native

import "github.com/aspjit/aspjit/internal/sat"

// Advance implements sat.Engine.
//
// The conflicts of a planning problem lie at some distance from its goal, which moves on with each step. So each variable
// takes over the activity of the one that was made a step before it. Bounded model checkers share information between
// time frames in the same spirit (Strichman, 2000). Steps of unequal size match less well, which costs only a good guess.
func (e *Engine) Advance() {
	e.backtrack(0)
	e.grow()
	o, step := &e.order, len(e.vars)-e.unrolled
	e.unrolled = len(e.vars)
	copy(o.activity[step:], o.activity)
	o.heap = o.heap[:0]
	for v, activity := range o.activity {
		if activity > 0 || o.place[v] >= popped {
			o.push(sat.Var(v))
		}
	}
}
