package closures

import (
	"math/rand/v2"
	"slices"

	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
)

// An Estimate says what grounding a rule would take.
type Estimate struct {
	Instances    float64 // ground rules
	Elements     float64 // instances of aggregate elements
	Conjunctions float64 // those of Elements that need an atom and a rule for their condition
	Visits       float64 // rows that the join passes through
}

// Size returns the number of ground rules that would cost the same.
func (e Estimate) Size() float64 {
	const rulesPerConjunction, elementsPerRule, visitsPerRule = 2, 8, 50
	return e.Instances + rulesPerConjunction*e.Conjunctions + e.Elements/elementsPerRule + e.Visits/visitsPerRule
}

const (
	// walks is the number of random walks behind an estimate.
	walks = 200
	// assignedValues is a guess at how many values an open aggregate can take.
	assignedValues = 10
)

// A sampler walks a chain along one random row at each scan. The product of the numbers
// of rows that it could have taken is an unbiased estimate of the instances (Knuth, 1975).
type sampler struct {
	random *rand.Rand
	weight float64
	total  Estimate
}

// Estimate samples the instances of a rule, and returns the plan that it sampled.
// Variables that occur only once are taken to be projected away.
func (m *Machine) Estimate(source Source, rule *ir.Rule) (Estimate, join.Plan) {
	f := m.NewFrame(source, len(rule.Vars), nil)
	f.Quiet = true
	access, wanted := source.Access(rule.Body), rule.HeadVars()
	lone := rule.LoneVars()
	for i := range access {
		if l := &rule.Body[i]; access[i].Open && l.Binds() {
			access[i].Open = false
			for _, v := range l.AppendVars(nil) {
				if !lone[v] {
					wanted = append(wanted, v)
				}
			}
		}
	}
	plan := f.PlanWith(rule.Body, access, wanted)
	s := &sampler{random: rand.New(rand.NewPCG(1, 2))}
	var enough, all float64
	tail := f.link(plan.Steps[plan.Enough:], len(plan.Steps)-plan.Enough, s.builder(f), func() bool { all += s.weight; return false })
	chain := f.link(plan.Steps, plan.Enough, s.builder(f), func() bool { enough += s.weight; return tail() })
	f.Prepare()
	for range walks {
		s.weight = 1.0 / walks
		chain()
	}
	s.total.Instances = min(enough, all)
	return s.total, plan
}

func (s *sampler) builder(f *Frame) Builder {
	return func(step *join.Step, next Step) Step {
		switch {
		case step.Kind == join.Scan:
			return f.scanOver(step, s.pickRow(f.rowSource(step, false)), next)
		case step.Kind == join.Enumerate:
			slot := f.Var(step.Literal.Args[0].Var)
			return f.withNumbers(step, func(low, high int64) bool {
				*slot = f.Terms.Int(low + int64(s.pick(min(uint64(high-low), 1<<62)+1)))
				return next()
			})
		case step.Kind == join.Negation && step.Open:
			return next
		case step.Kind == join.Aggregate && step.Open:
			return s.aggregate(f, step, next)
		}
		return f.Step(step, next)
	}
}

func (s *sampler) pick(n uint64) uint64 {
	s.weight *= float64(n)
	s.total.Visits += s.weight
	return s.random.Uint64N(n)
}

func (s *sampler) pickRow(source rowSource) rowSource {
	fetch, stride := source.fetch, source.stride
	source.fetch = func() []Value {
		entries := fetch()
		if len(entries) == 0 {
			return nil
		}
		return entries[stride*int(s.pick(uint64(len(entries)/stride))):][:stride]
	}
	return source
}

// aggregate walks into each element. Elements are gathered once for
// each binding of the globals, so without globals they count only once.
func (s *sampler) aggregate(f *Frame, step *join.Step, next Step) Step {
	a := step.Literal.Aggregate
	var chains []Step
	for _, e := range f.Elements(a) {
		open := slices.DeleteFunc(slices.Clone(e.Plan.Steps), func(step join.Step) bool { return !step.Open })
		chains = append(chains, e.link(e.Plan.Steps, len(e.Plan.Steps), s.builder(e.Frame), func() bool {
			if s.total.Elements += s.weight; len(open) > 1 {
				s.total.Conjunctions += s.weight
			}
			return false
		}))
	}
	factor := 1.0
	if step.Assigns >= 0 {
		// The value for "all that is possible" stands in for the many that it can take.
		value := f.Slot()
		next, factor = store(value, f.Total(a, step.Literal.Pos), f.Match(step, value, next)), assignedValues
	}
	return func() bool {
		weight := s.weight
		for _, chain := range chains {
			if s.weight = weight; len(a.Globals) == 0 {
				s.weight = 1.0 / walks
			}
			chain()
		}
		s.weight = weight * factor
		return next()
	}
}
