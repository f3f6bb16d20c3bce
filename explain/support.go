package explain

import (
	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
)

// support compiles a sink for true instances of body. It passes use the reasons that keep one true.
func (x *Explainer) support(f *closures.Frame, body []ir.Literal, use func([]reason) (stop bool)) closures.Step {
	var reasons []reason
	next := closures.Step(func() bool { return use(reasons) })
	for i := range body {
		if rest := next; body[i].Reads(x.db.Varies) {
			next = f.Leniently(&body[i], x.examine(f, &join.Step{Literal: &body[i], Assigns: -1}, func(v *verdict) bool {
				if r, ok := v.reason(); ok {
					reasons = append(reasons, r)
				}
				return rest()
			}), rest)
		}
	}
	return func() bool {
		reasons = reasons[:0]
		return next()
	}
}

// A verdict is the truth of a literal in the candidate.
type verdict struct {
	holds bool
	// reason says what keeps it so, or returns false if it is so in every answer set.
	reason func() (reason, bool)
}

// examine compiles a step that passes on the verdict on an atom or aggregate whose variables are bound.
func (x *Explainer) examine(f *closures.Frame, step *join.Step, use func(*verdict) bool) closures.Step {
	l := step.Literal
	if l.Kind == ir.AggregateLiteral {
		return x.examineAggregate(f, step, use)
	}
	return f.WithTerms(l.Args, func(args closures.Slots) closures.Step {
		tuple, present, v := make([]term.Value, len(args)), false, new(verdict)
		if x.db.Deferred(l.Pred) {
			relation, derived, absent := x.candidate.True(l.Pred), x.derivedGoals(l.Pred), x.absentGoals(l.Pred, allColumns(len(args)))
			f.OnPrepare(relation.PrepareContains)
			v.reason = func() (reason, bool) {
				if present {
					return derived.goal(tuple), true
				}
				return absent(tuple), true
			}
			return func() bool {
				present = relation.Contains(args.Load(tuple))
				v.holds = present != (l.Sign == ast.Not)
				return use(v)
			}
		}
		table := x.db.Tables[l.Pred]
		var lit aspif.Lit
		v.reason = func() (reason, bool) { return literal(lit), lit != ground.Always }
		return func() bool {
			present, lit = false, ground.Always
			if row := table.Relation.Find(args.Load(tuple)); row >= 0 {
				present, lit = x.actual(table.Atom(row))
			}
			v.holds = present != (l.Sign == ast.Not)
			return use(v)
		}
	})
}

// actual returns the truth of a ground atom, and the literal that says so.
func (x *Explainer) actual(atom aspif.Atom) (bool, aspif.Lit) {
	if atom == ground.Always || x.candidate.Holds(atom) {
		return true, atom
	}
	return false, -atom
}

// atomGoals names a kind of goal about the atoms of a predicate.
type atomGoals struct {
	pred    ir.Pred
	derived bool
	columns string // a 1 for each column that the key gives
}

// derivedGoals returns the kind of goal "this atom is true". One derivation explains
// it, whose atoms were derived earlier, so that none is explained by itself.
func (x *Explainer) derivedGoals(pred ir.Pred) *goalKind {
	name, table := atomGoals{pred: pred, derived: true}, x.db.Tables[pred]
	if x.byAtom[name] != nil {
		return x.byAtom[name]
	}
	x.byAtom[name] = x.newKind(table.Arity, func() (*closures.Frame, func([]term.Value)) {
		rules, fixpoint := x.candidate.Definition(pred)
		var rank int64
		ranked := false
		frame, search := x.forRules(rules, allColumns(table.Arity), x.truth(), func(f *closures.Frame, body []ir.Literal) closures.Step {
			sink := x.support(f, body, x.requireAll)
			for _, l := range body {
				if _, other := x.candidate.Definition(l.Pred); l.Binds() && other == fixpoint {
					ranked, sink = true, earlier(f, fixpoint, l.Atom, &rank, sink)
				}
			}
			return f.Chain(f.Plan(body, VaryingVars(body, x.db.Varies)), f.Step, sink)
		})
		return frame, func(key []term.Value) {
			if table.Given > 0 && x.candidate.True(pred).Find(key) < table.Given {
				return
			}
			if ranked {
				rank, _ = fixpoint.Rank(pred, key)
			}
			search(key)
		}
	})
	return x.byAtom[name]
}

// earlier goes on if an atom was derived before the given rank.
func earlier(f *closures.Frame, fixpoint *closures.Fixpoint, atom ir.Atom, than *int64, next closures.Step) closures.Step {
	return f.WithTerms(atom.Args, func(args closures.Slots) closures.Step {
		tuple := make([]term.Value, len(args))
		return func() bool {
			rank, _ := fixpoint.Rank(atom.Pred, args.Load(tuple))
			return rank < *than && next()
		}
	})
}

// forRules compiles a chain for each rule, with some columns of its head given
// by a key. The function that it returns runs them until one stops.
func (x *Explainer) forRules(rules []*ir.Rule, columns []int, source closures.Source,
	compile func(f *closures.Frame, body []ir.Literal) closures.Step) (*closures.Frame, func(key []term.Value)) {
	all := x.machine.NewFrame(source, 0, nil)
	keys, chains := make([]closures.Slots, len(rules)), make([]closures.Step, len(rules))
	for i, rule := range rules {
		known := make([]ir.Term, len(columns))
		for k, column := range columns {
			known[k] = rule.Head[0].Args[column]
		}
		rule = rule.WithBody(rule.Body)
		given := rule.Equate(known)
		f := x.machine.NewFrame(source, len(rule.Vars), given)
		f.Quiet = true
		chains[i], keys[i] = compile(f, rule.Body), f.Vars(given)
		all.OnPrepare(f.Prepare)
	}
	return all, func(key []term.Value) {
		for i, chain := range chains {
			keys[i].Store(key)
			if chain() {
				return
			}
		}
	}
}

func allColumns(arity int) []int {
	columns := make([]int, arity)
	for i := range columns {
		columns[i] = i
	}
	return columns
}
