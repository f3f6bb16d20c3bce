// Package outline reads from a program's rules how its answers are best shown: what to call the
// columns of each predicate, which predicates are graphs or schedules, and which costs are gains.
//
// All of it is a guess at the author's intent. Nothing that is solved depends on it.
package outline

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/aspjit/aspjit/grammar"
	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/lang/rewrite"
)

// An Outline describes a program.
type Outline struct {
	// Predicates has those that some rule mentions, by signature, such as "edge/2".
	Predicates map[string]*Predicate `json:"predicates"`
	Optimises  bool                  `json:"optimises"`
	// Maximised says for each priority, highest first, whether all its costs come from #maximize.
	// It has a single entry if all priorities agree, and none if they differ and are not all written as numbers.
	Maximised []bool `json:"maximised"`
	// Hidden has the predicates that some Span reads and #show hides. They are the same in every answer.
	Hidden []string `json:"hidden"`
}

// A Predicate describes the columns of one.
type Predicate struct {
	// Columns has the variable that stands most often in each column, or "".
	Columns []string `json:"columns"`
	// Linked says that it has two columns, and that the rules pass values from one to the other, as they do with edges.
	Linked bool  `json:"linked"`
	Span   *Span `json:"span,omitempty"`
}

// Read returns the outline of a program that includes no files.
func Read(ctx context.Context, text []byte) (*Outline, error) {
	tree, err := grammar.Parse(ctx, []grammar.Input{{Data: text}}, grammar.Options{})
	if err != nil {
		return nil, err
	}
	program, err := rewrite.Program(ctx, tree, rewrite.Options{})
	if err != nil {
		return nil, err
	}
	r := &reader{
		program: program, definitions: map[ir.Pred][]*ir.Rule{}, fixed: map[ir.Pred]bool{},
		out: &Outline{Predicates: map[string]*Predicate{}, Maximised: maximised(tree), Hidden: []string{}},
	}
	r.out.Optimises = slices.ContainsFunc(program.Preds, func(p ir.Predicate) bool { return p.Role == ir.Costs })
	for _, rule := range program.Rules {
		for _, h := range rule.Head {
			r.definitions[h.Pred] = append(r.definitions[h.Pred], rule)
		}
	}
	r.nameColumns()
	r.linkColumns()
	for _, rule := range program.Rules {
		r.findSpans(rule)
	}
	return r.out, nil
}

// A reader is the state of one call of Read.
type reader struct {
	program     *ir.Program
	definitions map[ir.Pred][]*ir.Rule
	fixed       map[ir.Pred]bool // see isFixed
	out         *Outline
}

func (r *reader) predicate(signature facts.Signature) *Predicate {
	p := r.out.Predicates[signature.String()]
	if p == nil {
		p = &Predicate{Columns: make([]string, signature.Arity)}
		r.out.Predicates[signature.String()] = p
	}
	return p
}

// isFixed reports whether a predicate follows from the facts without guessing or recursion.
func (r *reader) isFixed(pred ir.Pred, depth int) bool {
	const deepest = 100
	if _, seen := r.fixed[pred]; !seen && depth < deepest {
		r.fixed[pred] = false
		r.fixed[pred] = !slices.ContainsFunc(r.definitions[pred], func(rule *ir.Rule) bool {
			return rule.Kind != ir.Normal || rule.Reads(func(other ir.Pred) bool { return !r.isFixed(other, depth+1) })
		})
	}
	return r.fixed[pred]
}

// A column is an argument of a predicate.
type column struct {
	facts.Signature
	index int
}

