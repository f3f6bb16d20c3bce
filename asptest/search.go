package asptest

import (
	"slices"
	"strings"
	"testing"

	"github.com/aspjit/aspjit"
)

// SomeAnswerHas asserts that one answer set has all the atoms, whatever it costs. Atoms that #show hides count too.
// That every answer set has them is [Derives].
func SomeAnswerHas(t testing.TB, p *aspjit.Program, facts aspjit.Facts, atoms ...string) {
	t.Helper()
	var report aspjit.Report
	options := aspjit.Options{Limit: 1, OptMode: aspjit.IgnoreCosts, Report: &report}
	for _, text := range atoms {
		atom, ok := parseAtom(t, p, text, never)
		if !ok {
			return
		}
		options.Assume = append(options.Assume, aspjit.Literal{Atom: atom})
	}
	if answers, ok := solve(t, p, facts, options); ok && len(answers) == 0 {
		reason, err := p.WhyUnsatisfiable(t.Context(), aspjit.Options{Assume: report.Core}, facts)
		if err != nil {
			t.Error(err)
			return
		}
		t.Errorf("want an answer set with %s, got none\n%s", strings.Join(atoms, " "), reason)
	}
}

func never(aspjit.Term) bool { return false }

// Optimum asserts that the least costs of any answer set are those given, highest priority first.
func Optimum(t testing.TB, p *aspjit.Program, facts aspjit.Facts, costs ...int64) {
	t.Helper()
	switch answers, ok := solve(t, p, facts, aspjit.Options{Limit: aspjit.FirstOrBest, Yield: aspjit.YieldLast}); {
	case !ok:
	case len(answers) == 0:
		t.Errorf("want the optimum %v, got no answer set\n%s", costs, whyUnsatisfiable(t, p, facts))
	case !slices.Equal(answers[0].Costs, costs):
		t.Errorf("want the optimum %v, got %v with {%s}", costs, answers[0].Costs, answers[0])
	}
}

// Breaks asserts that a guess breaks a rule, which is named as for [Violates]. The guess is all true atoms of some
// predicates, with spaces between them. Those of all other predicates are derived from it.
func Breaks(t testing.TB, p *aspjit.Program, facts aspjit.Facts, guess, rule string) {
	t.Helper()
	atoms, err := parseAnswer(guess)
	if err != nil {
		t.Errorf("cannot read the guess %q: %v", guess, err)
		return
	}
	for _, atom := range atoms {
		if _, ok := parseAtom(t, p, atom.String(), never); !ok {
			return
		}
	}
	verdict, err := p.VerifyGuess(t.Context(), aspjit.Options{}, atoms, facts)
	if err != nil {
		t.Error(err)
		return
	}
	if !blames(verdict.Flaws, rule) {
		var got strings.Builder
		_ = verdict.Write(&got, aspjit.FormatText) // a Builder never fails
		t.Errorf("want the guess to break %q, got:\n%s", rule, &got)
	}
}

func blames(flaws []*aspjit.Explanation, rule string) bool {
	return slices.ContainsFunc(flaws, func(flaw *aspjit.Explanation) bool {
		return flaw.Rule != aspjit.Rule{} && names(rule, flaw.Rule) || flaw.Kind == "incompletable" && blames(flaw.Because, rule)
	})
}
