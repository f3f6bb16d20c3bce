package lazy

import (
	"flag"
	"slices"
	"strings"
	"testing"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/ground/split"
	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/sat/native"
	"github.com/aspjit/aspjit/internal/solver/translate"
	"github.com/aspjit/aspjit/internal/testkit/randprog"
	"github.com/aspjit/aspjit/internal/testkit/reference"
	"github.com/aspjit/aspjit/internal/testkit/testprog"
	"github.com/aspjit/aspjit/scc"
)

var programs = flag.Uint64("programs", 600, "how many random programs to check")

// setUp makes all that it can of a program lazy. The engine has the ground layer and no check.
func setUp(t *testing.T, text string) (*Checker, *native.Engine, *translate.Mapping) {
	p, guard := testprog.Compile(t, text), new(limit.Guard)
	m := &closures.Machine{Terms: p.Terms, Guard: guard}
	s := split.Run(m, ground.New(m, ground.NewDatabase(p.Preds, guard)), scc.Analyse(p), split.Options{Mode: split.All})
	if s.Grounder.Inconsistent {
		return nil, nil, nil
	}
	engine := native.New(0)
	mapping, err := translate.Load(t.Context(), tuning.Default(), &s.Grounder.Program, engine, func() sat.Engine { return native.New(0) })
	if err != nil {
		t.Fatal(err)
	}
	return NewChecker(NewWorld(s, mapping.Lit), 0, new(Stats)), engine, mapping
}

func clausesFor(t *testing.T, c *Checker, candidate sat.Assignment) (clauses [][]sat.Lit) {
	if err := c.Check(candidate, func(clause []sat.Lit) { clauses = append(clauses, slices.Clone(clause)) }); err != nil {
		t.Fatal(err)
	}
	return clauses
}

func TestNogoodsExcludeTheirCandidateAndNoAnswer(t *testing.T) {
	checked := 0
	for seed := range *programs {
		text := randprog.Generate(seed)
		checker, engine, mapping := setUp(t, text)
		if checker == nil {
			continue
		}
		want, err := reference.Solve(text)
		if err != nil {
			continue
		}
		var answers []sat.Assignment
		var clauses [][]sat.Lit
		engine.Enumerate(t.Context(), nil, mapping.Vars(), func(candidate sat.Assignment) bool {
			found := clausesFor(t, checker, candidate)
			if slices.ContainsFunc(slices.Concat(found...), candidate.True) {
				t.Fatalf("seed %d: a nogood is not violated by its candidate\n%s", seed, text)
			}
			if clauses = append(clauses, found...); found == nil {
				answers = append(answers, slices.Clone(candidate))
			}
			return true
		})
		if len(answers) != len(want) {
			t.Fatalf("seed %d: %d candidates pass, want %d\n%s", seed, len(answers), len(want), text)
		}
		for _, answer := range answers {
			if slices.ContainsFunc(clauses, func(clause []sat.Lit) bool { return !slices.ContainsFunc(clause, answer.True) }) {
				t.Fatalf("seed %d: a nogood excludes an answer set\n%s", seed, text)
			}
		}
		checked += len(clauses)
	}
	if checked < int(*programs) {
		t.Errorf("only %d nogoods were checked", checked)
	}
}

func TestNogoodsAreTight(t *testing.T) {
	const reach = "{ g(12;13;23;24;34;43;45) }. r(1). r(E\\10) :- r(E/10), g(E). "
	for _, c := range []struct{ rules, candidate, want string }{
		{reach + ":- not r(5).", "g(12) g(45) g(34)", "-g(13) -g(23) -g(24)"},
		{reach + ":- r(4).", "g(13) g(34) g(43) g(45)", "g(13) g(34)"},
		{"{ g(1..6) }. :- #sum { X : g(X) } > 8.", "g(1) g(2) g(4) g(6)", "g(4) g(6)"},
		{"{ g(1..4) }. :- #count { X : g(X) } < 2.", "", "-g(2) -g(3) -g(4)"},
		{"{ g(1..4) }. :- #max { X : g(X) } = 3.", "g(1) g(3)", "g(3) -g(4)"},
		{"{ g(1..3) }. n(X) :- g(X). n(X+1) :- n(X), X < 3. :- not n(2).", "g(3)", "-g(1) -g(2)"},
	} {
		checker, engine, mapping := setUp(t, c.rules)
		names, assumptions := map[sat.Lit]string{}, []sat.Lit{}
		for _, table := range checker.db.Tables {
			for row, atom := range table.Atoms {
				name, lit := "g("+checker.machine.Terms.Format(table.Relation.Row(row)[0])+")", mapping.Lit(atom)
				if names[lit], names[lit.Not()] = name, "-"+name; !strings.Contains(c.candidate, name) {
					lit = lit.Not()
				}
				assumptions = append(assumptions, lit)
			}
		}
		engine.Solve(t.Context(), assumptions, 0)
		var got []string
		for _, lit := range clausesFor(t, checker, engine.Model())[0] {
			got = append(got, names[lit.Not()])
		}
		if want := strings.Fields(c.want); !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(want))) {
			t.Errorf("%s\ngot the nogood %v, want %v", c.rules, got, want)
		}
	}
}

func TestPropagatorLeavesNothingToReject(t *testing.T) {
	checker, engine, mapping := setUp(t, "1 { q(R,1..6) } 1 :- R = 1..6. :- q(R,C), q(S,D), R < S, C = D. :- q(R,C), q(S,D), R < S, |C-D| = S-R.")
	engine.AddCheck(checker)
	engine.AddPropagator(checker.Propagator())
	answers := 0
	engine.Enumerate(t.Context(), nil, mapping.Vars(), func(sat.Assignment) bool { answers++; return true })
	if answers != 4 || checker.stats.Nogoods != 0 {
		t.Errorf("got %d answers after %d nogoods, want 4 after none", answers, checker.stats.Nogoods)
	}
}
