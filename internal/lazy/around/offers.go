package around

import (
	"math/rand/v2"
	"slices"

	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/lazy/upkeep"
	"github.com/aspjit/aspjit/join"
)

// offers are the atoms that a guess may pick. Where it can be done they are kept as the join of two
// smaller relations, so that a wide range of values takes no room, and no work when its key comes or goes:
//
//	{ out(G,T,P) } :- on(G,T), most(G,M), P = 0..M.   =>   keys(G,T) :- on(G,T).   values(G,P) :- most(G,M), P = 0..M.
type offers struct {
	factors []factor
	bars    []factor // no offer that agrees with one of their rows is worth picking
}

// A factor has some columns of the offers, and zeros in the others.
type factor struct {
	table
	pred    ir.Pred
	columns columns
	varies  bool
}

// defineFactors takes a rule for each choice rule, with the columns as the arguments of its head.
func defineFactors(design *upkeep.Design, rules []*ir.Rule) (factors []factor) {
	parts := [][]*ir.Rule{rules}
	if len(rules) == 1 {
		if keys, values := factored(rules[0], design.Varies); keys != nil {
			parts = [][]*ir.Rule{{keys}, {values}}
		}
	}
	for _, part := range parts {
		f := factor{varies: slices.ContainsFunc(part, func(r *ir.Rule) bool { return r.Reads(design.Varies) })}
		f.pred = design.Helper(len(part[0].Head[0].Args), f.varies)
		for _, rule := range part {
			f.define(rule, rule.Head[0].Args)
		}
		design.Add(part...)
		factors = append(factors, f)
	}
	return factors
}

// define gives a rule the head of the factor, with those columns that its body binds.
func (f *factor) define(rule *ir.Rule, columns []ir.Term) {
	bound, args := ir.BodyVars(rule.Body), slices.Clone(columns)
	for column, arg := range args {
		if arg.Kind == ir.Variable && !slices.Contains(bound, arg.Var) {
			args[column] = ir.ConstTerm(0)
		} else {
			f.columns |= 1 << column
		}
	}
	rule.Head = []ir.HeadAtom{{Atom: ir.Atom{Pred: f.pred, Args: args}}}
}

// admits reports whether some row agrees with an atom.
func (f *factor) admits(a *atom) bool {
	var own atom
	for column := range f.width {
		if f.columns.has(column) {
			own[column] = a[column]
		}
	}
	return f.has(&own)
}

// factored splits off the fixed literals that give some column its values. They share only columns with the rest.
func factored(rule *ir.Rule, varies func(ir.Pred) bool) (keys, values *ir.Rule) {
	head := rule.Head[0].Args
	for column := len(head) - 1; column >= 0 && ir.Plain(head); column-- {
		if head[column].Kind != ir.Variable {
			continue
		}
		others := ir.AppendVars(nil, slices.Delete(slices.Clone(head), column, column+1)...)
		part, rest, shared := upkeep.Private(rule.Body, head[column].Var, others, varies)
		inHead := !slices.ContainsFunc(shared, func(v ir.Var) bool { return !slices.Contains(others, v) })
		if part != nil && len(rest) > 0 && inHead && len(join.SafeOrder(rest)) == len(rest) {
			return rule.WithBody(rest), rule.WithBody(part)
		}
	}
	return nil, nil
}

// has reports whether an atom is on offer. If the picks are about to change, it asks only what cannot change with them.
func (o *offers) has(a *atom, changing bool) bool {
	for i := range o.factors {
		if f := &o.factors[i]; !(changing && f.varies) && !f.admits(a) {
			return false
		}
	}
	return !o.barred(a)
}

func (o *offers) barred(a *atom) bool {
	for i := range o.bars {
		if o.bars[i].admits(a) {
			return true
		}
	}
	return false
}

// draw returns an offer that agrees with an atom in some columns. It may miss one.
func (o *offers) draw(random *rand.Rand, a atom, set columns) (atom, bool) {
	const tries = 16
	for range tries {
		if b, found := o.choose(a, set, random.IntN); !found || !o.barred(&b) {
			return b, found
		}
	}
	return a, false
}

// choose is like draw, but ignores the bars and has the caller's way to take one of so many rows.
func (o *offers) choose(a atom, set columns, one func(count int) int) (atom, bool) {
	for i := range o.factors {
		f := &o.factors[i]
		rows := f.like(&a, set&f.columns)
		if len(rows) == 0 {
			return a, false
		}
		for column, v := range f.row(rows[one(len(rows))]) {
			if f.columns.has(column) {
				a[column] = v
			}
		}
		set |= f.columns
	}
	return a, true
}

// column returns the factor that has a column.
func (o *offers) column(column int) *factor {
	return &o.factors[slices.IndexFunc(o.factors, func(f factor) bool { return f.columns.has(column) })]
}
