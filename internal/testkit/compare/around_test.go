package compare

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"github.com/aspjit/aspjit"
	"github.com/aspjit/aspjit/internal/base/tuning"
)

// No pass can make this program small: seen/1 has an atom for each of the 2^40 subsets. With the guess given, it has 41.
const beyondGrounding = `
	item(1..40).
	{ in(I) } :- item(I).
	seen(0,none).
	seen(I,with(I,S)) :- seen(I-1,S), in(I).
	seen(I,S) :- seen(I-1,S), item(I), not in(I).
	:- seen(40,none).
	:- in(I), in(I+1).
	last(I) :- seen(40,with(I,_)).
	#show in/1.`

// bounded ends a run that fails to find its answer before it takes the machine's memory.
func bounded(t *testing.T) context.Context {
	ctx, cancel := aspjit.WithMemoryLimit(t.Context(), 3<<30)
	t.Cleanup(cancel)
	return ctx
}

func eager(text string) *aspjit.Program {
	tuned := *tuning.Default()
	tuned.Around.Lead, tuned.Around.Pause, tuned.Around.ShortestTurn, tuned.Around.PutOff = 10000, 1000, 10000, 10000
	return Tuned(aspjit.MustCompile(text), &tuned)
}

func TestAProgramBeyondGroundingGetsAnAnswer(t *testing.T) {
	var report aspjit.Report
	program := eager(beyondGrounding + ":- not last(17).")
	for answer, err := range program.Solve(bounded(t), aspjit.Options{Limit: aspjit.FirstOrBest, Report: &report}) {
		if shown := ShownIn(answer); err != nil || !slices.Contains(shown, "in(17)") || slices.Contains(shown, "in(40)") {
			t.Errorf("got %v, error %v", shown, err)
		}
	}
	if report.Answers != 1 || report.Exhausted {
		t.Errorf("got the report %+v", report)
	}
}

// optimiseBeyondGrounding returns the costs of the answers, until one is as good as can be.
func optimiseBeyondGrounding(t *testing.T, solve func(aspjit.Options) func(func(*aspjit.Answer, error) bool)) (costs []int64) {
	var report aspjit.Report
	for answer, err := range solve(aspjit.Options{Limit: aspjit.FirstOrBest, GoodEnough: []int64{-420}, Report: &report}) {
		if err != nil {
			t.Fatal(err)
		}
		if costs = append(costs, answer.Costs[0]); answer.Optimal {
			t.Error("an answer is called optimal without a proof")
		}
	}
	if report.OptimumProven || report.Exhausted || len(costs) == 0 || costs[len(costs)-1] != -420 {
		t.Errorf("got the costs %v and the report %+v", costs, report)
	}
	return costs
}

const heaviestItems = beyondGrounding + "#maximize { I : in(I); 0,l : last(_) }."

func TestAnswersBeyondGroundingImproveAndRepeat(t *testing.T) {
	solve := func(o aspjit.Options) func(func(*aspjit.Answer, error) bool) {
		return eager(heaviestItems).Solve(bounded(t), o)
	}
	first, second := optimiseBeyondGrounding(t, solve), optimiseBeyondGrounding(t, solve)
	if !slices.Equal(first, second) || !slices.IsSortedFunc(first, func(a, b int64) int { return int(b - a) }) {
		t.Errorf("got the costs %v, and then %v", first, second)
	}
}

func TestASessionLeavesAHugeProgramToItsSearch(t *testing.T) {
	session, err := eager(heaviestItems).NewSession(aspjit.Options{Limit: aspjit.FirstOrBest})
	if err == nil {
		err = session.Ground(bounded(t))
	}
	if err != nil {
		t.Fatal(err)
	}
	optimiseBeyondGrounding(t, func(o aspjit.Options) func(func(*aspjit.Answer, error) bool) { return session.Solve(bounded(t), o) })
}

func TestAStartThatIsAnAnswerComesFirst(t *testing.T) {
	// The start times become variables of the engine, and so have no atoms that a start could set.
	program := aspjit.MustCompile(`job(1..3). 1 { start(J,0..5000) } 1 :- job(J).
		:- start(J,S), start(K,T), J != K, S <= T, T < S+100. #minimize { S,J : start(J,S) }. #show start/2.`)
	options := aspjit.Options{Limit: 1, Start: aspjit.Text("start(1,4321). start(2,77). start(3,1000).")}
	for answer, err := range program.Solve(bounded(t), options) {
		if got := fmt.Sprint(ShownIn(answer), answer.Costs); err != nil || got != "[start(1,4321) start(2,77) start(3,1000)] [5398]" {
			t.Errorf("got %s, error %v", got, err)
		}
	}
}
