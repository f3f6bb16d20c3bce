package aspjit_test

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/aspjit/aspjit"
	"github.com/aspjit/aspjit/bench/encodings"
	"github.com/aspjit/aspjit/internal/testkit/compare"
)

const incmode = "#include <incmode>. "

// bySteps returns the sorted answers of each step, with a slash after each step.
func bySteps(t *testing.T, text string, options aspjit.Options, facts ...aspjit.Facts) (string, error) {
	t.Helper()
	p, err := aspjit.Compile(t.Context(), text)
	if err != nil {
		return "", err
	}
	var steps [][]*aspjit.Answer
	options.Solving = func() { steps = append(steps, nil) }
	for answer, err := range p.Solve(t.Context(), options, facts...) {
		if err != nil {
			return "", err
		}
		steps[len(steps)-1] = append(steps[len(steps)-1], answer)
	}
	text = ""
	for _, answers := range steps {
		text += strings.ReplaceAll(strings.Join(compare.Found(answers), ", "), "[]", "") + "/"
	}
	return text, nil
}

func TestSteps(t *testing.T) {
	const count = "#show n/1. #program step(t). n(t). "
	for _, c := range []struct{ program, want string }{
		{count + "#program check(t). :- query(t), t < 2.", "//n(1) n(2)/"},
		{"#const imin = 2. a.", "a query(0)/a query(1)/"},
		{"#const imax = 0. a.", ""},
		{"#const imax = 2. #program check(t). :- query(t).", "//"},
		{`#const istop = "UNSAT". a. #show a/0. #program step(t). :- t = 2.`, "a/a//"},
		{`#const istop = "UNKNOWN". #const imax = 3. a. #show a/0. #program step(t). :- t = 1.`, "a///"},
		{"a. :- a.", "/"},
		{"#const imin = 2. #show p/2. #program step(k). p(k,t). #program step. p(0,0). #program other(k). p(k,k).", "/p(1,t)/"},
		{"#const imin = 2. c :- not a. #show a/0. #show c/0. #program step(t). a.", "c/a c/"},
		{"#const imin = 2. { a }. :- a. #show a/0. #program step(t). { a }.", "/, a/"},
		{"#const imin = 2. #external a. [true] #show a/0. #program step(t). #external a. [release]", "a//"},
		{"#const imin = 2. #external a. #show a/0. #program step(t). a :- not not a.", "/, a/"},
		{"#const imin = 2. #external a. #show a/0. #program step(t). a :- b. b :- a. { c }. b :- c.", "/, a/"},
		{"#const imin = 2. #const imax = 2. p(1). #show p/1. #program step(t). -p(t).", "p(1)//"},

		{"#program step(t). { a }. #program check(t). :- query(t).", "1:39: redefinition of the atom a"},
		{"{ a }. #program step(t). a. #program check(t). :- query(t).", "1:46: redefinition of the atom a"},
		{"#external a. c :- a. #program step(t). a :- c. #program check(t). :- query(t).", "1:60: a positive cycle through a joins two steps"},
		{"#program step(t). p(X,t).", "variable X is unsafe"},
		{"#const imin = 2. #show a/1. #program step(t). { a(t) }.\n%@lazy\n:- not a(t).", "/a(1)/"},
		{"#const imin = 2. #program step(t).\n%@lazy\n{ a(t) }.", "3:1: this rule cannot be lazy"},
	} {
		for _, solver := range []aspjit.Solver{aspjit.SolverNative, aspjit.SolverGophersat} {
			got, err := bySteps(t, incmode+c.program, aspjit.Options{Solver: solver})
			if err == nil && got != c.want || err != nil && (!strings.Contains(err.Error(), c.want) || c.want == "") {
				t.Errorf("%s\ngot %q, %v\nwant %q", c.program, got, err, c.want)
			}
		}
	}
}

func TestEachStepHasItsOptimum(t *testing.T) {
	var report aspjit.Report
	p := aspjit.MustCompile(incmode + "#const imin = 4. #const imax = 4. #program step(t). { a(t) }. :~ not a(t). [1,t] :~ . [1,t,x] :- t = 3.")
	var optima []string
	answers := compare.SolveAll(t, p, aspjit.Options{Report: &report})
	for i, answer := range answers {
		if answer.Number != int64(i+1) {
			t.Errorf("answer %d has the number %d", i+1, answer.Number)
		}
		if answer.Optimal {
			optima = append(optima, fmt.Sprint(answer.Costs))
		}
	}
	compare.Same(t, "optima", optima, []string{"[1]", "[2]"})
	if report.Answers != int64(len(answers)) || !report.Unsatisfiable || report.OptimumProven {
		t.Errorf("after %d answers and an unsatisfiable step, the report is %+v", len(answers), report)
	}
}

