package closures

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/testkit/testprog"
	"github.com/aspjit/aspjit/join"
	"github.com/aspjit/aspjit/scc"
)

// load returns a machine, and a relation with its facts for each predicate.
func load(p *ir.Program, threads int) (*Machine, Source) {
	return loadGuarded(p, threads, new(limit.Guard))
}

func loadGuarded(p *ir.Program, threads int, guard *limit.Guard) (*Machine, Source) {
	m := &Machine{Terms: p.Terms.Fork(), Guard: guard, Threads: threads}
	relations := make([]*join.Relation, len(p.Preds))
	for i, pred := range p.Preds {
		if relations[i] = join.NewRelation(pred.Arity, m.Guard); pred.Facts != nil {
			relations[i].InsertAll(pred.Facts.Values, pred.Facts.Count)
		}
	}
	return m, Source{Relation: func(pred ir.Pred) *join.Relation { return relations[pred] }}
}

// plainJobs insert one tuple at a time from all the variables, which rules out every fast path.
func plainJobs(rules []*ir.Rule) (jobs []Job) {
	for _, rule := range rules {
		jobs = append(jobs, Job{Rule: rule, Compile: func(f *Frame, access []join.Access) Step {
			head, tuple := f.Source.Relation(rule.Head[0].Pred), make([]Value, len(rule.Head[0].Args))
			plan := f.PlanWith(rule.Body, access, ir.BodyVars(rule.Body))
			for i := range plan.Steps {
				plan.Steps[i].SortBy = -1
			}
			return f.Chain(plan, f.Step, f.WithTerms(rule.Head[0].Args, func(args Slots) Step {
				return func() bool { head.Insert(args.Load(tuple)); return false }
			}))
		}})
	}
	return jobs
}

func evaluate(p *ir.Program, threads int, jobs func([]*ir.Rule) []Job) (*Machine, Source) {
	m, source := load(p, threads)
	for _, c := range scc.Analyse(p).Components {
		m.NewFixpoint(source, jobs(c.Rules)).Run()
	}
	return m, source
}

func randomFacts(random *rand.Rand, name string, rows, values int, format string) string {
	var text strings.Builder
	for range rows {
		fmt.Fprintf(&text, name+"("+format+","+format+").\n", random.IntN(values)-3, random.IntN(values)-3)
	}
	return text.String()
}

func TestFastPathsAndThreadsChangeNothing(t *testing.T) {
	const rules = `
		right(X,Y) :- e(X,Y).  right(X,Z) :- e(X,Y), right(Y,Z).
		left(X,Y) :- f(X,Y).   left(X,Z) :- left(X,Y), e(Y,Z), X != Z.
		both(X,Y) :- f(X,Y).   both(X,Z) :- both(X,Y), both(Y,Z).
		only(X,Y) :- right(X,Y), not left(Y,X), not f(X,Y).
		meet(X,Z) :- f(X,Y), right(Y,Z), left(X,Z).
		wide(X,Y,Z) :- f(X,Y), right(Y,Z).
		back(Z) :- wide(X,_,Z), f(X,X).
		near(X,Z) :- f(X,Y), right(Y,Z), X-3 < Z, Z <= X+Y.
		huge(X*Z*1000+1073741800) :- f(X,Y), right(Y,Z).
		pair(X,t(Z)) :- f(X,Y), right(Y,Z), not e(X,Z).
		open(Z) :- pair(X,t(Z)), f(Z,X).
		size(X,N) :- f(X,_), N = #count { Y : right(X,Y) }.`
	for seed := range uint64(9) {
		random := rand.New(rand.NewPCG(seed, 0))
		values, format := 60+random.IntN(150), []string{"%d", `"%d"`, "%d*100003"}[seed%3]
		p := testprog.Compile(t, rules+randomFacts(random, "e", 3*values, values, format)+randomFacts(random, "f", values, values, format))
		slowMachine, slow := evaluate(p, 1, plainJobs)
		m, fast := evaluate(p, 1, Insertions)
		shared, parallel := evaluate(p, 3, Insertions)
		for i, pred := range p.Preds {
			relation := fast.Relation(ir.Pred(i))
			if !slices.Equal(sortedText(m, fast, ir.Pred(i)), sortedText(slowMachine, slow, ir.Pred(i))) {
				t.Errorf("seed %d: the fast paths change %s", seed, pred.Signature)
			}
			if !slices.Equal(relation.Values(), parallel.Relation(ir.Pred(i)).Values()) || m.Work != shared.Work {
				t.Errorf("seed %d: threads change %s or the count of work", seed, pred.Signature)
			}
		}
	}
}

