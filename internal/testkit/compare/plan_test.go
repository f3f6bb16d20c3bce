package compare

import (
	"fmt"
	"strings"
	"testing"

	"github.com/aspjit/aspjit"
	"github.com/aspjit/aspjit/internal/base/tuning"
)

func TestPlanEndsOnWhatIsTooLargeAndSaysWhy(t *testing.T) {
	hasty := *tuning.Default()
	hasty.Spelling.Planned, hasty.Numbers.Endless = 10_000, 10_000
	const cube = "d(1..3000). { p(X,Y,Z) } :- d(X), d(Y), d(Z). "
	for program, want := range map[string][]string{
		"n(0). n(X+1) :- n(X).":                                       {"more than", "The recursion had not ended"},
		"{ go }. n(0) :- go. n(X+1) :- n(X). :~ n(X). [1,X]":          {"The recursion had not ended"},
		"d(1..3000). s(X,Y,Z) :- d(X), d(Y), d(Z), (X*Y)\\7 = Z\\11.": {"X has about 3000 values", "s/3 is shown"},
		cube: {"about 27000000000 instances", "No constraint leaves p/3 at most one atom for a key"},
		cube + ":~ p(X,Y,Z). [1,X,Y,Z] :~ p(X,Y,Z). [2,Z,Y,X]":                  {"may give the same tuples"},
		"j(1..9). { s(J,1..3000) } :- j(J). :~ s(J,T), s(J+1,U). [T*J+U,J,T,U]": {"s/2 is not valued"},
	} {
		var text strings.Builder
		if err := Tuned(aspjit.MustCompile(program), &hasty).WritePlan(t.Context(), &text, aspjit.FormatText, aspjit.Options{}); err != nil {
			t.Fatal(err)
		}
		for _, phrase := range append(want, "too large to finish") {
			if !strings.Contains(text.String(), phrase) {
				t.Errorf("no %q in\n%s", phrase, &text)
			}
		}
	}
}

// checkPlan is a mode of the random tests. The drawn tuning cuts the plan short at any point.
func checkPlan(t *trial) error {
	var text strings.Builder
	if err := t.program.WritePlan(t.ctx, &text, aspjit.FormatText, t.options); err != nil {
		return err
	}
	if sizes, reasons := strings.Count(text.String(), "\n  size: "), strings.Count(text.String(), "\n  reason: "); sizes != reasons {
		return fmt.Errorf("the plan has %d sizes and %d reasons", sizes, reasons)
	}
	if contradiction := "about 0 instances\n  reason: it is compilable and too large"; strings.Contains(text.String(), contradiction) {
		return fmt.Errorf("the plan says %q", contradiction)
	}
	return nil
}
