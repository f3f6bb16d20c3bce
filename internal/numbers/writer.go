package numbers

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// A writer rewrites one rule.
type writer struct {
	*reading
	layout *layout
	draft  *ir.Rule // holds the variables, which grow
	rules  []*ir.Rule
	totals map[*ir.Literal]ir.Term
}

func (l *layout) rewrite(rule *ir.Rule) []*ir.Rule {
	w := &writer{reading: l.read(rule), layout: l, draft: rule.WithBody(nil), totals: map[*ir.Literal]ir.Term{}}
	body := w.body()
	var p *predicate
	if len(rule.Head) > 0 {
		p = l.valued[rule.Head[0].Pred]
	}
	switch {
	case p != nil && p.guessed:
		w.choose(p, body)
	case p != nil:
		w.compute(p, body)
	case rule.Kind == ir.Normal && l.db.Tables[rule.Head[0].Pred].Role == ir.Numbers:
		w.emit(atom(rule.Head[0].Pred, w.quoteAll(rule.Head[0].Args)...), body)
	case rule.Kind == ir.Normal && w.unknown(rule.Head[0].Args...):
		head := rule.Head[0].Atom
		if _, ok := l.costs[head.Pred]; !ok {
			l.costs[head.Pred] = l.add(len(head.Args), ir.Numbers)
		}
		w.emit(atom(head.Pred, w.quoteAll(head.Args)...), append(body, w.defined(head.Args...)...))
	default:
		w.rules = append(w.rules, w.draft.WithBody(body))
	}
	return w.rules
}

func (w *writer) emit(head ir.Atom, body []ir.Literal) *ir.Rule {
	w.rules = append(w.rules, derive(w.draft, head, body...))
	return w.rules[len(w.rules)-1]
}

// compute writes a rule for a derived predicate. The variable of a key equals the sum of each way that holds.
func (w *writer) compute(p *predicate, body []ir.Literal) {
	args := w.rule.Head[0].Args
	way := p.key(args)
	for _, column := range p.columns {
		way = append(way, w.quote(args[column]))
	}
	if !p.listed {
		way = append(way, w.guards(body, way[len(way)-len(p.columns):]))
	}
	body = append(body, w.defined(args...)...)
	w.emit(atom(p.ways, way...), body)
	if p.direction != 0 {
		w.doubt(p, body)
	}
}

// guards returns the conjunction of the tests of a body that are about no unknowns but those of some quoted values.
func (w *writer) guards(body []ir.Literal, values []ir.Term) ir.Term {
	l, own := w.layout, w.layout.unknownsIn(nil, values...)
	isForeign := func(t ir.Term) bool { return !slices.ContainsFunc(own, t.Same) }
	var formulas []ir.Term
	for _, test := range body {
		if l.isTest(test) && test.Sign == ast.NotNot && own != nil && !slices.ContainsFunc(l.unknownsIn(nil, test.Args...), isForeign) {
			formulas = append(formulas, test.Args[0])
		}
	}
	if formulas == nil {
		return ir.ConstTerm(l.all)
	}
	return quoted(l.all, nil, formulas...)
}

// unknownsIn appends the quoted variables and totals in terms.
func (l *layout) unknownsIn(found []ir.Term, terms ...ir.Term) []ir.Term {
	for _, t := range terms {
		if t.Kind == ir.Function && (t.Value == l.variable || t.Value == l.total) {
			found = append(found, t)
		} else {
			found = l.unknownsIn(found, t.Args...)
		}
	}
	return found
}

// choose writes a rule for a guessed predicate. The key may have a value if the
// body holds for the key's own variable. A normal rule is a choice that has to be taken.
func (w *writer) choose(p *predicate, body []ir.Literal) {
	l, head := w.layout, w.rule.Head[0].Atom
	body = append(body, w.defined(head.Args...)...)
	way, allowed := p.key(head.Args), slices.Clip(body)
	for _, column := range p.columns {
		arg := head.Args[column]
		if !w.isGuess(arg, column) {
			equal := l.test(l.comparison(l.variableOf(head, column), term.Equal, w.quote(arg)), true)
			way, allowed = append(way, w.quote(arg)), append(allowed, equal)
		} else if domain := w.domainOf(arg); domain.Kind == ir.Range {
			way = append(way, quoted(l.interval, nil, w.quoteAll(domain.Args[1:])...))
		} else {
			way = append(way, w.set(domain))
		}
	}
	w.emit(atom(p.ways, way...), slices.DeleteFunc(slices.Clone(body), l.isTest))
	w.emit(atom(p.has, p.key(head.Args)...), allowed).Kind = ir.Choice
	if w.rule.Kind == ir.Normal {
		w.rules = append(w.rules, forbid(w.draft, append(slices.Clip(body), l.test(w.holds(head), false))...))
	}
}

// quote returns a term that describes t, for the engine to work out. What has no unknown is evaluated as ever.
func (w *writer) quote(t ir.Term) ir.Term {
	switch s := w.sources[t.Var]; {
	case !w.unknown(t):
		return t
	case t.Kind == ir.Function:
		return quoted(t.Value, nil, w.quoteAll(t.Args)...)
	case t.Kind != ir.Variable:
		return quoted(w.layout.operation, []int{int(t.Op)}, w.quoteAll(t.Args)...)
	case s.literal == nil:
		return w.layout.variableOf(w.rule.Head[0].Atom, s.at)
	case s.literal.Kind == ir.AtomLiteral && w.listed[s.literal.Pred]:
		return t
	case s.literal.Kind == ir.AtomLiteral:
		return w.layout.variableOf(s.literal.Atom, s.at)
	case s.literal.Kind == ir.Comparison:
		return w.quote(s.literal.Args[1-s.at])
	default:
		return w.total(s.literal)
	}
}

