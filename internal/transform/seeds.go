package transform

import (
	"slices"

	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
	"github.com/aspjit/aspjit/scc"
)

// Where the answers just pass through a recursion, magic sets still find them for every node on the way. Remembering
// the seed instead finds them once (Kemp, Ramamohanarao and Somogyi, 1990). Asked for path(1,Z),
//
//	path(X,Z) :- edge(X,Z).     path(X,Z) :- edge(X,Y), path(Y,Z).
//
// becomes
//
//	at(1,1).     at(S,Y) :- at(S,X), edge(X,Y).     path(S,Z) :- at(S,X), edge(X,Z).
//
// A rule through which the bound columns pass stays. It works on other columns than these rules do, so the two kinds commute.

// fromSeeds returns nil if a component is not of this kind, or has more seeds than answers.
func (q *inquiry) fromSeeds(c *scc.Component, d *demand) Replacements {
	// With one pattern, its magic set bounds where "at" can go.
	if !c.Recursive || len(c.Preds) != 1 || len(d.patterns) != 1 {
		return nil
	}
	p, answers := d.patterns[0], 0.0
	free := columnsWhere(c.Rules[0].Head[0].Args, func(column int, _ ir.Term) bool { return !slices.Contains(p.columns, column) })
	for _, column := range free {
		answers = max(answers, q.values(c, p.pred, column))
	}
	if asked := q.db.Relation(p.magic); asked.Len() == d.seeds || float64(d.seeds)*q.demandTuning.Gain > answers {
		return nil
	}
	t := tracing{pattern: p, at: q.db.AddHelper(2 * len(p.columns))}
	seeds := pattern{p.pred, p.columns, q.copyOf(p.magic, d.seeds)}
	replaced := Replacements{}
	for _, rule := range c.Rules {
		recursive := slices.IndexFunc(rule.Body, func(l ir.Literal) bool { return l.Binds() && l.Pred == p.pred })
		var changed *ir.Rule
		switch {
		case recursive < 0:
			changed = t.answer(rule)
		case len(q.callsOf(c, rule)) > 1:
		case passThrough(rule, recursive, p.columns):
			changed = guarded(rule, seeds)
		case passThrough(rule, recursive, free):
			changed = t.step(rule, recursive)
		}
		if changed == nil {
			return nil
		}
		replaced[rule] = []*ir.Rule{changed}
	}
	q.demandTuning.FromSeeds.Taken()
	blank := &ir.Rule{Origin: c.Rules[0].Origin}
	vars := newVars(blank, q.db.Tables[p.pred].Arity)
	given, key := ir.Holds(q.copyOf(p.pred, q.db.Tables[p.pred].Given), vars), vars[:len(p.columns)]
	replaced[c.Rules[0]] = append(replaced[c.Rules[0]], blank.Define(t.at, slices.Concat(key, key), []ir.Literal{ir.Holds(seeds.magic, key)}))
	if q.db.Tables[p.pred].Given > 0 {
		replaced[c.Rules[0]] = append(replaced[c.Rules[0]], t.answer(blank.Define(p.pred, vars, []ir.Literal{given})))
	}
	return replaced
}

// copyOf returns a closed predicate with the first rows of another.
func (w *Workbench) copyOf(pred ir.Pred, rows int) ir.Pred {
	from := w.db.Relation(pred)
	copied := w.db.AddHelper(from.Arity())
	w.db.Relation(copied).AppendAll(from.Values()[:rows*from.Arity()], rows)
	return copied
}

func newVars(rule *ir.Rule, count int) []ir.Var {
	vars := make([]ir.Var, count)
	for i := range vars {
		vars[i] = rule.NewVar()
	}
	return vars
}

// passThrough reports whether some columns go from an atom of the body to the head, and nowhere else.
func passThrough(rule *ir.Rule, atom int, columns []int) bool {
	counts := occurrences(rule)
	return !slices.ContainsFunc(columns, func(column int) bool {
		arg := rule.Head[0].Args[column]
		return arg.Kind != ir.Variable || !arg.Same(rule.Body[atom].Args[column]) || counts[arg.Var] != 2
	})
}

// A tracing is a pattern whose predicate at leads from each seed to all that it asks for.
type tracing struct {
	pattern
	at ir.Pred
}

// reached returns the rule for a head that some seed has asked for, and the seed.
func (t tracing) reached(rule *ir.Rule) (*ir.Rule, []ir.Term) {
	rule = rule.WithBody(rule.Body)
	seed := ir.VarTerms(newVars(rule, len(t.columns)))
	return withAtom(rule, t.at, slices.Concat(seed, pickTerms(rule.Head[0].Args, t.columns))), seed
}

func (t tracing) answer(rule *ir.Rule) *ir.Rule {
	rule, seed := t.reached(rule)
	args := slices.Clone(rule.Head[0].Args)
	for i, column := range t.columns {
		args[column] = seed[i]
	}
	return derivation(rule, t.pred, args, rule.Body)
}

// step returns nil if the rule is not safe without its recursive atom.
func (t tracing) step(rule *ir.Rule, recursive int) *ir.Rule {
	next := pickTerms(rule.Body[recursive].Args, t.columns)
	rule, seed := t.reached(rule.WithBody(exceptAt(rule.Body, recursive)))
	if len(join.SafeOrder(rule.Body)) < len(rule.Body) || !subset(ir.AppendVars(nil, next...), ir.BodyVars(rule.Body)) {
		return nil
	}
	return derivation(rule, t.at, slices.Concat(seed, next), rule.Body)
}
