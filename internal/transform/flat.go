package transform

import (
	"fmt"
	"slices"

	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/lang/unfold"
)

// A predicate that holds several kinds of thing gets one flat predicate for each:
//
//	holds(level(K,L+1),T+1) :- holds(level(K,L),T).     holds(on(P),T) :- start(P,T).
//
// becomes
//
//	holds.level(K,L+1,T+1) :- holds.level(K,L,T).       holds.on(P,T) :- start(P,T).
//	holds(level(K,L),T) :- holds.level(K,L,T).          holds(on(P),T) :- holds.on(P,T).
//
// This only renames ground atoms, and no rule reads the old predicate any more. But numbers become arguments, and a recursion
// that was only one of names goes away. Where a variable stands for the term, the rule gets a copy for each shape that it can have.

const (
	// mostShapes bounds the flat predicates for one argument, and mostCopies the rules or elements that stand for one.
	mostShapes = 24
	mostCopies = 64
)

// A flattening takes one argument of each of some predicates apart.
type flattening struct {
	*Workbench
	shapes  *shapeFinder
	columns map[ir.Pred]int
	flat    map[flatName]ir.Pred
	failed  []ir.Pred // some rule could not be spelt without them
}

type flatName struct {
	pred  ir.Pred
	shape shape
}

func (w *Workbench) flatten(rules []*ir.Rule) Replacements {
	f := &flattening{Workbench: w, shapes: newShapeFinder(w), columns: map[ir.Pred]int{}}
	for _, c := range w.graph.Components {
		for _, pred := range c.Preds {
			if column := f.columnOf(pred); column >= 0 {
				f.columns[pred] = column
			}
		}
	}
	for len(f.columns) > 0 {
		copies := Replacements{}
		for _, rule := range rules {
			if w.machine.Guard.Poll(); f.touches(rule) {
				copies[rule] = f.copies(rule)
			}
		}
		if f.failed == nil {
			return f.renameAll(rules, copies)
		}
		for _, pred := range f.failed {
			delete(f.columns, pred)
		}
		f.failed = nil
	}
	return nil
}

// columnOf returns the argument of a predicate that is worth taking apart, or -1.
func (f *flattening) columnOf(pred ir.Pred) int {
	table, uses, c := f.db.Tables[pred], f.Uses(pred), f.graph.Of(pred)
	if table.Role > ir.Helper || table.Projected || uses.Potential || len(c.Rules) > mostDemandRules || hinted(c) ||
		f.flattened[pred] || f.closed(pred) && (uses.Observed || !c.Recursive) {
		return -1
	}
	for column := range table.Arity {
		if at := (place{pred, column}); (f.structured(at) || f.hasRoles(at)) && !f.nests(at) {
			if shapes, known := f.shapes.at(at); known && len(shapes) > 0 {
				return column
			}
		}
	}
	return -1
}

// structured reports whether a rule of the predicate's component builds or opens a term at some place.
// Over facts alone, a term that only wraps one value hides nothing.
func (f *flattening) structured(at place) (found bool) {
	for _, rule := range f.graph.Of(at.pred).Rules {
		for _, atom := range atomsOf(rule) {
			if atom.Pred == at.pred && atom.Args[at.column].Kind == ir.Function {
				parts := atom.Args[at.column].Args
				found = found || !f.closed(at.pred) || len(parts) > 1 || !ir.Plain(parts)
			}
		}
	}
	return found
}

// hasRoles reports whether each head names a role at some place, and the roles have nothing to gain from sharing a predicate:
// each reader names one too, or sharing mixes choices with other rules, or makes a recursion.
func (f *flattening) hasRoles(at place) bool {
	c, roles, mixed := f.graph.Of(at.pred), map[term.Value]bool{}, false
	for _, rule := range c.Rules {
		for _, h := range rule.Head {
			if h.Pred != at.pred {
				continue
			}
			role := h.Args[at.column]
			if role.Kind != ir.Const || role.Value.Small() || len(rule.Vars) == 0 {
				return false
			}
			roles[role.Value], mixed = true, mixed || rule.Kind != c.Rules[0].Kind
		}
	}
	anyRole := func(atom ir.Atom) bool { return atom.Pred == at.pred && atom.Args[at.column].Kind != ir.Const }
	readsAnyRole := func(rule *ir.Rule) bool { return slices.ContainsFunc(atomsOf(rule), anyRole) }
	return len(roles) > 1 && (mixed || c.Recursive) || !slices.ContainsFunc(f.Uses(at.pred).Readers, readsAnyRole)
}

// nests reports whether a recursion wraps what it finds at some place into a larger term, as a list does. That has no flat form.
func (f *flattening) nests(at place) bool {
	return slices.ContainsFunc(f.graph.Of(at.pred).Rules, func(rule *ir.Rule) bool {
		return slices.ContainsFunc(rule.Head, func(h ir.HeadAtom) bool {
			return h.Pred == at.pred && h.Args[at.column].Kind == ir.Function && slices.ContainsFunc(rule.Body, func(l ir.Literal) bool {
				return l.Binds() && l.Pred == at.pred && l.Args[at.column].Kind == ir.Variable &&
					slices.Contains(ir.AppendVars(nil, h.Args[at.column]), l.Args[at.column].Var)
			})
		})
	})
}

