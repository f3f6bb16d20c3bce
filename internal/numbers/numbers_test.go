package numbers_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/grammar"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/ground/split"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/numbers"
	"github.com/aspjit/aspjit/internal/session"
	"github.com/aspjit/aspjit/internal/solver/search"
	"github.com/aspjit/aspjit/internal/testkit/reference"
	"github.com/aspjit/aspjit/internal/testkit/testprog"
	"github.com/aspjit/aspjit/scc"
)

// Each program has a constant h for the size of its numbers. With a small h its answers are compared with
// those of the reference solver. With a huge one it must be valued, and have about as few rules as with a small one.

const (
	jobs  = "job(1..2). lasts(1,1; 2,2). 1 { start(J,0..h) } 1 :- job(J). end(J,S+D) :- start(J,S), lasts(J,D).\n"
	busy  = jobs + "busy(J,S..E-1) :- start(J,S), end(J,E).\n"
	roads = "e(1,2,h; 2,3,1; 1,3,2*h; 3,2,1; 2,1,1). { arc(X,Y) } :- e(X,Y,_). #show arc/2.\n"
	route = "e(1,2,h; 2,3,1; 1,3,2*h; 3,2,1). 1 { arc(X,Y) : e(X,Y,_) } 1 :- Y = 2..3. 1 { s(0..h) } 1. t(1,S) :- s(S).\n"
	steps = "step(0..1). { go(T) } :- step(T). 1 { first(0..h) } 1. level(0,L) :- first(L).\n"
)

var programs = []struct{ name, valued, text string }{
	{"plain rules fix some keys", "out/2", "{ on(1..2) }. 1 { out(G,1..h) } 1 :- on(G). out(G,0) :- G = 1..2, not on(G). " +
		":- out(1,P), out(2,Q), |P-Q| > 1."},
	{"a range ends in an unknown", "end/2 pay/2 start/2", jobs + "1 { pay(J,0..E) } 1 :- end(J,E), J = 1. :- pay(J,P), start(J,S), P < S."},
	{"one variable for all rooms", "at/3", "1 { at(J,R,T) : R = (a;b), T = 0..h } 1 :- J = 1..2. :- at(1,R,T), at(2,R,U), U < T+2."},
	{"products", "end/2 start/2", jobs + ":- start(1,S), end(2,E), (S-2)*E > 3. :~ start(J,S). [(S-1)**2,J]"},
	{"one value is no integer", "end/2 late/2 start/2", jobs + "late(J,E-2) :- end(J,E), E > 2. late(J,none) :- end(J,E), E <= 2. " +
		":- late(1,A), late(2,B), A < B."},
	{"several values", "end/2 event/1 start/2", jobs + "event(T) :- start(_,T). event(T) :- end(_,T). " +
		":- event(T), event(U), U-T > 3. :- event(T), T > 2, not event(T-1)."},

	{"none is later", "end/2 last/1 start/2", jobs + "last(E) :- end(_,E), F <= E : end(_,F). :~ last(E). [E]"},
	{"a helper denies a later one", "end/2 last/1 start/2", jobs + "later(E) :- end(_,E), end(_,F), F > E. " +
		"last(E) :- end(_,E), not later(E). :~ last(E). [E]"},
	{"none in a range is later", "end/2 last/1 start/2", jobs + "last(E) :- end(_,E), not end(_,F) : F = E+1..h+2. :~ last(E). [E]"},
	{"the last busy point", "end/2 last/1 start/2", busy + "last(M) :- M = #max { T : busy(_,T) }. :~ last(M). [M]"},
	{"each unit of time is paid", "end/2 start/2", jobs + "open(1..E) :- end(_,E). :~ open(T). [2,T]"},
	{"each unit of delay is paid", "end/2 start/2", jobs + "late(J,3..E) :- end(J,E). :~ late(J,T). [J,J,T]"},
	{"busy points meet in a helper", "end/2 start/2", busy + "meet(J) :- busy(J,T), busy(K,T), J < K. :~ meet(J). [1,J]"},
	{"each point needs cover", "end/2 start/2", busy + ":- T = 1..2, not busy(_,T). :- busy(1,T), busy(2,T)."},

	{"one predecessor, and waiting", "in/2 t/2", route +
		"in(Y,T+W) :- t(X,T), arc(X,Y), e(X,Y,W), T <= 3*h. " +
		"t(Y,T) :- in(Y,T), T >= h+1. t(Y,h+1) :- in(Y,T), T <= h+1. :- t(3,T), T > 2*h+1."},
	{"the least distance", "d/2", roads + "d(1,0). d(Y,D+W) :- d(X,D), arc(X,Y), e(X,Y,W), D+W <= 4*h. " +
		"near(X) :- d(X,D), D <= h+1. :- not near(3)."},
	{"the greatest on a graph without cycles", "d/2", roads + "1 { s(0..h) } 1. d(1,S) :- s(S). " +
		"d(Y,D+W) :- d(X,D), arc(X,Y), e(X,Y,W), X < Y. :- d(3,D), D > 2*h."},
	{"a frame axiom with a deleted state", "level/2", steps + "level(T+1,L+2) :- level(T,L), go(T), L < h. " +
		"gone(T+1,L) :- level(T,L), go(T), L < h. level(T+1,L) :- level(T,L), step(T), not gone(T+1,L). :- level(2,L), L < 3."},
	{"a choice and a sum in each step", "level/2 sell/2", steps + "1 { sell(T,0..L) } 1 :- level(T,L), go(T). " +
		"level(T+1,L-S) :- level(T,L), step(T), S = #sum { Q : sell(T,Q) }. :- level(2,L), L > 1."},
}

