package local

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/multimap"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/scc"
)

// A role says where the value of an atom comes from.
type role uint8

const (
	derived role = iota
	guessed
	tested // it is a test of integers
)

// A body is that of a rule with a head. A disjunction counts as a choice, and a constraint asks for one of its atoms.
type body struct {
	lits    []aspif.Lit
	weights []int64
	bound   int64
	choice  bool
}

func bodyOf(r aspif.Rule) body { return body{r.Body, r.Weights, r.Bound, r.Choice || len(r.Head) > 1} }

func (b *body) isEmpty() bool   { return b.weights == nil && len(b.lits) == 0 }
func (b *body) isLiteral() bool { return b.weights == nil && len(b.lits) == 1 }

func atomOf(l aspif.Lit) aspif.Atom { return max(l, -l) }

// dependencies are the rules by their heads, and what follows from their cycles. The slices are by atom.
type dependencies struct {
	bodies  []body
	rulesOf multimap.Map[int32]
	roles   []role
	loop    []int32 // the component in the graph of positive dependencies
	cyclic  []bool  // the atom is on a cycle of that graph
}

func analyse(p *Problem, meter *limit.Meter) *dependencies {
	d := &dependencies{roles: make([]role, p.Program.Atoms+1)}
	d.rulesOf = multimap.Build(len(d.roles), func(add func(int32, int32)) {
		d.bodies = d.bodies[:0]
		for r := range p.Program.Rules() {
			meter.Spend(1 + len(r.Head))
			if len(r.Head) == 0 {
				continue
			}
			b := bodyOf(r)
			for _, atom := range r.Head {
				if add(int32(atom), int32(len(d.bodies))); b.choice {
					d.roles[atom] = guessed
				}
			}
			d.bodies = append(d.bodies, b)
		}
	})
	for _, form := range p.Arithmetic.Forms {
		for _, t := range form.Tests {
			d.roles[t.Atom] = tested
		}
	}
	d.findLoops(meter)
	d.cutNegativeCycles(meter)
	return d
}

// graph leads from the atoms that pass to the atoms of those of their body literals that are wanted.
func (d *dependencies) graph(meter *limit.Meter, passes func(aspif.Atom) bool, wanted func(aspif.Lit) bool) multimap.Map[int32] {
	return multimap.Build(len(d.roles), func(add func(int32, int32)) {
		for atom := range aspif.Atom(len(d.roles)) {
			if !passes(atom) {
				continue
			}
			for l := range d.reads(atom) {
				if meter.Spend(1); wanted(l) {
					add(int32(atom), int32(atomOf(l)))
				}
			}
		}
	})
}

// reads yields the literals in the bodies of an atom.
func (d *dependencies) reads(atom aspif.Atom) func(yield func(aspif.Lit) bool) {
	return func(yield func(aspif.Lit) bool) {
		for _, i := range d.rulesOf.Get(int32(atom)) {
			for _, l := range d.bodies[i].lits {
				if !yield(l) {
					return
				}
			}
		}
	}
}

// cutNegativeCycles makes a guess of one end of each negative dependency on a cycle, so that the rest is stratified.
// Of two opposite atoms, the one that more rules build on is taken, since that tends to be true more rarely.
func (d *dependencies) cutNegativeCycles(meter *limit.Meter) {
	// A guess on a positive cycle still passes on what its rules read.
	passes := func(atom aspif.Atom) bool { return d.roles[atom] == derived || d.cyclic[atom] }
	graph := d.graph(meter, passes, func(aspif.Lit) bool { return true })
	component, _ := scc.Components(graph.Keys(), graph.Get)
	uses := make([]int32, len(d.roles))
	for _, b := range d.bodies {
		for _, l := range b.lits {
			uses[max(l, 0)]++
		}
	}
	for atom := range aspif.Atom(len(d.roles)) {
		for l := range d.reads(atom) {
			meter.Spend(1)
			switch {
			case l > 0 || component[-l] != component[atom] || !passes(atom) || d.roles[-l] != derived:
			case uses[atom] >= uses[-l] && !d.cyclic[atom]:
				d.roles[atom] = guessed
			default:
				d.roles[-l] = guessed
			}
		}
	}
}

func (d *dependencies) findLoops(meter *limit.Meter) {
	graph := d.graph(meter, func(aspif.Atom) bool { return true }, func(l aspif.Lit) bool { return l > 0 })
	d.loop, _ = scc.Components(graph.Keys(), graph.Get)
	d.cyclic = make([]bool, len(d.roles))
	for atom := range d.cyclic {
		d.cyclic[atom] = slices.ContainsFunc(graph.Get(int32(atom)), func(next int32) bool { return d.loop[next] == d.loop[atom] })
	}
}
