package keys

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/lang/unfold"
)

// Two true atoms with one key have a rule each, whose body holds. If it is the same rule, the key has to determine the value in
// that body. Otherwise the two bodies have to contradict each other. The atoms of the bodies have shorter derivations, so the
// claim may be used for them. In
//
//	level(5,0).     level(L+1,T) :- level(L,T-1), fill(T).     level(L,T) :- level(L,T-1), time(T), not fill(T).
//
// T determines L: the rules disagree about fill(T), and neither holds for T = 0 if fill needs time and there is no time(0).

// mostRules bounds the rules of a predicate, since each pair is tried.
const mostRules = 16

func (a *Analysis) holdsForRules(atoms Atoms, c claim) bool {
	rules, known := a.supports(c.pred)
	if !known || len(rules) > mostRules {
		return false
	}
	for i, rule := range rules {
		args := rule.Head[0].Args
		if !subset(ir.AppendVars(nil, args[c.to]), a.Determined(rule.Body, AppendTold(nil, pick(args, c.from)...))) ||
			atoms.Count > 0 && !a.agree(rule, likeFacts(c.pred, atoms), c) ||
			slices.ContainsFunc(rules[:i], func(other *ir.Rule) bool { return !a.agree(rule, other, c) }) {
			return false
		}
	}
	return true
}

// supports returns rules with one head, of which one has a true body for each true atom of a predicate that is no fact.
// It reports whether there are such rules, which an external atom does not need.
func (a *Analysis) supports(pred ir.Pred) (rules []*ir.Rule, known bool) {
	c := a.graph.Of(pred)
	for i := 0; c != nil && i < len(c.Rules); i++ {
		for _, h := range c.Rules[i].Head {
			if h.Pred != pred {
				continue
			}
			if c.Rules[i].Kind == ir.External {
				return nil, false
			}
			rule := c.Rules[i].WithBody(slices.Concat(c.Rules[i].Body, h.Condition))
			rule.Head = []ir.HeadAtom{{Atom: h.Atom}}
			rules = append(rules, rule)
		}
	}
	return rules, true
}

// likeFacts returns a rule without a body that has all facts of a predicate among its heads, and the constants that they share.
func likeFacts(pred ir.Pred, atoms Atoms) *ir.Rule {
	rule := &ir.Rule{Head: []ir.HeadAtom{{Atom: ir.Atom{Pred: pred}}}}
	for column, first := range atoms.Rows.Row(0) {
		arg := ir.ConstTerm(first)
		for row := 1; row < atoms.Count && arg.Kind == ir.Const; row++ {
			if atoms.Rows.Row(row)[column] != first {
				arg = ir.VarTerm(rule.NewVar())
			}
		}
		rule.Head[0].Args = append(rule.Head[0].Args, arg)
	}
	return rule
}

// agree reports whether two rules can give one key only the same value.
func (a *Analysis) agree(one, other *ir.Rule, c claim) bool {
	both := one.WithBody(one.Body)
	other = unfold.Apart(a.terms, both, other).Rule(other)
	both.Body, both.Head = append(both.Body, other.Body...), slices.Concat(one.Head, other.Head)
	for _, column := range c.from {
		both.Body = append(both.Body, ir.Compare(both.Head[0].Args[column], term.Equal, both.Head[1].Args[column]))
	}
	a.addSupports(both)
	for a.spend() {
		if both = unfold.Simplify(a.terms, both); both == nil || a.contradictory(both.Body) {
			return true
		}
		if both.Head[0].Args[c.to].Same(both.Head[1].Args[c.to]) {
			return true
		}
		equation, found := a.consequence(both.Body)
		if !found {
			break
		}
		both = both.WithBody(append(slices.Clip(both.Body), equation))
	}
	return false
}

// addSupports adds to a body those of the rules that are the only source of its atoms.
func (a *Analysis) addSupports(draft *ir.Rule) {
	for _, l := range draft.Body {
		if !l.Binds() {
			continue
		}
		atoms := a.atoms(l.Pred)
		if rules, _ := a.supports(l.Pred); len(rules) == 1 && atoms.Count == 0 && !atoms.Unknown && !ir.HasAggregate(rules[0].Body) {
			body, _ := unfold.Body(a.terms, draft, l.Atom, rules[0])
			draft.Body = append(draft.Body, body...)
		}
	}
}

// consequence returns an equation between patterns that follows from a body, and is not in it.
func (a *Analysis) consequence(body []ir.Literal) (equation ir.Literal, found bool) {
	offer := func(left, right ir.Term) {
		l := ir.Compare(left, term.Equal, right)
		if !found && !left.Same(right) && unfold.Pattern(left, right) && !slices.ContainsFunc(body, func(old ir.Literal) bool {
			return isEquation(old) && slices.EqualFunc(old.Args, l.Args, ir.Term.Same)
		}) {
			equation, found = l, true
		}
	}
	for i, l := range body {
		if isEquation(l) {
			solve(l.Args[0], l.Args[1], offer)
		}
		for _, other := range body[:i] {
			if found {
				return equation, true
			}
			if isEquation(l) && isEquation(other) {
				chain(l.Args, other.Args, offer)
			} else if l.Binds() && other.Binds() && l.Pred == other.Pred {
				a.equateDetermined(l.Atom, other.Atom, offer)
			}
		}
	}
	return equation, found
}

