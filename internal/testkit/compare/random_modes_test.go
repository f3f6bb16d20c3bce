package compare

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/aspjit/aspjit"
	"github.com/aspjit/aspjit/internal/testkit/reference"
)

// A mode is one way to run a program and judge the result. Its weight is its share among the modes that fit.
type mode struct {
	name   string
	weight int
	fits   func(*subject) bool
	check  func(*trial) error
}

var modes = []mode{
	{"enumerate", 8, solvable, checkEnumeration},
	{"limit", 1, solvable, checkLimit},
	{"respell", 5, respellable, checkRespelling},
	{"plan", 1, solvable, checkPlan},
	{"all-atoms", 1, solvable, checkAllAtoms},
	{"project", 2, solvable, checkProjection},
	{"project-atoms", 12, func(s *subject) bool { return small(s) && strings.Contains(s.Text, "#project") }, checkProjection},
	{"consequences", 2, solvable, checkConsequences},
	{"optimize", 14, costly, checkOptimization},
	{"bound", 3, costly, checkBound},
	{"around", 3, func(s *subject) bool { return small(s) && len(s.want) > 1 }, checkAround},
	{"minimal", 4, varied, checkMinimal},
	{"heuristic", 3, varied, checkHeuristic},
	{"steps", 60, unrolled, checkSteps},
	{"dialogue", 3, small, checkDialogue},
	{"ground-text", 1, solvable, checkGroundText},
	{"hints", 1, solvable, checkHints},
	{"facts-apart", 1, func(s *subject) bool { return solvable(s) && factsLine.MatchString(s.Text) }, checkFactsApart},
	{"eval", 4, func(s *subject) bool { return solvable(s) && s.Stratified }, checkEval},
	{"verify", 2, solvable, checkVerify},
	{"why", 2, func(s *subject) bool { return small(s) && len(s.want) > 0 }, checkWhy},
	{"contrast", 1, func(s *subject) bool { return small(s) && len(s.want) > 0 }, checkContrast},
	{"conflict", 4, func(s *subject) bool { return small(s) && len(s.want) == 0 }, checkConflict},
	{"overflow", 1, func(s *subject) bool { return s.overflows && s.Stratified }, checkOverflow},
	clingoMode,
}

func solvable(s *subject) bool { return !s.overflows }

func small(s *subject) bool { return solvable(s) && !s.Large }

func costly(s *subject) bool {
	return slices.ContainsFunc(s.want, func(a reference.Answer) bool { return len(a.Costs) > 0 })
}

// expect solves, and compares the answers in any order.
func (t *trial) expect(what string, want []string) error {
	got, err := t.solve()
	if err != nil {
		return err
	}
	return Differ(what, Found(got), want)
}

func checkEnumeration(t *trial) error {
	t.options.OptMode = aspjit.Enumerate
	return t.expect("answers", Expected(t.want))
}

// among reports an answer that is not wanted, or not so often.
func among(got []*aspjit.Answer, want []string) error {
	for _, answer := range Found(got) {
		i := slices.Index(want, answer)
		if i < 0 {
			return fmt.Errorf("unexpected or repeated: %q", answer)
		}
		want = slices.Delete(want, i, i+1)
	}
	return nil
}

func checkLimit(t *trial) error {
	t.options.OptMode, t.options.Limit = aspjit.Enumerate, 1+t.random.Int64N(3)
	got, err := t.solve()
	if want := min(len(t.want), int(t.options.Limit)); err != nil || len(got) != want {
		return cmp.Or(err, fmt.Errorf("got %d answers, want %d", len(got), want))
	}
	return among(got, Expected(t.want))
}

func checkAllAtoms(t *trial) error {
	t.options.OptMode, t.options.ShowAll = aspjit.IgnoreCosts, true
	var want []reference.Answer
	for _, atoms := range t.atoms {
		want = append(want, reference.Answer{Shown: atoms})
	}
	return t.expect("answers with all atoms", Expected(want))
}

