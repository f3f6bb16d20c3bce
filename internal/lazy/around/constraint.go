package around

import (
	"math"
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/lazy/upkeep"
	"github.com/aspjit/aspjit/join"
)

// A constraint derives its violations. Each has a key that says where it is, and the two sides of each comparison that says how bad:
//
//	:- load(V,L), capacity(V,C), L > C.   =>   violation(V,L,C) :- load(V,L), capacity(V,C), L > C.
type constraint struct {
	rule    *ir.Rule // as it stands in problem.rules
	key     []ir.Var // nil unless the variables of the key are those of rule
	pred    ir.Pred
	sorts   []sort // of the key
	grades  []term.Relation
	bounded *guess // nil unless it states the bounds of a choice

	violations *upkeep.Relation
	all        *upkeep.Index
	links      [][]link  // for each guess
	culprits   *culprits // nil if it has none
	repairs    bandit    // draws the moves that aim at a violation
	sequels    bandit    // draws those that chase one

	pressure
	moved   int64          // what the move in hand has added to the excesses
	step    usual          // the usual size of that
	unit    float64        // the step as the epoch began, which is the excess that counts as one more violation
	keys    *join.Relation // those with a factor
	factors []float64
}

// A link is a column of a key, and the columns of a guess that have its sort.
type link struct {
	key     int
	columns []int
}

func (p *problem) addConstraint(written *ir.Rule) {
	for _, unfolded := range p.unfolded(written) {
		for _, rule := range upkeep.Assigning(unfolded, p.design.Varies) {
			c := p.newConstraint(rule)
			c.rule, c.bounded = written, p.guessOf(written.Origin)
			if unfolded != written || slices.ContainsFunc(c.key, func(v ir.Var) bool { return int(v) >= len(written.Vars) }) {
				c.key = nil
			}
			p.constraints = append(p.constraints, c)
		}
	}
}

func (p *problem) newConstraint(rule *ir.Rule) *constraint {
	c, sorts, amounts := &constraint{key: []ir.Var{}, unit: 1, step: usual{size: 1}}, p.sorts.add(rule), p.amounts(rule)
	comparisons := slices.DeleteFunc(slices.Clone(rule.Body), func(l ir.Literal) bool { return !graded(&l, amounts) })
	compared := ir.BodyVars(comparisons)
	for _, v := range p.varyingVars(rule) {
		if !amounts[v] || !slices.Contains(compared, v) {
			c.key, c.sorts = append(c.key, v), append(c.sorts, sorts[v])
		}
	}
	args := ir.VarTerms(c.key)
	for _, l := range comparisons {
		c.grades, args = append(c.grades, l.Relation), append(args, l.Args...)
	}
	c.pred, c.culprits = p.design.Helper(len(args), true), p.newCulprits(rule, c.key, sorts, comparisons)
	violation := restated(rule, ir.Normal, rule.Body)
	violation.Head = []ir.HeadAtom{{Atom: ir.Atom{Pred: c.pred, Args: args}}}
	p.design.Add(violation)
	return c
}

// guessOf returns a guess that has a choice rule of a statement, or nil.
func (p *problem) guessOf(statement *ir.Origin) *guess {
	for _, g := range p.guesses {
		for _, s := range g.shapes {
			if slices.ContainsFunc(s.rules, func(r *ir.Rule) bool { return r.Origin == statement }) {
				return g
			}
		}
	}
	return nil
}

// unfolded returns a constraint for each rule of a predicate that a constraint forbids outright, since those say more about a violation.
func (p *problem) unfolded(rule *ir.Rule) []*ir.Rule {
	if len(rule.Body) != 1 || !rule.Body[0].Binds() || !ir.Plain(rule.Body[0].Args) {
		return []*ir.Rule{rule}
	}
	atom := rule.Body[0]
	rules := p.definition(atom.Pred)
	if len(rules) == 0 || len(ir.BodyVars(rule.Body)) < len(atom.Args) || p.db.Relation(atom.Pred).Len() > 0 ||
		slices.ContainsFunc(rules, func(r *ir.Rule) bool { return r.Kind != ir.Normal }) {
		return []*ir.Rule{rule}
	}
	for i, r := range rules {
		rules[i] = restated(r, ir.Constraint, r.Body)
		rules[i].Equate(slices.DeleteFunc(slices.Clone(r.Head[0].Args), func(t ir.Term) bool { return t.Kind <= ir.Variable }))
	}
	return rules
}

func (p *problem) varyingVars(rule *ir.Rule) []ir.Var {
	return ir.BodyVars(slices.DeleteFunc(slices.Clone(rule.Body), func(l ir.Literal) bool { return !l.Reads(p.design.Varies) }))
}

