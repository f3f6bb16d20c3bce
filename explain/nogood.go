// Package explain says why: why a candidate violates a constraint, as a nogood for the
// solver, and why an atom holds, why it does not, or why there is no answer, for people.
//
// This package serves package aspjit and is not an offered API.
package explain

import (
	"slices"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
)

// A Candidate is an answer set of the ground layer, with what the lazy rules derive from it.
type Candidate interface {
	// Holds reports whether a ground literal is true.
	Holds(aspif.Lit) bool
	// True returns the true atoms of a predicate.
	True(ir.Pred) *join.Relation
	// Definition returns the rules of a lazy predicate, and the fixpoint that ran them.
	// Both are nil for any other predicate.
	Definition(ir.Pred) ([]*ir.Rule, *closures.Fixpoint)
}

// An Explainer turns violated constraints into nogoods over the atoms of the ground layer.
//
// It works through goals. A goal is a statement about lazy atoms that is true in the candidate,
// and expanding it requires the literals and further goals that keep it true in every answer
// set. Expanding is done by chains, compiled once for each kind of goal.
type Explainer struct {
	machine   *closures.Machine
	db        *ground.Database
	candidate Candidate

	kinds   []*goalKind
	byAtom  map[atomGoals]*goalKind
	byValue map[*ir.Literal]*goalKind
	round   int // counts candidates

	// For the nogood in hand:
	stamp    int32 // marks its goals and literals
	stamps   []int32
	nogood   []aspif.Lit
	agenda   []reason
	choices  []reason // sets of reasons of which one is needed, end to end
	ends     []int
	expanded int
}

// A reason is a ground literal, if kind is nil, or else a goal.
type reason struct {
	kind *goalKind
	id   int32
}

// A goalKind is the goals that one chain expands. They are told apart by a key.
type goalKind struct {
	keys    *join.Relation
	stamps  []int32
	compile func() (*closures.Frame, func(key []term.Value))
	frame   *closures.Frame
	expand  func(key []term.Value)
	round   int // for which frame was prepared
}

// NewExplainer returns an explainer for a candidate whose contents may change between rounds.
func NewExplainer(m *closures.Machine, db *ground.Database, atoms int32, candidate Candidate) *Explainer {
	return &Explainer{
		machine: m, db: db, candidate: candidate, stamps: make([]int32, atoms+1),
		byAtom: map[atomGoals]*goalKind{}, byValue: map[*ir.Literal]*goalKind{},
	}
}

// NextRound says that the candidate has changed.
func (x *Explainer) NextRound() {
	x.round++
	for _, kind := range x.kinds {
		kind.keys.Clear()
		kind.stamps = kind.stamps[:0]
	}
}

// Violation returns a function from an instance of a constraint, as the values of vars, to its
// nogood: literals that are true in the candidate, and all true in no answer set. The
// instance must bind the variables of all literals that are not fixed. The result is reused.
func (x *Explainer) Violation(constraint *ir.Rule, vars []ir.Var) func(instance []term.Value) []aspif.Lit {
	f := x.machine.NewFrame(x.truth(), len(constraint.Vars), vars)
	support, slots, round := x.support(f, constraint.Body, x.requireAll), f.Vars(vars), -1
	return func(instance []term.Value) []aspif.Lit {
		if round != x.round {
			round = x.round
			f.Prepare()
		}
		x.stamp++
		x.nogood, x.agenda, x.choices, x.ends, x.expanded = x.nogood[:0], x.agenda[:0], x.choices[:0], x.ends[:0], 0
		slots.Store(instance)
		support()
		x.close()
		return x.nogood
	}
}

// close expands goals until none is left. Choices wait until then, when they may have been made for free.
// A goal is expanded once, so a cycle of goals ends. That is sound: true atoms are explained by earlier ones and
// form no cycle, and a set of false atoms that only its own members could derive is unfounded.
func (x *Explainer) close() {
	for start, next := 0, 0; ; next++ {
		for len(x.agenda) > 0 {
			goal := x.agenda[len(x.agenda)-1]
			x.agenda = x.agenda[:len(x.agenda)-1]
			x.expand(goal)
		}
		if next == len(x.ends) {
			return
		}
		options := x.choices[start:x.ends[next]]
		start = x.ends[next]
		if !slices.ContainsFunc(options, x.has) {
			// A literal ends the matter, whereas a goal may bring in any number of them.
			x.require(options[max(slices.IndexFunc(options, func(r reason) bool { return r.kind == nil }), 0)])
		}
	}
}

func (x *Explainer) expand(goal reason) {
	x.machine.Guard.Poll()
	kind := goal.kind
	if kind.frame == nil {
		kind.frame, kind.expand = kind.compile()
		kind.round = -1
	}
	if kind.round != x.round {
		kind.round = x.round
		kind.frame.Prepare()
	}
	x.expanded++
	x.machine.Work += goalWork
	kind.expand(kind.keys.Row(int(goal.id)))
}

// goalWork is what a goal costs besides the rows that it visits.
const goalWork = 10

func (x *Explainer) newKind(width int, compile func() (*closures.Frame, func(key []term.Value))) *goalKind {
	kind := &goalKind{keys: join.NewRelation(width, x.machine.Guard), compile: compile}
	x.kinds = append(x.kinds, kind)
	return kind
}

func (kind *goalKind) goal(key []term.Value) reason {
	row, fresh := kind.keys.Insert(key)
	if fresh {
		kind.stamps = append(kind.stamps, 0)
	}
	return reason{kind, int32(row)}
}

func literal(l aspif.Lit) reason { return reason{id: int32(l)} }

func (x *Explainer) stampOf(r reason) *int32 {
	if r.kind != nil {
		return &r.kind.stamps[r.id]
	}
	return &x.stamps[max(r.id, -r.id)]
}

// has reports whether the nogood in hand already includes a reason.
func (x *Explainer) has(r reason) bool { return *x.stampOf(r) == x.stamp }

func (x *Explainer) require(r reason) {
	stamp := x.stampOf(r)
	if *stamp == x.stamp {
		return
	}
	*stamp = x.stamp
	if r.kind == nil {
		x.nogood = append(x.nogood, aspif.Lit(r.id))
	} else {
		x.agenda = append(x.agenda, r)
	}
}

func (x *Explainer) requireAll(reasons []reason) bool {
	for _, r := range reasons {
		x.require(r)
	}
	return true
}

func (x *Explainer) requireOne(options []reason) {
	if len(options) == 1 {
		x.require(options[0])
		return
	}
	x.choices = append(x.choices, options...)
	x.ends = append(x.ends, len(x.choices))
}

// truth reads the candidate as it is.
func (x *Explainer) truth() closures.Source { return closures.Source{Relation: x.candidate.True} }

// VaryingVars returns the variables of the literals that read a predicate that varies.
func VaryingVars(body []ir.Literal, varies func(ir.Pred) bool) []ir.Var {
	return ir.BodyVars(slices.DeleteFunc(slices.Clone(body), func(l ir.Literal) bool { return !l.Reads(varies) }))
}
