package around

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
)

// A Solver solves a small program, within budgets of its own.
type Solver func(Request) Solution

// A Request is a program for a Solver.
type Request struct {
	Program *ir.Program
	Wanted  []ir.Pred
	Start   Atoms // has the wanted predicates
	Effort  int64 // multiplies the budgets
	// Any says that the first answer will do. Otherwise the best is wanted.
	Any bool
}

// A Solution is what a Solver has found.
type Solution struct {
	Atoms     Atoms // those that were wanted, or nil if it has found no answer
	Exhausted bool  // there is no better one
	Work      int64
}

// A restriction is a program in the making, in which only a neighbourhood is guessed:
//
//	{ works(N,D,S) } :- body.   =>   { works(N,D,S) } :- body, free(N).   works(N,D,S) :- body, kept(N,D,S).
//
// The fixed predicates are facts in it. A constraint that the picks violate becomes a cost above all others.
type restriction struct {
	*problem
	program *ir.Program
	slices  []slice
	free    []ir.Pred // for each slice
}

func (s *Search) restricted(parts []slice) *ir.Program {
	r := &restriction{problem: s.problem, program: &ir.Program{Terms: s.machine.Terms}, slices: parts}
	for pred, t := range s.db.Tables[:s.written] {
		predicate := ir.Predicate{Signature: t.Signature, Role: t.Role}
		if rows := t.Relation; rows.Len() > 0 && (s.needed[pred] || t.Role == ir.Costs) {
			predicate.Facts = &facts.Rows{Signature: t.Signature, Values: rows.Values(), Count: rows.Len()}
		}
		r.program.Preds = append(r.program.Preds, predicate)
	}
	for _, part := range parts {
		r.free = append(r.free, r.helper(1, part.values, len(part.values)))
	}
	for _, g := range s.guesses {
		r.restrict(g)
	}
	top := Value(0)
	if len(s.levels) > 0 {
		top = s.machine.Terms.Int(s.levels[0].priority + 1<<10) // far enough for those that have not been met yet
	}
	for _, rule := range s.rules {
		if slices.ContainsFunc(s.constraints, func(c *constraint) bool { return c.rule == rule && c.violations.Len() > 0 }) {
			r.soften(rule, top)
		} else if rule.Kind != ir.Choice {
			r.program.Rules = append(r.program.Rules, rule)
		}
	}
	return r.program
}

func (r *restriction) helper(arity int, values []Value, count int) ir.Pred {
	signature := facts.Signature{Name: "#around", Arity: arity}
	rows := &facts.Rows{Signature: signature, Values: values, Count: count}
	r.program.Preds = append(r.program.Preds, ir.Predicate{Signature: signature, Role: ir.Helper, Facts: rows})
	return ir.Pred(len(r.program.Preds) - 1)
}

// restrict adds the rules of a guess. An atom is free if it has a value of each slice whose sort the guess has, and there is such a slice.
func (r *restriction) restrict(g *guess) {
	var kept []Value
	count, lists := 0, make([][]int, len(r.slices))
	for i, part := range r.slices {
		lists[i] = r.columnsOfSort(g, part.sort)
	}
	concerned := slices.ContainsFunc(lists, func(list []int) bool { return len(list) > 0 })
	for _, row := range g.picks.rows() {
		free, tuple := concerned, g.picks.row(row)
		for i, list := range lists {
			inSlice := func(column int) bool { return slices.Contains(r.slices[i].values, tuple[column]) }
			free = free && (list == nil || slices.ContainsFunc(list, inSlice))
		}
		if !free {
			kept, count = append(kept, tuple...), count+1
		}
	}
	keptPred := r.helper(g.width, kept, count)
	for number, s := range g.shapes {
		for _, rule := range s.rules {
			plain := rule.WithBody(rule.Body)
			args := g.columnsOf(number, rule.Head[0].Atom)
			for i, arg := range args {
				if arg.Kind > ir.Variable {
					args[i] = ir.VarTerm(plain.Equate(args[i : i+1])[0])
				}
			}
			r.program.Rules = append(r.program.Rules, restated(plain, ir.Normal, with(plain.Body, keptPred, args...)))
			if concerned {
				r.addChoices(plain, args, lists, 0)
			}
		}
	}
}

