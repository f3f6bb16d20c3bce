package numbers

import (
	"maps"
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// A derived predicate whose keys have several values can still do without an atom for each value, in one of two ways.
//
// It is *listed* if its atoms hold the quoted terms themselves. For "event(T) :- start(J,T)." there is one atom for
// each job, and a reader gets one instance for each. That is right for any reader, but a recursion would build ever longer terms.
//
// So a recursion keeps only the *best* value of each key, if no rule could tell the difference (trends.go):
//
//	dist(Y,D+W) :- dist(X,D), road(X,Y,W), D+W <= 900.
//
// The variable of Y is at most each value that a way offers. The key has a value only by a way that offers just that
// much, which keeps the rule recursive, so that the engine's check for unfounded sets rejects values that support each other.
//
// Either kind keeps its own rules too, and they derive its atoms for the answers that show them.

// classify finds the kind of each predicate that has shown several values. It returns one that has none, or false.
func (a *analysis) classify() (hopeless ir.Pred, found bool) {
	for _, pred := range slices.Sorted(maps.Keys(a.selection.several)) {
		switch {
		case a.columns[pred] == nil || a.isGuessed(pred) || a.best[pred] != 0:
		case a.graph.Of(pred).Recursive && a.keepBest(pred):
		case a.feedsItself(pred):
			return pred, true
		default:
			a.listed[pred] = true
		}
	}
	return 0, false
}

// feedsItself reports whether a predicate reads itself, directly or by way of listed ones.
func (a *analysis) feedsItself(pred ir.Pred) bool {
	seen := map[ir.Pred]bool{}
	for queue := []ir.Pred{pred}; len(queue) > 0 && !seen[pred]; queue = queue[1:] {
		for _, rule := range a.graph.Definition(queue[0]) {
			rule.VisitAtoms(func(atom *ir.Literal, _ bool) {
				if !seen[atom.Pred] && (atom.Pred == pred || a.listed[atom.Pred]) {
					seen[atom.Pred], queue = true, append(queue, atom.Pred)
				}
			})
		}
	}
	return seen[pred]
}

// keepBest gives a direction to a predicate and to all that it hands its values on to. It reports whether one suits all readers.
func (a *analysis) keepBest(pred ir.Pred) bool {
	before, chosen, fewest := a.best, map[ir.Pred]int64(nil), 0
	for _, direction := range []int64{-1, 1} {
		a.best = maps.Clone(before)
		a.best[pred] = direction
		if doubts, ok := a.spreadBest(); ok && (chosen == nil || doubts < fewest) {
			chosen, fewest = a.best, doubts
		}
	}
	if a.best = chosen; chosen == nil {
		a.best = before
	}
	for pred := range a.best {
		delete(a.listed, pred)
	}
	return chosen != nil
}

// spreadBest hands the directions on from bodies to heads. It returns the number of doubtful guards, and whether all rules agree.
func (a *analysis) spreadBest() (doubts int, ok bool) {
	isBest := func(pred ir.Pred) bool { return a.best[pred] != 0 }
	for known := 0; known < len(a.best); {
		known = len(a.best)
		for _, rule := range a.rules {
			if rule.Kind != ir.Normal || !rule.Reads(isBest) {
				continue
			}
			if head := rule.Head[0]; !isBest(head.Pred) && len(a.columns[head.Pred]) == 1 {
				if direction := a.read(rule).trend(head.Args[a.columns[head.Pred][0]]).direction(); direction != 0 {
					a.best[head.Pred] = direction
				}
			}
		}
	}
	for pred := range a.best {
		if len(a.columns[pred]) != 1 || a.observed(pred) || a.graph.Of(pred).Guess != nil {
			return 0, false
		}
	}
	for _, rule := range a.rules {
		if rule.Reads(isBest) {
			doubtful, ok := a.read(rule).contentWithBest()
			if !ok {
				return 0, false
			}
			doubts += len(doubtful)
		}
	}
	return doubts, true
}

// listedAtom rewrites a positive atom of a listed predicate. An unknown that it binds is then a variable that holds a quoted term.
func (w *writer) listedAtom(literal *ir.Literal) []ir.Literal {
	l, p := w.layout, w.layout.valued[literal.Pred]
	if slices.ContainsFunc(p.columns, func(column int) bool { return w.needsSingle(literal.Args[column]) }) {
		return []ir.Literal{*literal}
	}
	way, tests := p.key(literal.Args), []ir.Literal(nil)
	for _, column := range p.columns {
		arg := literal.Args[column]
		if arg.Kind == ir.Const || w.sources[arg.Var] != (source{literal, column}) {
			listed := ir.VarTerm(w.draft.NewVar())
			arg, tests = listed, append(tests, l.test(l.comparison(listed, term.Equal, w.quote(arg)), true))
		}
		way = append(way, arg)
	}
	return append(tests, ir.Literal{Atom: atom(p.ways, way...), Text: literal.Text, Pos: literal.Pos})
}

// defineBest returns the rules by which a key has a value: a way must offer its best one, and any way requires it.
func (l *layout) defineBest(p *predicate) []*ir.Rule {
	rule, way := l.blank(p.original, p.ways)
	key := way.Args[:len(way.Args)-2]
	variable := quoted(l.variable, []int{int(p.pred), p.columns[0]}, key...)
	reached := l.test(l.comparison(way.Args[len(key)], p.noWorse(), variable), true)
	has := ir.Literal{Atom: atom(p.has, key...)}
	return []*ir.Rule{derive(rule, has.Atom, ir.Literal{Atom: way}, reached), forbid(rule, ir.Literal{Atom: way}, has.Negate())}
}

// noWorse returns the relation of a value to one that is not better.
func (p *predicate) noWorse() term.Relation {
	if p.direction < 0 {
		return term.LessEqual
	}
	return term.GreaterEqual
}

// doubt writes what has to be assumed of a rule for a best value. A guard may stop the best value and let a worse
// one pass, as a horizon does to the latest end. That does no harm if the key has as good a value by another way.
func (w *writer) doubt(p *predicate, body []ir.Literal) {
	l, head := w.layout, w.rule.Head[0].Atom
	doubtful, _ := w.contentWithBest()
	if w.inOwnRecursion() && !w.translates() {
		l.roundabout = append(l.roundabout, w.nodesAt(p.pred)...)
	}
	var stops []ir.Term
	for _, d := range doubtful {
		tests := slices.DeleteFunc(w.literal(d.literal), func(part ir.Literal) bool { return !l.isTest(part) })
		formula := tests[len(tests)-1-d.fromEnd].Args[0]
		body = slices.DeleteFunc(slices.Clone(body), func(part ir.Literal) bool { return l.isTest(part) && part.Args[0].Same(formula) })
		if formula.Value == l.member {
			stops = append(stops, quoted(l.member, nil, formula.Args[0], quoted(l.gaps, []int{int(d.direction)}, formula.Args[1])))
		} else {
			stops = append(stops, quoted(l.fails, nil, formula))
		}
	}
	matched := quoted(l.all, nil, quoted(l.present, []int{int(p.pred)}, p.key(head.Args)...),
		l.comparison(l.variableOf(head, p.columns[0]), p.noWorse(), w.quote(head.Args[p.columns[0]])))
	for _, stop := range stops {
		w.emit(atom(l.doubts, stop, matched), body)
	}
}
