package session

import (
	"context"
	"slices"
	"strconv"

	"github.com/aspjit/aspjit/grammar"
	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/lang/rewrite"
)

// ShowingNothing returns the program without its #show statements, and with all atoms hidden.
func (p *Program) ShowingNothing() *Program { return p.sibling(p.showingNothing()) }

func (p *Program) showingNothing() *ir.Program {
	rules := *p.Program
	rules.Preds, rules.ShowAll = slices.Clone(p.Preds), false
	for i := range rules.Preds {
		predicate := &rules.Preds[i]
		if predicate.Shown = false; predicate.Role == ir.ShowTerms {
			predicate.Facts = nil
		}
	}
	rules.Rules = slices.DeleteFunc(slices.Clone(p.Rules), func(rule *ir.Rule) bool {
		return len(rule.Head) > 0 && p.Preds[rule.Head[0].Pred].Role == ir.ShowTerms
	})
	return &rules
}

// Asking returns a stratified program without its constraints, which shows just the atoms that match a pattern:
//
//	#show reach(7,V1) : reach(7,V1).
//
// So the passes keep each predicate to what the pattern asks of it.
func (p *Program) Asking(ctx context.Context, pattern string) (*Program, error) {
	if err := p.checkStratified(); err != nil {
		return nil, err
	}
	rules := p.showingNothing()
	rules.Terms = p.Terms.Fork()
	atom, err := grammar.ParseTerm(rules.Terms, "<pattern>", pattern)
	if err != nil {
		return nil, err
	}
	bare := atom
	if bare.Kind == ast.Unary && bare.Op == term.Minus {
		bare = bare.Args[0]
	}
	if bare.Kind != ast.Function || bare.Name == "" {
		return nil, source.Errorf(atom.Pos, "a pattern is an atom, such as reach(7,_)")
	}
	atom = nameAnonymous(atom, new(int))
	body := []ast.Literal{{Term: atom, Pos: atom.Pos}}
	show := ast.Statement{Kind: ast.ShowTerm, Terms: []ast.Term{atom}, Body: body, Pos: atom.Pos, Text: pattern}
	part := rewrite.NewPart(rules, &ast.Part{Statements: []ast.Statement{show}})
	asking, err := rewrite.Step(ctx, rules, rewrite.Addition{Parts: []rewrite.Instance{{Part: part}}})
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(asking.Preds[len(rules.Preds):], func(added ir.Predicate) bool { return added.Role == ir.User }) {
		return nil, source.Errorf(atom.Pos, "the program does not have this predicate")
	}
	isConstraint := func(rule *ir.Rule) bool { return rule.Kind == ir.Constraint }
	asking.Rules = slices.DeleteFunc(slices.Concat(rules.Rules, asking.Rules), isConstraint)
	return p.sibling(asking), nil
}

// nameAnonymous gives each _ a name of its own, which no user can write.
func nameAnonymous(t ast.Term, count *int) ast.Term {
	if t.Kind == ast.Variable && t.Name == "_" {
		*count++
		t.Name = "V#" + strconv.Itoa(*count)
	}
	t.Args = slices.Clone(t.Args)
	for i, arg := range t.Args {
		t.Args[i] = nameAnonymous(arg, count)
	}
	return t
}
