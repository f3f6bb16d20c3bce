// Package lazy evaluates the rules that were not grounded on the solver's candidates.
//
// A World follows the candidate and derives from it whatever is asked for. A Checker finds
// violated constraints in it and turns them into clauses, and a Propagator meets
// the violations of simple constraints as they arise during the search.
package lazy

import (
	"slices"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/ground/split"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/join"
	"github.com/aspjit/aspjit/scc"
)

// A World is the true atoms of each predicate under an assignment.
// It brings them up to date on demand, and only where something has changed.
type World struct {
	// Supply fills the relation of a predicate with the role ir.Values.
	Supply func(ir.Pred, sat.Assignment, *join.Relation)

	layers     *split.Split
	machine    *closures.Machine
	db         *ground.Database
	literal    func(aspif.Lit) sat.Lit
	assignment sat.Assignment
	round      int
	guesses    map[ir.Pred]*guess
	derived    map[*scc.Component]*derivation
	relations  map[ir.Pred]*join.Relation
	kept       []bool // by predicate: it is derived here, although it may have been grounded since
}

// A guess is the true part of a ground predicate.
type guess struct {
	possible *join.Relation
	lits     []sat.Lit // for each possible row
	relation *join.Relation
	rows     []int32 // the true ones, ascending
	previous []int32
	round    int
}

// A derivation is a lazy or output component with the versions of its inputs when it last ran.
type derivation struct {
	*scc.Component
	fixpoint *closures.Fixpoint
	rules    map[ir.Pred][]*ir.Rule
	inputs   *inputs
	round    int
}

// inputs are the predicates that some rules read and that can vary.
type inputs struct {
	preds    []ir.Pred
	versions []join.Version // nil before the first look
}

// NewWorld returns a world for the assignments of an engine in which ground literals are mapped by literal.
func NewWorld(s *split.Split, literal func(aspif.Lit) sat.Lit) *World {
	w := &World{layers: s, machine: s.Machine, db: s.Grounder.Database, literal: literal}
	w.Forget()
	return w
}

// Forget drops all that the world has derived.
func (w *World) Forget() {
	w.guesses, w.derived, w.relations = map[ir.Pred]*guess{}, map[*scc.Component]*derivation{}, map[ir.Pred]*join.Relation{}
}

// successor returns a world for the layers that a promotion is about to make. w goes on deriving
// all that it derives now, so it can still follow an assignment that lacks the new atoms.
func (w *World) successor() *World {
	w.kept = make([]bool, len(w.db.Tables))
	for pred, t := range w.db.Tables {
		w.kept[pred] = t.Deferred
	}
	next := NewWorld(w.layers, w.literal)
	next.Supply = w.Supply
	return next
}

func (w *World) derives(pred ir.Pred) bool {
	return w.db.Deferred(pred) || int(pred) < len(w.kept) && w.kept[pred]
}

func (w *World) varies(pred ir.Pred) bool { return w.derives(pred) || w.db.Open(pred) }

// Assign makes the world follow an assignment, which must stay as it is while the world is read.
func (w *World) Assign(assignment sat.Assignment) {
	w.assignment = assignment
	w.round++
}

// Holds reports whether a ground literal is true.
func (w *World) Holds(l aspif.Lit) bool { return w.assignment.True(w.literal(l)) }

// True returns the relation that holds a predicate's true atoms once it is updated.
func (w *World) True(pred ir.Pred) *join.Relation {
	table := w.db.Tables[pred]
	if !w.varies(pred) {
		return table.Relation
	}
	if w.relations[pred] == nil {
		w.relations[pred] = join.NewRelation(table.Arity, w.machine.Guard)
		if w.derives(pred) {
			w.relations[pred].AppendAll(table.Relation.Values()[:table.Given*table.Arity], table.Given)
		}
	}
	return w.relations[pred]
}

// Definition returns the rules of a deferred predicate and their fixpoint, or nil.
func (w *World) Definition(pred ir.Pred) ([]*ir.Rule, *closures.Fixpoint) {
	if !w.derives(pred) {
		return nil, nil
	}
	d := w.derivation(w.layers.Graph.Of(pred))
	return d.rules[pred], d.fixpoint
}

