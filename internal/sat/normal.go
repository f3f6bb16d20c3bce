package sat

import (
	"cmp"
	"slices"
)

// Simplify sorts clause in place and drops its repeated literals and sat.False.
// It reports whether the clause can be false at all.
func Simplify(clause []Lit) (simplified []Lit, needed bool) {
	slices.Sort(clause)
	kept, last := 0, False
	for _, l := range clause {
		if l == last.Not() {
			return nil, false
		}
		if l != last {
			clause[kept], last = l, l
			kept++
		}
	}
	return clause[:kept], true
}

// A Term is a literal with a positive weight.
type Term struct {
	Lit    Lit
	Weight int64
}

// An AtLeast requires its true Terms to weigh at least Bound whenever Condition is true.
type AtLeast struct {
	Condition Lit
	Terms     []Term
	Bound     int64
}

// NewAtLeast copies the arguments of Engine.AddAtLeast, with room for one more term.
func NewAtLeast(condition Lit, lits []Lit, weights []int64, bound int64) AtLeast {
	terms := make([]Term, len(lits), len(lits)+1)
	for i, l := range lits {
		terms[i] = Term{l, 1}
		if weights != nil {
			terms[i].Weight = weights[i]
		}
	}
	return AtLeast{condition, terms, bound}
}

// Simplify rewrites c in place, so that its terms are open in fixed, share no variable with each
// other or the condition, and are sorted by falling weight. It returns the weight that may be false,
// which is negative if the bound is out of reach, and reports whether c can be violated at all.
func (c *AtLeast) Simplify(fixed Assignment) (slack int64, needed bool) {
	if fixed.False(c.Condition) || c.Bound <= 0 {
		return 0, false
	}
	slices.SortFunc(c.Terms, func(a, b Term) int { return cmp.Compare(a.Lit, b.Lit) })
	kept := c.Terms[:0]
	for _, t := range c.Terms {
		switch last := len(kept) - 1; {
		case fixed.True(t.Lit) || t.Lit == c.Condition:
			c.Bound -= t.Weight
		case fixed.False(t.Lit) || t.Lit == c.Condition.Not():
		case last < 0 || kept[last].Lit.Var() != t.Lit.Var():
			kept = append(kept, t)
		case kept[last].Lit == t.Lit:
			kept[last].Weight += t.Weight
		case kept[last].Weight >= t.Weight:
			c.Bound -= t.Weight
			kept[last].Weight -= t.Weight
		default:
			c.Bound -= kept[last].Weight
			kept[last] = Term{t.Lit, t.Weight - kept[last].Weight}
		}
	}
	c.Terms = slices.DeleteFunc(kept, func(t Term) bool { return t.Weight == 0 })
	slices.SortStableFunc(c.Terms, func(a, b Term) int { return cmp.Compare(b.Weight, a.Weight) })
	if fixed.True(c.Condition) {
		c.Condition = True
	}
	for _, t := range c.Terms {
		slack += t.Weight
	}
	return slack - c.Bound, c.Bound > 0
}

// AsClause appends to buffer the clause that says the same as the simplified c, if there is one.
func (c *AtLeast) AsClause(buffer []Lit, slack int64) (clause []Lit, ok bool) {
	clause = append(buffer, c.Condition.Not())
	if slack < 0 {
		return clause, true
	}
	if c.Terms[len(c.Terms)-1].Weight < c.Bound {
		return buffer, false
	}
	for _, t := range c.Terms {
		clause = append(clause, t.Lit)
	}
	return clause, true
}

// AllButOne reports whether any one term of the simplified c may be false, but no two.
func (c *AtLeast) AllButOne(slack int64) bool {
	n := len(c.Terms)
	return n > 1 && c.Terms[0].Weight <= slack && c.Terms[n-1].Weight+c.Terms[n-2].Weight > slack
}
