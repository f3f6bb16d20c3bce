package ground

import (
	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
)

// A condition is a ground conjunction without constants.
type condition struct {
	lits      []aspif.Lit
	recursive int // how many of the first are atoms of the cycle in hand
}

// A body compiles a rule's body or an element's condition, and collects its ground literals.
type body struct {
	*Grounder
	frame *closures.Frame
	plan  join.Plan

	atoms          []openAtom // those of the cycle first
	recursiveAtoms int
	others         []*aspif.Lit
	results        map[*ir.Literal]*aspif.Lit
	putOff         []func() // fill in those of others that wait for a whole instance
	lits           []aspif.Lit
}

type openAtom struct {
	table *Table
	row   *term.Value
}

func (g *Grounder) newBody(f *closures.Frame, plan join.Plan) *body {
	b := &body{Grounder: g, frame: f, plan: plan}
	for _, step := range plan.Steps {
		switch l := step.Literal; {
		case !step.Open:
		case l.Binds():
			b.atoms = append(b.atoms, openAtom{g.Tables[l.Pred], f.Row(l)})
			if last := len(b.atoms) - 1; g.inGroup(l) {
				b.atoms[b.recursiveAtoms], b.atoms[last] = b.atoms[last], b.atoms[b.recursiveAtoms]
				b.recursiveAtoms++
			}
		default:
			if b.results == nil {
				b.results = map[*ir.Literal]*aspif.Lit{}
			}
			b.results[l] = new(aspif.Lit)
			b.others = append(b.others, b.results[l])
		}
	}
	return b
}

// chain compiles the body in front of a sink.
func (b *body) chain(sink closures.Step) closures.Step {
	return b.frame.Chain(b.plan, func(step *join.Step, next closures.Step) closures.Step {
		result := b.results[step.Literal]
		switch {
		case result == nil:
			return b.frame.Step(step, next)
		case step.Kind == join.Aggregate:
			return b.aggregate(step, result, next)
		}
		return b.literal(b.frame, step.Literal, result, func() bool { return *result != Never && next() })
	}, sink)
}

// collect returns the instance at hand. It is valid until the next call.
func (b *body) collect() condition {
	b.countInstance()
	for _, fill := range b.putOff {
		fill()
	}
	lits, recursive := b.lits[:0], 0
	for i, atom := range b.atoms {
		if l := atom.table.Atoms[*atom.row]; l != Always {
			if lits = append(lits, l); i < b.recursiveAtoms {
				recursive++
			}
		}
	}
	for _, l := range b.others {
		if *l != Always {
			lits = append(lits, *l)
		}
	}
	b.lits = lits
	return condition{lits, recursive}
}

// literal compiles a step that leaves in *result the ground form of an atom or comparison without unbound variables.
func (g *Grounder) literal(f *closures.Frame, l *ir.Literal, result *aspif.Lit, next closures.Step) closures.Step {
	return f.WithTerms(l.Args, func(slots closures.Slots) closures.Step {
		if l.Kind == ir.Comparison {
			return func() bool {
				if *result = Never; l.Relation.Holds(g.machine.Terms.Compare(*slots[0], *slots[1])) {
					*result = Always
				}
				return next()
			}
		}
		table, tuple, sign := g.Tables[l.Pred], make([]term.Value, len(slots)), l.Sign
		if table == g.tests {
			// Its rule will give the atom no positive dependency, so "not not" can be left out.
			return func() bool {
				if *result = g.possible(table, slots.Load(tuple)); sign == ast.Not {
					*result = -*result
				}
				return next()
			}
		}
		return func() bool {
			lit := Never
			if row := table.Relation.Find(slots.Load(tuple)); row >= 0 {
				lit = table.Atom(row)
			} else if table.unfinished && sign != ast.Positive {
				lit = g.await(table, tuple)
			}
			*result = g.signed(sign, lit)
			return next()
		}
	})
}

func (g *Grounder) signed(sign ast.Sign, l aspif.Lit) aspif.Lit {
	for range sign {
		l = g.not(l)
	}
	return l
}

// await returns the atom for a tuple that may yet be derived.
func (g *Grounder) await(t *Table, tuple []term.Value) aspif.Atom {
	if t.awaited == nil {
		t.awaited = join.NewRelation(len(tuple), g.machine.Guard)
	}
	row, fresh := t.awaited.Insert(tuple)
	if fresh {
		t.awaitedAtoms = append(t.awaitedAtoms, g.Program.NewAtom())
	}
	return t.awaitedAtoms[row]
}
