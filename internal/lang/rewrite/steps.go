package rewrite

import (
	"context"
	"maps"
	"slices"

	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// Under #include <incmode>, the parts step(t) and check(t) are rewritten for each step, with t as a constant.
// So t-1 is folded like any other term, and an atom of an earlier step is found by an index.

// declareSteps rewrites the parts once on trial. That finds their mistakes and their predicates, and keeps no rule.
func (r *rewriter) declareSteps(p *ast.Program) {
	if p.Incmode == nil {
		return
	}
	steps := &ir.Steps{Pos: *p.Incmode}
	for _, part := range append(slices.Clip(p.Parts), queryPart(steps.Pos)) {
		for i := range part.Statements {
			r.begin(len(p.Statements)+len(steps.Statements), &part.Statements[i])
			steps.Statements = append(steps.Statements, ir.StepStatement{Part: part, Statement: &part.Statements[i], Origin: r.origin})
		}
	}
	rules, heuristics := slices.Clip(r.out.Rules), slices.Clip(r.out.Heuristics)
	r.step(steps, 1)
	steps.Query = r.pred(facts.Signature{Name: "query", Arity: 1}, ir.User, steps.Pos)
	r.out.Rules, r.out.Heuristics, r.out.Steps = rules, heuristics, steps
}

// queryPart returns what the include stands for:
//
//	#program check(t). #external query(t).
func queryPart(pos source.Pos) *ast.Part {
	function := func(name string, args ...ast.Term) ast.Term {
		return ast.Term{Kind: ast.Function, Name: name, Args: args, Pos: pos}
	}
	external := ast.Statement{Kind: ast.External, Terms: []ast.Term{function("query", function("t")), function("false")}, Pos: pos, Text: "#external query(t)."}
	return &ast.Part{Check: true, Parameter: "t", Statements: []ast.Statement{external}}
}

// Step returns the rules of check(t) and, unless t is 0, of step(t). Its facts are rules too. It has the
// predicates of p, and helpers after them. It adds to terms, which must extend p.Terms, and leaves p as it is.
func Step(ctx context.Context, p *ir.Program, terms *term.Table, t int64) (*ir.Program, error) {
	out := *p
	out.Preds, out.Constants, out.Terms, out.Rules, out.Heuristics = slices.Clone(p.Preds), maps.Clone(p.Constants), terms, nil, nil
	r := newRewriter(ctx, &out)
	r.usage = make([]usage, len(p.Preds))
	for pred, predicate := range p.Preds {
		r.preds[predicate.Signature] = ir.Pred(pred)
	}
	return r.run(func() { r.step(p.Steps, t) })
}

func (r *rewriter) step(steps *ir.Steps, t int64) {
	r.inStep = true
	for _, s := range steps.Statements {
		if !s.Part.Check && t == 0 {
			continue
		}
		parameter := r.terms.Constant(s.Part.Parameter, false)
		_, isConstant := r.out.Constants[parameter] // as in clingo, #const hides a parameter
		if !isConstant {
			r.out.Constants[parameter] = r.terms.Int(t)
		}
		rules, heuristics := len(r.out.Rules), len(r.out.Heuristics)
		r.statement(s.Origin.Index, s.Statement)
		for _, rule := range slices.Concat(r.out.Rules[rules:], r.out.Heuristics[heuristics:]) {
			rule.Origin = s.Origin // one for all steps
		}
		if !isConstant {
			delete(r.out.Constants, parameter)
		}
	}
	r.inStep = false
}
