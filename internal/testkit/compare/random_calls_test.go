package compare

import (
	"context"
	"regexp"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/aspjit/aspjit"
	"github.com/aspjit/aspjit/internal/testkit/randprog"
)

// standIns are functions that give what a term and an interval would.
var standIns = map[string]aspjit.Function{
	"same": func(_ context.Context, args ...aspjit.Term) ([]aspjit.Term, error) { return args, nil },
	"upto": func(_ context.Context, args ...aspjit.Term) (all []aspjit.Term, _ error) {
		for n := args[0].Int(); n <= args[1].Int(); n++ {
			all = append(all, aspjit.Int(n))
		}
		return all, nil
	},
}

// Random programs keep their answers, in every mode and under every pass, when calls stand for some of their terms.
func TestRandomProgramsWithCalls(t *testing.T) {
	interval, compared := regexp.MustCompile(`([(,;]|= ?)(\d+)\.\.(\d+)([),;]|\. |\.\n)`), regexp.MustCompile(`(!=|<|>) ?([A-Z]\w*)([,;. ])`)
	tried, count := 0, int(*programCount/5)
	for seed := *firstSeed; seed < *firstSeed+uint64(count); seed++ {
		program := randprog.Draw(seed, randprog.Options{})
		text := compared.ReplaceAllString(interval.ReplaceAllString(program.Text, "$1@upto($2,$3)$4"), "$1 @same($2)$3")
		withCalls, err := aspjit.Compiler{Functions: standIns}.Compile(t.Context(), aspjit.Source{Name: "p.lp", Data: []byte(text)})
		if text == program.Text || program.Large || err != nil && strings.Contains(err.Error(), "unsafe") {
			continue // only a plain comparison can confine a variable
		} else if err != nil {
			t.Fatalf("seed %d: %v\n%s", seed, err, text)
		}
		// The reference gets the rules at the same places, by which explanations are compared.
		program.Text = compared.ReplaceAllString(interval.ReplaceAllString(program.Text, "$1      $2..$3$4"), "$1        $2$3")
		s, err := newSubject(program)
		if err != nil || s.overflows {
			continue
		}
		tried, s.compiled = tried+1, withCalls
		for _, setting := range drawSettings(seed, s) {
			setting.auditedClauses = new(atomic.Int64)
			// Before a condition, a call needs a helper rule as an interval does, which Eval may find to be on a cycle.
			if err := setting.run(s); err != nil && !strings.Contains(err.Error(), "on a cycle through an aggregate or condition") {
				t.Fatalf("seed %d: %v\n%s\n%s", seed, err, setting, text)
			}
		}
	}
	if t.Logf("%d programs", tried); tried < count/4 {
		t.Errorf("only %d programs had calls", tried)
	}
}
