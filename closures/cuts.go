package closures

import (
	"slices"

	"github.com/aspjit/aspjit/join"
)

// A cut remembers what the rest of a chain has returned for each binding of its variables. Forgetting is always right,
// so it works on credit: a lookup costs, a repeat earns the work that it saves, and all other work earns a small share.
// A cut that finds no repeats then slows its chain by that share at most.
type cut struct {
	seen    *join.Relation
	results []bool
	spent   int64 // on the bindings in seen
	credit  int64 // in rows, times workPerCredit
}

const (
	cutLookupWork = 8
	workPerCredit = 16
)

func (c *cut) forget() {
	c.seen.Clear()
	c.results, c.spent = c.results[:0], 0
}

// cut compiles a step that runs next once for each binding of some variables.
func (f *Frame) cut(at *join.Cut, next Step) Step {
	m, tuned, slots, key := f.Machine, f.tuning(), f.Vars(at.Vars), make([]Value, len(at.Vars))
	c := &cut{seen: join.NewRelation(len(key), f.Guard), credit: tuned.FreeLookups * cutLookupWork * workPerCredit}
	f.OnPrepare(c.forget)
	if !at.InTail() {
		f.cuts = append(f.cuts, c)
	}
	return func() bool {
		before := m.Work
		if c.credit < 0 {
			stop := next()
			c.credit += m.Work - before
			return stop
		}
		if len(c.results) >= tuned.CutBindings {
			c.forget()
		}
		m.Work += cutLookupWork
		c.credit -= cutLookupWork * workPerCredit
		row, fresh := c.seen.Insert(slots.Load(key))
		if !fresh {
			tuned.Cut.Taken()
			c.credit += c.spent / int64(len(c.results)) * workPerCredit
			return c.results[row]
		}
		c.results = append(c.results, next())
		c.spent, c.credit = c.spent+m.Work-before, c.credit+m.Work-before
		return c.results[row]
	}
}

func hasCut(plan *join.Plan) bool {
	return slices.ContainsFunc(plan.Steps, func(s join.Step) bool { return s.Cut != nil })
}
