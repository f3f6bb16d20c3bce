package reference

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
)

const anonymous = "_"

// A binding is a list of variables with their values. The empty one is nil.
type binding struct {
	name  string
	value symbol
	outer *binding
}

func (b *binding) lookup(name string) (symbol, bool) {
	for ; b != nil; b = b.outer {
		if b.name == name {
			return b.value, true
		}
	}
	return symbol{}, false
}

// closes reports whether b binds all variables of t. It binds "_" only if wildcards is set.
func (b *binding) closes(t *ast.Term, wildcards bool) bool {
	if t.Kind == ast.Variable {
		_, bound := b.lookup(t.Name)
		return bound || wildcards && t.Name == anonymous
	}
	for i := range t.Args {
		if !b.closes(&t.Args[i], wildcards) {
			return false
		}
	}
	return true
}

// values returns the set that a term stands for: empty if it is undefined, and larger for pools and intervals.
func (g *grounder) values(t *ast.Term, b *binding) []symbol {
	var result []symbol
	switch t.Kind {
	case ast.Atomic:
		return []symbol{g.atomic(t.Value)}
	case ast.Variable:
		if t.Name == anonymous {
			return []symbol{{kind: wildcard}}
		}
		value, bound := b.lookup(t.Name)
		if !bound {
			g.unsafe()
		}
		return []symbol{value}
	case ast.Pool:
		for i := range t.Args {
			result = append(result, g.values(&t.Args[i], b)...)
		}
		return result
	}
	for _, args := range g.tuples(t.Args, b) {
		switch t.Kind {
		case ast.Function:
			result = append(result, apply(t.Name, args))
		case ast.Unary:
			result = append(result, g.unary(t.Op, args[0])...)
		case ast.Binary:
			result = append(result, g.binary(t.Op, args[0], args[1])...)
		case ast.Interval:
			result = append(result, g.interval(args[0], args[1])...)
		}
	}
	return result
}

func (g *grounder) atomic(v term.Value) symbol {
	switch g.table.Kind(v) {
	case term.Infimum:
		return symbol{kind: infimum}
	case term.Supremum:
		return symbol{kind: supremum}
	case term.String:
		return symbol{kind: text, name: g.table.Text(v)}
	}
	n, _ := g.table.AsInt(v)
	return number(n)
}

func (g *grounder) interval(low, high symbol) []symbol {
	if low.kind != integer || high.kind != integer || low.number > high.number {
		return nil
	}
	if uint64(high.number-low.number) > maxAtoms {
		g.fail(ErrTooLarge)
		return nil
	}
	var numbers []symbol
	for offset := range high.number - low.number + 1 {
		numbers = append(numbers, number(low.number+offset))
	}
	return numbers
}

// tuples returns every way to pick one value of each term.
func (g *grounder) tuples(terms []ast.Term, b *binding) [][]symbol {
	tuples := [][]symbol{nil}
	for i := range terms {
		values := g.values(&terms[i], b)
		if !g.spend(len(values) * len(tuples)) {
			return nil
		}
		var longer [][]symbol
		for _, tuple := range tuples {
			for _, value := range values {
				longer = append(longer, append(slices.Clip(tuple), value))
			}
		}
		tuples = longer
	}
	return tuples
}

// An equation asks that value be one of the values of term.
type equation struct {
	term  *ast.Term
	value symbol
}

// A solution is one way to meet an equation: more bindings, and simpler equations.
type solution struct {
	binding   *binding
	equations []equation
}

// simplify takes one step towards solving e, unless that has to wait for more variables to be bound.
func (g *grounder) simplify(e equation, b *binding) (solutions []solution, ready bool) {
	t := e.term
	reduceTo := func(t *ast.Term, values ...symbol) {
		for _, value := range values {
			solutions = append(solutions, solution{b, []equation{{t, value}}})
		}
	}
	switch {
	case t.Kind == ast.Function:
		if !e.value.signed() || e.value.negated || e.value.name != t.Name || len(e.value.args) != len(t.Args) {
			return nil, true
		}
		equations := make([]equation, len(t.Args))
		for i := range t.Args {
			equations[i] = equation{&t.Args[i], e.value.args[i]}
		}
		return []solution{{b, equations}}, true
	case b.closes(t, false):
		if slices.ContainsFunc(g.values(t, b), e.value.covers) {
			return []solution{{binding: b}}, true
		}
	case t.Kind == ast.Variable:
		return []solution{{binding: b.bind(t.Name, e.value)}}, true
	case t.Kind == ast.Pool:
		for i := range t.Args {
			reduceTo(&t.Args[i], e.value)
		}
	case t.Kind == ast.Unary && t.Op == term.Minus:
		reduceTo(&t.Args[0], g.unary(term.Minus, e.value)...)
	case t.Kind == ast.Binary && (t.Op == term.Add || t.Op == term.Subtract || t.Op == term.Multiply):
		known := 0
		if !b.closes(&t.Args[known], false) {
			known = 1
		}
		if !b.closes(&t.Args[known], false) {
			return nil, false
		}
		for _, operand := range g.values(&t.Args[known], b) {
			if t.Op == term.Multiply && equal(operand, number(0)) {
				return nil, false
			}
			reduceTo(&t.Args[1-known], g.invert(t.Op, e.value, operand, known == 0)...)
		}
	default:
		return nil, false
	}
	return solutions, true
}

func (b *binding) bind(name string, value symbol) *binding {
	if name == anonymous {
		return b
	}
	return &binding{name, value, b}
}

// invert finds the missing operand of a sum, a difference or a product.
func (g *grounder) invert(op term.Operator, result, operand symbol, operandIsLeft bool) []symbol {
	switch {
	case op == term.Add:
		return g.binary(term.Subtract, result, operand)
	case op == term.Subtract && operandIsLeft:
		return g.binary(term.Subtract, operand, result)
	case op == term.Subtract:
		return g.binary(term.Add, result, operand)
	case slices.ContainsFunc(g.binary(term.Remainder, result, operand), number(0).covers):
		return g.binary(term.Divide, result, operand)
	}
	return nil
}
