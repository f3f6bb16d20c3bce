package around

import (
	"slices"

	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/lazy/upkeep"
)

// The key of a violation may not name the picks to blame, as that of a teacher with two lectures at once does not name the courses.
// If an aggregate is too large, its elements do. So a move may aim at one of those.

// culprits are the elements of a constraint's aggregate.
type culprits struct {
	aggregate *ir.Aggregate
	globals   []int  // their places in the key
	sorts     []sort // of the columns of the elements
	grade     int    // the comparison that has the aggregate's value on its left

	elements *upkeep.Relation
	byGroup  *upkeep.Index
	links    [][]link // for each guess
	group    []Value
}

// newCulprits takes a rule from upkeep.Assigning. It returns nil unless that compares an aggregate with something.
func (p *problem) newCulprits(rule *ir.Rule, key []ir.Var, sorts []sort, graded []ir.Literal) *culprits {
	i := slices.IndexFunc(rule.Body, func(l ir.Literal) bool { return l.Kind == ir.AggregateLiteral && l.Reads(p.design.Varies) })
	if i < 0 {
		return nil
	}
	a := rule.Body[i].Aggregate
	c := &culprits{aggregate: a, grade: slices.IndexFunc(graded, func(l ir.Literal) bool { return l.Args[0].Same(a.Guards[0].Term) })}
	for _, v := range a.Globals {
		c.globals, c.sorts = append(c.globals, slices.Index(key, v)), append(c.sorts, sorts[v])
	}
	if c.grade < 0 || slices.Contains(c.globals, -1) {
		return nil
	}
	for _, t := range a.Elements[0].Tuple {
		c.sorts = append(c.sorts, ruleSorts{p.sorts, sorts}.term(t))
	}
	return c
}

func (c *culprits) attach(p *problem) {
	columns := make([]int, len(c.globals))
	for i := range columns {
		columns[i] = i
	}
	c.elements, c.links, c.group = p.model.Elements(c.aggregate), p.linksOf(c.sorts), make([]Value, len(columns))
	c.byGroup = c.elements.Index(columns)
}

// of returns the rows of the elements behind a violation, if they are too many or weigh too much.
func (c *culprits) of(violation []Value, keyLength int) []int32 {
	if sides := violation[keyLength+2*c.grade:]; sides[0] < sides[1] {
		return nil
	}
	for i, place := range c.globals {
		c.group[i] = violation[place]
	}
	return c.byGroup.Rows(c.group)
}
