package closures

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
)

// Sizes remembers how large the relations of a body were when it was planned.
type Sizes struct {
	relations []*join.Relation
	limits    []int
	replanned tuning.Path
}

// SizesOf records the sizes of the relations that rule reads.
func (m *Machine) SizesOf(source Source, rule *ir.Rule) Sizes {
	s := Sizes{replanned: m.tuning().Replanned}
	rule.VisitAtoms(func(atom *ir.Literal, _ bool) {
		relation := source.Relation(atom.Pred)
		s.relations = append(s.relations, relation)
		s.limits = append(s.limits, m.tuning().ReplanFactor*relation.Len()+m.tuning().ReplanRows)
	})
	return s
}

// Outgrown reports whether the plan should be made anew.
func (s *Sizes) Outgrown() bool {
	for i, relation := range s.relations {
		if relation.Len() > s.limits[i] {
			s.replanned.Taken()
			return true
		}
	}
	return false
}

// A variant is the compiled form of a rule for one starting atom.
type variant struct {
	sizes   Sizes
	planned bool
	bits    *bitRule // nil unless the rule can work on rows of bits
	chain   func()   // nil until it is needed
}

func (v *variant) run(t *task, first int) {
	for i := range t.access {
		if t.Rule.Body[i].Binds() && t.access[i].Relation.Len() == 0 {
			return
		}
	}
	if !v.planned || v.sizes.Outgrown() {
		*v = variant{sizes: t.machine.SizesOf(t.source, t.Rule), planned: true}
		if t.Compile == nil {
			v.bits = t.machine.compileBits(t.source, t.Rule, t.startingAt(first))
		}
	}
	if v.bits != nil && v.bits.run() {
		return
	}
	if v.chain == nil {
		v.chain = t.compile(t.startingAt(first))
	}
	v.chain()
}

func (t *task) startingAt(first int) []join.Access {
	access := slices.Clone(t.access)
	if first >= 0 {
		access[first].First = true
	}
	return access
}

func (t *task) compile(access []join.Access) func() {
	if t.Compile == nil {
		return t.machine.compileInsertion(t.source, t.Rule, access).run
	}
	f := t.machine.NewFrame(t.source, len(t.Rule.Vars), nil)
	chain := t.Compile(f, access)
	return func() {
		f.Prepare()
		chain()
	}
}
