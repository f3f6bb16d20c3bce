// Package keys finds the arguments of a predicate that determine others in every answer set.
//
// There are three sources for such a dependency, and each may use the others:
//
//	cost(a,3). cost(b,5).                        the rows of a predicate that follows from the facts
//	1 { start(J,1..9) } 1 :- job(J).             a constraint that allows a key one value (limits.go, covers.go)
//	end(J,T+D) :- start(J,T), cost(J,D).         rules that leave a key one value, by induction if they are recursive (rules.go)
//
// An Analysis answers only what it has proved. A Cover claims less: it holds for the atoms that meet its conditions,
// which a caller can check on the ground program.
package keys

import (
	"fmt"
	"slices"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/lang/unfold"
	"github.com/aspjit/aspjit/join"
	"github.com/aspjit/aspjit/scc"
)

// Atoms is what is known of a predicate apart from its rules.
type Atoms struct {
	// The first Count rows of Rows are facts.
	Rows  *join.Relation
	Count int
	// Complete says that there are no other atoms. Unknown says that atoms may be true that neither facts nor rules give.
	Complete, Unknown bool
}

// An Analysis has the dependencies of one program, which it works out as it is asked.
type Analysis struct {
	terms *term.Table
	guard *limit.Guard
	graph *scc.Graph
	atoms func(ir.Pred) Atoms

	covers       map[ir.Pred][]Cover // nil until they are needed
	dependencies map[ir.Pred][]Dependency
	settled      map[string]bool
	assumed      []claim // what is being proved, and so holds for atoms with shorter derivations
	effort       int
}

// A claim says that atoms which agree in the columns from agree in the column to.
type claim struct {
	pred ir.Pred
	from []int
	to   int
}

// New returns an analysis of the rules of a graph.
func New(terms *term.Table, guard *limit.Guard, graph *scc.Graph, atoms func(ir.Pred) Atoms) *Analysis {
	return &Analysis{
		terms: terms, guard: guard, graph: graph, atoms: atoms,
		dependencies: map[ir.Pred][]Dependency{}, settled: map[string]bool{},
	}
}

// mostEffort bounds the claims and pairs of rules that one question may lead to.
const mostEffort = 2000

// Determines reports whether two true atoms that agree in some columns always agree in another.
func (a *Analysis) Determines(pred ir.Pred, from []int, to int) bool {
	c := claim{pred, from, to}
	if slices.Contains(from, to) || slices.ContainsFunc(a.assumed, c.followsFrom) {
		return true
	}
	name := fmt.Sprint(c)
	if holds, settled := a.settled[name]; settled {
		return holds
	}
	if len(a.assumed) == 0 {
		a.effort = 0
	}
	if !a.spend() {
		return false
	}
	inductive := slices.ContainsFunc(a.assumed, func(outer claim) bool { return a.graph.Of(outer.pred) == a.graph.Of(pred) })
	a.assumed = append(a.assumed, c)
	holds := a.prove(c)
	if a.assumed = a.assumed[:len(a.assumed)-1]; !inductive || !holds {
		a.settled[name] = holds
	}
	return holds
}

func (c claim) followsFrom(other claim) bool {
	return c.pred == other.pred && c.to == other.to && subset(other.from, c.from)
}

func (a *Analysis) spend() bool {
	a.guard.Poll()
	a.effort++
	return a.effort <= mostEffort
}

func (a *Analysis) prove(c claim) bool {
	switch atoms := a.atoms(c.pred); {
	case atoms.Complete:
		return a.holdsIn(atoms, c)
	case slices.Contains(a.Closure(c.pred, c.from), c.to):
		return true
	default:
		return !atoms.Unknown && a.holdsIn(atoms, c) && a.holdsForRules(atoms, c)
	}
}

// holdsIn reports whether the facts of a predicate bear a claim out.
func (a *Analysis) holdsIn(atoms Atoms, c claim) bool {
	seen, key, values := join.NewRelation(len(c.from), a.guard), make([]term.Value, len(c.from)), []term.Value(nil)
	for row := range atoms.Count {
		args := atoms.Rows.Row(row)
		for i, column := range c.from {
			key[i] = args[column]
		}
		if at, fresh := seen.Insert(key); fresh {
			values = append(values, args[c.to])
		} else if values[at] != args[c.to] {
			return false
		}
	}
	return true
}

// Determined returns some variables, and all that have one value for them wherever a body holds in one answer set.
func (a *Analysis) Determined(body []ir.Literal, vars []ir.Var) []ir.Var {
	vars = slices.Clone(vars)
	known := func(t ir.Term) bool { return subset(ir.AppendVars(nil, t), vars) }
	for size := -1; size < len(vars); {
		size = len(vars)
		for _, l := range body {
			switch {
			case l.Binds():
				from := columnsWhere(l.Args, known)
				for to, arg := range l.Args {
					if !known(arg) && a.Determines(l.Pred, from, to) {
						vars = AppendTold(vars, arg)
					}
				}
			case isEquation(l) && known(l.Args[0]):
				vars = AppendTold(vars, l.Args[1])
			case isEquation(l) && known(l.Args[1]):
				vars = AppendTold(vars, l.Args[0])
			case l.Kind == ir.AggregateLiteral && l.Sign == ast.Positive && subset(l.Aggregate.Globals, vars):
				for _, g := range l.Aggregate.Guards {
					if g.Relation == term.Equal {
						vars = AppendTold(vars, g.Term)
					}
				}
			}
		}
	}
	return vars
}

// AppendTold appends the variables that are not yet in a list, and that follow from it and the values of some terms.
func AppendTold(vars []ir.Var, terms ...ir.Term) []ir.Var {
	for _, t := range terms {
		switch {
		case t.Kind == ir.Variable && !slices.Contains(vars, t.Var):
			vars = append(vars, t.Var)
		case t.Kind == ir.Function || t.Kind == ir.Unary && t.Op == term.Minus:
			vars = AppendTold(vars, t.Args...)
		case isSum(t) && subset(ir.AppendVars(nil, t.Args[1]), vars):
			vars = AppendTold(vars, t.Args[0])
		case isSum(t) && subset(ir.AppendVars(nil, t.Args[0]), vars):
			vars = AppendTold(vars, t.Args[1])
		}
	}
	return vars
}

func isSum(t ir.Term) bool { return t.Kind == ir.Binary && (t.Op == term.Add || t.Op == term.Subtract) }

func isEquation(l ir.Literal) bool {
	return l.Kind == ir.Comparison && l.Relation == term.Equal && !l.Lenient
}

func (a *Analysis) substitution() unfold.Substitution { return unfold.NewSubstitution(a.terms) }

func subset[T comparable](some, all []T) bool {
	return !slices.ContainsFunc(some, func(item T) bool { return !slices.Contains(all, item) })
}

func columnsWhere(args []ir.Term, test func(ir.Term) bool) (columns []int) {
	for column, arg := range args {
		if test(arg) {
			columns = append(columns, column)
		}
	}
	return columns
}

func pick(args []ir.Term, columns []int) (picked []ir.Term) {
	for _, column := range columns {
		picked = append(picked, args[column])
	}
	return picked
}

func exceptAt(literals []ir.Literal, at int) []ir.Literal {
	return slices.Concat(literals[:at], literals[at+1:])
}