func (w *World) derivation(c *scc.Component) *derivation {
	if w.derived[c] == nil {
		d := &derivation{Component: c, rules: map[ir.Pred][]*ir.Rule{}, inputs: w.inputsOf(c, c.Rules...)}
		d.fixpoint = w.machine.NewFixpoint(closures.Source{Relation: w.True}, closures.Insertions(c.Rules))
		for _, rule := range c.Rules {
			d.rules[rule.Head[0].Pred] = append(d.rules[rule.Head[0].Pred], rule)
		}
		w.derived[c] = d
	}
	return w.derived[c]
}

func (w *World) inputsOf(c *scc.Component, rules ...*ir.Rule) *inputs {
	in := new(inputs)
	for _, rule := range rules {
		rule.VisitAtoms(func(atom *ir.Literal, _ bool) {
			if w.varies(atom.Pred) && w.layers.Graph.Of(atom.Pred) != c {
				in.preds = append(in.preds, atom.Pred)
			}
		})
	}
	slices.Sort(in.preds)
	in.preds = slices.Compact(in.preds)
	return in
}

// changed reports whether some input differs from the last time that it was asked. All must be up to date.
func (w *World) changed(in *inputs) bool {
	changed := in.versions == nil
	if changed {
		in.versions = make([]join.Version, len(in.preds))
	}
	for i, pred := range in.preds {
		version := w.True(pred).Version()
		changed, in.versions[i] = changed || version != in.versions[i], version
	}
	return changed
}

// Update brings predicates up to date, and with them all that they depend on.
// Components are numbered after all that they read, so running the stale ones by index finds each input final.
func (w *World) Update(preds ...ir.Pred) {
	var stale []*derivation
	visit := func(preds []ir.Pred) {
		for _, pred := range preds {
			if w.db.Tables[pred].Role == ir.Values {
				w.True(pred).Clear()
				w.Supply(pred, w.assignment, w.True(pred))
			} else if !w.derives(pred) {
				w.updateGuess(pred)
			} else if d := w.derivation(w.layers.Graph.Of(pred)); d.round != w.round {
				d.round, stale = w.round, append(stale, d)
			}
		}
	}
	visit(preds)
	for i := 0; i < len(stale); i++ {
		visit(stale[i].inputs.preds)
	}
	slices.SortFunc(stale, func(a, b *derivation) int { return a.Index - b.Index })
	for _, d := range stale {
		if w.changed(d.inputs) {
			for _, pred := range d.Preds {
				w.True(pred).Truncate(w.db.Tables[pred].Given)
			}
			d.fixpoint.Run()
		}
	}
}

// Lits returns the solver's literal for each row of a ground predicate.
func (w *World) Lits(pred ir.Pred) []sat.Lit { return w.guess(pred).lits }

func (w *World) guess(pred ir.Pred) *guess {
	if w.guesses[pred] == nil {
		table := w.db.Tables[pred]
		g := &guess{possible: table.Relation, relation: w.True(pred), lits: make([]sat.Lit, table.Relation.Len())}
		for row := range g.lits {
			if atom := table.Atom(row); atom != ground.Always {
				g.lits[row] = w.literal(atom)
			}
		}
		w.guesses[pred] = g
	}
	return w.guesses[pred]
}

func (w *World) updateGuess(pred ir.Pred) {
	if !w.db.Open(pred) {
		return
	}
	g := w.guess(pred)
	if g.round == w.round {
		return
	}
	g.round, g.previous, g.rows = w.round, g.rows, g.previous[:0]
	for row, lit := range g.lits {
		if w.assignment.True(lit) {
			g.rows = append(g.rows, int32(row))
		}
	}
	w.machine.Work += int64(len(g.lits) / literalsPerWork)
	// If atoms were only added, the relation keeps its rows, and so do its indexes.
	kept := 0
	for _, row := range g.rows {
		if kept < len(g.previous) && g.previous[kept] == row {
			kept++
		}
	}
	old := g.previous
	if kept < len(old) {
		old = nil
		g.relation.Clear()
	}
	for _, row := range g.rows {
		if len(old) > 0 && old[0] == row {
			old = old[1:]
		} else {
			g.relation.Append(g.possible.Row(int(row)))
		}
	}
}

// literalsPerWork is how many literals are read in the time that a chain takes for one row.
const literalsPerWork = 4
