package transform

import (
	"slices"
	"strconv"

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

// fromSeeds returns the rules for one pattern, or nil if a component is not of this kind, or has more seeds than answers.
func (q *inquiry) fromSeeds(c *scc.Component, d *demand, index int) Replacements {
	// Where a pattern keeps to itself, its magic set bounds where "at" can go.
	if !c.Recursive || len(c.Preds) != 1 || d.mixed {
		return nil
	}
	p, count := d.patterns[index], d.seeds[index]
	if q.db.Relation(p.magic).Len() == count || float64(count)*q.demandTuning.Gain > q.answers(c, p) {
		return nil
	}
	seeds, blank := pattern{p.pred, p.columns, q.copyOf(p.magic, count)}, &ir.Rule{Origin: c.Rules[0].Origin}
	vars := newVars(blank, q.db.Tables[p.pred].Arity)
	free := columnsWhere(ir.VarTerms(vars), func(column int, _ ir.Term) bool { return !slices.Contains(p.columns, column) })
	var exits, steps, made []*ir.Rule
	var filter *ir.Rule
	for _, rule := range c.Rules {
		switch calls := q.callsOf(c, rule); {
		case len(calls) == 0:
			exits = append(exits, rule)
		case len(calls) > 1:
			return nil
		case passThrough(rule, p.pred, p.columns):
			made = append(made, guarded(rule, seeds))
		case passThrough(rule, p.pred, free):
			steps = append(steps, rule)
		default:
			if rule, filter = withoutFilter(rule, free); !passThrough(rule, p.pred, free) {
				return nil
			}
			steps = append(steps, rule)
		}
	}
	if filter != nil && len(steps)+len(made) > 1 {
		return nil
	}
	if given := q.db.Tables[p.pred].Given; given > 0 {
		exits = append(exits, blank.Define(p.pred, vars, []ir.Literal{ir.Holds(q.copyOf(p.pred, given), vars)}))
	}

	// Without a filter there is no need to tell the seed from what lies beyond it.
	start, key := q.db.AddHelper(2*len(p.columns)), vars[:len(p.columns)]
	beyond, answers := start, map[ir.Pred]ir.Pred{start: p.pred}
	made = append(made, blank.Define(start, slices.Concat(key, key), []ir.Literal{ir.Holds(seeds.magic, key)}))
	if filter != nil {
		beyond = q.db.AddHelper(2 * len(p.columns))
		answers[beyond] = q.db.AddHelper(len(vars))
		args := slices.Clone(filter.Head[0].Args)
		for i, v := range newVars(filter, len(p.columns)) {
			args[p.columns[i]] = ir.VarTerm(v)
		}
		made = append(made, withAtom(derivation(filter, p.pred, args, filter.Body), answers[beyond], args))
	}
	for _, at := range slices.Compact([]ir.Pred{start, beyond}) {
		for _, rule := range exits {
			made = append(made, p.answer(rule, at, answers[at]))
		}
		for _, rule := range steps {
			if made = append(made, p.step(rule, at, beyond)); made[len(made)-1] == nil {
				return nil
			}
		}
	}
	q.demandTuning.FromSeeds.Taken()
	replaced := Replacements{}
	for _, rule := range c.Rules {
		replaced[rule] = nil
	}
	for _, rule := range made {
		from := c.Rules[slices.IndexFunc(c.Rules, func(r *ir.Rule) bool { return r.Origin == rule.Origin })]
		replaced[from] = append(replaced[from], rule)
	}
	return replaced
}

// withoutFilter parts a rule into one without the literals over the free columns alone, such as node(Z), and one with
// only those. If it is the only recursive rule, they can be tested once, on the answers that took at least one step.
func withoutFilter(rule *ir.Rule, free []int) (step, filter *ir.Rule) {
	vars := ir.AppendVars(nil, pickTerms(rule.Head[0].Args, free)...)
	filters := func(l ir.Literal) bool {
		return !(l.Binds() && l.Pred == rule.Head[0].Pred) && subset(l.AppendVars(nil), vars)
	}
	return rule.WithBody(slices.DeleteFunc(slices.Clone(rule.Body), filters)),
		rule.WithBody(slices.DeleteFunc(slices.Clone(rule.Body), func(l ir.Literal) bool { return !filters(l) }))
}

// copyOf returns a closed predicate with the first rows of another.
func (w *Workbench) copyOf(pred ir.Pred, rows int) ir.Pred {
	from := w.db.Relation(pred)
	copied := w.db.AddHelper(from.Arity())
	w.db.Relation(copied).AppendAll(from.Values()[:rows*from.Arity()], rows)
	return copied
}

// newVars adds variables that are not anonymous, so that a plan shows where they recur.
func newVars(rule *ir.Rule, count int) []ir.Var {
	vars := make([]ir.Var, count)
	for i := range vars {
		vars[i] = rule.NewVar()
		rule.Vars[vars[i]] = "_K" + strconv.Itoa(int(vars[i]))
	}
	return vars
}

func atomOf(rule *ir.Rule, pred ir.Pred) int {
	return slices.IndexFunc(rule.Body, func(l ir.Literal) bool { return l.Binds() && l.Pred == pred })
}

// passThrough reports whether some columns go from the atom of a predicate to the head, and nowhere else.
func passThrough(rule *ir.Rule, pred ir.Pred, columns []int) bool {
	counts, atom := occurrences(rule), rule.Body[atomOf(rule, pred)]
	return !slices.ContainsFunc(columns, func(column int) bool {
		arg := rule.Head[0].Args[column]
		return arg.Kind != ir.Variable || !arg.Same(atom.Args[column]) || counts[arg.Var] != 2
	})
}

// reached returns the rule for a head that some seed has got to, and the seed.
func (p pattern) reached(rule *ir.Rule, at ir.Pred) (*ir.Rule, []ir.Term) {
	rule = rule.WithBody(rule.Body)
	seed := ir.VarTerms(newVars(rule, len(p.columns)))
	return withAtom(rule, at, slices.Concat(seed, pickTerms(rule.Head[0].Args, p.columns))), seed
}

func (p pattern) answer(rule *ir.Rule, at, answers ir.Pred) *ir.Rule {
	rule, seed := p.reached(rule, at)
	args := slices.Clone(rule.Head[0].Args)
	for i, column := range p.columns {
		args[column] = seed[i]
	}
	return derivation(rule, answers, args, rule.Body)
}

// step returns nil if the rule is not safe without its recursive atom.
func (p pattern) step(rule *ir.Rule, from, to ir.Pred) *ir.Rule {
	recursive := atomOf(rule, p.pred)
	next := pickTerms(rule.Body[recursive].Args, p.columns)
	rule, seed := p.reached(rule.WithBody(exceptAt(rule.Body, recursive)), from)
	if len(join.SafeOrder(rule.Body)) < len(rule.Body) || !subset(ir.AppendVars(nil, next...), ir.BodyVars(rule.Body)) {
		return nil
	}
	return derivation(rule, to, slices.Concat(seed, next), rule.Body)
}
