package transform

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// An inequality pairs each value on one side with many on the other. A ladder has one rung
// for each value instead, which holds if the one side reaches it:
//
//	:- p(K,A), A > B, q(K,B).
//
// becomes
//
//	h(K,V) :- p(K,A), next(K,A,V).     h(K,V) :- h(K,W), next(K,W,V).     :- h(K,B), q(K,B).
//
// where next is a closed predicate that steps down through all that A and B can be. So h(K,B) holds just if some A is above B.

// ladder eliminates a variable whose one tie to the rest is an inequality. It has to know all rungs in advance.
func (w *Workbench) ladder(rule *ir.Rule) []*ir.Rule {
	if w.shrinking.partial || !Decomposable(rule) {
		return nil
	}
	var steps [][]*ir.Rule
	free := eliminable(rule)
	for i, l := range rule.Body {
		if l.Kind != ir.Comparison || l.Relation == term.Equal || l.Relation == term.NotEqual {
			continue
		}
		others := slices.Concat(rule.Body[:i], rule.Body[i+1:])
		left := ladder{mine: l.Args[0], theirs: l.Args[1], order: l.Relation}
		right := ladder{mine: l.Args[1], theirs: l.Args[0], order: l.Relation.Flip()}
		for _, side := range []ladder{left, right} {
			for _, v := range intersect(free, ir.AppendVars(nil, side.mine)) {
				side.rule = rule.WithBody(nil)
				if cut := side.divide(others, v); !cut || !rule.WithBody(side.part).Reads(w.db.Open) {
					continue
				}
				if step := w.climb(side); step != nil {
					steps = append(steps, step)
					break
				}
			}
		}
	}
	return w.firstGain(rule, steps...)
}

// A ladder is a body divided at the inequality "mine order theirs".
type ladder struct {
	rule         *ir.Rule
	mine, theirs ir.Term
	order        term.Relation
	part, rest   []ir.Literal
	key          []ir.Var // what the part shares with everything else
}

// divide makes the part out of the literals around v, and reports whether that cuts v off.
func (l *ladder) divide(body []ir.Literal, v ir.Var) bool {
	vars := ir.AppendVars(varsAround(body, v), l.mine)
	l.part, l.rest = partOver(body, vars)
	theirs := ir.AppendVars(nil, l.theirs)
	l.key = intersect(ir.BodyVars(l.part), slices.Concat(ir.BodyVars(l.rest), l.rule.HeadVars(), theirs))
	return subset(vars, safeVars(l.part)) && !slices.Contains(l.key, v) && !subset(theirs, l.key)
}

func (w *Workbench) climb(l ladder) []*ir.Rule {
	from, to := l.rule.NewVar(), l.rule.NewVar()
	at := func(v ir.Var) []ir.Var { return append(slices.Clip(l.key), v) }
	values := append(slices.Clip(l.part), ir.Compare(ir.VarTerm(from), term.Equal, l.mine))
	rungs := w.db.AddHelper(len(l.key) + 1)
	defer w.db.Tables[rungs].Reset()
	size := w.Size(l.rule.Define(rungs, at(from), values))
	if size > w.shrinking.most {
		return nil
	}
	thresholds, ok := []ir.Literal(nil), true
	for _, v := range ir.AppendVars(nil, l.theirs) {
		if ok && !slices.Contains(l.key, v) {
			thresholds, ok = w.binders(thresholds, slices.Concat(l.rest, l.part), v, nil)
		}
	}
	if !ok {
		return nil
	}
	thresholds = append(slices.Clip(thresholds), w.possibleValues(l.rule, l.key, l.part), ir.Compare(ir.VarTerm(to), term.Equal, l.theirs))
	if w.Size(l.rule.Define(rungs, at(to), thresholds)) > w.shrinking.most {
		return nil
	}
	w.insertPossible(l.rule.Define(rungs, at(to), thresholds))
	w.insertPossible(l.rule.Define(rungs, at(from), values))

	next, reached := ir.Holds(w.neighbours(rungs, l.order&term.Greater != 0), append(at(from), to)), w.db.AddHelper(len(l.key)+1)
	first := l.rule.Define(reached, at(from), values)
	if l.order&term.Equal == 0 {
		first = l.rule.Define(reached, at(to), append(values, next))
	}
	rest := l.rule.WithBody(l.rest)
	threshold := l.theirs.Var
	if l.theirs.Kind != ir.Variable {
		threshold = rest.Equate([]ir.Term{l.theirs})[0]
	}
	rest.Body = append(rest.Body, ir.Holds(reached, at(threshold)))
	onwards := l.rule.Define(reached, at(to), []ir.Literal{ir.Holds(reached, at(from)), next})
	w.shrinking.sizes[first], w.shrinking.sizes[onwards] = size, float64(w.db.Relation(rungs).Len())
	return []*ir.Rule{first, onwards, rest}
}

// neighbours returns a closed predicate with each row of rungs, followed by the next value for the same key.
func (w *Workbench) neighbours(rungs ir.Pred, downwards bool) ir.Pred {
	width := w.db.Tables[rungs].Arity
	next, row := w.db.AddHelper(width+1), make([]term.Value, width+1)
	for sorted := w.db.Relation(rungs).Sorted(w.machine.Terms); len(sorted) > width; sorted = sorted[width:] {
		from, to := sorted[:width], sorted[width:2*width]
		if downwards {
			from, to = to, from
		}
		if slices.Equal(from[:width-1], to[:width-1]) {
			row[copy(row, from)] = to[width-1]
			w.db.Relation(next).Append(row)
		}
	}
	return next
}