func with(body []ir.Literal, pred ir.Pred, args ...ir.Term) []ir.Literal {
	return append(slices.Clip(body), ir.Literal{Atom: ir.Atom{Pred: pred, Args: args}})
}

// addChoices adds a choice rule for each way to take one column for each slice from the given one on.
func (r *restriction) addChoices(rule *ir.Rule, args []ir.Term, lists [][]int, from int) {
	switch {
	case from == len(lists):
		r.program.Rules = append(r.program.Rules, rule)
	case lists[from] == nil:
		r.addChoices(rule, args, lists, from+1)
	default:
		for _, column := range lists[from] {
			r.addChoices(rule.WithBody(with(rule.Body, r.free[from], args[column])), args, lists, from+1)
		}
	}
}

// forbid returns the instances of a constraint that have the key of a violation.
func (t target) forbid() *ir.Rule {
	rule := t.rule.WithBody(t.rule.Body)
	for i, v := range t.key {
		rule.Body = append(rule.Body, ir.Compare(ir.VarTerm(v), term.Equal, ir.ConstTerm(t.violations.Row(t.row)[i])))
	}
	return rule
}

func (r *restriction) soften(constraint *ir.Rule, priority Value) {
	args := append([]ir.Term{ir.ConstTerm(1), ir.ConstTerm(priority)}, ir.VarTerms(r.varyingVars(constraint))...)
	r.program.Preds = append(r.program.Preds, ir.Predicate{Signature: facts.Signature{Name: "#cost", Arity: len(args)}, Role: ir.Costs})
	cost := restated(constraint, ir.Normal, constraint.Body)
	cost.Head = []ir.HeadAtom{{Atom: ir.Atom{Pred: ir.Pred(len(r.program.Preds) - 1), Args: args}}}
	r.program.Rules = append(r.program.Rules, cost)
}

// inHand returns the atoms that the picks in hand give a predicate.
func (s *Search) inHand(pred ir.Pred) *join.Relation {
	if int(pred) >= s.written || !s.design.Varies(pred) {
		return nil
	}
	s.machine.Work += int64(s.model.Relation(pred).Len())
	return s.model.Relation(pred).Copy()
}

// pickAll replaces the picks by some atoms, as far as those are on offer. It reports whether it could.
func (s *Search) pickAll(atoms Atoms) bool {
	for _, g := range s.guesses {
		for _, row := range g.picks.rows() {
			s.model.Set(g.picks.relation, g.picks.row(row), false)
		}
		for number, shape := range g.shapes {
			rows := atoms(shape.head.Pred)
			for row := 0; rows != nil && row < rows.Len(); row++ {
				var a atom
				if g.width > g.leaves {
					a[g.leaves] = Value(number)
				}
				if match(s.machine.Terms, shape.head.Args, rows.Row(row), &a) && g.offers.has(&a, true) {
					s.model.Set(g.picks.relation, a[:g.width], true)
				}
			}
		}
	}
	return s.settleAll() && s.dropIdle()
}

// dropIdle drops the picks that are not on offer.
func (s *Search) dropIdle() bool {
	for _, g := range s.guesses {
		for i := 0; g.stacked && i < g.picks.len(); i++ {
			s.machine.Work += 4
			if a := g.picks.atom(g.picks.rows()[i]); !g.offers.has(&a, false) {
				s.model.Set(g.picks.relation, a[:g.width], false)
			}
		}
	}
	return s.settleAll()
}

// match reports whether values have the shape of some arguments, and puts their leaves into an atom.
func match(terms *term.Table, pattern []ir.Term, values []Value, into *atom) bool {
	for i, t := range pattern {
		if t.Kind == ir.Variable {
			into[t.Var] = values[i]
			continue
		}
		functor, args := terms.Split(values[i])
		if functor != t.Value || len(args) != len(t.Args) || !match(terms, t.Args, args, into) {
			return false
		}
	}
	return true
}