func TestEachInstanceIsSeenOnce(t *testing.T) {
	p := testprog.Compile(t, "t(1,2;2,3;3,4;4,5;5,6). t(X,Z) :- t(X,Y), t(Y,Z).")
	m, source := load(p, 1)
	jobs, instances := plainJobs(p.Rules), 0
	insert := jobs[0].Compile
	jobs[0].Compile = func(f *Frame, access []join.Access) Step {
		count := f.Chain(f.PlanWith(p.Rules[0].Body, access, ir.BodyVars(p.Rules[0].Body)), f.Step, func() bool { instances++; return false })
		next := insert(f, access)
		return func() bool { return count() || next() }
	}
	if m.NewFixpoint(source, jobs).Run(); instances != 20 {
		t.Errorf("got %d instances, want one for each 3 of 6 nodes", instances)
	}
}

func TestLongRecursionTakesLinearWork(t *testing.T) {
	const n = 20_000
	p := testprog.Compile(t, fmt.Sprintf("e(X,X+1) :- X = 1..%d. r(1). r(Y) :- r(X), e(X,Y).", n))
	if m, source := evaluate(p, 1, Insertions); source.Relation(testprog.Pred(t, p, "r/1")).Len() != n+1 || m.Work > 10*n {
		t.Errorf("%d rounds took %d work", n, m.Work)
	}
}

func TestChainOfGroundRulesTakesLinearWork(t *testing.T) {
	const n = 2_000
	text := "p(0)."
	for i := n; i > 0; i-- {
		text += fmt.Sprintf("p(%d) :- p(%d).", i, i-1)
	}
	p := testprog.Compile(t, text)
	m, source := load(p, 1)
	fixpoint := m.NewFixpoint(source, Insertions(p.Rules))
	if fixpoint.Run(); source.Relation(0).Len() != n+1 || fixpoint.runs > 2*tuning.Default().Join.FewReaders*n {
		t.Errorf("%d rules took %d runs", n, fixpoint.runs)
	}
}

func TestEstimateIsClose(t *testing.T) {
	p := testprog.Compile(t, randomFacts(rand.New(rand.NewPCG(1, 0)), "e", 3000, 100, "%d")+"h(X,Y,Z) :- e(X,Y), e(Y,Z), X < Z.")
	m, source := evaluate(p, 1, Insertions)
	want := float64(source.Relation(testprog.Pred(t, p, "h/3")).Len())
	if got, _ := m.Estimate(source, p.Rules[0]); got.Instances < want*0.7 || got.Instances > want*1.3 {
		t.Errorf("got %.0f, want about %.0f", got.Instances, want)
	}
}

// threeWayJoin returns a chain and a plain loop that insert the same join over the same relations and indexes.
func threeWayJoin(t testing.TB) (head *join.Relation, chain, loop func()) {
	random := rand.New(rand.NewPCG(1, 0))
	p := testprog.Compile(t, "h(X,W) :- a(X,Y), b(Y,Z), c(Z,W).\n"+
		randomFacts(random, "a", 5_000, 5_000, "%d")+randomFacts(random, "b", 25_000, 5_000, "%d")+randomFacts(random, "c", 25_000, 5_000, "%d"))
	m, source := load(p, 1)
	relation := func(signature string) *join.Relation { return source.Relation(testprog.Pred(t, p, signature)) }
	head = relation("h/2")
	in := m.compileInsertion(source, p.Rules[0], source.Access(p.Rules[0].Body))
	shape := join.IndexShape{Key: []int{0}, SortBy: -1}
	a, b, c := relation("a/2").Values(), relation("b/2").Index(shape), relation("c/2").Index(shape)
	b.Refresh()
	c.Refresh()
	out := make([]Value, 0, tuning.Default().Join.BufferValues)
	return head, func() { head.Clear(); in.run() }, func() {
		head.Clear()
		for i := 0; i < len(a); i += 2 {
			for _, z := range b.Lookup1(a[i+1]) {
				for _, w := range c.Lookup1(z) {
					if out = append(out, a[i], w); len(out) == cap(out) {
						head.InsertAll(out, len(out)/2)
						out = out[:0]
					}
				}
			}
		}
		head.InsertAll(out, len(out)/2)
		out = out[:0]
	}
}

func TestChainDoesNotAllocateForTuples(t *testing.T) {
	head, chain, loop := threeWayJoin(t)
	loop()
	want := head.Len()
	if allocations := testing.AllocsPerRun(2, chain); allocations > 20 || head.Len() != want {
		t.Errorf("got %d tuples with %v allocations, want %d with next to none", head.Len(), allocations, want)
	}
}

func BenchmarkThreeWayJoin(b *testing.B) {
	_, chain, loop := threeWayJoin(b)
	for i, run := range []func(){chain, loop} {
		b.Run([]string{"chain", "loop"}[i], func(b *testing.B) {
			b.ReportAllocs()
			for run(); b.Loop(); {
				run()
			}
		})
	}
}
