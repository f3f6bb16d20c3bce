package gopher

import (
	"context"
	"slices"

	"github.com/aspjit/aspjit/internal/sat"
)

// pollStep is how many clauses or literals are handled between two looks at the context.
const pollStep = 1 << 12

// cancelled returns the cause of a cancellation, but looks only at every pollStep-th step.
func cancelled(ctx context.Context, step int) error {
	if step%pollStep != 0 {
		return nil
	}
	return context.Cause(ctx)
}

// A clauseList holds clauses one after another.
type clauseList struct {
	lits []sat.Lit
	ends []int
}

func (c *clauseList) len() int { return len(c.ends) }

func (c *clauseList) at(i int) []sat.Lit {
	if i == 0 {
		return c.lits[:c.ends[0]]
	}
	return c.lits[c.ends[i-1]:c.ends[i]]
}

// add simplifies the clause, because gophersat panics on one that repeats a variable.
func (c *clauseList) add(lits ...sat.Lit) {
	start := len(c.lits)
	c.lits = append(c.lits, lits...)
	clause, needed := sat.Simplify(c.lits[start:])
	c.lits = c.lits[:start+len(clause)]
	if needed {
		c.ends = append(c.ends, len(c.lits))
	}
}

// A formula is a problem on its way into gophersat.
type formula struct {
	clauseList
	fixed  sat.Assignment // covers the helper variables too
	rivals []sat.Lit      // the literals of at-most-one constraints
}

func newFormula(clauses *clauseList, vars int) *formula {
	f := &formula{fixed: make(sat.Assignment, 2*vars+2)}
	f.lits, f.ends = slices.Clone(clauses.lits), slices.Clone(clauses.ends)
	f.fix(sat.True)
	return f
}

func (f *formula) helper() sat.Lit {
	f.fixed = append(f.fixed, 0, 0)
	return sat.Lit(len(f.fixed) - 2)
}

func (f *formula) fix(l sat.Lit) { f.fixed[l], f.fixed[l.Not()] = 1, -1 }

// propagate fixes all that follows by unit propagation, and reports whether that is consistent.
// It takes linear time, where gophersat's constructors take quadratic time.
func (f *formula) propagate(ctx context.Context) (bool, error) {
	// The occurrences of a literal form a linked list. Link 0 is the end.
	type occurrence struct{ clause, next int32 }
	heads, links := make([]int32, len(f.fixed)), make([]occurrence, 1, len(f.lits)+1)
	open := make([]int32, f.len())
	var units []int32
	for i := range f.len() {
		if err := cancelled(ctx, i); err != nil {
			return false, err
		}
		for _, l := range f.at(i) {
			if !f.fixed.False(l) {
				open[i]++
				links = append(links, occurrence{int32(i), heads[l]})
				heads[l] = int32(len(links) - 1)
			}
		}
		if open[i] <= 1 {
			units = append(units, int32(i))
		}
	}
	for i := 0; i < len(units); i++ {
		if err := cancelled(ctx, i); err != nil {
			return false, err
		}
		clause := f.at(int(units[i]))
		at := slices.IndexFunc(clause, func(l sat.Lit) bool { return !f.fixed.False(l) })
		if at < 0 {
			return false, nil
		}
		if f.fixed.True(clause[at]) {
			continue
		}
		f.fix(clause[at])
		for link := heads[clause[at].Not()]; link != 0; link = links[link].next {
			c := links[link].clause
			if open[c]--; open[c] == 1 {
				units = append(units, c)
			}
		}
	}
	return true, nil
}
