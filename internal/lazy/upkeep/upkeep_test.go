package upkeep

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/testkit/reference"
	"github.com/aspjit/aspjit/internal/testkit/testprog"
	"github.com/aspjit/aspjit/scc"
)

// Each program has one answer set for any atoms in(X,Y) with X and Y from 1 to 4.
var programs = map[string]string{
	"self join":  "p(X,Z) :- in(X,Y), in(Y,Z). q(X) :- in(X,X), not in(X,1), not in(1,X). r(X) :- in(X,Y), not not in(Y,X).",
	"closure":    "p(X,Y) :- in(X,Y). p(X,Z) :- p(X,Y), p(Y,Z). q(X) :- X = 1..4, not p(1,X).",
	"facts":      "p(1). p(Y) :- p(X), in(X,Y). q :- not p(4).",
	"terms":      "p(f(X,g(Y))) :- in(X,Y). q(X+Y) :- p(f(X,g(Y))), not p(f(Y+1,g(X))). r(X) :- p(f(X,Z)), Z = g(X).",
	"prejoin":    "e(1,2;2,3;1,4;3,4). p(A,B) :- e(S,A), e(S,B), in(A,B).",
	"sums":       "d(1..4). p(X,S) :- d(X), S = #sum { Y-2 : in(X,Y); 1,a : in(X,X) }. q(S) :- S = #sum+ { W,X : p(X,W) }. r :- not 2 { in(X,Y) } 5.",
	"extremes":   "p(X,M) :- in(X,_), M = #min { Y : in(X,Y) }. q(M) :- M = #max { V,X : p(X,V) }. r(X) :- X = 1..4, in(Y,X) : in(X,Y).",
	"two totals": "p(A,B) :- A = #count { X : in(X,_) }, B = #count { Y : in(A,Y) }.",
	"frame": `h(F,T+1) :- in(F,T), F < 3. n(F,T+1) :- in(F+2,T), F = 1..2, not in(F,T).
		h(F,T+1) :- h(F,T), not n(F,T+1), T < 5. n(F,T+1) :- n(F,T), not h(F,T+1), T < 5.`,
	"totals in time": "h(1,0). h(F,T) :- in(F,T), #count { G : h(G,T-1) } = 1.",
}

type fixture struct {
	*Model
	program *ir.Program
	input   *Relation
}

func newFixture(t *testing.T, text string, tuned *tuning.Tuning) fixture {
	program := testprog.Compile(t, text)
	machine := &closures.Machine{Terms: program.Terms, Guard: limit.NewGuard(tuned)}
	design := NewDesign(machine, ground.NewDatabase(program.Preds, machine.Guard), 1<<20)
	input := testprog.Pred(t, program, "in/2")
	design.Vary(input)
	for _, c := range scc.Analyse(program).Components {
		if slices.ContainsFunc(c.Rules, func(r *ir.Rule) bool { return r.Reads(design.Varies) }) {
			for _, pred := range c.Preds {
				design.Vary(pred)
			}
		}
		design.Add(c.Rules...)
	}
	model := design.Build()
	return fixture{model, program, model.Relation(input)}
}

func (f fixture) atoms() (atoms []string) {
	for pred, p := range f.program.Preds {
		rows := f.Relation(ir.Pred(pred)).Copy()
		for row := 0; p.Role == ir.User && row < rows.Len(); row++ {
			atoms = append(atoms, string(f.program.Terms.AppendFunction(nil, f.program.Terms.Constant(p.Name, false), rows.Row(row))))
		}
	}
	slices.Sort(atoms)
	return atoms
}

func (f fixture) change(random *rand.Rand) {
	for range 1 + random.IntN(3) {
		f.Set(f.input, []Value{Value(1 + random.IntN(4)), Value(1 + random.IntN(4))}, random.IntN(5) < 2)
	}
}

func TestTheModelFollowsItsInput(t *testing.T) {
	for _, name := range slices.Sorted(maps.Keys(programs)) {
		t.Run(name, func(t *testing.T) {
			random := rand.New(rand.NewPCG(1, 2))
			for range 3 {
				f := newFixture(t, programs[name], tuning.Draw(random))
				for range 25 {
					f.change(random)
					if !f.Settle(math.MaxInt64) {
						t.Fatal("the model did not settle")
					}
					f.Commit()
					got := f.atoms()
					facts := slices.DeleteFunc(slices.Clone(got), func(atom string) bool { return !strings.HasPrefix(atom, "in(") })
					want, err := reference.Solve(programs[name] + strings.Join(append(facts, ""), "."))
					if err != nil || len(want) != 1 || !slices.Equal(got, slices.Sorted(slices.Values(want[0].Shown))) {
						t.Fatalf("got %v\nwant %v, error %v", got, want, err)
					}
					// A change is taken back, whether or not it has had the work to settle.
					f.change(random)
					f.Settle(int64(random.IntN(400)))
					if f.Undo(0); !slices.Equal(f.atoms(), got) {
						t.Fatalf("Undo gave %v\nwant %v", f.atoms(), got)
					}
				}
			}
		})
	}
}

func TestAnEndlessRecursionRunsOutOfWork(t *testing.T) {
	f := newFixture(t, "at(1,0). at(Y,T+1) :- at(X,T), in(X,Y).", tuning.Default())
	before := f.atoms()
	f.Set(f.input, []Value{1, 2}, true)
	f.Set(f.input, []Value{2, 1}, true)
	if f.Settle(10000) {
		t.Fatal("the model has settled")
	}
	if f.Undo(0); !slices.Equal(f.atoms(), before) {
		t.Errorf("Undo gave %v, want %v", f.atoms(), before)
	}
}

func TestAnOddLoopDoesNotSettle(t *testing.T) {
	f := newFixture(t, "a :- in(1,1), not b. b :- a.", tuning.Default())
	if f.Set(f.input, []Value{1, 1}, true); f.Settle(math.MaxInt64) {
		t.Errorf("the model has settled on %v", f.atoms())
	}
}

func TestTooManyFixedAtomsAreRefused(t *testing.T) {
	if err := limit.Catch(func() { newFixture(t, "n(0). n(X+1) :- n(X). p(X) :- in(X,X), n(X).", tuning.Default()) }); err != ErrTooLarge {
		t.Errorf("got %v, want ErrTooLarge", err)
	}
}
