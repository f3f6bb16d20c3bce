package ground

import (
	"cmp"
	"maps"
	"slices"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
)

// An External atom takes its truth value from its last declaration, unless a rule defines it.
type External struct {
	atom        aspif.Atom
	Truth       string
	Declaration *ir.Rule
}

// External returns the declaration that gives an atom its truth value, if one does.
func (db *Database) External(atom aspif.Atom) (External, bool) {
	i, found := slices.BinarySearchFunc(db.settled, atom, func(e External, atom aspif.Atom) int { return cmp.Compare(e.atom, atom) })
	if !found {
		return External{}, false
	}
	return db.settled[i], true
}

func (b *body) external(rule *ir.Rule) closures.Step {
	h := rule.Head[0]
	table, tuple := b.Tables[h.Pred], make([]term.Value, len(h.Args))
	return b.frame.WithTerms(append(slices.Clip(h.Args), rule.Truth), func(slots closures.Slots) closures.Step {
		args, value := slots[:len(tuple)], slots[len(tuple)]
		return func() bool {
			b.countInstance()
			truth := b.machine.Terms.Brief(*value)
			if !slices.Contains([]string{"true", "false", "free", "release"}, truth) {
				b.machine.Notice(rule.Origin.Pos, func() string {
					return truth + " is not one of true, false, free and release, so this external is dropped"
				})
			} else if atom := b.possible(table, args.Load(tuple)); atom != Always {
				b.externals = append(b.externals, External{atom, truth, rule})
			}
			return false
		}
	})
}

// Finish adds the directives to the ground program. rules gives places for its messages.
func (g *Grounder) Finish(rules []*ir.Rule) {
	g.settleExternals()
	levels := levels{map[int64]*aspif.Level{}, map[int64]int64{}}
	nodes := join.NewRelation(1, g.machine.Guard)
	node := func(v []term.Value) int32 { row, _ := nodes.Insert(v); return int32(row) }
	for pred, t := range g.Tables {
		switch t.Role {
		case ir.Costs:
			if i := slices.IndexFunc(rules, func(r *ir.Rule) bool { return len(r.Head) > 0 && r.Head[0].Pred == ir.Pred(pred) }); i >= 0 {
				g.addCosts(levels, t, rules[i].Origin.Pos)
			} else if t.Facts != nil {
				g.addCosts(levels, t, t.Facts.Pos)
			}
		case ir.Edges:
			for row := range t.Relation.Len() {
				ends := t.Relation.Row(row)
				edge := aspif.Edge{From: node(ends[:1]), To: node(ends[1:]), Condition: g.asAtom(t.Atom(row))}
				g.Program.Edges = append(g.Program.Edges, edge)
			}
		}
	}
	for _, priority := range slices.SortedFunc(maps.Keys(levels.byPriority), func(a, b int64) int { return cmp.Compare(b, a) }) {
		g.Program.Minimize = append(g.Program.Minimize, *levels.byPriority[priority])
	}
}

// Projected returns the atoms that #project statements name.
func (g *Grounder) Projected() []aspif.Atom {
	atoms := slices.Clone(g.projected)
	for _, t := range g.Tables {
		if t.Projected {
			atoms = append(atoms, t.Atoms...)
		}
	}
	slices.Sort(atoms)
	return slices.DeleteFunc(slices.Compact(atoms), func(a aspif.Atom) bool { return a == Always })
}

func (g *Grounder) asAtom(atom aspif.Atom) aspif.Atom {
	if atom == Always {
		atom = g.newAtom()
		g.derive(atom)
	}
	return atom
}

// definedAtoms yields the heads of the rules that define atoms, each with its rule, but for those of earlier steps.
func (g *Grounder) definedAtoms(yield func(aspif.Atom, aspif.Rule) bool) {
	rules, number := g.Program.Since(&g.earlier), g.earlier.Len()
	for rule := range rules.Rules() {
		_, isGuess := slices.BinarySearch(g.guesses, number)
		for _, atom := range rule.Head {
			if !isGuess && !yield(atom, rule) {
				return
			}
		}
		number++
	}
}

func (g *Grounder) settleExternals() {
	if len(g.externals) == 0 {
		return
	}
	settled := slices.Repeat([]bool{true}, int(g.Program.Atoms)+1)
	for _, e := range g.externals {
		settled[e.atom] = false
	}
	for atom, rule := range g.definedAtoms {
		settled[atom] = settled[atom] || rule.CanDerive(atom)
	}
	for _, released := range []bool{true, false} { // a release overrides all other declarations
		for _, e := range slices.Backward(g.externals) {
			if settled[e.atom] || released != (e.Truth == "release") {
				continue
			}
			settled[e.atom], g.settled = true, append(g.settled, e)
			if g.open != nil && !released {
				g.open[e.atom] = e.Truth
				g.add(aspif.Rule{Choice: true, Head: []aspif.Atom{e.atom}})
			} else if e.Truth == "true" || e.Truth == "free" {
				g.add(aspif.Rule{Choice: e.Truth == "free", Head: []aspif.Atom{e.atom}})
			}
		}
	}
	slices.SortFunc(g.settled, func(a, b External) int { return cmp.Compare(a.atom, b.atom) })
}

type levels struct {
	byPriority map[int64]*aspif.Level
	magnitudes map[int64]int64 // the sums of the absolute weights
}

func (g *Grounder) addCosts(levels levels, t *Table, pos source.Pos) {
	for row := range t.Relation.Len() {
		tuple := t.Relation.Row(row)
		weight, okWeight := g.machine.Terms.AsInt(tuple[0])
		priority, okPriority := g.machine.Terms.AsInt(tuple[1])
		if !okWeight || !okPriority {
			g.machine.Notice(pos, func() string {
				cost := g.machine.Terms.Brief(tuple[0]) + "@" + g.machine.Terms.Brief(tuple[1])
				return "the cost " + cost + " is not made of integers, so it is dropped"
			})
			continue
		}
		l := cmp.Or(levels.byPriority[priority], &aspif.Level{Priority: priority})
		levels.byPriority[priority] = l
		levels.magnitudes[priority] += max(weight, -weight)
		if levels.magnitudes[priority] < 0 {
			limit.Abort(source.Errorf(pos, "integer overflow: the weights of priority %d do not sum within 64 bits", priority))
		}
		if atom := t.Atom(row); atom == Always {
			l.Offset += weight
		} else {
			l.Lits = append(limit.Grow(g.machine.Guard, l.Lits, 1), atom)
			l.Weights = append(limit.Grow(g.machine.Guard, l.Weights, 1), weight)
		}
	}
}
