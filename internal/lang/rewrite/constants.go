package rewrite

import (
	"maps"
	"slices"

	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/scc"
)

// A definition is the #const statement that gives a constant its value.
type definition struct {
	index int // of the statement, or fromOptions
	*ast.Statement
}

const fromOptions = -1

// defineConstants fills in Constants, each after those that it mentions:
//
//	#const m = n+1. #const n = 2.   =>   n is 2 and m is 3
//
// A constant whose arithmetic is undefined has the value term.None.
func (r *rewriter) defineConstants(statements []ast.Statement, overrides map[string]ast.Term) {
	definitions, byName := r.chooseDefinitions(statements, overrides)
	mentions := make([][]int32, len(definitions))
	for i, d := range definitions {
		// Defining a constant as itself is the way to leave it symbolic.
		if t := d.Terms[0]; isConstant(t) && t.Name == d.Name {
			continue
		}
		walk(d.Terms[0], func(t ast.Term) {
			if other, ok := byName[t.Name]; ok && isConstant(t) {
				mentions[i] = append(mentions[i], other)
			}
		})
	}
	component, count := scc.Components(len(definitions), func(i int32) []int32 { return mentions[i] })
	members := make([][]int32, count)
	for i, c := range component {
		members[c] = append(members[c], int32(i))
	}
	if r.out.Constants == nil {
		r.out.Constants = make(map[term.Value]term.Value, len(definitions))
	}
	for _, cycle := range members {
		r.poll()
		d := definitions[cycle[0]]
		r.begin(d.index, d.Statement)
		switch {
		case len(cycle) > 1:
			r.errorf(d.Pos, "constant %s is defined in terms of itself, by way of %s", d.Name, definitions[cycle[1]].Name)
		case slices.Contains(mentions[cycle[0]], cycle[0]):
			r.errorf(d.Pos, "constant %s is defined in terms of itself", d.Name)
		default:
			r.defineConstant(d)
		}
	}
}

func (r *rewriter) defineConstant(d definition) {
	value, failed := evaluator{r.terms, r.out.Constants}.value(d.Terms[0])
	switch {
	case failed == nil:
	case failed.undefined:
		r.warnf(failed.Pos, source.OperationUndefined, "%s, so constant %s has no value", failed.Message, d.Name)
	default:
		r.errorf(failed.Pos, "constant %s: %s", d.Name, failed.Message)
	}
	r.out.Constants[r.terms.Constant(d.Name, false)] = value
}

// chooseDefinitions picks one definition for each name: an option, else [override], else [default].
func (r *rewriter) chooseDefinitions(statements []ast.Statement, overrides map[string]ast.Term) ([]definition, map[string]int32) {
	var definitions []definition
	byName := map[string]int32{}
	add := func(d definition) {
		byName[d.Name] = int32(len(definitions))
		definitions = append(definitions, d)
	}
	for _, name := range slices.Sorted(maps.Keys(overrides)) {
		value := overrides[name]
		add(definition{fromOptions, &ast.Statement{Name: name, Terms: []ast.Term{value}, Pos: value.Pos}})
	}
	for i := range statements {
		s := &statements[i]
		if s.Kind != ast.Const {
			continue
		}
		at, known := byName[s.Name]
		_, earlier := r.out.Constants[r.terms.Constant(s.Name, false)]
		switch {
		case earlier && slices.Contains(r.out.Overridden, s.Name):
		case earlier:
			r.begin(i, s)
			r.errorf(s.Pos, "constant %s is already defined", s.Name)
		case !known:
			add(definition{i, s})
		case definitions[at].index == fromOptions:
		case definitions[at].Override == s.Override:
			r.begin(i, s)
			r.errorf(s.Pos, "constant %s is already defined at %s", s.Name, definitions[at].Pos)
		case s.Override:
			definitions[at] = definition{i, s}
		}
	}
	return definitions, byName
}

func isConstant(t ast.Term) bool { return t.Kind == ast.Function && len(t.Args) == 0 }

// ReplaceConstants replaces constants in values, also inside functions and under a minus sign.
// A value becomes term.None if the result is undefined, as -c is where c is a string.
func ReplaceConstants(terms *term.Table, constants map[term.Value]term.Value, values []term.Value) {
	if len(constants) == 0 {
		return
	}
	replacer := replacer{terms: terms, constants: constants, nested: map[term.Value]term.Value{}}
	for i, v := range values {
		if !v.Small() && v != term.None {
			values[i] = replacer.replace(v)
		}
	}
}

type replacer struct {
	terms     *term.Table
	constants map[term.Value]term.Value
	nested    map[term.Value]term.Value // results for inner functions, which may be shared many times
	open      []openFunction
	results   []term.Value
}

// An openFunction is a function whose arguments are being replaced, into results[start:].
type openFunction struct {
	value term.Value
	start int
}

// replace keeps its own stack, because facts that were built by a program can have any depth.
func (p *replacer) replace(v term.Value) term.Value {
	if p.terms.Kind(v) != term.Function {
		return p.leaf(v)
	}
	p.open = append(p.open, openFunction{v, 0})
	for {
		top := p.open[len(p.open)-1]
		functor, args := p.terms.Split(top.value)
		done := p.results[top.start:]
		if len(done) < len(args) {
			p.enter(args[len(done)])
			continue
		}
		result := top.value
		if slices.Contains(done, term.None) {
			result = term.None
		} else if !slices.Equal(done, args) {
			result = p.terms.Function(functor, done)
		}
		p.open, p.results = p.open[:len(p.open)-1], p.results[:top.start]
		if len(p.open) == 0 {
			return result
		}
		p.nested[top.value] = result
		p.results = append(p.results, result)
	}
}

func (p *replacer) enter(v term.Value) {
	if p.terms.Kind(v) != term.Function {
		p.results = append(p.results, p.leaf(v))
	} else if result, known := p.nested[v]; known {
		p.results = append(p.results, result)
	} else {
		p.open = append(p.open, openFunction{v, len(p.results)})
	}
}

func (p *replacer) leaf(v term.Value) term.Value {
	if p.terms.Kind(v) != term.Constant {
		return v
	}
	name, negated := v, p.terms.Negated(v)
	if negated {
		name = p.terms.Constant(p.terms.Text(v), false)
	}
	value, defined := p.constants[name]
	if !defined {
		return v
	}
	if negated {
		value, _ = p.terms.Unary(term.Minus, value) // None on failure
	}
	return value
}
