package aspjit_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/aspjit/aspjit"
	"github.com/aspjit/aspjit/internal/testkit/compare"
	"github.com/aspjit/aspjit/internal/testkit/randprog"
)

func TestTermsSurviveTheRoundTrip(t *testing.T) {
	f := aspjit.Func
	terms := []aspjit.Term{
		aspjit.Int(-1 << 63), aspjit.Int(7), f(""), f("a'"), f("-b"), aspjit.String("x,\"(y)\\\n€"),
		f("", f("a")), f("f", f("", aspjit.Int(1), aspjit.String(")")), f("-g", f(""))), f("-", aspjit.Int(1), aspjit.Int(2)),
	}
	p := aspjit.MustCompile("out(X) :- in(X).")
	for _, term := range terms {
		if parsed, err := aspjit.ParseTerm(term.String()); err != nil || parsed != term {
			t.Errorf("%s is read as %s, %v", term, parsed, err)
		}
		if term.Kind() == aspjit.KindFunc && f(term.Name(), term.Args()...) != term {
			t.Errorf("%s has the name %q and the arguments %v", term, term.Name(), term.Args())
		}
		answer := compare.SolveAll(t, p, aspjit.Options{}, f("in", term))[0]
		if out := answer.Of("out", 1); len(out) != 1 || out[0].Args()[0] != term || !answer.Contains(f("out", term)) || answer.Contains(f("out", f("no"))) {
			t.Errorf("%s comes out as %v", term, out)
		}
	}
	if got := terms[5].Text(); got != "x,\"(y)\\\n€" {
		t.Errorf("got the text %q", got)
	}
	got, err := json.Marshal(f("-p", aspjit.Int(1), aspjit.String("a\tb"), f("", f("c"))))
	if want := `{"name":"-p","args":[1,"a\tb",{"name":"","args":[{"name":"c","args":[]}]}]}`; err != nil || string(got) != want {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestBadFactsAreErrors(t *testing.T) {
	p := aspjit.MustCompile("a.")
	for want, facts := range map[string]aspjit.Facts{
		"zero Term":      aspjit.Func("p", aspjit.Term{}),
		"is not a name":  aspjit.Terms{aspjit.Func("p", aspjit.Func("Two words"))},
		"is not an atom": aspjit.Int(1),
		"only facts":     aspjit.Text("p :- q."),
		"<facts>:1:3":    aspjit.Text("p(X)."),
	} {
		var mistake *aspjit.Error
		if _, err := p.Eval(t.Context(), facts); !errors.As(err, &mistake) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestFactsOfEveryKind(t *testing.T) {
	p := aspjit.MustCompile("#const n = 2. q(X) :- p(X). p(0).")
	for facts, want := range map[aspjit.Text]string{
		"p(1..n). p(n+5;a).": "p(0) p(1) p(2) p(7) p(a) q(0) q(1) q(2) q(7) q(a)",
		"p(n). other(n).":    "other(2) p(0) p(2) q(0) q(2)",
		"-q(1).":             "p(0) q(0) -q(1)",
		"-q(0).":             "",
		"-r. r.":             "",
	} {
		if got := compare.SolveAll(t, p, aspjit.Options{}, facts); strings.Trim(fmt.Sprint(got), "[]") != want {
			t.Errorf("%s: got %v, want %s", facts, got, want)
		}
		result, err := p.Eval(t.Context(), facts)
		if err != nil || (len(result.Violations) > 0) != (want == "") || want != "" && result.String() != want {
			t.Errorf("%s: Eval gives %v, %v", facts, result, err)
		}
	}
}

func TestGivenFactsTakePartInATransitiveRule(t *testing.T) {
	got := compare.SolveAll(t, aspjit.MustCompile("p(1,2). p(X,Z) :- p(X,Y), p(Y,Z)."), aspjit.Options{}, aspjit.Text("p(2,3)."))
	if fmt.Sprint(got) != "[p(1,2) p(1,3) p(2,3)]" {
		t.Errorf("got %v", got)
	}
}

func TestEvalForgetsEarlierFacts(t *testing.T) {
	p := aspjit.MustCompile("t(0,1). t(X,Y) :- e(X,Y). t(X,Z) :- t(X,Y), e(Y,Z). n(N) :- N = #count { X,Y : t(X,Y) }.")
	var results []*aspjit.Result
	inputs := []aspjit.Text{"e(1,2). e(2,3).", "", "t(5,1). e(1,f(2)).", "e(1,2)."}
	for _, facts := range inputs {
		result, err := p.Eval(t.Context(), facts)
		if err != nil {
			t.Fatal(err)
		}
		results = append(results, result)
	}
	for i, facts := range inputs {
		if want := compare.SolveAll(t, p, aspjit.Options{}, facts)[0].String(); results[i].String() != want {
			t.Errorf("%s: got %s, want %s", facts, results[i], want)
		}
	}
}

func TestEvalRefusesAGuess(t *testing.T) {
	var mistake *aspjit.Error
	if _, err := aspjit.MustCompile("a.\n{b}.").Eval(t.Context()); !errors.As(err, &mistake) || mistake.Position.Line != 2 {
		t.Errorf("got %v", err)
	}
}

func TestInvalidOption(t *testing.T) {
	for _, err := range aspjit.MustCompile("a.").Solve(t.Context(), aspjit.Options{Solver: 9}) {
		if err != nil {
			return
		}
	}
	t.Error("an unknown solver was accepted")
}

func TestConcurrentSolves(t *testing.T) {
	p, _ := compare.Workload(t, "queens 4")
	stratified := aspjit.MustCompile("m(f(X*X)) :- n(X).")
	var running sync.WaitGroup
	for _, solver := range compare.Solvers {
		for n, want := range map[int]int{4: 2, 5: 10, 6: 4} {
			running.Add(1)
			go func() {
				defer running.Done()
				count, facts := 0, aspjit.Func("n", aspjit.Int(n))
				for answer, err := range p.Solve(t.Context(), aspjit.Options{Solver: solver, Lazy: compare.LazyModes[n%3]}, facts) {
					result, evalErr := stratified.Eval(t.Context(), facts)
					if count++; err != nil || evalErr != nil || answer.Len() != n || result.Of("m", 1)[0].String() != fmt.Sprintf("m(f(%d))", n*n) {
						t.Errorf("got %v, %v and %v, %v", answer, err, result, evalErr)
					}
				}
				if count != want {
					t.Errorf("solver %d: %d answers for %d queens", solver, count, n)
				}
			}()
		}
	}
	running.Wait()
}

const pigeons = "1 { in(P,1..19) } 1 :- P = 1..20. :- in(P,H), in(Q,H), P < Q."

// TestCancellation passes by ending: none of these programs would.
func TestCancellation(t *testing.T) {
	for _, text := range []string{
		"n(0). n(X+1) :- n(X).", "n(0). n(f(X)) :- n(X).", "p(1..10000000000).", "{ n(0) }. { n(X+1) } :- n(X).", pigeons,
		"d(1..300). h(A) :- d(A), d(B), d(C), d(D), d(E), A*B*C*D*E < 0.",
	} {
		for _, solver := range compare.Solvers {
			ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
			var last error
			for _, last = range aspjit.MustCompile(text).Solve(ctx, aspjit.Options{Solver: solver}) {
			}
			var stop *aspjit.StoppedError
			if cancel(); !errors.Is(last, context.DeadlineExceeded) || !errors.As(last, &stop) {
				t.Errorf("%s: got %v", text, last)
			}
		}
	}
}

func TestMemoryLimitNamesWhatGrew(t *testing.T) {
	ctx, cancel := aspjit.WithMemoryLimit(t.Context(), 128<<20)
	defer cancel()
	var stop *aspjit.StoppedError
	_, err := aspjit.MustCompile("p(1..10000000000).").Eval(ctx)
	if !errors.Is(err, aspjit.ErrMemoryLimit) || !errors.As(err, &stop) || stop.Predicate != "p/1" || stop.Rule.Position.Line != 1 {
		t.Errorf("got %v", err)
	}
}

func TestStoppingEarlyLeaksNothing(t *testing.T) {
	p := aspjit.MustCompile("{ a(1..30) }. :- a(X), a(X+1).")
	before := runtime.NumGoroutine()
	for _, solver := range compare.Solvers {
		for range p.Solve(t.Context(), aspjit.Options{Solver: solver, Progress: func(aspjit.Progress) {}}) {
			break
		}
	}
	// A goroutine that has said it is done may take a moment to be gone.
	for try := 0; runtime.NumGoroutine() > before && try < 1000; try++ {
		time.Sleep(time.Millisecond)
	}
	if after := runtime.NumGoroutine(); after > before {
		t.Errorf("%d goroutines were left behind", after-before)
	}
}

func TestProfileAndReport(t *testing.T) {
	p := aspjit.MustCompile("d(1..5).\n{ a(X) } :- d(X).\n%@lazy\n:- not a(3).")
	var report aspjit.Report
	compare.SolveAll(t, p, aspjit.Options{Report: &report, Profile: true, Solver: aspjit.SolverGophersat, Yield: aspjit.YieldNone})
	slices.SortFunc(report.Profile, func(a, b aspjit.RuleProfile) int { return a.Rule.Position.Line - b.Rule.Position.Line })
	if r := report.Profile; report.Answers != 16 || !report.Exhausted || len(r) != 3 || r[0].Tuples != 5 || r[1].Instances != 5 || r[2].Nogoods != 1 {
		t.Errorf("got %+v", report)
	}
}

func TestDeepTermsBuiltAtRunTime(t *testing.T) {
	p := aspjit.MustCompile("n(0,z). n(I+1,f(X)) :- n(I,X), I < 200000. #show. #show last(X) : n(200000,X).")
	atom := compare.SolveAll(t, p, aspjit.Options{})[0].Of("last", 1)[0]
	text, err := atom.MarshalJSON()
	if len(atom.String()) != 3*200_000+7 || err != nil || len(text) < 200_000 || !compare.SolveAll(t, aspjit.MustCompile(""), aspjit.Options{}, atom)[0].Contains(atom) {
		t.Errorf("got %d bytes and %v", len(atom.String()), err)
	}
}

func BenchmarkEval(b *testing.B) {
	p := aspjit.MustCompile(`
		above(X,Y) :- boss(X,Y).
		above(X,Z) :- boss(X,Y), above(Y,Z).
		may(X,A) :- role(X,A), not barred(X).
		may(X,A) :- above(X,Y), may(Y,A).
		:- above(X,X).`)
	// Calls take turns between two inputs, so that none can reuse what the last derived.
	var facts, others aspjit.Terms
	for _, text := range strings.Fields("boss(a,b) boss(b,c) boss(c,d) boss(a,e) role(d,read) role(c,write) role(e,pay) role(b,read) barred(e) barred(f)") {
		fact, _ := aspjit.ParseTerm(text)
		other, _ := aspjit.ParseTerm(strings.NewReplacer("(", "(other_", ",", ",other_").Replace(text))
		facts, others = append(facts, fact), append(others, other)
	}
	b.ReportAllocs()
	for b.Loop() {
		facts, others = others, facts
		if result, err := p.Eval(b.Context(), facts); err != nil || result.Len() != 24 {
			b.Fatal(result, err)
		}
	}
}

func FuzzPipeline(f *testing.F) {
	for seed := range uint64(40) {
		f.Add(randprog.Generate(seed))
	}
	f.Fuzz(func(t *testing.T, text string) {
		ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
		defer cancel()
		p, err := aspjit.Compile(ctx, text)
		if err != nil {
			return
		}
		var counts []int64
		for _, lazy := range compare.LazyModes {
			var report aspjit.Report
			var last *aspjit.Answer
			for answer, err := range p.Solve(ctx, aspjit.Options{Lazy: lazy, OptMode: aspjit.Enumerate, Limit: 64, Report: &report}) {
				var mistake *aspjit.Error
				if errors.As(err, &mistake) && !strings.Contains(mistake.Message, "overflow") {
					t.Fatal(err)
				} else if err != nil {
					return
				}
				last = answer
			}
			if counts = append(counts, report.Answers); last != nil && last.Len() > 0 && lazy == aspjit.LazyAll {
				p.Why(ctx, aspjit.Options{}, slices.Collect(last.All())[last.Len()/2])
			}
		}
		if counts[0] != counts[1] || counts[1] != counts[2] {
			t.Fatalf("the modes find %v answers", counts)
		}
		p.WritePlan(ctx, new(strings.Builder), aspjit.FormatText, aspjit.Options{})
		p.WhyUnsatisfiable(ctx, aspjit.Options{})
		p.Eval(ctx)
	})
}