func TestLeavingTheLoopEndsTheSteps(t *testing.T) {
	steps := 0
	p := aspjit.MustCompile(incmode + `#const istop = "UNKNOWN". { a }. :~ a. [1]`)
	for answer := range p.Solve(t.Context(), aspjit.Options{Solving: func() { steps++ }}) {
		if answer.Optimal {
			break
		}
	}
	if steps != 1 {
		t.Errorf("%d steps were begun", steps)
	}
}

func TestStepsGroundOnlyWhatIsNew(t *testing.T) {
	rules := func(steps int) int {
		var report aspjit.Report
		text := fmt.Sprintf("#const imin = %d. p(0). #program step(t). { a(t) }. p(t) :- p(t-1), a(t). -p(t) :- not a(t).", steps)
		compare.SolveAll(t, aspjit.MustCompile(incmode+text), aspjit.Options{Limit: 1, Report: &report})
		return statOf(report, "Constraints")
	}
	if few, more, most := rules(10), rules(20), rules(30); few == 0 || most-more != more-few {
		t.Errorf("10, 20 and 30 steps take %d, %d and %d constraints", few, more, most)
	}
}

func TestShortestPlans(t *testing.T) {
	for _, c := range []struct {
		encoding, facts string
		moves           int
	}{
		{"hanoi-steps.lp", "disks(4).", 15},
		{"blocks.lp", "block(a;b;c). start(a,table;b,table;c,a). goal(a,b;b,c).", 3},
	} {
		p, err := aspjit.CompileFS(t.Context(), encodings.FS, c.encoding)
		if err != nil {
			t.Fatal(err)
		}
		if plans := compare.SolveAll(t, p, aspjit.Options{}, aspjit.Text(c.facts)); len(plans) != 1 || plans[0].Len() != c.moves {
			t.Errorf("%s has the plans %q, want one of %d moves", c.encoding, compare.Found(plans), c.moves)
		}
	}
}

// jobsInSteps adds a job with each step, to a machine that has room for four.
const jobsInSteps = incmode + `#const imin = 5. #const imax = 5. #show start/2.
#program step(t).
{ start(t,S) : S = 0..3000 } = 1.
:- start(t,S), start(J,T), J != t, S < T+1000, T < S+1000.
:- start(t,S), start(t-1,T), S < T.`

func TestStepsHaveIntegerVariables(t *testing.T) {
	p, ctx := aspjit.MustCompile(jobsInSteps), t.Context()
	var report aspjit.Report
	answers := compare.SolveAll(t, p, aspjit.Options{Limit: 1, Report: &report})
	compare.Same(t, "the last answer", compare.Found(answers[len(answers)-1:]), []string{"start(1,0) start(2,1000) start(3,2000) start(4,3000)[]"})
	if rules := statOf(report, "Ground rules"); rules > 10_000 {
		t.Errorf("%d ground rules", rules)
	}

	var plan strings.Builder
	options := aspjit.Options{}
	three := aspjit.MustCompile(strings.ReplaceAll(jobsInSteps, "= 5", "= 3"))
	if err := three.WritePlan(ctx, &plan, aspjit.FormatText, options); err != nil || !strings.Contains(plan.String(), "valued: argument 2 of start/2") {
		t.Errorf("the plan is\n%s\n%v", plan.String(), err)
	}
	if why, err := p.Why(ctx, options, compare.Parsed("start(2,1000)")); err != nil || why.Kind != "chosen" || why.Rule.Position.Line != 3 {
		t.Errorf("why: %+v, %v", why, err)
	}
	tooMany := aspjit.MustCompile(strings.ReplaceAll(jobsInSteps, "= 5", "= 6"))
	if why, err := tooMany.WhyUnsatisfiable(ctx, options); err != nil || why.Kind != "conflict" {
		t.Errorf("why unsatisfiable: %+v, %v", why, err)
	}
}

func statOf(report aspjit.Report, name string) int {
	at := slices.IndexFunc(report.Stats, func(s aspjit.Stat) bool { return s.Name == name })
	value, _ := strconv.Atoi(report.Stats[at].Value)
	return value
}

func TestTheLastStepIsWritten(t *testing.T) {
	p := aspjit.MustCompile(incmode + "#show n/1. #program step(t). n(t). #program check(t). :- query(t), t < 2.")
	var ground strings.Builder
	if err := p.WriteGround(t.Context(), &ground, aspjit.FormatText, aspjit.Options{}); err != nil {
		t.Fatal(err)
	}
	compare.Same(t, "its answers", compare.Found(compare.SolveAll(t, aspjit.MustCompile(ground.String()), aspjit.Options{})), []string{"n(1) n(2)[]"})
	if _, err := p.Eval(t.Context()); err == nil || !strings.Contains(err.Error(), "<incmode>") {
		t.Errorf("Eval gave %v", err)
	}
}
