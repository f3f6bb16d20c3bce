package aspjit_test

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/aspjit/aspjit"
	"github.com/aspjit/aspjit/internal/testkit/compare"
)

// A talk is a session whose errors fail a test.
type talk struct {
	t       *testing.T
	session *aspjit.Session
	report  aspjit.Report
}

func newTalk(t *testing.T, text string) *talk {
	t.Helper()
	session, err := aspjit.MustCompile(text).NewSession(aspjit.Options{})
	s := &talk{t: t, session: session}
	s.must(err)
	s.must(session.Ground(t.Context()))
	return s
}

func (s *talk) must(err error) {
	s.t.Helper()
	if err != nil {
		s.t.Fatal(err)
	}
}

func (s *talk) add(text string) error {
	return s.session.Add(s.t.Context(), aspjit.Source{Name: "added", Data: []byte(text)})
}

func (s *talk) ground(name string, args ...aspjit.Term) error {
	return s.session.Ground(s.t.Context(), aspjit.Part{Name: name, Args: args})
}

// answers returns the sorted answers, with a bar between them.
func (s *talk) answers(options aspjit.Options) string {
	s.t.Helper()
	var all []*aspjit.Answer
	options.Report = &s.report
	for answer, err := range s.session.Solve(s.t.Context(), options) {
		s.must(err)
		all = append(all, answer)
	}
	return strings.ReplaceAll(strings.Join(compare.Found(all), "|"), "[]", "")
}

func (s *talk) expect(want string, assume ...aspjit.Literal) {
	s.t.Helper()
	if got := s.answers(aspjit.Options{Assume: assume}); got != want {
		s.t.Errorf("under %v: got %q, want %q", assume, got, want)
	}
}

func holds(atom string) aspjit.Literal { return aspjit.Literal{Atom: compare.Parsed(atom)} }

func TestExternalsAreSetAndReleased(t *testing.T) {
	s, ctx, e := newTalk(t, "#external e. a :- e. #show a/0."), t.Context(), aspjit.Func("e")
	s.expect("")
	for truth, want := range []string{aspjit.False: "", aspjit.True: "a", aspjit.Free: "|a", aspjit.Released: ""} {
		s.must(s.session.Assign(ctx, e, aspjit.Truth(truth)))
		s.expect(want)
	}
	for _, atom := range []aspjit.Term{e, aspjit.Func("a"), aspjit.Func("other")} {
		if err := s.session.Assign(ctx, atom, aspjit.True); !errors.Is(err, aspjit.ErrNotExternal) {
			t.Errorf("assigning %s: %v", atom, err)
		}
	}
}

func TestCoreNamesTheAssumptionsToBlame(t *testing.T) {
	s := newTalk(t, "{ a; b; c }. both :- a, c. :- both. #show.")
	s.expect("", holds("a"), holds("b"), holds("c"))
	if got := fmt.Sprint(s.report.Core); got != "[a c]" || !s.report.Unsatisfiable {
		t.Errorf("the core is %s", got)
	}
	s.expect("", holds("both"))
	s.expect("|", holds("a"))
	if s.report.Core != nil {
		t.Errorf("a search with answers has the core %v", s.report.Core)
	}
}

func TestAFailedStepLeavesTheSessionAsItWas(t *testing.T) {
	s := newTalk(t, "{ a }.")
	s.expect("|a")
	s.must(s.add("#program again. a. b. #program unsafe. p(X). #program fine(n). p(n) :- a."))
	for part, want := range map[string]string{"again": "redefinition of the atom a", "unsafe": "unsafe"} {
		if err := s.ground(part); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("grounding %s: %v", part, err)
		}
		s.expect("|a")
	}
	s.must(s.ground("fine", aspjit.Int(3)))
	s.expect("|a p(3)")
}

func TestSessionOutlastsACancelledSearch(t *testing.T) {
	s := newTalk(t, "{ e(1..30,1..30) }. r(1). r(Y) :- r(X), e(X,Y). :- not r(30). #show.")
	ctx, cancel := context.WithCancel(t.Context())
	var last error
	for _, last = range s.session.Solve(ctx, aspjit.Options{}) {
		if err := s.session.Ground(ctx); last == nil && err == nil {
			t.Error("the session took a call in the middle of a search")
		}
		cancel()
	}
	cancel()
	if s.answers(aspjit.Options{Limit: 2}); !errors.Is(last, context.Canceled) || s.report.Answers != 2 {
		t.Errorf("after %v: %d answers", last, s.report.Answers)
	}
}

