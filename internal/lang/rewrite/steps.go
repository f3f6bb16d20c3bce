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

// A part is rewritten each time that it is grounded, with its parameters as constants.
// So t-1 is folded like any other term, and an atom of an earlier step is found by an index.

// An Addition is what one step adds to a program.
type Addition struct {
	// Globals are the statements that apply to the whole program from now on.
	Globals []ast.Statement
	// Facts are from program text, and have their constants replaced. Given are taken as they are.
	Facts, Given []*facts.Rows
	Parts        []Instance
	// First says that nothing has been grounded yet, so that facts are stored with their predicates. These must have none yet.
	First bool
	Warn  func(source.Warning) // may be nil
}

// An Instance is a part with a value for each of its parameters.
type Instance struct {
	Part *ir.Part
	Args []term.Value
}

// NewPart ranks the statements of a part after those of p, and counts them there.
func NewPart(p *ir.Program, written *ast.Part) *ir.Part {
	part := &ir.Part{Name: written.Name, Parameters: written.Parameters, Statements: written.Statements}
	for _, s := range part.Statements {
		part.Origins = append(part.Origins, &ir.Origin{Index: p.Ranks, Pos: s.Pos, Text: s.Text, Hint: s.Hint})
		p.Ranks++
	}
	return part
}

// Instances returns those of parts that have the given name, and a parameter for each of args.
func Instances(parts []*ir.Part, name string, args ...term.Value) (instances []Instance) {
	for _, part := range parts {
		if part.Name == name && len(part.Parameters) == len(args) {
			instances = append(instances, Instance{part, args})
		}
	}
	return instances
}

// Step returns p with the predicates and the constants of an addition, and with its rules in place of p's.
// It adds to p.Terms, and leaves the rest of p as it is.
func Step(ctx context.Context, p *ir.Program, add Addition) (*ir.Program, error) {
	out := *p
	out.Preds, out.Constants, out.Rules, out.Heuristics = slices.Clone(p.Preds), maps.Clone(p.Constants), nil, nil
	r := newRewriter(ctx, &out)
	r.onWarn, r.inStep, r.usage = add.Warn, !add.First, make([]usage, len(p.Preds))
	for pred, predicate := range p.Preds {
		r.preds[predicate.Signature], r.usage[pred].defined = ir.Pred(pred), predicate.Defined
	}
	return r.run(func() {
		r.defineConstants(add.Globals, nil)
		for i := range add.Globals {
			r.statement(i, &add.Globals[i])
		}
		r.adoptFacts(add.Given, false)
		r.adoptFacts(add.Facts, true)
		for _, instance := range add.Parts {
			r.instantiate(instance)
		}
		r.conclude(len(p.Preds))
	})
}

func (r *rewriter) instantiate(instance Instance) {
	part := instance.Part
	for i, name := range part.Parameters {
		// As in clingo, #const hides a parameter.
		parameter := r.terms.Constant(name, false)
		if _, hidden := r.out.Constants[parameter]; !hidden {
			r.out.Constants[parameter] = instance.Args[i]
			defer delete(r.out.Constants, parameter)
		}
	}
	for i, origin := range part.Origins {
		rules, heuristics := len(r.out.Rules), len(r.out.Heuristics)
		r.statement(origin.Index, &part.Statements[i])
		for _, rule := range slices.Concat(r.out.Rules[rules:], r.out.Heuristics[heuristics:]) {
			rule.Origin = origin
		}
	}
}

// declareParts keeps the parts of a program. Those that incmode will ground are rewritten
// once on trial, which finds their mistakes and their predicates, and keeps no rule.
func (r *rewriter) declareParts(p *ast.Program) {
	for _, part := range p.Parts {
		r.out.Parts = append(r.out.Parts, NewPart(r.out, part))
	}
	if p.Incmode == nil {
		return
	}
	r.out.Steps, r.out.Parts = &ir.Steps{Pos: *p.Incmode}, append(r.out.Parts, NewPart(r.out, queryPart(*p.Incmode)))
	rules, heuristics := slices.Clip(r.out.Rules), slices.Clip(r.out.Heuristics)
	r.inStep = true
	for _, part := range r.out.Parts {
		if len(part.Parameters) == 1 && (part.Name == "step" || part.Name == "check") {
			r.instantiate(Instance{part, []term.Value{r.terms.Int(1)}})
		}
	}
	r.out.Rules, r.out.Heuristics, r.inStep = rules, heuristics, false
}

// queryPart returns what the include stands for:
//
//	#program check(t). #external query(t).
func queryPart(pos source.Pos) *ast.Part {
	function := func(name string, args ...ast.Term) ast.Term {
		return ast.Term{Kind: ast.Function, Name: name, Args: args, Pos: pos}
	}
	terms := []ast.Term{function("query", function("t")), function("false")}
	external := ast.Statement{Kind: ast.External, Terms: terms, Pos: pos, Text: "#external query(t)."}
	return &ast.Part{Name: "check", Parameters: []string{"t"}, Statements: []ast.Statement{external}}
}
