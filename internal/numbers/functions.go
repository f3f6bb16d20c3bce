package numbers

import (
	"maps"
	"slices"

	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/solver/local"
)

// Arithmetic describes the integers as functions of the guesses, which is how a local search needs them.
func (s *Solution) Arithmetic(m *Model) local.Arithmetic {
	a := local.Arithmetic{Costs: map[int64]local.Sum{}, FirstImplied: m.defining, AfterImplied: m.defined}
	for _, q := range m.builder.unknowns {
		a.Unknowns = append(a.Unknowns, q.asFunction())
	}
	for _, f := range m.forms {
		form := local.Form{Sum: sum{terms: f.terms}.asFunction()}
		for _, value := range slices.Sorted(maps.Keys(f.bounds)) {
			form.Tests = append(form.Tests, local.Test{Atom: f.bounds[value], Least: value})
		}
		if form.Tests != nil {
			a.Forms = append(a.Forms, form)
		}
	}
	for priority, cost := range m.costs {
		a.Costs[priority] = cost.asFunction()
	}
	a.Values = func(model sat.Assignment) func(int) int64 {
		evaluate := s.evaluator(model)
		return func(u int) int64 { return evaluate(only(unknown(u))) }
	}
	return a
}

func (q quantity) asFunction() local.Unknown {
	u := local.Unknown{Low: q.low, High: max(q.low, q.high), Atom: q.atom, Divisor: q.divisor}
	for _, c := range q.cases {
		if c.condition != ground.Never {
			u.Cases = append(u.Cases, local.Case{Condition: c.condition, Sum: c.asFunction()})
		}
	}
	for _, factor := range q.factors {
		u.Factors = append(u.Factors, factor.asFunction())
	}
	switch {
	case q.sum != nil:
		u.Cases = []local.Case{{Sum: q.sum.asFunction()}}
	case q.atom != 0 || q.cases != nil || q.factors != nil || q.present == ground.Never:
	case q.domain == nil:
		u.Present, u.Domain = q.present, []local.Interval{{Low: u.Low, High: u.High}}
	default:
		u.Present = q.present
		for _, part := range q.domain {
			u.Domain = append(u.Domain, local.Interval{Low: part.low, High: part.high})
		}
	}
	return u
}

func (s sum) asFunction() local.Sum {
	result := local.Sum{Offset: s.offset}
	for _, t := range s.terms {
		result.Terms = append(result.Terms, local.Addend{Unknown: int(t.unknown), Factor: t.factor})
	}
	return result
}
