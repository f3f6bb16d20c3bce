package aspjit_test

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/aspjit/aspjit"
)

var errZero = errors.New("division by zero")

var functions = map[string]aspjit.Function{
	"same": func(_ context.Context, args ...aspjit.Term) ([]aspjit.Term, error) { return args, nil },
	"upto": func(_ context.Context, args ...aspjit.Term) (all []aspjit.Term, _ error) {
		for n := args[0].Int(); n <= args[1].Int(); n++ {
			all = append(all, aspjit.Int(n))
		}
		return all, nil
	},
	"div": func(_ context.Context, args ...aspjit.Term) ([]aspjit.Term, error) {
		if args[1].Int() == 0 {
			return nil, errZero
		}
		return []aspjit.Term{aspjit.Int(args[0].Int() / args[1].Int())}, nil
	},
	"bad": func(context.Context, ...aspjit.Term) ([]aspjit.Term, error) {
		return []aspjit.Term{aspjit.Func("Bad")}, nil
	},
}

func compileWith(functions map[string]aspjit.Function, text string) (*aspjit.Program, error) {
	return aspjit.Compiler{Functions: functions}.Compile(context.Background(), aspjit.Source{Name: "p.lp", Data: []byte(text)})
}

// inEachLayer returns what a program gives with its rules grounded, and with them lazy. The two must agree.
func inEachLayer(t *testing.T, text string) (string, error) {
	t.Helper()
	p, err := compileWith(functions, text)
	if err != nil {
		return "", err
	}
	var outcomes []string
	for _, lazy := range []aspjit.Lazy{aspjit.LazyNone, aspjit.LazyAll, aspjit.LazyAuto} {
		var answers []string
		for answer, failure := range p.Solve(t.Context(), aspjit.Options{Lazy: lazy, OptMode: aspjit.Enumerate}) {
			if err = failure; err != nil {
				answers = []string{err.Error()}
			} else {
				answers = append(answers, strings.TrimSuffix(fmt.Sprint(answer, answer.Costs), " []"))
			}
		}
		outcomes = append(outcomes, strings.Join(slices.Sorted(slices.Values(answers)), " | "))
	}
	if len(slices.Compact(outcomes)) > 1 {
		t.Errorf("%s: the layers differ: %q", text, outcomes)
	}
	return outcomes[0], err
}

func TestCallsStandForTheirResults(t *testing.T) {
	for text, want := range map[string]string{
		`p(@same("a",f(1,-b),#sup,9000000000,1,1)). q(@same). r(@same()). s(@same(1;2),@upto(3,2)).`:                                       `p(1) p(9000000000) p("a") p(f(1,-b)) p(#sup)`,
		"#const same = 5. p(-@same(same)*2, @upto(@div(8,2),4..5)).":                                                                       "p(-10,4) p(-10,5)",
		"p(X,Y) :- (X,Y) = @same((1,2),(3,4),5).":                                                                                          "p(1,2) p(3,4)",
		"p(@same(1/0)). q(@same(1)+a).":                                                                                                    "",
		"n(8). n(@div(X,2)) :- n(X).":                                                                                                      "n(0) n(1) n(2) n(4) n(8)",
		"q(2). a :- q(@upto(1,2)). b :- not q(@upto(1,2)). c :- not q(@same). #show a/0. #show b/0. #show c/0.":                            "a b",
		"1 { p(@upto(1,3)) } 1. :- p(X), @div(X,2) = 0.":                                                                                   "p(2) | p(3)",
		"{ a }. p(@upto(1,2)) : a; q :- a.":                                                                                                " | a p(1) p(2) | a q",
		"{ p(4;6) }. :- #sum { @div(X,2) : p(X) } != 5.":                                                                                   "p(4) p(6)",
		"{ p(4;6) }. h(@div(X,2)) :- p(X). :- not h(3). :- h(@same(2)).":                                                                   "h(3) p(6)",
		"1 { p(4;6) } 1. #show. #show @div(X,2) : p(X). :~ p(X). [@div(X,2)@@same(1)]":                                                     "2 [2] | 3 [3]",
		"#include <incmode>. n(9,0). #program step(t). n(@div(X,2),t) :- n(X,t-1). #program check(t). :- query(t), not n(2,t). #show n/2.": "n(2,2) n(4,1) n(9,0)",
		// A failure that another literal excludes is none.
		"n(0..2). zero(0). p(Y) :- n(X), Y = @div(2,X), not zero(X). #show p/1.":            "p(1) p(2)",
		"n(0;2). ok(2..99). p(S) :- S = #sum { @div(2,X) : n(X), ok(X) }. #show p/1.":       "p(1)",
		"{ n(0;2) }. ok(2,1..99). :- n(X), ok(X,Z), @div(2,X) = Z. :- not n(0). #show n/1.": "n(0)",
	} {
		if got, err := inEachLayer(t, text); got != want {
			t.Errorf("%s: got %q, %v, want %q", text, got, err, want)
		}
	}
}

