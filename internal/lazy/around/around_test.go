package around

import (
	"errors"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/lazy/upkeep"
	"github.com/aspjit/aspjit/internal/testkit/randprog"
	"github.com/aspjit/aspjit/internal/testkit/reference"
	"github.com/aspjit/aspjit/internal/testkit/testprog"
	"github.com/aspjit/aspjit/scc"
)

func newSearch(t *testing.T, text string, tuned *tuning.Tuning, solver Solver) (*Search, error) {
	program := testprog.Compile(t, text)
	machine := &closures.Machine{Terms: program.Terms, Guard: limit.NewGuard(tuned)}
	return New(machine, ground.NewDatabase(program.Preds, machine.Guard), scc.Analyse(program), 1<<20, 1, solver)
}

func mustSearch(t *testing.T, text string) *Search {
	s, err := newSearch(t, text, tuning.Default(), nil)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// bestAtoms returns the user's atoms that the search knows of the best answer, and a test for the predicates that it knows.
func bestAtoms(s *Search) (atoms []string, knows func(atom string) bool) {
	best, terms := s.Best(), s.machine.Terms
	var names []string
	for pred, table := range s.db.Tables[:s.written] {
		if rows := best(ir.Pred(pred)); table.Role == ir.User && rows == nil {
			names = append(names, terms.Format(terms.Constant(table.Name, table.Negated)))
		}
	}
	knows = func(atom string) bool { name, _, _ := strings.Cut(atom, "("); return !slices.Contains(names, name) }
	for pred, table := range s.db.Tables[:s.written] {
		for rows, row := best(ir.Pred(pred)), 0; table.Role == ir.User && rows != nil && row < rows.Len(); row++ {
			if atom := string(terms.AppendFunction(nil, terms.Constant(table.Name, table.Negated), rows.Row(row))); knows(atom) {
				atoms = append(atoms, atom)
			}
		}
	}
	slices.Sort(atoms)
	return atoms, knows
}

func bestCosts(s *Search) map[int64]int64 {
	costs := map[int64]int64{}
	for _, priority := range s.Priorities() {
		if cost := s.Cost(priority); cost != 0 {
			costs[priority] = cost
		}
	}
	return costs
}

// In a session the verifier would hide a wrong answer, so the search is compared by itself.
func TestEachAnswerIsAnAnswerSetWithItsCost(t *testing.T) {
	answered := 0
	for seed := range uint64(240) {
		family := [...]string{"guess-and-check", "objective", "allocation", "moves", "fluents", "guesses", "crowds", "valued"}[seed%8]
		program := randprog.Draw(seed, randprog.Options{Family: family})
		if program.Large {
			continue
		}
		s, err := newSearch(t, program.Text, tuning.Draw(rand.New(rand.NewPCG(seed, 0))), nil)
		if err != nil {
			continue
		}
		s.Run(20000)
		s.Run(20000)
		want, err := reference.Solve(program.Text)
		if err != nil || !s.Answered() {
			continue
		}
		answered++
		got, knows := bestAtoms(s)
		if !slices.ContainsFunc(want, func(a reference.Answer) bool {
			known := slices.DeleteFunc(slices.Clone(a.Atoms), func(atom string) bool { return !knows(atom) })
			return slices.Equal(got, known) && maps.Equal(a.Costs, bestCosts(s))
		}) {
			t.Fatalf("seed %d: %v at the cost %v is no answer of\n%s", seed, got, bestCosts(s), program.Text)
		}
	}
	if answered < 100 {
		t.Errorf("only %d programs got an answer", answered)
	}
}

// Each optimum follows from a short argument, and is far out of reach of guessing.
func TestMovesReachTheOptimum(t *testing.T) {
	for _, c := range []struct {
		name, text string
		optimum    int64
	}{
		{"a tour of points on a line", `n(1..14). { e(A,B) : n(A), n(B), A != B }.
			:- n(A), #count { B : e(A,B) } != 1. :- n(B), #count { A : e(A,B) } != 1.
			r(B) :- e(1,B). r(B) :- r(A), e(A,B). :- n(A), not r(A). :~ e(A,B). [|A*5\14-B*5\14|,A,B]`, 26},
		{"a sequence to sort", `n(1..15). 1 { at(J,P) : n(P) } 1 :- n(J). :- at(J,P), at(K,P), J < K.
			:~ at(J,P), at(K,P+1). [|J-K|,J]`, 14},
		{"amounts with an exact sum", `g(1..6). { on(G) } :- g(G). 1 { out(G,50..1000) } 1 :- on(G).
			:- #sum { P,G : out(G,P) } != 1777. :~ out(G,P). [P*G,G]`, 1000 + 2*777},
		{"bins to empty", `i(1..24). 1 { in(I,1..24) } 1 :- i(I). used(B) :- in(_,B).
			:- used(B), #count { I : in(I,B) } > 6. :~ used(B). [1,B]`, 4},
		{"a disjunction", `n(1..40). a(X) ; b(X) :- n(X). :- b(X), b(X+1). :~ a(X). [1,X]`, 20},
		{"an even loop", `n(1..40). a(X) :- n(X), not b(X). b(X) :- n(X), not a(X). :- b(X), b(X+1). :~ a(X). [1,X]`, 20},
		{"a plan whose actions depend on the state", `t(1..12). holds(at(0),0). step(-1;1;2).
			{ do(go(D),T) : step(D), X+D != 5 } 1 :- holds(at(X),T-1), t(T). moved(T) :- do(_,T).
			holds(at(X+D),T) :- holds(at(X),T-1), do(go(D),T). holds(F,T) :- holds(F,T-1), t(T), not moved(T).
			:- holds(at(X),12), X != 11. :~ moved(T). [1,T]`, 6},
	} {
		t.Run(c.name, func(t *testing.T) {
			s := mustSearch(t, c.text)
			for s.machine.Work < 30<<20 && (!s.Answered() || s.Cost(0) > c.optimum) {
				s.Run(1 << 16)
			}
			if !s.Answered() || s.Cost(0) != c.optimum {
				t.Errorf("got the cost %d with %d violations, want %d", s.Cost(0), s.Violations(), c.optimum)
			}
		})
	}
}

func TestAViolationSaysHowBadItIs(t *testing.T) {
	for text, want := range map[string]int64{
		"{ p(1..9) }. :- #count { X : p(X) } < 7.":                                 7,
		"{ p(1..9) }. 4 { p(1..9) } 6.":                                            4,
		"{ p(1..9) }. c(5). s(S) :- S = #sum { X : p(X) }. :- s(S), c(C), S <= C.": 6,
		"{ p(1..9) }. bad :- #sum { X : p(X) } != 30. :- bad.":                     30,
		"{ p(1..9) }. :- not p(3).":                                                1,
	} {
		if aim := mustSearch(t, text).anyViolation(); aim.constraint.excess(aim.violations.Row(aim.row)) != want {
			t.Errorf("%s: the violation is %v, want an excess of %d", text, aim.violations.Row(aim.row), want)
		}
	}
}

func TestAWideRangeOfValuesTakesNoRoom(t *testing.T) {
	s := mustSearch(t, "job(1..5000). time(0..5000). 1 { start(J,T) : time(T) } 1 :- job(J).")
	if offers := s.guesses[0].offers.factors; len(offers) != 2 || offers[0].len()+offers[1].len() != 10001 {
		t.Errorf("the offers have %d factors", len(offers))
	}
}

func TestAnAtomThatIsForbiddenByItselfIsNotOffered(t *testing.T) {
	s := mustSearch(t, "{ w(1..3,1..3,1..3) }. leave(2,3). :- w(N,D,_), leave(N,D). :- w(X,X,1). :- w(1,1,2), w(1,1,3).")
	offered := map[atom]bool{{2, 3, 1}: false, {2, 3, 2}: false, {3, 2, 1}: true, {1, 2, 1}: true, {1, 1, 2}: true, {4, 1, 1}: false}
	for a, want := range offered {
		if got := s.guesses[0].offers.has(&a, false); got != want {
			t.Errorf("%v is on offer: %v", a[:3], got)
		}
	}
}

func TestComputedPrioritiesAreKnownBeforeTheyAreMet(t *testing.T) {
	s := mustSearch(t, "n(1..4). { p(X) } :- n(X). :~ p(X), n(X). [1@X\\3,X]")
	if got := slices.Compact(slices.Sorted(slices.Values(s.Priorities()))); !slices.Equal(got, []int64{0, 1, 2}) {
		t.Errorf("got the priorities %v", got)
	}
}

func TestProgramsThatDoNotSuit(t *testing.T) {
	for text, want := range map[string]error{
		"p(1..3). q(X) :- p(X).":                  ErrUnsuited,
		"{ e(1..2,1..2) }. #edge (X,Y) : e(X,Y).": ErrUnsuited,
		"n(0). n(X+1) :- n(X). { p(X) : n(X) }.":  upkeep.ErrTooLarge,
	} {
		if _, err := newSearch(t, text, tuning.Default(), nil); !errors.Is(err, want) {
			t.Errorf("%s: got %v, want %v", text, err, want)
		}
	}
}

func TestANeighbourhoodGuessesOnlyItsPart(t *testing.T) {
	s := mustSearch(t, "n(1..3). d(1..4). 1 { w(N,D) : d(D) } 1 :- n(N). :- w(1,D), w(2,D).")
	for !s.Answered() {
		s.Run(1000)
	}
	program := s.restricted([]slice{{sort: s.guesses[0].sorts[0], values: []Value{2}}})
	var rules []string
	for _, rule := range program.Rules {
		if len(rule.Head) > 0 {
			rules = append(rules, map[ir.RuleKind]string{ir.Normal: "kept", ir.Choice: "free"}[rule.Kind])
			facts := program.Preds[rule.Body[len(rule.Body)-1].Pred].Facts
			if rule.Kind == ir.Choice && !slices.Equal(facts.Values, []Value{2}) ||
				rule.Kind == ir.Normal && (facts.Count != 2 || facts.Values[0] == 2 || facts.Values[2] == 2) {
				t.Errorf("%s has the facts %v", program.FormatRule(rule), facts.Values)
			}
		}
	}
	if !slices.Equal(rules, []string{"kept", "free"}) {
		t.Errorf("got the rules %v", rules)
	}
}
