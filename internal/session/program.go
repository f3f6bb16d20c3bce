// Package session runs the pipeline from rules to answers: load the facts, split,
// ground, translate, and search with the lazy layer as a check on candidates.
package session

import (
	"context"
	"iter"
	"slices"
	"sync"

	"github.com/aspjit/aspjit/grammar"
	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/ground/split"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/lang/rewrite"
	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/scc"
)

// A Program is compiled rules. It does not change, so any number of sessions can share it.
type Program struct {
	*ir.Program
	Graph *scc.Graph

	tuning     *tuning.Tuning
	audit      Audit                       // nil outside tests
	aspif      *aspifInput                 // nil if the input is rules
	preds      map[facts.Signature]ir.Pred // the user's
	files      []*source.File              // in which the places of facts are looked up
	evaluators sync.Pool
}

// Compile parses, rewrites and analyses a program. constants are terms as text, and override #const.
func Compile(
	ctx context.Context, inputs []grammar.Input, options grammar.Options, constants map[string]string, functions ir.Functions,
) (*Program, error) {
	if slices.ContainsFunc(inputs, IsAspif) {
		return compileAspif(ctx, inputs, options, constants, functions)
	}
	tree, err := grammar.Parse(ctx, inputs, options)
	if err != nil {
		return nil, err
	}
	return compileTree(ctx, tree, inputs, constants, rewrite.Options{Functions: functions, Warn: options.Warn})
}

// compileTree does all of Compile that follows the parsing of inputs.
func compileTree(
	ctx context.Context, tree *ast.Program, inputs []grammar.Input, constants map[string]string, o rewrite.Options,
) (*Program, error) {
	o.Constants = make(map[string]ast.Term, len(constants))
	for name, text := range constants {
		var err error
		if o.Constants[name], err = grammar.ParseTerm(tree.Terms, "<constant "+name+">", text); err != nil {
			return nil, err
		}
	}
	rules, err := rewrite.Program(ctx, tree, o)
	if err != nil {
		return nil, err
	}
	hideNameless(rules)
	p := newProgram(rules)
	p.files = tree.Files
	if err := split.CheckHints(p.Graph); err != nil {
		return nil, err
	}
	return p, p.Graph.CheckCompilable(func(rule *ir.Rule) bool { return inLazyFile(rule, inputs) }).Err()
}

// inLazyFile reports whether a rule is lazy because of its file, rather than by a comment in an ordinary one.
func inLazyFile(rule *ir.Rule, inputs []grammar.Input) bool {
	return rule.Origin.Hint == ast.HintLazy &&
		slices.ContainsFunc(inputs, func(in grammar.Input) bool { return in.Lazy && in.Name == rule.Origin.Pos.File.Name })
}

func newProgram(rules *ir.Program) *Program {
	p := &Program{
		Program: rules, tuning: tuning.Default(), Graph: scc.Analyse(rules),
		preds: make(map[facts.Signature]ir.Pred, len(rules.Preds)),
	}
	for pred, predicate := range rules.Preds {
		if predicate.Role == ir.User {
			p.preds[predicate.Signature] = ir.Pred(pred)
		}
	}
	return p
}

// Tuned returns the same program with other thresholds, for tests.
func (p *Program) Tuned(t *tuning.Tuning) *Program {
	tuned := newProgram(p.Program)
	tuned.files = p.files
	tuned.tuning, tuned.aspif = t, p.aspif
	return tuned
}

// An Audit wraps the engine of a search. Once that has begun, atoms yields the user's ground atoms with their literals.
type Audit func(engine sat.Engine, atoms iter.Seq2[string, sat.Lit]) sat.Engine

// Audited returns the same program with its engines wrapped, for tests.
func (p *Program) Audited(audit Audit) *Program {
	audited := p.Tuned(p.tuning)
	audited.audit = audit
	return audited
}

// Tuning returns the thresholds of the program's runs.
func (p *Program) Tuning() *tuning.Tuning { return p.tuning }

// clone returns a copy to which predicates and rules can be added.
func (p *Program) clone() *ir.Program {
	rules := *p.Program
	rules.Preds, rules.Rules = slices.Clip(rules.Preds), slices.Clip(rules.Rules)
	return &rules
}

// covering returns a program that has a predicate for all the given facts: p itself if it can.
func (p *Program) covering(given *facts.Set) *Program {
	var rules *ir.Program
	for _, rows := range given.All {
		if _, ok := p.preds[rows.Signature]; ok {
			continue
		}
		if rules == nil {
			rules = p.clone()
		}
		opposite := rows.Signature
		opposite.Negated = !opposite.Negated
		rules.Preds = append(rules.Preds, ir.Predicate{Signature: rows.Signature, Shown: p.ShowAll})
		if other := slices.IndexFunc(rules.Preds, func(p ir.Predicate) bool { return p.Signature == opposite }); other >= 0 {
			origin := &ir.Origin{Index: len(rules.Rules), Pos: rows.Pos}
			rules.Rules = append(rules.Rules, rules.Consistency(ir.Pred(other), ir.Pred(len(rules.Preds)-1), origin))
		}
	}
	if rules == nil {
		return p
	}
	return p.sibling(rules)
}
