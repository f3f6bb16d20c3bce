package keys

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/lang/unfold"
	"github.com/aspjit/aspjit/join"
)

// A Cover is what limits say about one predicate: two atoms agree in Columns if Body holds for both, with the same values of Group.
// The elements of one count give a cover each, and atoms that different ones reach agree too.
type Cover struct {
	// Limit is the first of the limits that it rests on. Its Draft has all variables of the cover.
	Limit
	// Constraints are those of all these limits.
	Constraints []*ir.Rule
	Atom        ir.Atom
	Body        []ir.Literal // has the atom
	Group       []ir.Var
	Columns     []int // ascending
	// direct is set if the limit is one element over the atom itself.
	direct bool
}

// Covers returns the covers of some rules. Those of a choice's own bounds come first, and those that were found through a
// derived predicate last. definition returns the rules of a predicate.
func Covers(terms *term.Table, rules []*ir.Rule, definition func(ir.Pred) []*ir.Rule) []Cover {
	choices := map[*ir.Origin]bool{}
	var own, others, derived []Cover
	for _, rule := range rules {
		choices[rule.Origin] = choices[rule.Origin] || rule.Kind == ir.Choice
		limit, ok := LimitOf(rule)
		if !ok || len(limit.Draft.Vars) > len(rule.Vars) { // a global that is computed from the atom is no key
			continue
		}
		if choices[rule.Origin] {
			own = append(own, coversOf(limit)...)
		} else {
			others = append(others, coversOf(limit)...)
		}
		derived = append(derived, coversBehind(terms, limit, definition)...)
	}
	return joined(terms, slices.Concat(own, others, derived))
}

// coversBehind returns the covers for the atoms from which a rule derives the one atom that a limit counts.
func coversBehind(terms *term.Table, limit Limit, definition func(ir.Pred) []*ir.Rule) (covers []Cover) {
	if len(limit.Count.Elements) != 1 {
		return nil
	}
	e := limit.Count.Elements[0]
	for at, l := range e.Condition {
		if !l.Binds() {
			continue
		}
		rules := definition(l.Pred)
		if len(rules) != 1 || rules[0].Kind != ir.Normal || len(rules[0].Body) != 1 || !rules[0].Body[0].Binds() {
			continue
		}
		behind, count := limit, *limit.Count
		behind.Draft, behind.Count = limit.Draft.WithBody(nil), &count
		if body, possible := unfold.Body(terms, behind.Draft, l.Atom, rules[0]); possible {
			count.Elements = []ir.Element{{Tuple: e.Tuple, Condition: append(exceptAt(e.Condition, at), body...)}}
			for _, c := range coversOf(behind) {
				if c.direct = false; c.Atom.Pred == body[0].Pred {
					covers = append(covers, c)
				}
			}
		}
	}
	return covers
}

// coversOf returns a cover for each atom in the elements of a limit, if the tuples tell some of its columns apart.
func coversOf(limit Limit) (covers []Cover) {
	type place struct {
		pred   ir.Pred
		column int
	}
	type sample struct {
		tuple []ir.Term
		atom  ir.Atom
	}
	count, first := limit.Count, map[ir.Pred]sample{}
	varying, apart := map[place]bool{}, map[place]bool{}
	for _, e := range count.Elements {
		// Where its tuple is undefined, an element does not count its atom.
		tuple := namedTuple(e, len(count.Elements) == 1)
		for _, l := range e.Condition {
			if !l.Binds() || !unfold.Pattern(tuple...) {
				continue
			}
			if _, ok := first[l.Pred]; !ok {
				first[l.Pred] = sample{tuple, l.Atom}
			}
			model := first[l.Pred]
			for column, arg := range l.Args {
				p, at := place{l.Pred, column}, slices.IndexFunc(model.tuple, model.atom.Args[column].Same)
				local := arg.Kind == ir.Variable && !slices.Contains(count.Globals, arg.Var)
				varying[p] = varying[p] || local || !arg.Same(model.atom.Args[column])
				if sofar, seen := apart[p]; sofar || !seen {
					apart[p] = (local || arg.Kind == ir.Const) && at >= 0 && at < len(tuple) && tuple[at].Same(arg)
				}
			}
			covers = append(covers, Cover{
				Limit: limit, Constraints: []*ir.Rule{limit.Constraint}, Atom: l.Atom,
				Body: slices.Concat(limit.Shared, e.Condition), Group: count.Globals, direct: len(count.Elements) == 1,
			})
		}
	}
	for i, c := range covers {
		for column := range c.Atom.Args {
			if p := (place{c.Atom.Pred, column}); varying[p] && apart[p] {
				covers[i].Columns = append(covers[i].Columns, column)
			}
		}
	}
	return slices.DeleteFunc(covers, func(c Cover) bool { return c.Columns == nil || len(join.SafeOrder(c.Body)) < len(c.Body) })
}

