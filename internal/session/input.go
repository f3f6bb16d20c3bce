package session

import (
	"context"
	"slices"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/grammar"
	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/lang/rewrite"
)

// An Input collects the facts of one session.
type Input struct {
	Terms *term.Table
	Guard *limit.Guard
	Facts facts.Set
	Warn  func(source.Warning) // may be nil

	ctx     context.Context
	program *Program
}

// A Loader adds facts to an input.
type Loader func(*Input) error

// AddText adds the facts in a text. They may use intervals, pools, arithmetic and the program's constants.
func (in *Input) AddText(name, text string) error {
	tree, err := grammar.ParseInto(in.ctx, in.Terms, []grammar.Input{{Name: name, Data: []byte(text)}}, grammar.Options{})
	if err != nil {
		return err
	}
	if tree.Incmode != nil {
		return source.Errorf(*tree.Incmode, "only facts can be given here; rules and directives belong in the program")
	}
	if len(tree.Statements) > 0 {
		return in.addStatements(tree)
	}
	for _, rows := range tree.Facts.All {
		rewrite.ReplaceConstants(in.Terms, in.program.Constants, rows.Values)
		into := in.Facts.Of(rows.Signature, rows.Pos)
		for i := range rows.Count {
			if fact := rows.Values[i*rows.Arity : (i+1)*rows.Arity]; !slices.Contains(fact, term.None) {
				into.Add(fact)
			}
		}
	}
	return nil
}

// addStatements evaluates facts that are not plain, as a little program of their own.
func (in *Input) addStatements(tree *ast.Program) error {
	for _, s := range tree.Statements {
		if s.Kind != ast.Rule || len(s.Body) > 0 || len(s.Head) != 1 || len(s.Head[0].Condition) > 0 ||
			s.Head[0].Literal.Kind != ast.Atom || s.Head[0].Literal.Sign != ast.Positive {
			return source.Errorf(s.Pos, "only facts can be given here; rules and directives belong in the program")
		}
	}
	constants := make(map[string]ast.Term, len(in.program.Constants))
	for name, value := range in.program.Constants {
		if value != term.None {
			constants[in.Terms.Text(name)] = ast.Term{Kind: ast.Atomic, Value: value}
		}
	}
	rules, err := rewrite.Program(in.ctx, tree, rewrite.Options{Constants: constants})
	if err != nil {
		return err
	}
	db, m := ground.NewDatabase(rules.Preds, in.Guard), &closures.Machine{Terms: in.Terms, Guard: in.Guard}
	heads := slices.DeleteFunc(rules.Rules, func(r *ir.Rule) bool { return r.Kind != ir.Normal })
	m.NewFixpoint(db.Source(), closures.Insertions(heads)).Run()
	for _, t := range db.Tables {
		if t.Role == ir.User && t.Relation.Len() > 0 {
			rows := in.Facts.Of(t.Signature, tree.Statements[0].Pos)
			rows.Values, rows.Count = append(rows.Values, t.Relation.Values()...), rows.Count+t.Relation.Len()
		}
	}
	return nil
}

// load runs a loader, and aborts if it fails.
func (in *Input) load(ctx context.Context, p *Program, load Loader) {
	in.ctx, in.program = ctx, p
	limit.Check(load(in))
}
