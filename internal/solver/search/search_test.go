package search_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/ground/aspif/aspiftest"
	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/solver/search"
	"github.com/aspjit/aspjit/internal/solver/translate/translatetest"
)

var shape = aspiftest.Shape{
	Atoms: 9, Rules: 14, Edges: 2, Levels: 3, Head: 5, Body: 3,
	Choice: 40, Disjunction: 15, Constraint: 40, Weighted: 20, Negation: 40,
}

func taskFor(l translatetest.Loaded) search.Task {
	task := search.Task{Vars: l.Vars(), Guesses: l.Guesses()}
	for _, level := range l.Program.Minimize {
		mapped := search.Level{Offset: level.Offset, Weights: level.Weights}
		for _, x := range level.Lits {
			mapped.Lits = append(mapped.Lits, l.Lit(x))
		}
		task.Objective = append(task.Objective, mapped)
	}
	return task
}

// A trial is a random task with what it should give.
type trial struct {
	translatetest.Loaded
	task     search.Task
	observed []aspif.Lit
	allowed  []aspiftest.Set // the answers within the bound
	wanted   []aspiftest.Set // of those, the optimal ones if the task optimises
}

func newTrial(l translatetest.Loaded, seed uint64) *trial {
	random, p := rand.New(rand.NewPCG(seed, 2)), l.Program
	c := &trial{Loaded: l, task: taskFor(l), allowed: aspiftest.Answers(p)}
	c.task.OptMode = search.OptMode(random.IntN(4))
	c.task.EnumMode = search.EnumMode(max(0, random.IntN(5)-2))
	c.task.Project = random.IntN(3) == 0
	for range random.IntN(10) {
		x := aspif.Lit((1 + random.Int32N(p.Atoms)) * (1 - 2*random.Int32N(2)))
		c.observed, c.task.Observed = append(c.observed, x), append(c.task.Observed, l.Lit(x))
	}
	if random.IntN(3) == 0 {
		bound := aspiftest.Costs(p, aspiftest.Set(random.Uint32()))
		bound = bound[:1+random.IntN(len(bound))]
		if random.IntN(5) == 0 {
			bound[random.IntN(len(bound))] = []int64{math.MinInt64, math.MaxInt64}[random.IntN(2)]
		}
		c.task.Bound = bound
		c.allowed = slices.DeleteFunc(c.allowed, func(s aspiftest.Set) bool {
			return c.task.OptMode != search.Ignore && slices.Compare(aspiftest.Costs(p, s)[:len(bound)], bound) > 0
		})
	}
	c.wanted = slices.Clone(c.allowed)
	if c.optimizes() && len(c.allowed) > 0 {
		byCost := func(a, b aspiftest.Set) int { return slices.Compare(aspiftest.Costs(p, a), aspiftest.Costs(p, b)) }
		best := slices.MinFunc(c.allowed, byCost)
		c.wanted = slices.DeleteFunc(c.wanted, func(s aspiftest.Set) bool { return byCost(s, best) > 0 })
		if random.IntN(3) == 0 {
			c.task.Best = aspiftest.Costs(p, c.allowed[random.IntN(len(c.allowed))])
		}
	}
	return c
}

func (c *trial) optimizes() bool {
	return c.task.OptMode == search.Opt || c.task.OptMode == search.OptN
}

// views returns what tells the sets apart, in ascending order.
func (c *trial) views(sets []aspiftest.Set) []aspiftest.Set {
	views := slices.Clone(sets)
	for i, s := range sets {
		if c.task.Project {
			views[i] = 0
			for j, x := range c.observed {
				if s.Holds(x) {
					views[i] |= 1 << j
				}
			}
		}
	}
	slices.Sort(views)
	return views
}

func (c *trial) consequences() (want []bool) {
	brave := c.task.EnumMode == search.Brave
	for _, x := range c.observed {
		want = append(want, brave == slices.ContainsFunc(c.wanted, func(s aspiftest.Set) bool { return s.Holds(x) == brave }))
	}
	return want
}