func TestFailedCallHasItsPlace(t *testing.T) {
	for text, want := range map[string]string{
		"n(0..2).\np(@div(1,X)) :- n(X).":                     "p.lp:2:3: @div(1,0) failed: division by zero",
		"n(0..2). m(0..99).\np :- n(X), m(X), @div(1,X) > 0.": "p.lp:2:18: @div(1,0) failed: division by zero",
		"{ n(0) }.\n:- n(X), @div(1,X) > 0.":                  "p.lp:2:10: @div(1,0) failed: division by zero",
		"{ n(0) }.\n#show @div(1,X) : n(X).":                  "p.lp:2:7: @div(1,0) failed: division by zero",
		"p(@div(1)).":                                         "p.lp:1:3: @div(1) failed: panic: runtime error: index out of range",
		"p(@bad).":                                            `p.lp:1:3: @bad failed: it returned an invalid term: "Bad" is not a name`,
		"p(1,@missing(2)).":                                   "p.lp:1:5: the function @missing is not defined",
		"p(X) :- 1 = @same(X).":                               "p.lp:1:3: variable X is unsafe",
	} {
		_, err := inEachLayer(t, text)
		var mistake *aspjit.Error
		if !errors.As(err, &mistake) || !strings.HasPrefix(mistake.Error(), want) || err.Error() != mistake.Error() {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
		var fault runtime.Error
		if errors.Is(err, errZero) != strings.Contains(want, "by zero") || errors.As(err, &fault) != strings.Contains(want, "panic") {
			t.Errorf("%s: %v does not wrap its cause", text, err)
		}
	}
}

// The counter has no lock, so the race detector also sees whether calls stay on one goroutine.
func TestEachRunCallsOnceWhateverTheThreads(t *testing.T) {
	calls := 0
	count := func(context.Context, ...aspjit.Term) ([]aspjit.Term, error) {
		calls++
		return []aspjit.Term{aspjit.Int(calls)}, nil
	}
	p, err := compileWith(map[string]aspjit.Function{"count": count}, `n(1..400). p(X,Y) :- n(X), n(Y), @count(X\2) > 0. q(@count(0..1)).`)
	if err != nil {
		t.Fatal(err)
	}
	for answer, err := range p.Solve(t.Context(), aspjit.Options{Threads: 4}) {
		if err != nil || calls != 2 || len(answer.Of("p", 2)) != 400*400 {
			t.Fatalf("%d calls, %v", calls, err)
		}
	}
	for _, want := range []string{"[q(3) q(4)]", "[q(5) q(6)]"} {
		if result, err := p.Eval(t.Context()); err != nil || fmt.Sprint(result.Of("q", 1)) != want {
			t.Errorf("Eval gives %v, want %s", err, want)
		}
	}
}

func TestCancelledCallStopsTheRun(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	wait := func(ctx context.Context, _ ...aspjit.Term) ([]aspjit.Term, error) {
		cancel()
		<-ctx.Done()
		return nil, nil
	}
	p, err := compileWith(map[string]aspjit.Function{"wait": wait}, "p(@wait).")
	if err == nil {
		_, err = p.Eval(ctx)
	}
	if stop := (*aspjit.StoppedError)(nil); !errors.As(err, &stop) || stop.Rule.Text != "p(@wait)." {
		t.Errorf("got %v", err)
	}
}

func TestCallsAreExplained(t *testing.T) {
	p, err := compileWith(functions, "n(4).\nh(@div(X,2)) :- n(X).\nodd(X) :- n(X), @div(X,2)*2 != X.\n")
	if err != nil {
		t.Fatal(err)
	}
	for atom, want := range map[aspjit.Term]string{
		aspjit.Func("h", aspjit.Int(2)):   "h(2) is derived by p.lp:2:1: h(@div(X,2)) :- n(X). with X=4\n  n(4) is a fact\n",
		aspjit.Func("h", aspjit.Int(3)):   "h(3) is false\n",
		aspjit.Func("odd", aspjit.Int(4)): "odd(4) is false\n  2*2 != 4 fails in p.lp:3:1",
	} {
		if e, err := p.Why(t.Context(), aspjit.Options{}, atom); err != nil || !strings.HasPrefix(e.String(), want) || strings.Contains(e.String(), "_V") {
			t.Errorf("got %v%v, want %s", e, err, want)
		}
	}
}
