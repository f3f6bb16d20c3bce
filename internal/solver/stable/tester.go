package stable

import (
	"context"
	"slices"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/sat"
)

// A tester is a second engine, which searches components with head cycles for an unfounded set that has
// a true atom (Gebser, Kaufmann and Schaub, Advanced Conflict-Driven Disjunctive Answer Set Solving, 2013).
//
// It is built once. All that it knows of an assignment is which of its premises hold. A premise is a
// literal of the main search that helps a set to be unfounded: a support is false, or an atom is true.
// So a set found for a partial assignment is unfounded in each extension of it.
type tester struct {
	engine          sat.Engine
	atoms, supports []int32
	premises        []sat.Lit
	inputs          []sat.Lit // for each premise, its literal in the engine; ascending

	rejected bool      // the last candidate had a set
	sets     int       // that were found
	refuted  bool      // a search has found no set,
	core     []sat.Lit // and none can be found until one of these premises holds

	assumptions []sat.Lit
	schedule
}

// A testerBuilder writes the constraints of testers.
type testerBuilder struct {
	*Loops
	*tester
	meter   *limit.Meter
	dropped []sat.Lit // by atom: it is in the set
	kept    []sat.Lit // by atom: it is true and not in the set
	inputOf map[sat.Lit]sat.Lit
	clause  []sat.Lit
}

func (b *testerBuilder) build(engine sat.Engine, atoms, supports []int32) *tester {
	b.tester, b.inputOf = &tester{engine: engine, atoms: atoms, supports: supports}, map[sat.Lit]sat.Lit{}
	for _, atom := range atoms {
		b.dropped[atom], b.kept[atom] = b.newLit(), sat.False
	}
	for _, i := range supports {
		b.block(&b.Loops.supports[i])
	}
	b.clause = b.clause[:0]
	for _, atom := range atoms {
		b.clause = append(b.clause, b.both(b.dropped[atom], b.input(b.lit[atom])))
	}
	engine.AddClause(b.clause)
	return b.tester
}

func (b *testerBuilder) newLit() sat.Lit {
	b.meter.Spend(1)
	return b.engine.NewVar().Lit()
}

func (b *testerBuilder) input(premise sat.Lit) sat.Lit {
	if premise.Var() == sat.True.Var() {
		return premise
	}
	l, known := b.inputOf[premise]
	if !known {
		l = b.newLit()
		b.inputOf[premise] = l
		b.premises, b.inputs = append(b.premises, premise), append(b.inputs, l)
	}
	return l
}

// both returns a literal that implies l and input.
func (b *testerBuilder) both(l, input sat.Lit) sat.Lit {
	switch input {
	case sat.True:
		return l
	case sat.False:
		return sat.False
	}
	out := b.newLit()
	b.engine.AddClause([]sat.Lit{out.Not(), l})
	b.engine.AddClause([]sat.Lit{out.Not(), input})
	return out
}

// block states that s derives no atom of the set: it is false, or needs the set, or keeps another head.
func (b *testerBuilder) block(s *support) {
	heads := b.heads(s)
	b.meter.Spend(len(heads) + len(b.inner(s)))
	b.clause = append(b.clause[:0], sat.False, b.input(s.lit.Not()))
	if s.sum != nil {
		b.clause = append(b.clause, b.tooLight(s))
	} else {
		for _, atom := range b.inner(s) {
			b.clause = append(b.clause, b.dropped[atom])
		}
	}
	if s.disjunctive {
		surelyTrue := false
		for _, head := range heads {
			if b.kept[head] == sat.False {
				b.kept[head] = b.both(b.dropped[head].Not(), b.input(b.lit[head]))
			}
			b.clause, surelyTrue = append(b.clause, b.kept[head]), surelyTrue || b.lit[head] == sat.True
		}
		if surelyTrue { // that head is kept unless it is in the set, so the clause needs no condition
			b.engine.AddClause(b.clause)
			return
		}
	}
	if len(heads) > 1 {
		blocked := b.newLit()
		b.clause[0] = blocked.Not()
		b.engine.AddClause(b.clause)
		b.clause = append(b.clause[:1], blocked)
	}
	for _, head := range heads {
		b.clause[0] = b.dropped[head].Not()
		b.engine.AddClause(b.clause)
	}
}

// tooLight returns a literal that implies that a weight body misses its bound without the set.
func (b *testerBuilder) tooLight(s *support) sat.Lit {
	if s.sum.Bound <= 0 {
		return sat.False
	}
	var missing []sat.Lit
	for _, atom := range b.inner(s) {
		l := b.newLit()
		b.engine.AddClause([]sat.Lit{l.Not(), b.dropped[atom], b.input(b.lit[atom].Not())})
		missing = append(missing, l)
	}
	for _, l := range s.sum.Outer {
		missing = append(missing, b.input(l.Not()))
	}
	weights, slack := slices.Concat(s.sum.InnerWeights, s.sum.OuterWeights), -s.sum.Bound
	for _, weight := range weights {
		slack += weight
	}
	out := b.newLit()
	b.engine.AddAtLeast(out, missing, weights, slack+1)
	return out
}

// search returns a model that holds an unfounded set, or nil if it finds none within budget conflicts.
// A budget of 0 is no limit.
func (t *tester) search(ctx context.Context, values sat.Assignment, budget int64) sat.Assignment {
	if t.refuted && !slices.ContainsFunc(t.core, values.True) {
		return nil
	}
	t.assumptions = t.assumptions[:0]
	for i, premise := range t.premises {
		input := t.inputs[i]
		if !values.True(premise) {
			input = input.Not()
		}
		t.assumptions = append(t.assumptions, input)
	}
	status, err := t.engine.Solve(ctx, t.assumptions, budget)
	limit.Check(err)
	switch status {
	case sat.Satisfiable:
		return t.engine.Model()
	case sat.Unsatisfiable:
		t.refuted, t.core = true, t.core[:0]
		for _, l := range t.engine.Core() {
			// An input only ever helps, so assuming it true is never to blame.
			if i, found := slices.BinarySearch(t.inputs, l.Not()); found {
				t.core = append(t.core, t.premises[i])
			}
		}
	}
	return nil
}