func (c *trial) run(ctx context.Context) (fault error) {
	var (
		final    []aspiftest.Set // the answers after the optimum, or all if none is sought
		last     = c.task.Best
		estimate []bool
		answers  int64
	)
	outcome, err := search.Run(ctx, c.Engine, c.task, func(a search.Answer) bool {
		s := c.Set(a.Model)
		costs := aspiftest.Costs(c.Program, s)
		if c.task.OptMode == search.Ignore {
			costs = nil
		}
		switch improving := c.optimizes() && !a.Optimal; {
		case !slices.Contains(c.allowed, s) || !slices.Equal(a.Costs, costs):
			fault = fmt.Errorf("%b with costs %d is no answer", s, a.Costs)
		case improving && last != nil && slices.Compare(costs, last) >= 0:
			fault = fmt.Errorf("costs %d follow %d", costs, last)
		case !improving && !slices.Contains(c.wanted, s):
			fault = fmt.Errorf("%b is not optimal", s)
		case !improving:
			final = append(final, s)
		}
		answers, last, estimate = answers+1, costs, slices.Clone(a.Consequences)
		return true
	})
	found := len(c.wanted) > 0
	switch {
	case fault != nil || err != nil:
		return errors.Join(fault, err)
	case !outcome.Exhausted || outcome.Answers != answers || found != (answers > 0 || c.task.Best != nil) ||
		outcome.OptimumProven != (found && c.optimizes()) || !slices.Equal(outcome.Costs, last):
		return fmt.Errorf("outcome %+v after %d answers", outcome, answers)
	case !found:
	case c.optimizes() && !slices.Equal(last, aspiftest.Costs(c.Program, c.wanted[0])):
		return fmt.Errorf("%d is not the optimum", last)
	case c.task.EnumMode != search.Answers:
		if want := c.consequences(); !slices.Equal(estimate, want) {
			return fmt.Errorf("consequences %v, want %v", estimate, want)
		}
	case c.task.OptMode == search.OptN && outcome.OptimalAnswers != int64(len(final)):
		return fmt.Errorf("outcome %+v after %d optimal answers", outcome, len(final))
	case c.task.OptMode != search.Opt:
		if got, want := c.views(final), slices.Compact(c.views(c.wanted)); !slices.Equal(got, want) {
			return fmt.Errorf("got %b, want %b", got, want)
		}
	}
	return nil
}

// fickle gives up on some searches that have a budget, so that small
// problems take the turns between strategies that hard ones do.
type fickle struct {
	sat.Engine
	random    *rand.Rand
	conflicts int64
}

func (f *fickle) Solve(ctx context.Context, assumptions []sat.Lit, budget int64) (sat.Status, error) {
	if budget > 0 && f.random.IntN(3) == 0 {
		f.conflicts += budget
		return sat.Unknown, nil
	}
	return f.Engine.Solve(ctx, assumptions, budget)
}

func (f *fickle) Stats() sat.Stats {
	stats := f.Engine.Stats()
	stats.Conflicts += f.conflicts
	return stats
}

// tryRandomTasks runs a random task on each of some generated programs.
func tryRandomTasks(t *testing.T, count uint64, generate func(seed uint64) *aspif.Program) {
	translatetest.ForEngines(t, count, func(t *testing.T, maker translatetest.Maker, programs uint64) {
		for seed := range programs {
			l := translatetest.Load(t, generate(seed), maker, seed%3)
			if seed%2 == 0 {
				l.Engine = &fickle{Engine: l.Engine, random: rand.New(rand.NewPCG(seed, 3))}
			}
			c := newTrial(l, seed)
			c.task.Tuning = tuning.Draw(rand.New(rand.NewPCG(seed, 7)))
			if err := c.run(t.Context()); err != nil {
				t.Fatalf("seed %d: %v in %+v for\n%s", seed, err, c.task, translatetest.Text(l.Program))
			}
		}
	})
}

func TestRandomTasks(t *testing.T) {
	tryRandomTasks(t, 6000, func(seed uint64) *aspif.Program { return aspiftest.Random(seed, shape) })
}

// cover asks for the lightest set of atoms that meets each of some random sets. Its cores overlap.
func cover(seed uint64, atoms, sets int) *aspif.Program {
	random := rand.New(rand.NewPCG(seed, 4))
	p := &aspif.Program{Minimize: make([]aspif.Level, 2)}
	for range atoms {
		atom := p.NewAtom()
		p.Add(aspif.Rule{Choice: true, Head: []aspif.Atom{atom}})
		for i := range p.Minimize {
			level := &p.Minimize[i]
			level.Lits, level.Weights = append(level.Lits, atom), append(level.Weights, 1+random.Int64N(1+int64(seed%3*4)))
		}
	}
	for range sets {
		var missed []aspif.Lit
		for range 2 + random.IntN(2) {
			missed = append(missed, -aspif.Lit(1+random.IntN(atoms)))
		}
		p.Add(aspif.Rule{Body: missed})
	}
	return p
}

func TestOverlappingCores(t *testing.T) {
	tryRandomTasks(t, 240, func(seed uint64) *aspif.Program { return cover(seed, 9, 25) })
}

