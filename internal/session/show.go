package session

import (
	"cmp"
	"slices"
	"strings"

	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/lazy"
	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/join"
)

// Atoms are a set of atoms that no longer depends on the session that found it.
type Atoms struct {
	Terms  *term.Table
	Groups []Group // in the order of CompareGroups, none empty
	// Hidden has the guessed predicates that an answer keeps without showing them. It also has the empty ones.
	Hidden []Group
}

// A Group is the atoms of one predicate in the order of terms. Shown terms
// that are not atoms, such as numbers, are the group of Loose.
type Group struct {
	facts.Signature
	Functor term.Value // term.None for Loose
	Values  []term.Value
	Count   int
}

// Loose is the signature under which numbers, strings, #inf and #sup are shown.
func Loose() facts.Signature { return facts.Signature{Name: "#", Arity: 1} }

// CompareGroups orders predicates by name, arity and sign.
func CompareGroups(a, b Group) int {
	order := cmp.Or(strings.Compare(a.Name, b.Name), a.Arity-b.Arity)
	switch {
	case order != 0 || a.Negated == b.Negated:
		return order
	case a.Negated:
		return 1
	}
	return -1
}

// AppendAtom appends the text of one atom of the group.
func (g *Group) AppendAtom(out []byte, terms *term.Table, i int) []byte {
	args := g.Values[i*g.Arity : (i+1)*g.Arity]
	if g.Functor == term.None {
		return terms.Append(out, args[0])
	}
	return terms.AppendFunction(out, g.Functor, args)
}

// A showing turns relations into Atoms, and sorts again only those that have changed.
type showing struct {
	terms    *term.Table
	guard    *limit.Guard
	preds    []ir.Pred // all that are read
	listings []listing
	loose    []ir.Pred // the predicates of shown terms
	hidden   []listing
}

type listing struct {
	Group
	pred     ir.Pred
	relation *join.Relation
	version  join.Version
}

func newShowing(terms *term.Table, guard *limit.Guard, tables []*ground.Table, wanted func(*ground.Table) bool) *showing {
	sh := &showing{terms: terms, guard: guard}
	for pred, t := range tables {
		if !wanted(t) {
			continue
		}
		sh.preds = append(sh.preds, ir.Pred(pred))
		if t.Role == ir.ShowTerms {
			sh.loose = append(sh.loose, ir.Pred(pred))
		} else {
			sh.listings = append(sh.listings, sh.listingOf(ir.Pred(pred), t))
		}
	}
	slices.SortFunc(sh.listings, func(a, b listing) int { return CompareGroups(a.Group, b.Group) })
	return sh
}

func (sh *showing) listingOf(pred ir.Pred, t *ground.Table) listing {
	return listing{Group: Group{Signature: t.Signature, Functor: sh.terms.Constant(t.Name, t.Negated)}, pred: pred}
}

// keptGuesses returns the guessed predicates of a program, if answers are to keep them.
func (s *Session) keptGuesses(program *Program) (preds []ir.Pred) {
	for _, c := range program.Graph.Components {
		if s.options.KeepHidden && c.Guess != nil {
			preds = append(preds, c.Preds...)
		}
	}
	return preds
}

// answerShowing returns the showing of the session's answers.
func (s *Session) answerShowing(tables []*ground.Table) *showing {
	sh := newShowing(s.Machine.Terms, s.Machine.Guard, tables, func(t *ground.Table) bool { return t.Shown })
	if !s.options.KeepHidden {
		return sh
	}
	// A shown term can look like an atom of a shown predicate, so then the answer does not tell which of those are true.
	showsTerms := slices.ContainsFunc(tables, func(t *ground.Table) bool { return t.Shown && t.Role == ir.ShowTerms })
	for pred, t := range tables {
		guessed := t.Open() // enough for steps that are not merged, since no pass has changed those
		if single := s.script.single; single != nil {
			guessed = single.Graph.Of(ir.Pred(pred)) != nil && single.Graph.Of(ir.Pred(pred)).Guess != nil
		}
		if guessed && (!t.Shown || showsTerms) && t.Role == ir.User {
			sh.preds, sh.hidden = append(sh.preds, ir.Pred(pred)), append(sh.hidden, sh.listingOf(ir.Pred(pred), t))
		}
	}
	return sh
}

// under works out what an answer shows, which runs the output layer.
func (sh *showing) under(world *lazy.World, model sat.Assignment) *Atoms {
	world.Assign(model)
	world.Update(sh.preds...)
	return sh.atoms(world.True)
}

func (sh *showing) atoms(relationOf func(ir.Pred) *join.Relation) *Atoms {
	groups := make([]Group, 0, len(sh.listings))
	for i := range sh.listings {
		if group := sh.listings[i].current(sh.terms, relationOf); group.Count > 0 {
			groups = append(groups, group)
		}
	}
	for _, pred := range sh.loose {
		groups = sh.mergeTerms(groups, relationOf(pred).Values())
	}
	atoms := &Atoms{Terms: sh.terms.Snapshot(), Groups: groups}
	for i := range sh.hidden {
		atoms.Hidden = append(atoms.Hidden, sh.hidden[i].current(sh.terms, relationOf))
	}
	return atoms
}

func (l *listing) current(terms *term.Table, relationOf func(ir.Pred) *join.Relation) Group {
	if relation := relationOf(l.pred); relation != l.relation || relation.Version() != l.version {
		l.Values, l.Count = relation.Sorted(terms), relation.Len()
		l.relation, l.version = relation, relation.Version()
	}
	return l.Group
}

// mergeTerms adds shown terms to groups, each to the predicate that it looks like.
func (sh *showing) mergeTerms(groups []Group, values []term.Value) []Group {
	merged := map[facts.Signature]*join.Relation{}
	for i, v := range values {
		group := Group{Signature: Loose(), Functor: term.None}
		functor, args := sh.terms.Split(v)
		if sh.terms.Kind(functor) == term.Constant {
			group = Group{Signature: signatureOf(sh.terms, functor, len(args)), Functor: functor}
		} else {
			args = values[i : i+1]
		}
		if merged[group.Signature] == nil {
			at, found := slices.BinarySearchFunc(groups, group, CompareGroups)
			if !found {
				groups = slices.Insert(groups, at, group)
			}
			merged[group.Signature] = join.NewRelation(group.Arity, sh.guard)
			merged[group.Signature].AppendAll(groups[at].Values, groups[at].Count)
		}
		merged[group.Signature].Insert(args)
	}
	for i, group := range groups {
		if relation := merged[group.Signature]; relation != nil {
			groups[i].Values, groups[i].Count = relation.Sorted(sh.terms), relation.Len()
		}
	}
	return groups
}