func (a *Analysis) equateDetermined(one, other ir.Atom, offer func(left, right ir.Term)) {
	var from []int
	for column, arg := range one.Args {
		if arg.Same(other.Args[column]) {
			from = append(from, column)
		}
	}
	for column, arg := range one.Args {
		if !slices.Contains(from, column) && a.Determines(one.Pred, from, column) {
			offer(arg, other.Args[column])
		}
	}
}

// chain solves what follows from two equations with a common side.
func chain(one, other []ir.Term, offer func(left, right ir.Term)) {
	for i := range one {
		for k := range other {
			if one[i].Same(other[k]) {
				solve(one[1-i], other[1-k], offer)
			}
		}
	}
}

// solve offers an equation, or what is left of it when the same is taken from both sides.
func solve(left, right ir.Term, offer func(left, right ir.Term)) {
	small := func(t ir.Term) bool { return t.Kind == ir.Const && t.Value.Small() }
	if !isSum(left) {
		left, right = right, left
	}
	switch {
	case !isSum(left):
		offer(left, right)
	case isSum(right) && left.Op == right.Op && left.Args[1].Same(right.Args[1]):
		solve(left.Args[0], right.Args[0], offer)
	case small(left.Args[1]) && (small(right) || small(left.Args[0])):
		step := int64(left.Args[1].Value)
		if left.Op == term.Subtract {
			step = -step
		}
		unknown, value := left.Args[0], int64(right.Value)-step
		if small(unknown) {
			unknown, value = right, int64(unknown.Value)+step
		}
		if term.FitsSmall(value) {
			offer(unknown, ir.ConstTerm(term.Value(value)))
		}
	}
}

// contradictory reports whether some literal of a body is false by the facts, or by the others.
func (a *Analysis) contradictory(body []ir.Literal) bool {
	return slices.ContainsFunc(body, func(l ir.Literal) bool {
		switch {
		case l.Binds():
			return a.absent(l.Atom)
		case l.Lenient:
			return false
		case l.Kind == ir.AtomLiteral && l.Sign == ast.Not:
			return a.implied(l.Atom, body)
		case l.Kind == ir.Range:
			return outside(l, body)
		}
		return l.Kind == ir.Comparison && slices.ContainsFunc(body, func(other ir.Literal) bool { return excludes(l, other) })
	})
}

func (a *Analysis) absent(atom ir.Atom) bool {
	var row []term.Value
	for _, arg := range atom.Args {
		if row = append(row, arg.Value); arg.Kind != ir.Const {
			return false
		}
	}
	atoms := a.atoms(atom.Pred)
	return atoms.Complete && !atoms.Rows.Contains(row)
}

// implied reports whether an atom is in a body, or one rule derives it from that.
func (a *Analysis) implied(atom ir.Atom, body []ir.Literal) bool {
	if slices.ContainsFunc(body, func(l ir.Literal) bool {
		return l.Binds() && l.Pred == atom.Pred && slices.EqualFunc(l.Args, atom.Args, ir.Term.Same)
	}) {
		return true
	}
	return slices.ContainsFunc(a.graph.Definition(atom.Pred), func(rule *ir.Rule) bool {
		s, ok := a.substitution().Match(rule.Head[0].Args, atom.Args)
		if ok = ok && rule.Kind == ir.Normal; ok {
			_, ok = s.Into(rule.Body, body)
		}
		return ok
	})
}

// outside reports whether a body gives the variable of a range a number beyond one of its ends.
func outside(span ir.Literal, body []ir.Literal) bool {
	small := func(t ir.Term) bool { return t.Kind == ir.Const && t.Value.Small() }
	return slices.ContainsFunc(body, func(l ir.Literal) bool {
		side := slices.IndexFunc(l.Args, span.Args[0].Same)
		if !isEquation(l) || side < 0 || !small(l.Args[1-side]) {
			return false
		}
		value := l.Args[1-side].Value
		return small(span.Args[1]) && value < span.Args[1].Value || small(span.Args[2]) && value > span.Args[2].Value
	})
}

// excludes reports whether two comparisons of the same terms cannot both hold.
func excludes(l, other ir.Literal) bool {
	if other.Kind != ir.Comparison || other.Lenient {
		return false
	}
	return l.Args[0].Same(other.Args[0]) && l.Args[1].Same(other.Args[1]) && l.Relation&other.Relation == 0 ||
		l.Args[0].Same(other.Args[1]) && l.Args[1].Same(other.Args[0]) && l.Relation&other.Relation.Flip() == 0
}