// eachArgument visits the arguments of a rule's atoms, those of the head first. A shown term counts as an atom.
func (r *reader) eachArgument(rule *ir.Rule, visit func(pred ir.Pred, c column, arg ir.Term, inHead bool)) {
	atom := func(a ir.Atom, inHead bool) {
		p, args := r.program.Preds[a.Pred], a.Args
		if p.Role == ir.ShowTerms && args[0].Kind == ir.Function {
			functor := args[0].Value
			args = args[0].Args
			p.Signature = facts.Signature{Name: r.program.Terms.Text(functor), Arity: len(args), Negated: r.program.Terms.Negated(functor)}
		} else if p.Role != ir.User && p.Role != ir.Helper {
			return
		}
		for i, arg := range args {
			visit(a.Pred, column{p.Signature, i}, arg, inHead)
		}
	}
	for _, h := range rule.Head {
		atom(h.Atom, true)
	}
	rule.VisitAtoms(func(l *ir.Literal, _ bool) { atom(l.Atom, false) })
}

// nameColumns lets the variables vote. One in a head outweighs those in bodies, and no name is given twice in a predicate.
func (r *reader) nameColumns() {
	const headVotes = 100
	type ballot struct {
		column
		name string
	}
	var ballots []ballot
	votes := map[ballot]int{}
	for _, rule := range r.program.Rules {
		r.eachArgument(rule, func(pred ir.Pred, c column, arg ir.Term, inHead bool) {
			if arg.Kind != ir.Variable || rule.Vars[arg.Var] == "" || rule.Origin.Implied || r.program.Preds[pred].Role == ir.Helper {
				return
			}
			b := ballot{c, strings.TrimLeft(rule.Vars[arg.Var], "_")}
			if votes[b]++; votes[b] == 1 {
				ballots = append(ballots, b)
			}
			if inHead {
				votes[b] += headVotes
			}
		})
	}
	slices.SortStableFunc(ballots, func(a, b ballot) int { return votes[b] - votes[a] })
	for _, b := range ballots {
		if names := r.predicate(b.Signature).Columns; names[b.index] == "" && !slices.Contains(names, b.name) {
			names[b.index] = b.name
		}
	}
}

// linkColumns joins the columns that share a variable. A fixed predicate of one
// argument joins nothing, because one range of numbers often serves for several things.
func (r *reader) linkColumns() {
	parent := map[column]column{}
	root := func(c column) column {
		for {
			above, has := parent[c]
			if !has {
				return c
			}
			if higher, has := parent[above]; has {
				parent[c] = higher
			}
			c = above
		}
	}
	for _, rule := range r.program.Rules {
		first := map[ir.Var]column{}
		r.eachArgument(rule, func(pred ir.Pred, c column, arg ir.Term, _ bool) {
			vars := ir.AppendVars(nil, arg)
			if len(vars) != 1 || arg.Kind == ir.Function || c.Arity == 1 && r.isFixed(pred, 0) {
				return
			}
			if other, seen := first[vars[0]]; !seen {
				first[vars[0]] = c
			} else if root(c) != root(other) {
				parent[root(c)] = root(other)
			}
		})
	}
	for c := range parent {
		if c.Arity == 2 && !strings.HasPrefix(c.Name, "#") && root(column{c.Signature, 0}) == root(column{c.Signature, 1}) {
			r.predicate(c.Signature).Linked = true
		}
	}
}

func maximised(tree *ast.Program) []bool {
	levels, anyMaximum, anyMinimum, numbered := map[int64]bool{}, false, false, true
	for _, s := range tree.Statements {
		if s.Kind != ast.Minimize {
			continue
		}
		maximum := strings.HasPrefix(s.Text, "#maximi")
		anyMaximum, anyMinimum = anyMaximum || maximum, anyMinimum || !maximum
		priority, isInteger := tree.Terms.AsInt(s.Terms[1].Value)
		numbered = numbered && isInteger && s.Terms[1].Kind == ast.Atomic
		all, seen := levels[priority]
		levels[priority] = maximum && (all || !seen)
	}
	result := []bool{}
	if anyMaximum != anyMinimum {
		return append(result, anyMaximum)
	} else if numbered {
		for _, priority := range slices.SortedFunc(maps.Keys(levels), func(a, b int64) int { return cmp.Compare(b, a) }) {
			result = append(result, levels[priority])
		}
	}
	return result
}
