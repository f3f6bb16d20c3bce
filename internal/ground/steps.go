package ground

import (
	"cmp"
	"slices"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// A program can be grounded in steps, each onto the tables that those before have left. The steps are modules
// (Oikarinen and Janhunen, 2006): no two define the same atom, and no positive cycle joins them. Then the answer sets
// of the whole are made of those of the steps, and nothing that an engine knows about one is undone by the next.
// An external atom is open: it belongs to the step that defines or releases it.

// Steps grounds a program in steps. Each is begun, grounded as usual, and ended.
type Steps struct {
	*Grounder
	lasting     int        // the number of tables that outlive a step
	consistency []*ir.Rule // of predicates with their classical negations
	costs       []*ir.Rule // one for each predicate of costs, to give messages a place
	last        aspif.Step
	begun       int          // how many steps
	released    []aspif.Atom // between the last step and this one, ascending
}

// NewSteps takes over a grounder that has just the facts of the first step.
func NewSteps(g *Grounder) *Steps {
	g.KeepExternalsOpen()
	g.definers = map[aspif.Atom]source.Pos{}
	return &Steps{Grounder: g, lasting: len(g.Tables)}
}

// Begin starts a step, whose program may have more predicates than the last. It returns the rules that are left to ground.
// known tells of an earlier atom whether it is true (1) or false (-1) in every answer.
func (s *Steps) Begin(program *ir.Program, known func(aspif.Atom) int8) (rules []*ir.Rule) {
	s.Tables, s.defined = s.Tables[:s.lasting], nil
	if s.begun++; s.begun > 1 {
		s.released = s.closeReleased()
		s.seal(known)
	}
	for _, predicate := range program.Preds[s.lasting:] {
		if t := s.Tables[s.Database.add(predicate)]; predicate.Facts != nil {
			t.Give(predicate.Facts)
		}
	}
	s.lasting = len(s.Tables)
	for _, rule := range program.Rules {
		if rule.Origin.Implied {
			s.consistency = append(s.consistency, rule)
			continue
		}
		rules = append(rules, rule)
		if len(rule.Head) > 0 && s.Tables[rule.Head[0].Pred].Role == ir.Costs &&
			!slices.ContainsFunc(s.costs, func(other *ir.Rule) bool { return other.Head[0].Pred == rule.Head[0].Pred }) {
			s.costs = append(s.costs, rule)
		}
	}
	return rules
}

// seal closes the tables on the last step. As in clingo, an atom that has turned out false is forgotten, so that a later
// step may define it anew, and one that is true becomes a fact. But a fact could hide a cycle through an open atom.
func (s *Steps) seal(known func(aspif.Atom) int8) {
	possible := s.possibleAtoms(known)
	for _, t := range s.Tables {
		if t.Role == ir.Helper && t.Facts == nil { // it served one statement of one step
			t.Given, t.sealed = 0, nil
			t.Reset()
			continue
		}
		values, atoms := t.Relation.Values(), t.Atoms
		t.Atoms = atoms[:0]
		for row, atom := range atoms {
			if atom != Always && !possible(atom) {
				if len(t.Atoms) == row {
					t.Relation.Truncate(row)
				}
				continue
			}
			if len(t.Atoms) < row {
				t.Relation.Append(values[row*t.Arity:][:t.Arity])
			}
			if atom != Always && len(s.open) == 0 && known(atom) > 0 {
				atom = Always
			}
			t.Atoms = append(t.Atoms, atom)
		}
		t.finish()
		t.Given, t.sealed = t.Relation.Len(), slices.Clone(t.Atoms)
	}
	s.earlier = s.Program
}

// possibleAtoms tells which atoms are open, or can still be derived now that some are released.
func (s *Steps) possibleAtoms(known func(aspif.Atom) int8) func(aspif.Atom) bool {
	first := aspif.Atom(s.earlier.Atoms + 1)
	derived := make([]bool, aspif.Atom(s.Program.Atoms+1)-first)
	possible := func(l aspif.Lit) bool {
		_, released := slices.BinarySearch(s.released, l)
		switch {
		case l < 0 || s.open[l] != "":
			return true
		case released || known(l) < 0:
			return false
		}
		return l < first || derived[l-first]
	}
	// Rules are mostly written after those that they depend on, so there are few rounds.
	for grown := true; grown; {
		grown = false
		for rule := range s.last.Rules.Rules() {
			s.machine.Guard.Poll()
			for _, atom := range rule.Head {
				if atom >= first && !derived[atom-first] && rule.Holds(possible) {
					derived[atom-first], grown = true, true
				}
			}
		}
	}
	return possible
}

// redefine is called when a rule derives an atom of an earlier step.
func (g *Grounder) redefine(t *Table, row int) {
	switch rule, old := g.machine.Running, t.Atoms[row]; {
	case rule.Kind == ir.External:
	case g.open[old] != "":
		g.definers[old] = rule.Origin.Pos
	case t.Role == ir.User:
		g.Redefined = true
		limit.Abort(source.Errorf(rule.Origin.Pos,
			"redefinition of the atom %s, which belongs to an earlier step: give it the number of the step as an argument", g.Name(t, row)))
	default: // what is shown, paid for or an edge may be so for more reasons with each step
		t.Atoms[row] = g.newAtom()
		g.derive(t.Atoms[row], old)
	}
}

// firstDefinable returns the least atom that rules may yet define.
func (g *Grounder) firstDefinable() aspif.Atom {
	first := aspif.Atom(g.Program.Atoms + 1)
	for atom := range g.open {
		first = min(first, atom)
	}
	return first
}

// End finishes a step, and returns what it has added.
func (s *Steps) End() aspif.Step {
	s.forbidContradictions(s.begun == 1)
	declared := s.externals
	s.externals, s.Program.Minimize, s.Program.Edges = nil, nil, nil
	s.Finish(s.costs)
	s.last = aspif.Step{Rules: s.Program.Since(&s.earlier), Earlier: s.earlier.Atoms}
	s.refuseCycles(s.updateExternals(declared))
	for atom := range s.open {
		if int32(atom) > s.last.Earlier {
			s.last.Open = append(s.last.Open, atom)
		}
	}
	slices.Sort(s.last.Open)
	return s.last
}

// forbidContradictions keeps each new atom from holding together with its classical negation.
func (s *Steps) forbidContradictions(factsAreNew bool) {
	for _, rule := range s.consistency {
		for i := range 2 {
			t, opposite := s.Tables[rule.Body[i].Pred], s.Tables[rule.Body[1-i].Pred]
			first := t.Given
			if factsAreNew {
				first = 0
			}
			for row := first; row < t.Relation.Len(); row++ {
				if other := opposite.Relation.Find(t.Relation.Row(row)); other >= 0 && (i == 0 || other < opposite.Given) {
					both := []aspif.Lit{t.Atom(row), opposite.Atom(other)}
					s.forbid(slices.DeleteFunc(both, func(l aspif.Lit) bool { return l == Always }))
				}
			}
		}
	}
}

// updateExternals opens and closes atoms by the declarations and rules of the step. It returns the earlier atoms that now have rules.
func (s *Steps) updateExternals(declared []External) (defined []aspif.Atom) {
	open, isEarlier := s.open, func(atom aspif.Atom) bool { return int32(atom) <= s.last.Earlier }
	s.last.Closed = s.released
	shut := func(atom aspif.Atom) {
		if open[atom] != "" && isEarlier(atom) {
			s.last.Closed = append(s.last.Closed, atom)
		}
		delete(open, atom)
	}
	for _, e := range declared {
		if !isEarlier(e.atom) || open[e.atom] != "" {
			open[e.atom] = e.Truth
		}
	}
	for atom, rule := range s.definedAtoms {
		if open[atom] != "" && !isEarlier(atom) && !rule.CanDerive(atom) {
			continue // as in settleExternals
		}
		if open[atom] != "" && isEarlier(atom) {
			defined = append(defined, atom)
		}
		shut(atom)
	}
	for _, e := range declared {
		if e.Truth == "release" {
			shut(e.atom)
		}
	}
	return defined
}

// refuseCycles fails if an external atom has come to depend on an earlier step that depends on it.
func (s *Steps) refuseCycles(defined []aspif.Atom) {
	if len(defined) == 0 {
		return
	}
	cycles, through, isDefined := s.PositiveCycles(), map[int32]aspif.Atom{}, map[aspif.Atom]bool{}
	for _, atom := range defined {
		through[cycles[atom]], isDefined[atom] = atom, true
	}
	for atom, cycle := range cycles[:s.last.Earlier+1] {
		if cycle != 0 && through[cycle] != 0 && !isDefined[aspif.Atom(atom)] {
			name := cmp.Or(s.nameOf(through[cycle]), "an external atom")
			limit.Abort(source.Errorf(s.definers[through[cycle]],
				"a positive cycle through %s joins two steps, which is not supported", name))
		}
	}
}

func (s *Steps) nameOf(atom aspif.Atom) string {
	for _, t := range s.Tables {
		if row := slices.Index(t.sealed, atom); row >= 0 {
			return s.Name(t, row)
		}
	}
	return ""
}
