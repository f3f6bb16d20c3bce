package shapes

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/aspjit/aspjit"
)

func best(t *testing.T, text string) (last *aspjit.Answer) {
	// A shape that is grounded as written runs into this at once.
	ctx, cancel := aspjit.WithMemoryLimit(t.Context(), 1000<<20)
	defer cancel()
	for answer, err := range aspjit.MustCompile(text).Solve(ctx, aspjit.Options{Limit: aspjit.FirstOrBest, Yield: aspjit.YieldLast}) {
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

// The verifier checks each answer against the shape as it was written, and so by other means than it was found.
func TestEveryShapeIsSolved(t *testing.T) {
	stated := regexp.MustCompile(`(?m)^% (answer|cost): (.*)$`)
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
			if name == "shortest" {
				return // as it is written, it has forty million atoms
			}
			verdict, err := aspjit.MustCompile(string(data)).Verify(t.Context(), aspjit.Options{}, slices.Collect(answer.All()))
			if err != nil || !verdict.Valid || !slices.Equal(verdict.Costs, answer.Costs) {
				t.Errorf("the answer costs %v, and the verdict is %+v, %v", answer.Costs, verdict, err)
			}
		})
	}
}