// gains asks for the heaviest set of atoms that has no exclusive pair.
func gains(seed uint64, atoms int, exclusive func(a, b int) bool) *aspif.Program {
	p := cover(seed, atoms, 0)
	for _, level := range p.Minimize {
		for i := range level.Weights {
			level.Weights[i] *= -1
		}
	}
	for a := range atoms {
		for b := range a {
			if exclusive(a, b) {
				p.Add(aspif.Rule{Body: []aspif.Lit{aspif.Lit(1 + a), aspif.Lit(1 + b)}})
			}
		}
	}
	return p
}

func TestOverlappingGroups(t *testing.T) {
	tryRandomTasks(t, 400, func(seed uint64) *aspif.Program {
		random := rand.New(rand.NewPCG(seed, 6))
		return gains(seed, 9, func(int, int) bool { return random.IntN(3) > 0 })
	})
}

func TestGroupsArePaidForWithoutCores(t *testing.T) {
	const groups, size = 10, 20
	p := gains(2, groups*size, func(a, b int) bool { return a/size == b/size })
	var want int64
	for group := range slices.Chunk(p.Minimize[0].Weights, size) {
		want += slices.Min(group)
	}
	p.Minimize = p.Minimize[:1]
	l := translatetest.Load(t, p, translatetest.Native, 0)
	outcome, err := search.Run(t.Context(), l.Engine, taskFor(l), keepGoing)
	conflicts := l.Engine.Stats().Conflicts
	if err != nil || !outcome.OptimumProven || outcome.Costs[0] != want || conflicts > groups*size {
		t.Errorf("outcome %+v after %d conflicts, error %v; want the cost %d", outcome, conflicts, err, want)
	}
}

// free has n atoms to choose from, each of which gains 1 at the one priority.
func free(t *testing.T, n int) (translatetest.Loaded, search.Task) {
	p := &aspif.Program{Minimize: make([]aspif.Level, 1)}
	level := &p.Minimize[0]
	for range n {
		level.Lits, level.Weights = append(level.Lits, p.NewAtom()), append(level.Weights, -1)
	}
	p.Add(aspif.Rule{Choice: true, Head: level.Lits})
	l := translatetest.Load(t, p, translatetest.Native, 0)
	task := taskFor(l)
	task.Observed = task.Objective[0].Lits
	return l, task
}

func keepGoing(search.Answer) bool { return true }

func TestLargeEasyProblemsTakeFewAnswers(t *testing.T) {
	for _, set := range []func(*search.Task){
		func(*search.Task) {},
		func(task *search.Task) { task.OptMode, task.EnumMode = search.Ignore, search.Brave },
	} {
		l, task := free(t, 5000)
		set(&task)
		if outcome, err := search.Run(t.Context(), l.Engine, task, keepGoing); err != nil || !outcome.Exhausted || outcome.Answers > 20 {
			t.Errorf("mode %d: outcome %+v, error %v", task.EnumMode, outcome, err)
		}
	}
}

// A path's least vertex cover takes every other node. It has enough cores for a batch.
func TestManySmallCores(t *testing.T) {
	const nodes = 3001
	p := cover(0, nodes, 0)
	order := rand.New(rand.NewPCG(1, 1)).Perm(nodes)
	for i := 1; i < nodes; i++ {
		p.Add(aspif.Rule{Body: []aspif.Lit{-aspif.Lit(1 + order[i-1]), -aspif.Lit(1 + order[i])}})
	}
	l := translatetest.Load(t, p, translatetest.Native, 0)
	outcome, err := search.Run(t.Context(), l.Engine, taskFor(l), keepGoing)
	if err != nil || !outcome.OptimumProven || !slices.Equal(outcome.Costs, []int64{nodes / 2, nodes / 2}) {
		t.Errorf("outcome %+v, error %v", outcome, err)
	}
}

func TestModelsLimit(t *testing.T) {
	for _, test := range []struct {
		mode                     search.OptMode
		models, answers, optimal int64
	}{
		{search.Ignore, 3, 3, 0},
		{search.Enum, 3, 3, 0},
		{search.Opt, 1, 1, 0},
		{search.OptN, 3, 5, 3},
	} {
		l, task := free(t, 6)
		task.OptMode, task.Models = test.mode, test.models
		task.Objective[0].Lits = task.Objective[0].Lits[:2]
		outcome, err := search.Run(t.Context(), l.Engine, task, keepGoing)
		if err != nil || outcome.Exhausted || outcome.Answers != test.answers || outcome.OptimalAnswers != test.optimal {
			t.Errorf("%+v: outcome %+v, error %v", test, outcome, err)
		}
	}
}

