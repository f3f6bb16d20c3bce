package rewrite

import (
	"slices"
	"strconv"

	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// A rule sees only the atoms of its own step and of earlier ones. So steps make one program only if no rule can read
// what a later step defines. Mostly none can, because the atoms have the number of their step. A variable in that place is fenced in:
//
//	:- start(2,S), start(J,S).   =>   :- start(2,S), start(J,S), J <= 2.
//
// Failing that, the steps so far get a copy of the predicate to themselves, whose atoms pass on to the later ones.

// Merge returns the one program that has the answer sets of steps. p has the predicates of all of them, and the facts of the first.
// Where two steps define an atom, it has the rules of both. The error is for an external atom that a later step may define or declare.
func Merge(p *ir.Program, steps [][]*ir.Rule) (*ir.Program, error) {
	merged := *p
	merged.Preds, merged.Rules, merged.Heuristics, merged.Steps = slices.Clone(p.Preds), nil, nil, nil
	m := &merger{program: &merged, heads: map[ir.Pred][]head{}, copies: map[ir.Pred][]copied{}}
	for step, rules := range steps {
		m.gatherHeads(step, rules)
	}
	fenced := make([][]*ir.Rule, len(steps))
	for step, rules := range steps {
		m.step, m.ranges = step, map[ir.Pred]*ranges{}
		for _, rule := range rules {
			m.rule = rule
			if rule.Kind == ir.External && m.meetsLater(rule.Head[0].Atom) && !m.rangesOf(rule.Head[0].Pred).apart() {
				return nil, m.refusal(rule)
			}
			fenced[step] = append(fenced[step], mapRule(rule, m.fence, nil))
		}
	}
	for pred := range p.Preds {
		if err := m.chainCopies(ir.Pred(pred)); err != nil {
			return nil, err
		}
	}
	for step, rules := range fenced {
		m.step = step
		for _, rule := range rules {
			if rule = mapRule(rule, nil, m.renamed); rule.Kind == ir.Heuristic {
				merged.Heuristics = append(merged.Heuristics, rule)
			} else {
				merged.Rules = append(merged.Rules, rule)
			}
		}
	}
	return &merged, nil
}

type merger struct {
	program *ir.Program
	heads   map[ir.Pred][]head   // by rising step
	copies  map[ir.Pred][]copied // by rising step

	// In hand:
	step   int
	rule   *ir.Rule
	ranges map[ir.Pred]*ranges
}

type head struct {
	args []ir.Term
	step int
	rule *ir.Rule
}

// A copied is the helper that stands for a predicate up to some step.
type copied struct {
	until  int
	origin *ir.Origin // of a rule that needs it
	helper ir.Pred
}

func (m *merger) gatherHeads(step int, rules []*ir.Rule) {
	for _, rule := range rules {
		for _, h := range rule.Head {
			if rule.Kind != ir.Project && rule.Kind != ir.Heuristic {
				m.heads[h.Pred] = append(m.heads[h.Pred], head{h.Args, step, rule})
			}
		}
	}
}

// split returns the heads of a predicate up to the step in hand, and those after it.
func (m *merger) split(pred ir.Pred) (earlier, later []head) {
	heads := m.heads[pred]
	at, _ := slices.BinarySearchFunc(heads, m.step+1, func(h head, step int) int { return h.step - step })
	return heads[:at], heads[at:]
}

// ranges has, for each argument of a predicate, the greatest value up to the step in hand and the least after it, or term.None.
type ranges struct {
	terms           *term.Table
	greatest, least []term.Value
}

// separates reports whether an argument tells the later atoms from the others.
func (r *ranges) separates(column int) bool {
	return r.greatest[column] != term.None && r.below(r.greatest[column], column)
}

func (r *ranges) below(v term.Value, column int) bool {
	return r.least[column] != term.None && r.terms.Compare(v, r.least[column]) < 0
}

func (r *ranges) apart() bool {
	for column := range r.least {
		if r.separates(column) {
			return true
		}
	}
	return false
}

func (m *merger) rangesOf(pred ir.Pred) *ranges {
	if m.ranges[pred] != nil {
		return m.ranges[pred]
	}
	r, predicate := &ranges{terms: m.program.Terms}, &m.program.Preds[pred]
	earlier, later := m.split(pred)
	for column := range predicate.Arity {
		greatest := m.extreme(earlier, column, term.Inf, 1)
		for i := 0; predicate.Facts != nil && greatest != term.None && i < predicate.Facts.Count; i++ {
			if v := predicate.Facts.Values[i*predicate.Arity+column]; r.terms.Compare(v, greatest) > 0 {
				greatest = v
			}
		}
		r.greatest, r.least = append(r.greatest, greatest), append(r.least, m.extreme(later, column, term.Sup, -1))
	}
	m.ranges[pred] = r
	return r
}

// extreme returns the greatest (sign 1) or least (sign -1) of start and an argument of heads, or term.None unless all are constant.
func (m *merger) extreme(heads []head, column int, start term.Value, sign int) term.Value {
	for _, h := range heads {
		arg := h.args[column]
		if arg.Kind != ir.Const {
			return term.None
		}
		if m.program.Terms.Compare(arg.Value, start)*sign > 0 {
			start = arg.Value
		}
	}
	return start
}

// meetsLater reports whether an atom may match a head of a later step.
func (m *merger) meetsLater(atom ir.Atom) bool {
	_, later := m.split(atom.Pred)
	if len(later) == 0 {
		return false
	}
	for column, arg := range atom.Args {
		if arg.Kind == ir.Const && m.rangesOf(atom.Pred).below(arg.Value, column) {
			return false
		}
	}
	return slices.ContainsFunc(later, func(h head) bool { return slices.EqualFunc(h.args, atom.Args, mayMatch) })
}

func mayMatch(a, b ir.Term) bool {
	switch {
	case a.Kind == ir.Const && b.Kind == ir.Const:
		return a.Value == b.Value
	case a.Kind == ir.Function && b.Kind == ir.Function:
		return a.Value == b.Value && slices.EqualFunc(a.Args, b.Args, mayMatch)
	}
	return true
}

// fence returns what keeps a literal from the atoms of later steps. If nothing does, it asks for a copy of the predicate.
func (m *merger) fence(l *ir.Literal, inConjunction bool) []ir.Literal {
	if !m.meetsLater(l.Atom) {
		return nil
	}
	r := m.rangesOf(l.Pred)
	for column, arg := range l.Args {
		if inConjunction && l.Binds() && r.separates(column) {
			return []ir.Literal{ir.Compare(arg, term.LessEqual, ir.ConstTerm(r.greatest[column]))}
		}
	}
	if copies := m.copies[l.Pred]; len(copies) == 0 || copies[len(copies)-1].until < m.step {
		m.copies[l.Pred] = append(copies, copied{until: m.step, origin: m.rule.Origin})
	}
	return nil
}

// chainCopies makes the helpers of a predicate, each of which passes its atoms on to the next, and the last to the predicate.
func (m *merger) chainCopies(pred ir.Pred) error {
	p, copies := m.program, m.copies[pred]
	if len(copies) == 0 {
		return nil
	}
	for _, h := range m.heads[pred] {
		if h.rule.Kind == ir.External && h.step <= copies[len(copies)-1].until {
			return m.refusal(h.rule)
		}
	}
	to, arity := pred, p.Preds[pred].Arity
	for i := range slices.Backward(copies) {
		copies[i].helper = ir.Pred(len(p.Preds))
		signature := facts.Signature{Name: "#h" + strconv.Itoa(len(p.Preds)), Arity: arity}
		p.Preds = append(p.Preds, ir.Predicate{Signature: signature, Role: ir.Helper})
		p.Rules, to = append(p.Rules, copyRule(to, copies[i].helper, arity, copies[i].origin)), copies[i].helper
	}
	p.Preds[to].Facts, p.Preds[pred].Facts = p.Preds[pred].Facts, nil
	return nil
}

// renamed returns what stands for a predicate in the step in hand.
func (m *merger) renamed(pred ir.Pred) ir.Pred {
	for _, c := range m.copies[pred] {
		if m.step <= c.until {
			return c.helper
		}
	}
	return pred
}

func (m *merger) refusal(external *ir.Rule) error {
	return source.Errorf(external.Origin.Pos, "the steps do not make one program: a later step adds to %s, which is external here",
		m.program.Preds[external.Head[0].Pred].Signature)
}

// mapRule returns a rule with the literals that fence adds after each atom that it reads, and with its predicates renamed.
// Either function may be nil. The consistency of an atom with its classical negation holds across all steps, so that rule stays.
func mapRule(rule *ir.Rule, fence func(l *ir.Literal, inConjunction bool) []ir.Literal, rename func(ir.Pred) ir.Pred) *ir.Rule {
	if rule.Origin.Implied {
		return rule
	}
	mapper := ruleMapper{fence, rename}
	mapped := rule.WithBody(mapper.conjunction(rule.Body))
	mapped.Head = slices.Clone(rule.Head)
	for i := range mapped.Head {
		h := &mapped.Head[i]
		if h.Condition = mapper.conjunction(h.Condition); rename != nil {
			h.Pred = rename(h.Pred)
		}
	}
	return mapped
}

type ruleMapper struct {
	fence  func(l *ir.Literal, inConjunction bool) []ir.Literal
	rename func(ir.Pred) ir.Pred
}

func (m ruleMapper) conjunction(literals []ir.Literal) (mapped []ir.Literal) {
	for _, l := range literals {
		added := m.literal(&l, true)
		mapped = append(append(mapped, l), added...)
	}
	return mapped
}

// literal changes l in place, and returns what has to stand beside it.
func (m ruleMapper) literal(l *ir.Literal, inConjunction bool) (added []ir.Literal) {
	switch {
	case l.Kind == ir.AggregateLiteral:
		aggregate := *l.Aggregate
		aggregate.Elements, l.Aggregate = slices.Clone(aggregate.Elements), &aggregate
		for i := range aggregate.Elements {
			e := &aggregate.Elements[i]
			if e.Condition = m.conjunction(e.Condition); e.Then != nil {
				then := *e.Then
				m.literal(&then, false)
				e.Then = &then
			}
		}
	case l.Kind != ir.AtomLiteral:
	case m.rename != nil:
		l.Pred = m.rename(l.Pred)
	default:
		return m.fence(l, inConjunction)
	}
	return nil
}