func TestSearchBeginsAtItsStart(t *testing.T) {
	s := newTalk(t, "{ q(X,1..6) } = 1 :- X = 1..6. :- q(X,Y), q(X+1,Y).")
	const start = "q(1,4) q(2,6) q(3,1) q(4,5) q(5,2) q(6,3)"
	if got := s.answers(aspjit.Options{Limit: 1, Start: aspjit.Text(strings.ReplaceAll(start, ")", ")."))}); got != start {
		t.Errorf("the first answer is %s", got)
	}
}

func TestSessionTellsItsAtomsAndConstants(t *testing.T) {
	s := newTalk(t, "#const n = 2. p(1). { p(n) }. #external p(3). hidden(X) :- p(X), X > 1. #show p/1.")
	p, err := s.session.PossibleAtoms(t.Context(), "p/1")
	s.must(err)
	hidden, err := s.session.PossibleAtoms(t.Context(), "hidden/1")
	s.must(err)
	n, err := s.session.Constant(t.Context(), "n")
	s.must(err)
	want := "2 [p/1 hidden/1] [{p(1) true false} {p(2) false false} {p(3) false true}] [{hidden(2) false false} {hidden(3) false false}]"
	if got := fmt.Sprint(n, " ", s.session.Predicates(), p, hidden); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestMemoryStaysFlatOverManyRounds(t *testing.T) {
	s := newTalk(t, "#external off(1..8). { on(P,1..8) } = 1 :- P = 1..3. :- on(_,N), off(N). :~ on(P,N). [N,P]")
	heapAfter := func(rounds int) int64 {
		for round := range rounds {
			off := aspjit.Func("off", aspjit.Int(1+round%8))
			s.must(s.session.Assign(t.Context(), off, aspjit.True))
			if s.answers(aspjit.Options{Yield: aspjit.YieldNone}); !s.report.OptimumProven {
				t.Fatalf("round %d: %+v", round, s.report)
			}
			s.must(s.session.Assign(t.Context(), off, aspjit.False))
		}
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		runtime.KeepAlive(s)
		return int64(stats.HeapAlloc)
	}
	if early, late := heapAfter(1000), heapAfter(9000); late > early+2<<20 {
		t.Errorf("the heap has grown from %d to %d bytes", early, late)
	}
}

func TestShownAtomsNeedNotBeGrounded(t *testing.T) {
	// Grounding start would take 10^12 instances of the constraint.
	p := aspjit.MustCompile(`{ start(J,0..999999) } = 1 :- J = 1..2. { idle(1..40) }.
		:- start(1,A), start(2,B), B < A+999998. #show start/2.`)
	for want, options := range map[string]aspjit.Options{
		"[start(1,0) start(1,1) start(2,999998) start(2,999999)[]]": {EnumMode: aspjit.Brave, Yield: aspjit.YieldLast},
		"[[]]": {EnumMode: aspjit.Cautious, Yield: aspjit.YieldLast},
		"[start(1,0) start(2,999998)[] start(1,0) start(2,999999)[] start(1,1) start(2,999999)[]]": {Project: true},
	} {
		if got := fmt.Sprint(compare.Found(compare.SolveAll(t, p, options))); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestStepsKeepTheFunctionThatTheyWereGroundedWith(t *testing.T) {
	s, err := aspjit.MustCompile("#program tick(t). seen(t,@read).").NewSession(aspjit.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for step := range 3 {
		s.Define("read", func(context.Context, ...aspjit.Term) ([]aspjit.Term, error) {
			return []aspjit.Term{aspjit.Int(10 * step)}, nil
		})
		if err := s.Ground(t.Context(), aspjit.Part{Name: "tick", Args: []aspjit.Term{aspjit.Int(step)}}); err != nil {
			t.Fatal(err)
		}
	}
	got := ""
	// LazyAll has all steps grounded again.
	for answer, err := range s.Solve(t.Context(), aspjit.Options{Lazy: aspjit.LazyAll}) {
		if err != nil {
			t.Fatal(err)
		}
		got += answer.String()
	}
	if want := "seen(0,0) seen(1,10) seen(2,20)"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestStepsWithoutASearchBetweenThemMayDefineTheSameAtom(t *testing.T) {
	s := newTalk(t, "{ a }. c :- a. d :- c. #external e. [true] #show d/0. #show e/0. #show g/0.")
	s.must(s.add("#program more. c :- not a. #program last. { f }. g :- f. #program again. g :- not f."))
	s.must(s.ground("more"))
	s.expect("d e|d e")
	s.must(s.ground("last"))
	s.must(s.ground("again"))
	s.expect("d e g|d e g|d e g|d e g")
}
