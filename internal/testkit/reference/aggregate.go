package reference

import (
	"slices"

	"github.com/aspjit/aspjit/internal/lang/ast"
)

// An aggregate applies a function to the tuples whose conditions hold, and tests the value.
type aggregate struct {
	function ast.AggregateFunction
	tuples   []member
	guards   []guard
	work     *budget
}

// empty is the value for no tuples.
func (a *aggregate) empty() symbol {
	switch a.function {
	case ast.Min:
		return symbol{kind: supremum}
	case ast.Max:
		return symbol{kind: infimum}
	}
	return number(0)
}

// with is the value after one more tuple.
func (a *aggregate) with(value, tuple symbol) symbol {
	if a.function == ast.Count || a.function == ast.Braces {
		return number(value.number + 1)
	}
	if len(tuple.args) == 0 {
		return value
	}
	switch weight := tuple.args[0]; {
	case a.function == ast.Min && compare(weight, value) < 0, a.function == ast.Max && compare(weight, value) > 0:
		return weight
	case weight.kind == integer && (a.function == ast.Sum || a.function == ast.SumPlus && weight.number > 0):
		return number(a.work.add(value.number, weight.number))
	}
	return value
}

// eval tests the guards against the least and the greatest value that the open tuples allow.
func (a *aggregate) eval(truthOf func(*formula) truth) truth {
	a.work.spend(len(a.tuples))
	low, high := a.empty(), a.empty()
	for i := range a.tuples {
		tuple := &a.tuples[i]
		present := truthOf(&tuple.condition)
		if present == no {
			continue
		}
		if next := a.with(low, tuple.symbol); present == yes || compare(next, low) < 0 {
			low = next
		}
		if next := a.with(high, tuple.symbol); present == yes || compare(next, high) > 0 {
			high = next
		}
	}
	result := yes
	for _, g := range a.guards {
		some, all := false, true
		for order := compare(low, g.bound); order <= compare(high, g.bound); order++ {
			some, all = some || holds(g.relation, order), all && holds(g.relation, order)
		}
		if !some {
			return no
		}
		if !all {
			result = maybe
		}
	}
	return result
}

// outcomes returns the value for every choice of the open tuples.
func (a *aggregate) outcomes(truthOf func(*formula) truth) []symbol {
	values := []symbol{a.empty()}
	for i := 0; i < len(a.tuples) && a.work.spend(len(values)); i++ {
		present := truthOf(&a.tuples[i].condition)
		var next []symbol
		for _, value := range values {
			if present != yes {
				next = append(next, value)
			}
			if present != no {
				next = append(next, a.with(value, a.tuples[i].symbol))
			}
		}
		slices.SortFunc(next, compare)
		values = slices.CompactFunc(next, equal)
	}
	return values
}