func (w *writer) quoteAll(terms []ir.Term) []ir.Term {
	all := make([]ir.Term, len(terms))
	for i, t := range terms {
		all[i] = w.quote(t)
	}
	return all
}

// defined returns the tests that drop an instance in which an operation on unknowns has no result.
func (w *writer) defined(terms ...ir.Term) (tests []ir.Literal) {
	for _, t := range terms {
		if t.Kind != ir.Variable && w.unknown(t) {
			tests = append(tests, w.layout.test(w.layout.comparison(w.quote(t), term.Equal, w.quote(t)), true))
		}
	}
	return tests
}

// holds returns the formula for a valued atom.
func (w *writer) holds(valued ir.Atom) ir.Term {
	l, p := w.layout, w.layout.valued[valued.Pred]
	if p.listed {
		args := p.key(valued.Args)
		for _, column := range p.columns {
			args = append(args, w.quote(valued.Args[column]))
		}
		return quoted(l.among, []int{int(p.pred)}, args...)
	}
	parts := []ir.Term{quoted(l.present, []int{int(p.pred)}, p.key(valued.Args)...)}
	for _, column := range p.columns {
		parts = append(parts, l.comparison(l.variableOf(valued, column), term.Equal, w.quote(valued.Args[column])))
	}
	return quoted(l.all, nil, parts...)
}

// set returns the quoted set that a closed atom asks its unknown to be in.
func (w *writer) set(closed *ir.Literal) ir.Term {
	at := w.memberColumn(closed)
	w.layout.meanings[closed.Pred], w.layout.home[closed.Pred] = true, w.graph.Of(closed.Pred)
	return quoted(w.layout.column, []int{int(closed.Pred), at}, slices.Concat(closed.Args[:at], closed.Args[at+1:])...)
}

// literals rewrites a body or a condition, but for what body has to do afterwards.
func (w *writer) literals(literals []ir.Literal) (result []ir.Literal) {
	for i := range literals {
		result = append(result, w.literal(&literals[i])...)
	}
	return result
}

func (w *writer) literal(literal *ir.Literal) []ir.Literal {
	l, args := w.layout, literal.Args
	switch {
	case literal.Kind == ir.AggregateLiteral:
		return w.aggregate(literal)
	case literal.Kind == ir.Comparison && literal.Lenient && w.unknown(args...):
		test := l.test(l.comparison(w.quote(args[0]), literal.Relation.Negate(), w.quote(args[1])), false)
		test.Lenient = true
		return []ir.Literal{test}
	case literal.Lenient || literal.Sign == ast.NotNot:
	case literal.Kind == ir.AtomLiteral && l.valued[literal.Pred] != nil:
		return w.valuedAtom(literal)
	case !w.unknown(args...):
	case literal.Kind == ir.Comparison:
		return []ir.Literal{l.test(l.comparison(w.quote(args[0]), literal.Relation, w.quote(args[1])), true)}
	case literal.Kind == ir.Range:
		// Adding 0 is undefined for all but numbers, as a range is.
		number := func(t ir.Term) ir.Term { return quoted(l.operation, []int{int(term.Add), 0}, w.quote(t)) }
		return []ir.Literal{
			l.test(l.comparison(w.quote(args[0]), term.GreaterEqual, number(args[1])), true),
			l.test(l.comparison(w.quote(args[0]), term.LessEqual, number(args[2])), true),
		}
	default:
		return w.membership(literal)
	}
	return []ir.Literal{*literal}
}

func (w *writer) valuedAtom(literal *ir.Literal) []ir.Literal {
	l, p := w.layout, w.layout.valued[literal.Pred]
	if literal.Sign == ast.Not {
		return append(w.defined(literal.Args...), l.test(w.holds(literal.Atom), false))
	}
	if p.listed {
		return w.listedAtom(literal)
	}
	var result []ir.Literal
	for _, column := range p.columns {
		switch arg := literal.Args[column]; {
		case w.needsSingle(arg):
			result = append(result, l.singleValue(literal.Atom, column))
		case arg.Kind == ir.Const || w.sources[arg.Var] != source{literal, column}:
			result = append(result, l.test(l.comparison(l.variableOf(literal.Atom, column), term.Equal, w.quote(arg)), true))
		}
	}
	if !slices.ContainsFunc(result, func(part ir.Literal) bool { return part.Binds() }) {
		result = append(result, ir.Literal{Atom: atom(p.has, p.key(literal.Args)...), Text: literal.Text, Pos: literal.Pos})
	}
	return result
}

// membership rewrites a closed atom with an unknown. A positive one still binds its other variables.
func (w *writer) membership(closed *ir.Literal) []ir.Literal {
	w.layout.tuning.Membership.Taken()
	at := w.memberColumn(closed)
	member := quoted(w.layout.member, nil, w.quote(closed.Args[at]), w.set(closed))
	result := append(w.defined(closed.Args[at]), w.layout.test(member, closed.Binds()))
	if closed.Binds() && len(closed.AppendVars(nil)) > 1 {
		projected := *closed
		projected.Args = slices.Clone(closed.Args)
		projected.Args[at] = ir.VarTerm(w.draft.NewVar())
		result = append(result, projected)
	}
	return result
}