func checkProjection(t *trial) error {
	t.options.OptMode, t.options.Project = aspjit.IgnoreCosts, true
	got, err := t.solve()
	if want := len(reference.Projections(t.want)); err != nil || len(got) != want {
		return cmp.Or(err, fmt.Errorf("got %d projections, want %d", len(got), want))
	}
	var want []reference.Answer
	for _, answer := range t.want {
		want = append(want, reference.Answer{Shown: answer.Shown})
	}
	return among(got, Expected(want))
}

func checkConsequences(t *trial) error {
	t.options.OptMode, t.options.EnumMode, t.options.Yield = aspjit.IgnoreCosts, oneOf(t.random, aspjit.Brave, aspjit.Cautious), aspjit.YieldLast
	if len(t.want) == 0 {
		return t.expect("consequences", nil)
	}
	occurrences := map[string]int{}
	for _, answer := range t.want {
		for _, symbol := range answer.Shown {
			occurrences[symbol]++
		}
	}
	if t.options.EnumMode == aspjit.Cautious {
		maps.DeleteFunc(occurrences, func(_ string, count int) bool { return count < len(t.want) })
	}
	return t.expect(fmt.Sprint("consequences ", t.options.EnumMode), []string{Observed(slices.Collect(maps.Keys(occurrences)), nil)})
}

func checkOptimization(t *trial) error {
	t.options.OptMode = oneOf(t.random, aspjit.Optimize, aspjit.AllOptimal)
	got, err := t.solve()
	if err != nil {
		return err
	}
	optimal := Expected(reference.Optimal(t.want))
	if t.options.OptMode == aspjit.AllOptimal {
		return Differ("optimal answers", Found(OnlyOptimal(got)), optimal)
	}
	for i, answer := range got {
		// An answer from before grounding has ended may list other priorities.
		comparable := i > 0 && len(answer.Costs) == len(got[i-1].Costs)
		if answer.Optimal != (i == len(got)-1) || comparable && slices.Compare(answer.Costs, got[i-1].Costs) >= 0 {
			return fmt.Errorf("answer %d of %d costs %v, optimal: %v", i+1, len(got), answer.Costs, answer.Optimal)
		}
	}
	if len(got) == 0 {
		return errors.New("no answer")
	}
	return errors.Join(among(got, Expected(t.want)), among(got[len(got)-1:], optimal))
}

// checkBound takes its bound from a first run, since only the product knows which priorities it lists.
func checkBound(t *trial) error {
	t.options.OptMode = aspjit.Enumerate
	all, err := t.solve()
	if err := errors.Join(err, Differ("answers", Found(all), Expected(t.want))); err != nil {
		return err
	}
	bound := slices.Clone(oneOf(t.random, all...).Costs)
	bound[t.random.IntN(len(bound))] += oneOf[int64](t.random, -1, 0, 0, 1)
	within := slices.DeleteFunc(all, func(a *aspjit.Answer) bool { return slices.Compare(a.Costs, bound) > 0 })
	what := fmt.Sprint("answers within ", bound)
	if t.options.Bound = bound; len(within) > 0 && t.random.IntN(2) == 0 {
		return checkOptimization(t)
	} else if len(within) == 0 {
		t.options.OptMode = oneOf(t.random, aspjit.Enumerate, aspjit.Optimize, aspjit.AllOptimal)
	}
	return t.expect(what, Found(within))
}

func checkOverflow(t *trial) error {
	_, solveErr := t.solve()
	_, evalErr := t.program.Eval(t.ctx)
	for _, err := range []error{solveErr, evalErr} {
		if mistake := (*aspjit.Error)(nil); !errors.As(err, &mistake) || !strings.Contains(mistake.Message, "overflow") {
			return fmt.Errorf("want an overflow from Solve and from Eval, got %v and %v", solveErr, evalErr)
		}
	}
	return nil
}

// respellable leaves out the programs that come near an overflow. A respelling may part a term from the literal that guards it.
func respellable(s *subject) bool { return solvable(s) && s.Family != "overflow" }