// eager is the tuning under which even the smallest rule is too large for atoms.
func eager() *tuning.Tuning {
	t := tuning.Default()
	t.Numbers.Large, t.Numbers.Digit = 0, 2
	return t
}

// A result is a program after its last attempt to ground.
type result struct {
	*ir.Program
	selection *numbers.Selection
	model     *numbers.Model
	rules     int
}

func build(t *testing.T, text string, tune *tuning.Tuning, assumes bool) result {
	r := result{Program: testprog.Compile(t, text), selection: numbers.NewSelection(false, assumes)}
	m := &closures.Machine{Terms: r.Terms, Guard: limit.NewGuard(tune)}
	defer m.Guard.Watch(t.Context())()
	for again := true; again; again = r.selection.Revised() {
		g := ground.New(m, ground.NewDatabase(r.Preds, m.Guard))
		if split.Run(m, g, scc.Analyse(r.Program), split.Options{Numbers: r.selection}); !r.selection.Revised() {
			r.model = r.selection.Build(&g.Program)
		}
		r.rules = g.Program.Len()
	}
	return r
}

func TestHugeNumbersTakeFewRules(t *testing.T) {
	for _, p := range programs {
		t.Run(p.name, func(t *testing.T) {
			r := build(t, "#const h=30000. "+p.text, eager(), false)
			for signature := range strings.FieldsSeq(p.valued) {
				if r.selection.Valued(testprog.Pred(t, r.Program, signature)) == nil {
					t.Errorf("%s is not valued", signature)
				}
			}
			if r.rules > 3000 || r.model.Partial() {
				t.Errorf("it has %d rules; partial: %v", r.rules, r.model.Partial())
			}
		})
	}
}

