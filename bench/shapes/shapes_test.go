package shapes

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/aspjit/aspjit"
)

func best(t *testing.T, text string, facts ...aspjit.Facts) (last *aspjit.Answer) {
	// A shape that is grounded as written runs into this at once.
	ctx, cancel := aspjit.WithMemoryLimit(t.Context(), 1000<<20)
	defer cancel()
	for answer, err := range aspjit.MustCompile(text).Solve(ctx, aspjit.Options{Limit: aspjit.FirstOrBest, Yield: aspjit.YieldLast}, facts...) {
		if err != nil {
			t.Fatal(err)
		}
		last = answer
	}
	if last == nil {
		t.Fatal("no answer")
	}
	return last
}

// Each shape shows its guess. Given that as facts, its other rules check it without a search, and so by other means.
func TestEveryShapeIsSolved(t *testing.T) {
	stated := regexp.MustCompile(`(?m)^% (answer|cost): (.*)$`)
	guess := regexp.MustCompile(`(?m)^(\d*) ?(\{.*\} ?=? ?\d*)(?: :- (.*))?\.$`)
	for _, name := range Names() {
		t.Run(name, func(t *testing.T) {
			data, _ := FS.ReadFile(name + ".lp")
			answer := best(t, string(data))
			for _, match := range stated.FindAllStringSubmatch(string(data), -1) {
				got := map[string]string{"answer": answer.String(), "cost": strings.Trim(fmt.Sprint(answer.Costs), "[]")}[match[1]]
				if got != match[2] {
					t.Errorf("the %s is %s, want %s", match[1], got, match[2])
				}
			}
			if !guess.Match(data) {
				return
			}
			checks := guess.ReplaceAllStringFunc(string(data), func(rule string) string {
				parts := guess.FindStringSubmatch(rule)
				return fmt.Sprintf(":- not 0%s %s; %s.", parts[1], parts[2], parts[3])
			})
			checks = strings.NewReplacer("not 01", "not 1", "; .", ".").Replace(checks)
			if checked := best(t, checks, aspjit.Terms(slices.Collect(answer.All()))); !slices.Equal(checked.Costs, answer.Costs) {
				t.Errorf("the answer costs %v, not %v", checked.Costs, answer.Costs)
			}
		})
	}
}
