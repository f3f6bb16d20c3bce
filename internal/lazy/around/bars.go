package around

import (
	"slices"

	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
)

// barsOf returns the offers that a constraint forbids whatever else is picked, so that moves need not try them:
//
//	:- works(N,D,S), leave(N,D).   =>   barred(N,D,0) :- leave(N,D).
func (p *problem) barsOf(g *guess) (bars []factor) {
	varies := func(l ir.Literal) bool { return l.Reads(p.design.Varies) }
	for _, rule := range p.rules {
		i := slices.IndexFunc(rule.Body, varies)
		if rule.Kind != ir.Constraint || i < 0 || !rule.Body[i].Binds() || slices.ContainsFunc(rule.Body[i+1:], varies) {
			continue
		}
		atom, rest := rule.Body[i].Atom, slices.Delete(slices.Clone(rule.Body), i, i+1)
		number := slices.IndexFunc(g.shapes, func(s *shape) bool { return s.name == shapeOf(atom).name })
		if number < 0 || len(join.SafeOrder(rest)) < len(rest) {
			continue
		}
		args := g.columnsOf(number, atom)
		vars := slices.Sorted(slices.Values(ir.AppendVars(nil, args...)))
		if len(slices.Compact(slices.Clone(vars))) < len(vars) {
			continue
		}
		bar, barring := factor{pred: p.design.Helper(g.width, false)}, restated(rule, ir.Normal, rest)
		if bar.define(barring, args); p.design.Try(barring) {
			bars = append(bars, bar)
		}
	}
	return bars
}