// namedTuple returns the tuple of an element, with a variable for each operation that the condition equates with one.
// If the element stands alone, a function term tells what its arguments do, and so gives way to them.
func namedTuple(e ir.Element, alone bool) []ir.Term {
	tuple := slices.Clone(e.Tuple)
	for i := 0; i < len(tuple); i++ {
		t := tuple[i]
		for _, l := range e.Condition {
			if !unfold.Pattern(t) && isEquation(l) && l.Args[0].Kind == ir.Variable && l.Args[1].Same(t) {
				tuple[i] = l.Args[0]
			}
		}
		if alone && tuple[i].Kind == ir.Function {
			tuple, i = slices.Replace(tuple, i, i+1, t.Args...), i-1
		}
	}
	return tuple
}

// Fixed returns the columns that the group of a cover fixes.
func (c Cover) Fixed() []int {
	return columnsWhere(c.Atom.Args, func(arg ir.Term) bool { return subset(ir.AppendVars(nil, arg), c.Group) })
}

// mostJoined bounds the covers of a predicate that are tried with each other.
const mostJoined = 32

// joined widens each cover by those that fix further columns for the same key, as these two do:
//
//	:- at(I,X,Y), at(I,U,V), X != U.     :- at(I,X,Y), at(I,U,V), Y != V.
func joined(terms *term.Table, covers []Cover) []Cover {
	single := map[ir.Pred][]Cover{}
	for _, c := range covers {
		if len(c.Count.Elements) == 1 && len(single[c.Atom.Pred]) < mostJoined {
			single[c.Atom.Pred] = append(single[c.Atom.Pred], c)
		}
	}
	for i := range covers {
		others := single[covers[i].Atom.Pred]
		for k := 0; k < len(others) && len(covers[i].Count.Elements) == 1; k++ {
			if wider, ok := covers[i].with(terms, others[k]); ok {
				covers[i], k = wider, -1
			}
		}
	}
	return covers
}

func (c Cover) with(terms *term.Table, other Cover) (Cover, bool) {
	known := slices.Concat(c.Fixed(), c.Columns)
	added := slices.DeleteFunc(slices.Clone(other.Columns), func(column int) bool { return slices.Contains(known, column) })
	s, matches := unfold.NewSubstitution(terms).Match(other.Atom.Args, c.Atom.Args)
	if len(added) == 0 || !matches || !subset(other.Fixed(), known) {
		return c, false
	}
	if extended, implied := s.Into(other.Body, c.Body); implied {
		s = extended
	} else if ok := c.addConditions(s, other.Body); !ok {
		return c, false
	}
	// Two atoms that the first cover reaches agree in these variables anyway.
	agreed := ir.AppendVars(slices.Clone(c.Group), pick(c.Atom.Args, c.Columns)...)
	for _, v := range ir.AppendVars(nil, s.Terms(ir.VarTerms(other.Group))...) {
		if !slices.Contains(agreed, v) {
			c.Group, agreed = append(slices.Clip(c.Group), v), append(agreed, v)
		}
	}
	c.Columns = slices.Sorted(slices.Values(slices.Concat(c.Columns, added)))
	c.Constraints, c.direct = slices.Concat(c.Constraints, other.Constraints), false
	return c, true
}

