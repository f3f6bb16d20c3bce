package transform

import (
	"cmp"
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/lang/unfold"
)

// A shape is the outermost layer of a term. A constant is its own functor.
type shape struct {
	functor term.Value
	arity   int
}

func (s shape) name(terms *term.Table) string {
	if s.arity > 0 {
		return cmp.Or(terms.Text(s.functor), "tuple")
	}
	return terms.Format(s.functor)
}

// A place is one argument of a predicate.
type place struct {
	pred   ir.Pred
	column int
}

// A shapeFinder follows terms from facts and heads through the variables that copy them.
type shapeFinder struct {
	*Workbench
	found map[place]shapeSet
}

type shapeSet struct {
	shapes []shape
	known  bool
}

func newShapeFinder(w *Workbench) *shapeFinder { return &shapeFinder{w, map[place]shapeSet{}} }

// at returns all shapes that can stand at a place, and whether they are known and few.
func (f *shapeFinder) at(root place) ([]shape, bool) {
	set, done := f.found[root]
	if done {
		return set.shapes, set.known
	}
	set.known = true
	places := []place{root} // of one component, whose terms can flow to the root
	for i := 0; i < len(places) && set.known; i++ {
		f.addFacts(&set, places[i])
		for _, from := range f.addHeads(&set, places[i]) {
			if !slices.Contains(places, from) {
				places = append(places, from)
			}
		}
	}
	f.found[root] = set
	return set.shapes, set.known
}

func (set *shapeSet) add(s shape) {
	if !slices.Contains(set.shapes, s) {
		set.shapes = append(set.shapes, s)
		set.known = set.known && len(set.shapes) <= mostShapes
	}
}

func (f *shapeFinder) addFacts(set *shapeSet, at place) {
	table := f.db.Tables[at.pred]
	for row := 0; row < table.Given && set.known; row++ {
		functor, args := f.machine.Terms.Split(table.Relation.Row(row)[at.column])
		set.add(shape{functor, len(args)})
	}
}

// addHeads adds the shapes that rules put at a place. It returns the places of the same component that they copy from.
func (f *shapeFinder) addHeads(set *shapeSet, at place) (sources []place) {
	c := f.graph.Of(at.pred)
	for i := 0; c != nil && i < len(c.Rules) && set.known; i++ {
		rule := unfold.Simplify(f.machine.Terms, c.Rules[i])
		for k := 0; rule != nil && k < len(rule.Head); k++ {
			h := rule.Head[k]
			if h.Pred != at.pred {
				continue
			}
			arg := h.Args[at.column]
			if functor, args, ok := unfold.Parts(f.machine.Terms, arg); ok {
				set.add(shape{functor, len(args)})
				continue
			}
			binders := placesOf(arg, slices.Concat(rule.Body, h.Condition))
			if own := slices.IndexFunc(binders, func(p place) bool { return f.graph.Of(p.pred) == c }); own >= 0 {
				sources = append(sources, binders[own])
				continue
			}
			shapes, known := f.common(binders)
			set.known = set.known && known
			for _, s := range shapes {
				set.add(s)
			}
		}
	}
	return sources
}

// placesOf returns the places at which positive atoms have a term.
func placesOf(t ir.Term, literals []ir.Literal) (places []place) {
	for _, l := range literals {
		if column := slices.IndexFunc(l.Args, t.Same); l.Binds() && column >= 0 {
			places = append(places, place{l.Pred, column})
		}
	}
	return places
}

// allowed returns the shapes that a variable can have where some literals hold.
func (f *shapeFinder) allowed(v ir.Var, literals []ir.Literal) ([]shape, bool) {
	return f.common(placesOf(ir.VarTerm(v), literals))
}

// common returns the shapes that all of some places allow.
func (f *shapeFinder) common(places []place) (shapes []shape, known bool) {
	for _, at := range places {
		if allowed, ok := f.at(at); ok && known {
			shapes = slices.DeleteFunc(shapes, func(s shape) bool { return !slices.Contains(allowed, s) })
		} else if ok {
			shapes, known = slices.Clone(allowed), true
		}
	}
	return shapes, known
}