// atomsOf returns all atoms of a rule, those of its head included.
func atomsOf(rule *ir.Rule) (atoms []ir.Atom) {
	for _, h := range rule.Head {
		atoms = append(atoms, h.Atom)
	}
	rule.VisitAtoms(func(l *ir.Literal, _ bool) { atoms = append(atoms, l.Atom) })
	return atoms
}

func (f *flattening) touches(rule *ir.Rule) bool {
	return slices.ContainsFunc(atomsOf(rule), func(atom ir.Atom) bool { _, ok := f.columns[atom.Pred]; return ok })
}

// renameAll makes the flat predicates, and returns the copies of the rules over them.
func (f *flattening) renameAll(rules []*ir.Rule, copies Replacements) Replacements {
	f.flat = map[flatName]ir.Pred{}
	restoring := Replacements{}
	for _, rule := range rules {
		for _, h := range rule.Head {
			if _, split := f.columns[h.Pred]; split && !f.flattened[h.Pred] {
				f.flattened[h.Pred] = true
				restoring[rule] = append(restoring[rule], f.addFlat(h.Pred, rule.Origin)...)
			}
		}
	}
	for _, rule := range rules {
		if parts, ok := copies[rule]; ok {
			for i := range parts {
				parts[i] = f.renamed(parts[i])
			}
			copies[rule] = append(slices.DeleteFunc(parts, func(r *ir.Rule) bool { return r == nil }), restoring[rule]...)
		}
	}
	return copies
}

// addFlat adds the flat predicates for one, with its facts. It returns the rules that give it its atoms back, if anyone may ask for them.
func (f *flattening) addFlat(pred ir.Pred, origin *ir.Origin) (restoring []*ir.Rule) {
	table, column, terms := f.db.Tables[pred], f.columns[pred], f.machine.Terms
	shapes, _ := f.shapes.at(place{pred, column})
	for _, s := range shapes {
		flat, given := f.db.AddHelper(table.Arity-1+s.arity), new(facts.Rows)
		f.flat[flatName{pred, s}], f.db.Tables[flat].Name = flat, fmt.Sprintf("%s.%s", table.Name, s.name(terms))
		f.db.Tables[flat].Negated = table.Negated
		for row := range table.Given {
			args := table.Relation.Row(row)
			if functor, parts := terms.Split(args[column]); s == (shape{functor, len(parts)}) {
				given.Add(slices.Concat(args[:column], parts, args[column+1:]))
			}
		}
		f.db.Tables[flat].Give(given)
		if !f.closed(pred) {
			rule := &ir.Rule{Origin: origin}
			args := newVarTerms(rule, f.db.Tables[flat].Arity)
			whole := unfold.Function(terms, s.functor, args[column:column+s.arity])
			written := slices.Concat(args[:column], []ir.Term{whole}, args[column+s.arity:])
			rule.Head = []ir.HeadAtom{{Atom: ir.Atom{Pred: pred, Args: written}}}
			rule.Body = []ir.Literal{{Atom: ir.Atom{Pred: flat, Args: args}}}
			restoring = append(restoring, rule)
		}
	}
	return restoring
}

func newVarTerms(draft *ir.Rule, count int) []ir.Term {
	vars := make([]ir.Term, count)
	for i := range vars {
		vars[i] = ir.VarTerm(draft.NewVar())
	}
	return vars
}

// renamed spells a copy with the flat predicates. It returns nil if its body needs an atom of a shape that there is none of.
func (f *flattening) renamed(rule *ir.Rule) *ir.Rule {
	rule = unfold.NewSubstitution(f.machine.Terms).Rule(rule) // shares no literal, so they can be changed in place
	for i := range rule.Body {
		if l := &rule.Body[i]; l.Binds() && !f.rename(&l.Atom) {
			return nil
		}
	}
	rule.VisitAtoms(func(l *ir.Literal, _ bool) { f.rename(&l.Atom) })
	for i := range rule.Head {
		f.rename(&rule.Head[i].Atom)
	}
	return rule
}

// rename changes an atom into the flat one, and reports whether that can be true.
func (f *flattening) rename(atom *ir.Atom) bool {
	column, split := f.columns[atom.Pred]
	if !split {
		return true
	}
	functor, parts, _ := unfold.Parts(f.machine.Terms, atom.Args[column])
	flat, exists := f.flat[flatName{atom.Pred, shape{functor, len(parts)}}]
	args := slices.Concat(atom.Args[:column], parts, atom.Args[column+1:])
	if !exists {
		flat = f.db.AddHelper(len(args))
	}
	*atom = ir.Atom{Pred: flat, Args: args}
	return exists
}
