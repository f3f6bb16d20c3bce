package verify

import (
	"slices"

	"github.com/aspjit/aspjit/explain"
	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
)

// state gives the shown predicates the atoms of an answer. An atom of a hidden predicate states that one too.
// It returns the flaws that need no rule: facts that are missing, and atoms that nothing could show.
func (m *Model) state(answer []term.Value) (flaws []*explain.Node) {
	shownTerms, showRules := m.separateShownTerms()
	preds := map[facts.Signature]ir.Pred{}
	for pred, p := range m.preds {
		if p.Role == ir.User && !m.mayShow(showRules, ir.Pred(pred)) {
			preds[p.Signature] = ir.Pred(pred)
		}
		if p.Shown {
			m.begin(ir.Pred(pred))
		}
	}
	for i, v := range answer {
		m.machine.Guard.Poll()
		signature, args := m.split(v)
		if pred, known := preds[signature]; known {
			m.begin(pred).Insert(args)
		} else if shownTerms >= 0 {
			m.atoms[shownTerms].Insert(answer[i : i+1])
		} else {
			flaws = append(flaws, &explain.Node{Kind: explain.Unfounded, Text: m.machine.Terms.Format(v)})
		}
	}
	flaws = abridged(flaws, nil)
	for pred := range m.written.Program.Preds {
		if m.stated[pred] {
			flaws = append(flaws, m.compareWithFacts(ir.Pred(pred))...)
		}
	}
	return flaws
}

// begin makes a predicate stated, and returns its atoms.
func (m *Model) begin(pred ir.Pred) *join.Relation {
	if !m.stated[pred] {
		m.stated[pred], m.atoms[pred] = true, join.NewRelation(m.preds[pred].Arity, m.machine.Guard)
	}
	return m.atoms[pred]
}

// split returns the predicate that a term looks like an atom of, and its arguments.
func (m *Model) split(v term.Value) (facts.Signature, []term.Value) {
	terms := m.machine.Terms
	functor, args := terms.Split(v)
	if terms.Kind(functor) != term.Constant {
		return facts.Signature{}, nil
	}
	return facts.Signature{Name: terms.Text(functor), Arity: len(args), Negated: terms.Negated(functor)}, args
}

// separateShownTerms returns the predicate of the shown terms, or -1, and its rules. Where such a term could be taken
// for an atom of a shown predicate, the answer does not state that predicate. So it is hidden, and shown by a rule:
//
//	#show p/1. #show p(X) : q(X).   =>   #show p(X) : p(X). #show p(X) : q(X).
func (m *Model) separateShownTerms() (ir.Pred, []*ir.Rule) {
	shownTerms := m.shownTerms()
	if shownTerms < 0 {
		return shownTerms, nil
	}
	written := m.graph.Definition(shownTerms)
	origin := &ir.Origin{Text: "#show", Implied: true}
	if len(written) > 0 {
		origin = written[0].Origin
	}
	var added []*ir.Rule
	for pred, p := range m.preds {
		if p.Role == ir.User && p.Shown && m.mayShow(written, ir.Pred(pred)) {
			m.preds[pred].Shown = false
			rule, atom := m.anyAtom(ir.Pred(pred), origin)
			added = append(added, withHead(only(rule, atom.Pred, atom.Args), shownTerms, []ir.Term{m.asTerm(atom)}))
		}
	}
	m.graph = m.analyse(slices.Concat(m.graph.Program.Rules, added))
	return shownTerms, written
}

func (m *Model) shownTerms() ir.Pred {
	return ir.Pred(slices.IndexFunc(m.preds, func(p ir.Predicate) bool { return p.Role == ir.ShowTerms && p.Shown }))
}

func (m *Model) asTerm(atom ir.Atom) ir.Term {
	functor := m.machine.Terms.Constant(m.preds[atom.Pred].Name, m.preds[atom.Pred].Negated)
	if len(atom.Args) == 0 {
		return ir.ConstTerm(functor)
	}
	return ir.Term{Kind: ir.Function, Value: functor, Args: atom.Args}
}

// mayShow reports whether a term that is shown by one of rules, or as a fact, may look like an atom of pred.
func (m *Model) mayShow(rules []*ir.Rule, pred ir.Pred) bool {
	_, atom := m.anyAtom(pred, nil)
	return m.mayShowTerm(rules, m.asTerm(atom))
}

