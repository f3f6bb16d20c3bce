package integer_test

import (
	"math/rand/v2"
	"testing"

	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/sat/integer"
	"github.com/aspjit/aspjit/internal/sat/native"
)

// fits reports whether tasks have room, given their starts and which of them are present.
func fits(r integer.Resource, start func(i int) int64, present func(i int) bool) bool {
	for i := range r.Tasks {
		use := int64(0)
		for k, t := range r.Tasks {
			if present(k) && start(k) <= start(i) && start(i) < start(k)+t.Length {
				use += t.Demand
			}
		}
		if use > r.Capacity {
			return false
		}
	}
	return true
}

// A resource that is never skipped rules out every overload by itself, so the engine has to count what brute force does.
func TestResourcesKeepJustTheSchedulesThatFit(t *testing.T) {
	const tasks, bits, values = 5, 2, 4
	var census tuning.Census
	tuned := census.Watch(tuning.Default())
	tuned.Numbers.LongestPause = 0
	for seed := range uint64(80) {
		random, engine, solver := rand.New(rand.NewPCG(seed, 0)), native.New(seed), integer.New(t.Context(), &tuned.Numbers, true)
		r, releases := integer.Resource{Capacity: 1 + int64(seed%3)}, make([]int64, tasks)
		var over []sat.Var
		for i := range tasks {
			releases[i] = random.Int64N(8/r.Capacity) - 3
			task := integer.Task{Start: solver.NewVar(releases[i], releases[i]+values-1), Length: 1 + random.Int64N(4), Present: sat.True}
			if task.Demand = 1 + random.Int64N(r.Capacity); i < 2 {
				over = append(over, engine.NewVar())
				task.Present = over[i].Lit()
			}
			r.Tasks = append(r.Tasks, task)
		}
		solver.AddResource(r)
		engine.AddPropagator(solver)
		want, got := 0, 0
		for n := range 4 << (bits * tasks) {
			start := func(i int) int64 { return releases[i] + int64(n>>(2+bits*i)%values) }
			if fits(r, start, func(i int) bool { return i >= 2 || n>>i&1 != 0 }) {
				want++
			}
		}
		engine.Enumerate(t.Context(), nil, over, func(model sat.Assignment) bool {
			value := solver.Values(model)
			got++
			if !fits(r, func(i int) int64 { return value(r.Tasks[i].Start) }, func(i int) bool { return model.True(r.Tasks[i].Present) }) {
				t.Fatalf("seed %d: a solution overloads %v", seed, r)
			}
			return true
		})
		if got != want {
			t.Fatalf("seed %d: got %d solutions, want %d", seed, got, want)
		}
	}
	for _, path := range []string{"Numbers.Timetabled", "Numbers.Overloaded", "Numbers.EdgeFound"} {
		if census.Uses()[path] == 0 {
			t.Errorf("no resource takes %s", path)
		}
	}
}
