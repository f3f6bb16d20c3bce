package rewrite

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/aspjit/aspjit/grammar"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/testkit/randprog"
	"github.com/aspjit/aspjit/internal/testkit/reference"
)

func parse(t testing.TB, text string) *ast.Program {
	t.Helper()
	parsed, err := grammar.Parse(t.Context(), []grammar.Input{{Name: "t.lp", Data: []byte(text)}}, grammar.Options{})
	if err != nil {
		t.Fatalf("%s\n%v", text, err)
	}
	return parsed
}

func mustRewrite(t testing.TB, text string, options Options) *ir.Program {
	t.Helper()
	p, err := Program(t.Context(), parse(t, text), options)
	if err != nil {
		t.Fatalf("%s\n%v", text, err)
	}
	checkInvariants(t, p)
	return p
}

// factLines returns the facts of p as they would be written.
func factLines(p *ir.Program) (lines []string) {
	for _, pred := range p.Preds {
		for n := 0; pred.Facts != nil && n < pred.Facts.Count; n++ {
			args := pred.Facts.Values[n*pred.Arity:][:pred.Arity]
			lines = append(lines, string(p.Terms.AppendFunction(nil, p.Terms.Constant(pred.Name, pred.Negated), args))+".")
		}
	}
	return lines
}

// asSource writes p as a program with the same answers.
func asSource(original *ir.Program) string {
	p := *original
	p.Preds = slices.Clone(p.Preds)
	lines := []string{"#show."}
	for i := range p.Preds {
		pred := &p.Preds[i]
		pred.Name = strings.Replace(pred.Name, "#", "generated_", 1)
		args := make([]string, pred.Arity)
		for n := range args {
			args[n] = fmt.Sprint("X", n)
		}
		all := strings.Join(args, ",")
		switch {
		case pred.Role == ir.ShowTerms:
			lines = append(lines, fmt.Sprintf("#show X0 : %s(X0).", pred.Name))
		case pred.Role == ir.Costs:
			lines = append(lines, fmt.Sprintf(":~ %s(%s). [%s]", pred.Name, all, strings.Replace(all, ",", "@", 1)))
		case pred.Role == ir.Edges:
			lines = append(lines, fmt.Sprintf("#edge (X0,X1) : %s(X0,X1).", pred.Name))
		case pred.Shown:
			lines = append(lines, fmt.Sprintf("#show %s.", pred.Signature))
		}
		if pred.Projected {
			lines = append(lines, fmt.Sprintf("#project %s.", pred.Signature))
		}
	}
	for _, rule := range p.Rules {
		numbered := *rule // different variables may share a name
		numbered.Vars = make([]string, len(rule.Vars))
		lines = append(lines, p.FormatRule(&numbered))
	}
	return strings.Join(append(lines, factLines(&p)...), "\n")
}

func TestRandomProgramsKeepTheirAnswers(t *testing.T) {
	const programs = 250
	compared := 0
	for seed := range uint64(programs) {
		text := randprog.Generate(seed)
		rewritten := asSource(mustRewrite(t, text, Options{}))
		want, errBefore := reference.Solve(text)
		got, errAfter := reference.Solve(rewritten)
		err := errors.Join(errBefore, errAfter)
		if errors.Is(err, reference.ErrTooLarge) {
			continue
		}
		if compared++; err != nil || !slices.Equal(reference.Canonical(got), reference.Canonical(want)) {
			t.Fatalf("seed %d:\n%s\nbecame\n%s\ngot %v, want %v, error %v", seed, text, rewritten, got, want, err)
		}
	}
	if compared < programs/2 {
		t.Errorf("only %d programs were small enough to compare", compared)
	}
}