func (m *Model) mayShowTerm(rules []*ir.Rule, t ir.Term) bool {
	fits := func(v term.Value) bool { return ir.MayEqual(m.machine.Terms, ir.ConstTerm(v), t) }
	if pred := m.shownTerms(); pred >= 0 && m.preds[pred].Facts != nil && slices.ContainsFunc(m.preds[pred].Facts.Values, fits) {
		return true
	}
	return slices.ContainsFunc(rules, func(r *ir.Rule) bool { return ir.MayEqual(m.machine.Terms, r.Head[0].Args[0], t) })
}

// revealing returns the term that is shown exactly if an atom is true, where there is one:
//
//	#show size(S,N) : val(size(S),N).   gives size(X,3) for val(size(X),3)
func (m *Model) revealing(atom ir.Atom) (ir.Term, bool) {
	pred := m.shownTerms()
	if pred < 0 || !m.stated[pred] {
		return ir.Term{}, false
	}
	rules := m.graph.Definition(pred)
	for i, rule := range rules {
		if len(rule.Body) != 1 || !rule.Body[0].Binds() || rule.Body[0].Pred != atom.Pred {
			continue
		}
		shown, values := rule.Head[0].Args[0], map[ir.Var]ir.Term{}
		vars := ir.AppendVars(nil, shown)
		loses := slices.ContainsFunc(ir.BodyVars(rule.Body), func(v ir.Var) bool { return !slices.Contains(vars, v) })
		others := slices.Concat(rules[:i], rules[i+1:])
		if !loses && isPattern(shown) && m.match(rule.Body[0].Args, atom.Args, values) && !m.mayShowTerm(others, shown) {
			return m.substitute(shown, values), true
		}
	}
	return ir.Term{}, false
}

// match reports whether all instances of terms fit patterns, and records what the variables of those stand for.
func (m *Model) match(patterns, terms []ir.Term, values map[ir.Var]ir.Term) bool {
	return slices.EqualFunc(patterns, terms, func(pattern, t ir.Term) bool {
		switch pattern.Kind {
		case ir.Variable:
			earlier, repeated := values[pattern.Var]
			values[pattern.Var] = t
			return !repeated || earlier.Same(t)
		case ir.Function:
			return t.Kind == ir.Function && t.Value == pattern.Value && m.match(pattern.Args, t.Args, values)
		}
		return pattern.Same(t)
	})
}

// substitute replaces the variables of a pattern.
func (m *Model) substitute(t ir.Term, values map[ir.Var]ir.Term) ir.Term {
	if t.Kind == ir.Variable {
		return values[t.Var]
	}
	t.Args = slices.Clone(t.Args)
	var constants []term.Value
	for i, arg := range t.Args {
		if t.Args[i] = m.substitute(arg, values); t.Args[i].Kind == ir.Const {
			constants = append(constants, t.Args[i].Value)
		}
	}
	if t.Kind == ir.Function && len(constants) == len(t.Args) {
		return ir.ConstTerm(m.machine.Terms.Function(t.Value, constants))
	}
	return t
}

// compareWithFacts returns the facts that a stated predicate lacks, and then adds them, so that nothing else is blamed
// for their absence. If the predicate has no rules, it also returns the atoms that are no facts.
func (m *Model) compareWithFacts(pred ir.Pred) []*explain.Node {
	given, stated := m.facts(pred), m.atoms[pred]
	missing := m.flawsAbout(explain.Missing, pred, m.Difference(given, stated))
	stated.InsertAll(given.Values(), given.Len())
	if m.graph.Of(pred) != nil {
		return missing
	}
	return append(missing, m.flawsAbout(explain.Unfounded, pred, m.Difference(stated, given))...)
}

func (m *Model) flawsAbout(kind explain.Kind, pred ir.Pred, tuples [][]term.Value) (flaws []*explain.Node) {
	for _, tuple := range tuples {
		flaws = append(flaws, &explain.Node{Kind: kind, Text: m.Text(pred, tuple)})
	}
	return abridged(flaws, nil)
}

// Difference returns the rows of a that b lacks. It stops once they are too many to name.
func (m *Model) Difference(a, b *join.Relation) [][]term.Value {
	rest := join.NewRelation(a.Arity(), m.machine.Guard)
	for row := 0; row < a.Len() && rest.Len() <= mostFlaws; row++ {
		if m.machine.Guard.Poll(); !b.Contains(a.Row(row)) {
			rest.Append(a.Row(row))
		}
	}
	return m.sortedRows(rest)
}