func TestCancellationKeepsTheBestAnswer(t *testing.T) {
	l := translatetest.Load(t, cover(1, 60, 300), translatetest.Native, 0)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	outcome, err := search.Run(ctx, l.Engine, taskFor(l), func(search.Answer) bool { cancel(); return true })
	if !errors.Is(err, context.Canceled) || outcome.Answers != 1 || len(outcome.Costs) != 2 || outcome.Exhausted || outcome.OptimumProven {
		t.Errorf("outcome %+v, error %v", outcome, err)
	}
}

func TestNoAllocationForEachAnswer(t *testing.T) {
	allocations := testing.AllocsPerRun(1, func() {
		l, task := free(t, 14)
		task.OptMode = search.Enum
		if outcome, err := search.Run(t.Context(), l.Engine, task, keepGoing); err != nil || outcome.Answers != 1<<14 {
			t.Errorf("outcome %+v, error %v", outcome, err)
		}
	})
	if allocations > 1000 {
		t.Errorf("%v allocations", allocations)
	}
}

func TestMinimalCore(t *testing.T) {
	translatetest.ForEngines(t, 2000, func(t *testing.T, maker translatetest.Maker, programs uint64) {
		for seed := range programs {
			p, random := aspiftest.Random(seed, shape), rand.New(rand.NewPCG(seed, 5))
			l, answers := translatetest.Load(t, p, maker, seed), aspiftest.Answers(p)
			meaning := map[sat.Lit]aspif.Lit{}
			var assumptions []sat.Lit
			for range random.IntN(8) {
				x := aspif.Lit((1 + random.Int32N(p.Atoms)) * (1 - 2*random.Int32N(2)))
				assumptions, meaning[l.Lit(x)] = append(assumptions, l.Lit(x)), x
			}
			possible := func(lits []sat.Lit) bool {
				return slices.ContainsFunc(answers, func(s aspiftest.Set) bool {
					return !slices.ContainsFunc(lits, func(x sat.Lit) bool { return !s.Holds(meaning[x]) })
				})
			}
			core, satisfiable, err := search.MinimalCore(t.Context(), l.Engine, assumptions)
			if err != nil || satisfiable != possible(assumptions) || !satisfiable && possible(core) {
				t.Fatalf("seed %d: core %v of %v, satisfiable %t, error %v", seed, core, assumptions, satisfiable, err)
			}
			for i, x := range core {
				if !slices.Contains(assumptions, x) || !possible(slices.Delete(slices.Clone(core), i, i+1)) {
					t.Fatalf("seed %d: core %v of %v does not need %d", seed, core, assumptions, x)
				}
			}
		}
	})
}

// sluggish is an engine whose answers are the worst that are allowed, and each take many conflicts.
type sluggish struct {
	sat.Engine
	digits    []sat.Lit
	conflicts int64
}

func (s *sluggish) Solve(ctx context.Context, assumptions []sat.Lit, budget int64) (sat.Status, error) {
	const price = 400
	if len(assumptions) > 2 || 0 < budget && budget < price { // no core is ever found
		s.conflicts += budget
		return sat.Unknown, nil
	}
	s.conflicts += price
	status, err := s.Engine.Solve(ctx, assumptions, 0)
	if status != sat.Satisfiable {
		return status, err
	}
	fixed := slices.Clone(assumptions)
	for _, digit := range s.digits {
		if status, _ := s.Engine.Solve(ctx, append(fixed, digit), 0); status == sat.Satisfiable {
			fixed = append(fixed, digit)
		}
	}
	return s.Engine.Solve(ctx, fixed, 0)
}

func (s *sluggish) Stats() sat.Stats { return sat.Stats{Conflicts: s.conflicts} }

func TestANumberIsNotMinimisedOneUnitAtATime(t *testing.T) {
	const digits, least = 30, 123_456_789
	engine, level := translatetest.Native(0), search.Level{}
	for i := range digits {
		level.Lits, level.Weights = append(level.Lits, engine.NewVar().Lit()), append(level.Weights, 1<<(digits-1-i))
	}
	engine.AddAtLeast(sat.True, level.Lits, level.Weights, least)
	task := search.Task{Objective: []search.Level{level}, Models: 4 * digits}
	outcome, err := search.Run(t.Context(), &sluggish{Engine: engine, digits: level.Lits}, task, keepGoing)
	if err != nil || !outcome.OptimumProven || outcome.Costs[0] != least {
		t.Errorf("outcome %+v, error %v", outcome, err)
	}
}
