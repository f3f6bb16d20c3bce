package transform

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
)

// A choice of one atom from a product is a choice from each factor:
//
//	1 { at(L,R,P) : room(R), period(P) } 1 :- lesson(L).     :- at(K,_,P), at(L,_,P), clash(K,L).
//
// becomes
//
//	1 { r(L,R) : room(R) } 1 :- lesson(L).     1 { p(L,P) : period(P) } 1 :- lesson(L).
//	at(L,R,P) :- r(L,R), p(L,P).               :- p(K,P), p(L,P), clash(K,L).
//
// A key has one atom in each factor or in none, so the answer sets stay one to one, and at is derived and need not be grounded.

func (w *Workbench) factorChoices([]*ir.Rule) Replacements {
	replaced, current := Replacements{}, map[*ir.Rule]*ir.Rule{}
	var products []*product
	for _, c := range w.graph.Components {
		if len(c.Rules) != 1 || c.Rules[0].Kind != ir.Choice || c.Recursive || hinted(c) {
			continue
		}
		if p := w.productOf(c.Rules[0]); p != nil && !slices.ContainsFunc(products, func(other *product) bool { return other.bound == p.bound }) {
			products = append(products, p)
			replaced[p.choice], replaced[p.bound] = p.choices(), p.bounds()
		}
	}
	for _, p := range products {
		for _, reader := range w.Uses(p.pred).Readers {
			if replaced[reader] == nil {
				current[reader] = p.substitute(cmp.Or(current[reader], reader))
			}
		}
	}
	for reader, changed := range current {
		replaced[reader] = []*ir.Rule{changed}
	}
	return replaced
}

// A product is a choice, the constraint that leaves each key at most one of its atoms, and its factors.
type product struct {
	pred          ir.Pred
	choice, bound *ir.Rule
	head          []ir.Var
	count         int     // where the aggregate is in the bound
	counted       ir.Atom // the atom in that
	key           []int
	common        []ir.Literal // of the choice, and in no factor
	factors       []factor
}

// A factor is some columns, and the literals that give their values for a key.
type factor struct {
	columns        []int
	literals       []ir.Literal
	chosen, exists ir.Pred
}

// productOf returns nil for a choice that is no product, or is small enough as it is.
func (w *Workbench) productOf(choice *ir.Rule) *product {
	p := &product{pred: choice.Head[0].Pred, choice: choice, head: distinctVars(choice.Head[0].Atom)}
	if table := w.db.Tables[p.pred]; len(p.head) < 2 || table.Given > 0 || table.Projected || w.Uses(p.pred).Potential ||
		slices.ContainsFunc(choice.Body, func(l ir.Literal) bool { return l.Kind == ir.AggregateLiteral }) {
		return nil
	}
	for _, reader := range w.Uses(p.pred).Readers {
		globals, ok := p.boundBy(reader)
		if !ok || len(p.head)-len(p.key) < 2 {
			continue
		}
		closed := slices.DeleteFunc(slices.Clone(choice.Body), func(l ir.Literal) bool { return l.Kind == ir.AtomLiteral && !w.evaluateEarly(l.Pred) })
		if outer := w.determined(p.keyVars(), closed); subset(globals, outer) && p.divide(outer) && w.gains(p, closed) {
			for i := range p.factors {
				f := &p.factors[i]
				f.chosen, f.exists = w.db.AddHelper(len(p.key)+len(f.columns)), w.db.AddHelper(len(intersect(p.keyVars(), ir.BodyVars(p.bodyOf(*f)))))
			}
			return p
		}
	}
	return nil
}

func (p *product) keyVars() []ir.Var {
	return ir.AppendVars(nil, pickTerms(p.choice.Head[0].Args, p.key)...)
}

func (p *product) bodyOf(f factor) []ir.Literal { return slices.Concat(p.common, f.literals) }

// boundBy takes a rule for the bound, and reports whether it forbids any two atoms with one key.
// For that, its other literals must follow from the choice. It returns the choice's names for the globals of the count.
func (p *product) boundBy(rule *ir.Rule) (globals []ir.Var, ok bool) {
	isAtom := func(l ir.Literal) bool { return l.Binds() && l.Pred == p.pred }
	p.bound, p.count = rule, slices.IndexFunc(rule.Body, func(l ir.Literal) bool { return l.Kind == ir.AggregateLiteral })
	if rule.Kind != ir.Constraint || p.count < 0 || rule.Origin.Hint != ast.NoHint {
		return nil, false
	}
	a := rule.Body[p.count].Aggregate
	if a.Function != ir.Count || len(a.Elements) != 1 || !slices.ContainsFunc(a.Elements[0].Condition, isAtom) || !p.allowsOneAtMost() {
		return nil, false
	}
	e := a.Elements[0]
	at := slices.IndexFunc(e.Condition, isAtom)
	p.counted = e.Condition[at].Atom
	vars := distinctVars(p.counted)
	if vars == nil || computes(e.Tuple) || !subset(ir.AppendVars(nil, e.Tuple...), vars) || !subset(vars, ir.AppendVars(slices.Clip(a.Globals), e.Tuple...)) {
		return nil, false
	}
	p.key = columnsWhere(p.counted.Args, func(_ int, arg ir.Term) bool { return slices.Contains(a.Globals, arg.Var) })
	names, ok := p.naming(p.counted).into(slices.Concat(exceptAt(rule.Body, p.count), exceptAt(e.Condition, at)), p.choice.Body)
	for _, v := range a.Globals {
		globals = append(globals, names[v])
	}
	return globals, ok
}

