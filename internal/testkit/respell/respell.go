// Package respell rewrites a program into another spelling with the same shown atoms and costs, answer for answer.
//
// Each way undoes a part of the normal form, as people do who know nothing of it. So a respelt program has to give
// the answers of the original, and should ground to about the same size. The ways work on the syntax tree,
// and share no code with the passes.
package respell

import (
	"context"
	"errors"
	"slices"
	"strconv"

	"github.com/aspjit/aspjit/grammar"
	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
)

// A Way is one kind of respelling.
type Way struct {
	Name  string
	apply func(*Program)
}

// Ways returns all ways.
func Ways() []Way {
	return []Way{
		{"fluents", renaming(asFluent)},
		{"roles", renaming(withRole)},
		{"tuples", renaming(withPair)},
		{"counts", eachStatement((*Program).freeChoice)},
		{"pairs", eachStatement((*Program).pairwise)},
		{"disjunctions", eachStatement((*Program).disjunction)},
		{"loops", eachStatement((*Program).evenLoop)},
		{"faults", eachStatement((*Program).fault)},
		{"helpers", eachStatement((*Program).helper)},
		{"totals", eachStatement((*Program).namedTotal)},
		{"objective", (*Program).namedCost},
	}
}

// ErrUnsuited is the error for a program with steps, or with directives that depend on which atoms there are.
var ErrUnsuited = errors.New("the program cannot be respelt")

// Apply returns a text in another spelling, and whether the way has found anything to change.
func (w Way) Apply(text string) (respelt string, changed bool, err error) {
	p, err := parse(text)
	if err != nil {
		return "", false, err
	}
	before := p.String()
	w.apply(p)
	return p.String(), p.String() != before, nil
}

// A Program is statements, among which are its facts and what it shows.
type Program struct {
	statements []ast.Statement
	terms      *term.Table
	names      int // that were made up
}

func parse(text string) (*Program, error) {
	tree, err := grammar.Parse(context.Background(), []grammar.Input{{Name: "program.lp", Data: []byte(text)}}, grammar.Options{})
	if err != nil {
		return nil, err
	}
	unsuited := func(s ast.Statement) bool {
		return s.Kind == ast.External || s.Kind == ast.ProjectSignature || s.Kind == ast.ProjectAtom || s.Kind == ast.Heuristic
	}
	if tree.Incmode != nil || slices.ContainsFunc(tree.Statements, unsuited) {
		return nil, ErrUnsuited
	}
	// A text that was respelt before is longer than the one that its names were made for.
	p := &Program{terms: tree.Terms, names: len(text)}
	for _, rows := range tree.Facts.All {
		for i := range rows.Count {
			args := mapped(rows.Values[i*rows.Arity:(i+1)*rows.Arity], func(v term.Value) ast.Term { return ast.Term{Value: v} })
			p.statements = append(p.statements, rule(signed(rows.Signature, args), nil))
		}
	}
	p.statements = append(p.statements, tree.Statements...)
	p.showByName()
	return p, nil
}

// showByName lists the predicates of a program that shows them all, so that new ones stay hidden.
func (p *Program) showByName() {
	if slices.ContainsFunc(p.statements, func(s ast.Statement) bool { return s.Kind == ast.ShowNothing || s.Kind == ast.ShowSignature }) {
		return
	}
	shown := []ast.Statement{{Kind: ast.ShowNothing}}
	for _, s := range p.statements {
		for _, signature := range defined(s) {
			if !slices.ContainsFunc(shown, func(other ast.Statement) bool { return other.Signature == signature }) {
				shown = append(shown, ast.Statement{Kind: ast.ShowSignature, Signature: signature})
			}
		}
	}
	p.statements = append(p.statements, shown...)
}

// eachStatement makes a way of a function that returns nil for a statement that it leaves alone.
func eachStatement(respell func(*Program, ast.Statement) []ast.Statement) func(*Program) {
	return func(p *Program) {
		var all []ast.Statement
		for _, s := range p.statements {
			if parts := respell(p, s); parts != nil && s.Hint == ast.NoHint {
				all = append(all, parts...)
			} else {
				all = append(all, s)
			}
		}
		p.statements = all
	}
}

func (p *Program) newName(stem string) string {
	p.names++
	return stem + "_" + strconv.Itoa(p.names)
}

func function(name string, args ...ast.Term) ast.Term {
	return ast.Term{Kind: ast.Function, Name: name, Args: args}
}

func variable(name string) ast.Term { return ast.Term{Kind: ast.Variable, Name: name} }

func signed(signature facts.Signature, args []ast.Term) ast.Term {
	if signature.Negated {
		return ast.Term{Kind: ast.Unary, Op: term.Minus, Args: []ast.Term{function(signature.Name, args...)}}
	}
	return function(signature.Name, args...)
}

func holds(atom ast.Term) ast.Literal { return ast.Literal{Term: atom} }

func compare(left ast.Term, relation term.Relation, right ast.Term) ast.Literal {
	return ast.Literal{Kind: ast.Comparison, Term: left, Guards: []ast.Guard{{Relation: relation, Term: right}}}
}

func rule(head ast.Term, body []ast.Literal) ast.Statement {
	return ast.Statement{Head: []ast.Element{{Literal: &ast.Literal{Term: head}}}, Body: body}
}

func constraint(body []ast.Literal, more ...ast.Literal) ast.Statement {
	return ast.Statement{Body: slices.Concat(body, more)}
}

func isConstraint(s ast.Statement) bool { return s.Kind == ast.Rule && len(s.Head) == 0 }
