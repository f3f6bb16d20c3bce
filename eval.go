package aspjit

import (
	"context"
	"slices"
	"strings"

	"github.com/aspjit/aspjit/explain"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// A Result is the one model of a stratified program.
type Result struct {
	// Atoms are the facts and all that follows from them, whatever #show says.
	Atoms
	// Violations are the instances of constraints whose bodies hold, in source order.
	Violations []Violation
	// Warnings are about facts that no rule reads.
	Warnings []Warning
}

// A Violation is an instance of a constraint whose body holds.
type Violation struct {
	Rule     Rule
	Bindings Bindings
}

func (v Violation) String() string {
	text := v.Rule.Position.String() + ": " + oneLine(v.Rule.Text)
	if len(v.Bindings) > 0 {
		text += " with " + v.Bindings.String()
	}
	return text
}

// A Binding is the value of one of a rule's variables.
type Binding struct {
	Variable string `json:"variable"`
	Value    Term   `json:"value"`
}

// Bindings are the values of a rule's variables.
type Bindings []Binding

// Get returns the value of a variable, or the zero Term.
func (bindings Bindings) Get(variable string) Term {
	for _, b := range bindings {
		if b.Variable == variable {
			return b.Value
		}
	}
	return Term{}
}

func (bindings Bindings) String() string {
	parts := make([]string, len(bindings))
	for i, b := range bindings {
		parts[i] = b.Variable + "=" + b.Value.String()
	}
	return strings.Join(parts, ", ")
}

func bindingsOf(terms *term.Table, in *explain.Instance) Bindings {
	var bindings Bindings
	for i, v := range in.Vars {
		if name := in.Rule.Vars[v]; name != "" {
			bindings = append(bindings, Binding{name, Term{terms.Format(in.Values[i])}})
		}
	}
	return bindings
}

// Eval evaluates a stratified program, which may have constraints, on facts. It involves
// no grounding and no search, and reuses its compiled rules, so it is cheap to call often.
// A program with a choice, a disjunction or a cycle through negation gives an [*Error].
func (p *Program) Eval(ctx context.Context, facts ...Facts) (*Result, error) {
	evaluation, err := p.compiled().Evaluate(ctx, loader(facts))
	if err != nil {
		return nil, publicError(err)
	}
	result := &Result{Atoms: newAtoms(evaluation.Atoms)}
	warn := internalWarn(func(w Warning) { result.Warnings = append(result.Warnings, w) })
	for _, w := range evaluation.Warnings {
		warn(w)
	}
	for _, in := range evaluation.Violations {
		if err := context.Cause(ctx); err != nil {
			return nil, &StoppedError{Cause: err}
		}
		result.Violations = append(result.Violations, Violation{publicRule(in.Rule.Origin), bindingsOf(evaluation.Atoms.Terms, &in)})
	}
	return result, nil
}

// Query returns the atoms of a stratified program that match a pattern, such as "reach(7,_)" or "cost(X,X,_)".
// Unlike [Program.Eval], it derives only what the pattern needs, and checks no constraint.
func (p *Program) Query(ctx context.Context, pattern string, facts ...Facts) (matches []Term, err error) {
	asking, err := p.compiled().Asking(ctx, pattern)
	if err != nil {
		return nil, publicError(err)
	}
	for answer, err := range newProgram(asking, Compiler{}).Solve(ctx, Options{}, facts...) {
		if err != nil {
			return nil, err
		}
		matches = slices.Collect(answer.All())
	}
	return matches, nil
}

// Predicates returns those that the program mentions, such as "edge/2" and "-open/1".
func (p *Program) Predicates() (predicates []string) {
	for _, predicate := range p.compiled().Preds {
		if predicate.Role == ir.User {
			predicates = append(predicates, predicate.Signature.String())
		}
	}
	return predicates
}