// solve returns what the answers show and cost, as the reference solver writes it, and the outcome.
func solve(t *testing.T, text string, options session.Options) (answers []string, outcome search.Outcome) {
	p, err := session.Compile(t.Context(), []grammar.Input{{Name: "test.lp", Data: []byte(text)}}, grammar.Options{}, nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	s := p.Tuned(eager()).NewSession(options)
	err = s.Solve(t.Context(), func(*session.Input) error { return nil }, func(answer session.Answer) bool {
		var shown []string
		for _, group := range answer.Shown.Groups {
			for i := range group.Count {
				shown = append(shown, string(group.AppendAtom(nil, answer.Shown.Terms, i)))
			}
		}
		line := strings.Join(slices.Sorted(slices.Values(shown)), " ")
		if len(answer.Costs) > 0 && answer.Costs[0] != 0 {
			line += fmt.Sprintf(" [%d@0]", answer.Costs[0])
		}
		answers = append(answers, line)
		return true
	})
	if err != nil {
		t.Fatal(err)
	}
	return answers, s.Outcome
}

func byReference(t *testing.T, text string) []reference.Answer {
	answers, err := reference.Solve(text)
	if err != nil || len(answers) == 0 {
		t.Fatalf("the reference solver finds %d answers: %v", len(answers), err)
	}
	return answers
}

func TestAnswersAreThoseOfTheProgram(t *testing.T) {
	for _, p := range programs {
		t.Run(p.name, func(t *testing.T) {
			text := "#const h=3. " + p.text
			got, _ := solve(t, text, session.Options{OptMode: search.Enum})
			if slices.Sort(got); !slices.Equal(got, reference.Canonical(byReference(t, text))) {
				t.Errorf("got\n%s", strings.Join(got, "\n"))
			}
		})
	}
}

// Under the horizon, the best answer is one in which a cycle runs until the guard stops it. A partial model lacks that one.
func TestPartialModelIsCompleted(t *testing.T) {
	text := "#const h=2. " + roads + "d(1,0). d(Y,D+W) :- d(X,D), arc(X,Y), e(X,Y,W), D+W <= 9. " +
		"top(M) :- M = #max { D : d(_,D) }. :~ top(M). [-M]"
	if r := build(t, text, eager(), true); !r.model.Partial() || r.model.ProveComplete() {
		t.Error("the model should be partial for good")
	}
	if r := build(t, text, eager(), false); r.model.Partial() {
		t.Error("the model is partial although nothing may be assumed")
	}
	got, outcome := solve(t, text, session.Options{Models: -1})
	best := reference.Canonical(reference.Optimal(byReference(t, text)))
	if !outcome.OptimumProven || !slices.Contains(best, got[len(got)-1]) {
		t.Errorf("got %q with %+v, want one of %q", got, outcome, best)
	}
}

// While A is unknown, its guard cannot keep the range short.
func TestHugeRangeBehindAGuardIsNotListed(t *testing.T) {
	text := "1 { x(1;2;1000000000000) } 1. y(V) :- x(A), A < 3, V = 0..A. { g(0..2) }. :- y(V), g(V)."
	if r := build(t, text, eager(), false); r.rules > 100 {
		t.Errorf("it has %d rules", r.rules)
	}
}

func TestWhyNot(t *testing.T) {
	const reader = "\n:- x(1,A), x(2,B), A+1 < B."
	for _, c := range []struct{ text, want string }{
		{"{ x(1..2,0..9) }." + reader, "Argument 2 of x/2 is not valued, because no constraint leaves each of its keys just one value."},
		{"{ y(1..2,0..9) }. x(K,V+1) :- y(K,V)." + reader, "Argument 2 of y/2 is not valued, because no constraint"},
		{"{ g }. { x(1..2,0..9) }. :- g, K = 1..2, 2 { x(K,V) }." + reader, "does not reach all of its atoms"},
		{"1 { x(K,0;K,7;K,a) } 1 :- K = 1..2." + reader, "are no integers"},
		{"1 { x(K,0..9) } 1 :- K = 1..2. #external e : x(1,_)." + reader, "a condition of #external"},
		{"{ a(1..2,1..2) }. x(1,0). x(L,V+L+K) :- x(K,V), a(K,L), V < 9." + reader, "can give a key several values"},
		{"1 { x(K,0..9) } 1 :- K = 1..2. { g(0..9) }." + reader + "\n:- x(1,A), g(A).", "A takes each value in turn, because of g(A)."},
	} {
		r := build(t, c.text, eager(), false)
		last := slices.MaxFunc(r.Rules, func(a, b *ir.Rule) int { return a.Origin.Index - b.Origin.Index })
		if got := strings.Join(r.selection.WhyNot(last), "\n"); !strings.Contains(got, c.want) {
			t.Errorf("%s\ngot %q, want %q", c.text, got, c.want)
		}
	}
}