// addConditions adds the images of literals to the body of a cover, with new variables for those that s does not bind yet.
func (c *Cover) addConditions(s unfold.Substitution, literals []ir.Literal) (ok bool) {
	c.Draft = c.Draft.WithBody(nil)
	for _, v := range ir.BodyVars(literals) {
		if !s.Binds(v) {
			s.Bind(v, ir.VarTerm(c.Draft.NewVar()))
		}
	}
	for _, l := range s.Literals(literals) {
		if l.Kind == ir.AggregateLiteral || l.Kind == ir.Range && l.Args[0].Kind != ir.Variable {
			return false
		}
		if !c.isAtom(l) {
			c.Body = append(slices.Clip(c.Body), l)
		}
	}
	return true
}

func (c Cover) isAtom(l ir.Literal) bool {
	return l.Binds() && l.Pred == c.Atom.Pred && slices.EqualFunc(l.Args, c.Atom.Args, ir.Term.Same)
}

// A Dependency is a cover that reaches all atoms of its predicate: those that agree in From agree in its Columns.
type Dependency struct {
	Cover
	From []int
}

// Counted reports whether the count that is written in the constraint has one tuple for each atom of a key.
func (d Dependency) Counted() bool {
	return d.At >= 0 && d.direct && len(d.From)+len(d.Columns) == len(d.Atom.Args) &&
		subset(ir.AppendVars(nil, d.Count.Elements[0].Tuple...), ir.AppendVars(nil, d.Atom.Args...))
}

// Covers returns the covers of a predicate.
func (a *Analysis) Covers(pred ir.Pred) []Cover {
	if a.covers == nil {
		a.covers = map[ir.Pred][]Cover{}
		for _, c := range Covers(a.terms, a.graph.Program.Rules, a.graph.Definition) {
			a.covers[c.Atom.Pred] = append(a.covers[c.Atom.Pred], c)
		}
	}
	return a.covers[pred]
}

// Dependencies returns what constraints say about all atoms of a predicate.
func (a *Analysis) Dependencies(pred ir.Pred) []Dependency {
	if found, done := a.dependencies[pred]; done {
		return found
	}
	a.dependencies[pred] = nil // in case a condition of a cover leads back here
	assumed := a.assumed
	a.assumed = nil // the conditions of a constraint have no shorter derivations
	covers := a.Covers(pred)
	for _, c := range covers[:min(len(covers), mostJoined)] {
		if len(c.Count.Elements) == 1 && a.reachesAll(c) {
			a.dependencies[pred] = append(a.dependencies[pred], Dependency{c, c.Fixed()})
		}
	}
	a.assumed = assumed
	return a.dependencies[pred]
}

// reachesAll reports whether the conditions of a cover follow from each rule of its predicate, for one group for each key.
func (a *Analysis) reachesAll(c Cover) bool {
	conditions := slices.DeleteFunc(slices.Clone(c.Body), c.isAtom)
	vars := slices.Compact(slices.Sorted(slices.Values(ir.AppendVars(nil, c.Atom.Args...))))
	if len(conditions) == 0 && len(vars) == len(c.Atom.Args) && ir.Plain(c.Atom.Args) {
		return true
	}
	rules, known := a.supports(c.Atom.Pred)
	if atoms := a.atoms(c.Atom.Pred); !known || atoms.Count > 0 || atoms.Unknown {
		return false
	}
	return !slices.ContainsFunc(rules, func(rule *ir.Rule) bool {
		s, ok := a.substitution().Match(c.Atom.Args, rule.Head[0].Args)
		if ok {
			_, ok = s.Into(conditions, rule.Body)
		}
		return !ok
	}) && subset(c.Group, a.Determined(c.Shared, ir.AppendVars(nil, pick(c.Atom.Args, c.Fixed())...)))
}

// Closure returns some columns of a predicate, and those that constraints make them determine.
func (a *Analysis) Closure(pred ir.Pred, columns []int) []int {
	columns, dependencies := slices.Clone(columns), a.Dependencies(pred)
	for i := 0; i < len(dependencies); i++ {
		if d := dependencies[i]; subset(d.From, columns) && !subset(d.Columns, columns) {
			columns, i = append(columns, d.Columns...), -1
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(columns)))
}