func (p *product) forbids(count int) bool {
	l, holds := p.bound.Body[p.count], true
	for _, g := range l.Aggregate.Guards {
		holds = holds && g.Relation.Holds(cmp.Compare(count, int(g.Term.Value)))
	}
	return holds != (l.Sign == ast.Not)
}

func (p *product) allowsOneAtMost() bool {
	// With bounds up to 2, no guard tells 3 from what is above.
	return !slices.ContainsFunc(p.bound.Body[p.count].Aggregate.Guards, func(g ir.Guard) bool { return g.Term.Kind != ir.Const || g.Term.Value > 2 }) &&
		!p.forbids(1) && p.forbids(2) && p.forbids(3)
}

// A naming maps the variables of another rule to those of the choice.
type naming map[ir.Var]ir.Var

func (p *product) naming(atom ir.Atom) naming {
	names := naming{}
	for column, arg := range atom.Args {
		if arg.Kind == ir.Variable {
			names[arg.Var] = p.head[column]
		}
	}
	return names
}

// into returns an extension under which each of some literals is one of body.
func (names naming) into(literals, body []ir.Literal) (naming, bool) {
	for _, l := range literals {
		found := false
		for i := 0; i < len(body) && !found; i++ {
			extended, other := maps.Clone(names), body[i]
			if found = l.Kind == other.Kind && l.Kind != ir.AggregateLiteral && l.Sign == other.Sign && l.Relation == other.Relation &&
				l.Lenient == other.Lenient && l.Pred == other.Pred && slices.EqualFunc(l.Args, other.Args, extended.match); found {
				names = extended
			}
		}
		if !found {
			return nil, false
		}
	}
	return names, true
}

func (names naming) match(a, b ir.Term) bool {
	if a.Kind != ir.Variable || b.Kind != ir.Variable {
		return a.Kind == b.Kind && a.Op == b.Op && a.Value == b.Value && slices.EqualFunc(a.Args, b.Args, names.match)
	}
	if _, ok := names[a.Var]; !ok {
		names[a.Var] = b.Var
	}
	return names[a.Var] == b.Var
}

// determined returns some variables and those to which the closed atoms of a body leave one value for them.
func (w *Workbench) determined(vars []ir.Var, closed []ir.Literal) []ir.Var {
	key := vars
	for _, l := range closed {
		if l.Binds() && w.isKey(l.Pred, columnsWhere(l.Args, func(_ int, arg ir.Term) bool { return subset(ir.AppendVars(nil, arg), key) })) {
			vars = l.AppendVars(slices.Clip(vars))
		}
	}
	return vars
}

// divide sorts the literals of the choice into parts that share only outer variables. It reports whether that gives several safe factors.
func (p *product) divide(outer []ir.Var) bool {
	p.factors, p.common = nil, p.choice.Body
	done := p.keyVars()
	for _, v := range p.head {
		if slices.Contains(done, v) {
			continue
		}
		var f factor
		for vars, size := []ir.Var{v}, -1; size < len(f.literals); {
			size = len(f.literals)
			var rest []ir.Literal
			for _, l := range p.common {
				if inner := slices.DeleteFunc(l.AppendVars(nil), func(v ir.Var) bool { return slices.Contains(outer, v) }); len(intersect(inner, vars)) > 0 {
					f.literals, vars = append(f.literals, l), append(vars, inner...)
				} else {
					rest = append(rest, l)
				}
			}
			p.common = rest
			f.columns = columnsWhere(p.choice.Head[0].Args, func(_ int, arg ir.Term) bool { return slices.Contains(vars, arg.Var) })
		}
		done, p.factors = ir.AppendVars(done, pickTerms(p.choice.Head[0].Args, f.columns)...), append(p.factors, f)
	}
	return len(p.factors) > 1 && !slices.ContainsFunc(p.factors, func(f factor) bool { return len(join.SafeOrder(p.bodyOf(f))) < len(p.bodyOf(f)) })
}

// gains reports whether the product is large, and its factors are much smaller. It goes by the closed literals.
func (w *Workbench) gains(p *product, closed []ir.Literal) bool {
	size := func(columns []int, body []ir.Literal) float64 {
		body = join.SafeOrder(slices.DeleteFunc(slices.Clone(body), func(l ir.Literal) bool {
			return l.Kind == ir.AtomLiteral && !slices.ContainsFunc(closed, func(other ir.Literal) bool { return other.Kind == l.Kind && other.Pred == l.Pred })
		}))
		vars := intersect(ir.AppendVars(p.keyVars(), pickTerms(p.choice.Head[0].Args, columns)...), ir.BodyVars(body))
		estimate, _ := w.machine.Estimate(w.db.Source(), p.choice.Define(p.pred, vars, body))
		return estimate.Instances
	}
	parts, all := 0.0, []int(nil)
	for _, f := range p.factors {
		parts, all = parts+size(f.columns, p.bodyOf(f)), append(all, f.columns...)
	}
	tuned := w.demandTuning
	return size(all, closed) >= math.Max(tuned.LargeProduct, tuned.ProductGain*parts) && !w.machine.MayOverflow(w.db.Source(), p.choice)
}
