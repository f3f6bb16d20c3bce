// Package vet finds what is legal in a program but probably not meant.
//
// It reads the syntax tree, so that each finding has the user's own words and place, and it grounds nothing.
// First it infers which terms can stand in each column of each predicate (columns.go), from the facts and the
// rules. Then each check looks at one statement at a time:
//
//	lone.go        a variable that occurs once
//	join.go        a join, a comparison or arithmetic whose sides never fit, and an undefined constant
//	never.go       a body that contradicts itself, and a recursion with no start
//	tuples.go      tuples of an aggregate that collapse
//	inputs.go      the compiler's own warnings, such as for an undefined predicate
//
// A check that cries wolf gets ignored, so each stays silent where correct programs often look the same.
package vet

import (
	"context"
	"fmt"

	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// The classes of finding.
const (
	LoneVariable      source.Class = "lone-variable"
	KindMismatch      source.Class = "kind-mismatch"
	CollapsingTuples  source.Class = "collapsing-tuples"
	NeverFires        source.Class = "never-fires"
	UndefinedConstant source.Class = "undefined-constant"
)

// A statement is one of the program's, with the parameters of its part.
type statement struct {
	*ast.Statement
	parameters []string
}

// A checker is the state of one call of Program.
type checker struct {
	ctx        context.Context
	terms      *term.Table
	constants  map[term.Value]term.Value
	statements []statement
	predicates map[facts.Signature]*predicate
	hasRules   map[*source.File]bool
	joined     map[column]column // a forest of the columns that share variables; nil until it is needed
	warn       func(source.Warning)
}

// An Input is a compiled program.
type Input struct {
	Tree     *ast.Program
	Rules    *ir.Program      // the same, rewritten
	Tables   []*facts.Rows    // those of the tree's facts that are from tables
	Warnings []source.Warning // the compiler's
}

// Program passes to warn the findings in a program, with those of its warnings that are likely mistakes. The error is the cause of ctx.
func Program(ctx context.Context, in Input, warn func(source.Warning)) error {
	c := newChecker(ctx, in.Tree, in.Rules, warn)
	inputsOptional := c.hasInstance(in.Tables) && !c.hasMisnamedInput()
	for _, w := range in.Warnings {
		c.relay(w, inputsOptional)
	}
	c.checkLoneVariables()
	c.checkRecursions()
	c.checkRepeatedCosts()
	for _, s := range c.statements {
		if ctx.Err() != nil {
			break
		}
		c.checkJoins(s)
		c.checkContradictions(s)
		c.checkTuples(s)
	}
	return context.Cause(ctx)
}

func newChecker(ctx context.Context, tree *ast.Program, rules *ir.Program, warn func(source.Warning)) *checker {
	c := &checker{
		ctx: ctx, terms: tree.Terms, constants: rules.Constants, warn: warn,
		statements: statementsOf(tree), predicates: map[facts.Signature]*predicate{}, hasRules: map[*source.File]bool{},
	}
	c.collectPredicates(rules)
	c.inferColumns()
	return c
}

func statementsOf(tree *ast.Program) []statement {
	var all []statement
	add := func(list []ast.Statement, parameters []string) {
		for i := range list {
			all = append(all, statement{&list[i], parameters})
		}
	}
	add(tree.Statements, nil)
	for _, part := range tree.Parts {
		add(part.Statements, part.Parameters)
	}
	return all
}

func (c *checker) reportf(pos source.Pos, class source.Class, format string, args ...any) {
	c.warn(source.Warning{Pos: pos, Class: class, Message: fmt.Sprintf(format, args...)})
}
