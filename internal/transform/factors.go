package transform

import (
	"cmp"
	"math"
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/lang/keys"
	"github.com/aspjit/aspjit/join"
	"github.com/aspjit/aspjit/scc"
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
		p := w.productOf(c.Rules[0])
		if p == nil {
			continue
		}
		if p.bound != nil && replaced[p.bound.Constraint] != nil {
			p.bound = nil
		}
		if products, replaced[p.choice] = append(products, p), p.choices(); p.bound != nil {
			replaced[p.bound.Constraint] = p.bounds()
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

// A product is a choice of at most one atom for each key, and its factors.
type product struct {
	terms  *term.Table
	pred   ir.Pred
	choice *ir.Rule
	head   []ir.Var
	key    []int
	// bound, unless it is nil, is the constraint that counts the atoms of a key. It gives way to one for each factor.
	bound   *keys.Dependency
	keyed   ir.Pred      // the keys that have a choice, if there is no bound
	common  []ir.Literal // of the choice, and in no factor
	factors []factor
}

// A factor is some columns, and the literals that give their values for a key.
type factor struct {
	columns        []int
	literals       []ir.Literal
	chosen, exists ir.Pred
}

// productOf returns nil for a choice that is no product, or is small enough as it is.
func (w *Workbench) productOf(choice *ir.Rule) *product {
	p := &product{terms: w.machine.Terms, pred: choice.Head[0].Pred, choice: choice, head: distinctVars(choice.Head[0].Atom)}
	table := w.db.Tables[p.pred]
	if len(p.head) < 2 || table.Given > 0 || table.Projected || w.Uses(p.pred).Potential || ir.HasAggregate(choice.Body) {
		return nil
	}
	for _, d := range w.keys().Dependencies(p.pred) {
		if len(p.head)-len(d.From) < 2 || len(w.keys().Closure(p.pred, d.From)) < len(p.head) || d.Constraint.Origin.Hint != ast.NoHint {
			continue
		}
		if p.key, p.bound = d.From, nil; d.Counted() && distinctVars(d.Atom) != nil && hasSmallGuards(d.Count) {
			p.bound = &d
		}
		closed := slices.DeleteFunc(slices.Clone(choice.Body), func(l ir.Literal) bool {
			return l.Kind == ir.AtomLiteral && !w.evaluateEarly(l.Pred, func(*scc.Component) bool { return true })
		})
		if p.divide(w.keys().Determined(closed, p.keyVars())) && w.gains(p, closed) {
			for i := range p.factors {
				f := &p.factors[i]
				f.chosen = w.db.AddHelper(len(p.key) + len(f.columns))
				f.exists = w.db.AddHelper(len(intersect(p.keyVars(), ir.BodyVars(p.bodyOf(*f)))))
			}
			p.keyed = w.db.AddHelper(len(p.key))
			return p
		}
	}
	return nil
}

func (p *product) keyVars() []ir.Var {
	return ir.AppendVars(nil, pickTerms(p.choice.Head[0].Args, p.key)...)
}

func (p *product) bodyOf(f factor) []ir.Literal { return slices.Concat(p.common, f.literals) }

func hasSmallGuards(count *ir.Aggregate) bool {
	return !slices.ContainsFunc(count.Guards, func(g ir.Guard) bool { return g.Term.Kind != ir.Const || !g.Term.Value.Small() })
}

// needsOne reports whether the bound forbids a key to have no atom.
func (p *product) needsOne() bool {
	if p.bound == nil {
		return false
	}
	holds := !slices.ContainsFunc(p.bound.Count.Guards, func(g ir.Guard) bool { return !g.Relation.Holds(cmp.Compare(0, g.Term.Value)) })
	return holds != (p.bound.Constraint.Body[p.bound.At].Sign == ast.Not)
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
				if inner := without(l.AppendVars(nil), outer); len(intersect(inner, vars)) > 0 {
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
	return len(p.factors) > 1 && !slices.ContainsFunc(p.factors, func(f factor) bool {
		return len(join.SafeOrder(p.bodyOf(f))) < len(p.bodyOf(f)) || !subset(p.keyVars(), ir.BodyVars(p.bodyOf(f)))
	})
}

// gains reports whether the product is large, and its factors are much smaller. It goes by the closed literals.
func (w *Workbench) gains(p *product, closed []ir.Literal) bool {
	size := func(columns []int, body []ir.Literal) float64 {
		body = join.SafeOrder(slices.DeleteFunc(slices.Clone(body), func(l ir.Literal) bool {
			alike := func(other ir.Literal) bool { return other.Kind == l.Kind && other.Pred == l.Pred }
			return l.Kind == ir.AtomLiteral && !slices.ContainsFunc(closed, alike)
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
