package schedule_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/aspjit/aspjit/grammar"
	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/ground/split"
	"github.com/aspjit/aspjit/internal/session"
	"github.com/aspjit/aspjit/internal/solver/search"
)

const (
	guess    = "1 { on(J,M) : way(J,M,_,_) } 1 :- task(J). 1 { start(J,0..h) } 1 :- task(J).\n"
	ends     = "end(J,S+D) :- start(J,S), on(J,M), way(J,M,D,_). :- after(J,K), end(J,E), start(K,S), S < E.\n"
	machines = ":- on(J,M), on(K,M), J != K, start(J,S), end(J,E), start(K,U), S <= U, U < E.\n"
	makespan = ":~ X = #max { E : end(_,E) }. [X]\n"
)

// spellings have the paths that they must take on some instance.
var spellings = map[string]struct{ rules, paths string }{
	"starts within another": {machines + makespan, "Schedules.Tabu Schedules.Workload Numbers.EdgeFound"},
	"overlaps": {
		"clash(J,K) :- start(J,S), end(J,E), start(K,U), end(K,F), J < K, S < F, U < E. :- clash(J,K), on(J,M), on(K,M)." + makespan,
		"Schedules.Tabu",
	},
	"guessed order": {
		"{ first(J,K); first(K,J) } = 1 :- on(J,M), on(K,M), J < K. :- first(J,K), end(J,E), start(K,S), S < E." + makespan, "Schedules.Tabu",
	},
	"setups": {
		":- on(J,M), on(K,M), J != K, start(J,S), on(J,N), way(J,N,D,_), start(K,U), S <= U, U < S+D+(J+K)\\2." + makespan, "Schedules.Tabu",
	},
	"one at each time": {
		":- way(_,M,_,_), T = 0..h, 2 <= #count { J : on(J,M), start(J,S), end(J,E), S <= T, T < E }." + makespan, "Schedules.Tabu",
	},
	"resource": {
		":- T = 0..h, #sum { Q,J : on(J,M), way(J,M,_,Q), start(J,S), end(J,E), S <= T, T < E } > 4." + makespan,
		"Schedules.Cumulative Schedules.Annealed Numbers.Timetabled",
	},
	"resource at each start": {
		":- start(K,T), on(K,N), way(K,N,_,P), #sum { Q,J : J != K, on(J,M), way(J,M,_,Q), start(J,S), end(J,E), S <= T, T < E } > 4-P." + makespan,
		"Schedules.Cumulative",
	},
	"resource with shared tuples": {
		":- T = 0..h, #sum { Q : on(J,M), way(J,M,_,Q), start(J,S), end(J,E), S <= T, T < E } > 3." + makespan, "Schedules.Found",
	},
	"delays and fees":     {machines + ":~ end(J,E), E > J. [(1+J\\2)*(E-J),J] :~ on(J,M). [M,J,fee]", "Schedules.Annealed"},
	"breaks and distance": {machines + makespan + ":- start(_,S), 2 <= S, S < 4. :- start(1,S), start(4,U), U > S+5.", "Schedules.Annealed"},
	"an unseen budget":    {machines + makespan + ":- #sum { Q,J : on(J,M), way(J,M,_,Q) } > 8.", "Schedules.Found"},
}

func instance(random *rand.Rand) string {
	var facts strings.Builder
	facts.WriteString("#const h = 11. task(1..5). #show on/2. #show start/2.\n")
	for task := 1; task <= 5; task++ {
		for _, machine := range random.Perm(2)[:1+random.IntN(2)] {
			fmt.Fprintf(&facts, "way(%d,%d,%d,%d). ", task, machine, 1+random.IntN(4), 1+random.IntN(3))
		}
		fmt.Fprintf(&facts, "after(%d,%d).\n", task, task+1+random.IntN(5))
	}
	return facts.String()
}

// optimum returns the least costs, and how many answers have them, up to a limit.
func optimum(t *testing.T, p *session.Program, options session.Options) string {
	options.OptMode, options.Models, options.Keep = search.OptN, 40, session.KeepNone
	s := p.NewSession(options)
	if err := s.Solve(t.Context(), func(*session.Input) error { return nil }, func(session.Answer) bool { return true }); err != nil {
		t.Fatal(err)
	}
	return fmt.Sprint(s.Outcome.Costs, s.Outcome.OptimalAnswers)
}

func TestEachSpellingIsFoundAndKeepsItsOptima(t *testing.T) {
	for name, spelling := range spellings {
		var census tuning.Census
		for seed := range uint64(4) {
			random := rand.New(rand.NewPCG(seed, 0))
			text := instance(random) + guess + ends + spelling.rules
			p, err := session.Compile(t.Context(), []grammar.Input{{Name: name, Data: []byte(text)}}, grammar.Options{}, nil, nil)
			if err != nil {
				t.Fatal(err)
			}
			valued := *tuning.Default()
			valued.Numbers.Large, valued.Numbers.FewValues, valued.Numbers.Landmarks = 0, int64(seed%2*20), int64(seed%3)
			valued.Search.FirstTurn, valued.Search.LongestTurn = 2, 20000
			if seed == 3 {
				valued.Schedules.ProbeWork = int64(random.IntN(3000)) // it runs out halfway
			}
			want := optimum(t, p, session.Options{Split: split.Options{Mode: split.None}})
			if got := optimum(t, p.Tuned(census.Watch(&valued)), session.Options{Seed: seed, Workers: 1 + int(seed%2)}); got != want {
				t.Errorf("%s: got the costs and count %s, want %s, for\n%s", name, got, want, text)
			}
		}
		uses := census.Uses()
		if missed := slices.DeleteFunc(strings.Fields(spelling.paths), func(path string) bool { return uses[path] > 0 }); len(missed) > 0 {
			t.Errorf("%s: no instance takes %v", name, missed)
		}
	}
}