// amounts reports for each variable whether it is a quantity that moves can change, and no name of a thing.
// Such a variable comes from one literal that varies, and joins it to no other. Or it is computed from one that does.
func (p *problem) amounts(rule *ir.Rule) []bool {
	amounts, sources := make([]bool, len(rule.Vars)), make([]int, len(rule.Vars))
	for _, l := range rule.Body {
		if l.Kind == ir.AtomLiteral || l.Kind == ir.AggregateLiteral {
			for _, v := range l.AppendVars(nil) {
				sources[v]++
				amounts[v] = sources[v] == 1 && l.Reads(p.design.Varies) && (l.Aggregate == nil || !slices.Contains(l.Aggregate.Globals, v))
			}
		}
	}
	for _, l := range join.SafeOrder(rule.Body) {
		if l.Kind != ir.Comparison {
			continue
		}
		vars := l.AppendVars(nil)
		computed := l.Relation == term.Equal && slices.ContainsFunc(vars, func(v ir.Var) bool { return amounts[v] })
		twins := ir.Plain(l.Args) && len(vars) == 2 && interchangeable(rule.Body, vars[0], vars[1])
		for _, v := range vars {
			amounts[v] = !twins && (amounts[v] || computed && sources[v] == 0)
		}
	}
	return amounts
}

// interchangeable reports whether two atoms differ in just these variables, as in "at(P,S), at(Q,S), P < Q".
func interchangeable(body []ir.Literal, a, b ir.Var) bool {
	i := slices.IndexFunc(body, func(l ir.Literal) bool { return l.Binds() && l.Mentions(a) })
	if i < 0 {
		return false
	}
	twin := upkeep.MapLeaves(body[i].Args, func(t ir.Term) ir.Term {
		if t.Same(ir.VarTerm(a)) {
			return ir.VarTerm(b)
		}
		return t
	})
	return slices.ContainsFunc(body, func(l ir.Literal) bool {
		return l.Binds() && l.Pred == body[i].Pred && slices.EqualFunc(l.Args, twin, ir.Term.Same)
	})
}

func graded(l *ir.Literal, amounts []bool) bool {
	return l.Kind == ir.Comparison && l.Relation != term.Equal && !l.Lenient &&
		slices.ContainsFunc(l.AppendVars(nil), func(v ir.Var) bool { return amounts[v] })
}

func (c *constraint) attach(p *problem) {
	c.violations, c.keys = p.model.Relation(c.pred), join.NewRelation(len(c.sorts), p.machine.Guard)
	if c.all, c.links = c.violations.Index(nil), p.linksOf(c.sorts); c.culprits != nil {
		c.culprits.attach(p)
	}
}

// linksOf returns for each guess the links from a tuple that has the given sorts.
func (p *problem) linksOf(sorts []sort) [][]link {
	links := make([][]link, len(p.guesses))
	for i, g := range p.guesses {
		for key, wanted := range sorts {
			if list := p.columnsOfSort(g, wanted); list != nil {
				links[i] = append(links[i], link{key, list})
			}
		}
	}
	return links
}

// excess returns by how much a number would have to change to end a violation.
func (c *constraint) excess(violation []Value) int64 {
	least := int64(math.MaxInt64)
	for i, relation := range c.grades {
		if a, b := violation[len(c.sorts)+2*i], violation[len(c.sorts)+2*i+1]; a.Small() && b.Small() {
			gap := max(int64(a)-int64(b), int64(b)-int64(a))
			if relation&term.Equal != 0 {
				gap++
			}
			least = min(least, gap)
		}
	}
	if least == math.MaxInt64 {
		return 1
	}
	return least
}

// penalty returns what a violation counts.
func (c *constraint) penalty(violation []Value, excess int64) float64 {
	penalty := c.weight * (1 + float64(excess-1)/c.unit)
	if row := c.keys.Find(violation[:len(c.sorts)]); row >= 0 {
		penalty *= c.factors[row]
	}
	return penalty
}

// stress makes the violations with the key of one count more from now on.
func (t target) stress(step float64) {
	i, fresh := t.keys.Insert(t.violations.Row(t.row)[:len(t.sorts)])
	if fresh {
		t.factors = append(t.factors, 1)
	}
	t.factors[i] += step
}

// relax takes each factor some of the way back to 1, and forgets it when it is near.
func (c *constraint) relax(share float64) {
	const near = 1.05
	old, factors := slices.Clone(c.keys.Values()), c.factors
	c.keys.Clear()
	c.factors = c.factors[:0]
	for i, factor := range factors {
		if factor -= share * (factor - 1); factor > near {
			c.keys.Append(old[i*len(c.sorts) : (i+1)*len(c.sorts)])
			c.factors = append(c.factors, factor)
		}
	}
}
