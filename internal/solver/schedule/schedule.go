// Package schedule finds a scheduling problem in the constraints on integer variables, and helps to solve it.
//
// It goes by what the constraints imply, not by how they were written. Each variable that is compared with others is the start
// of a task, or lies at a fixed distance from one. The guessed atoms that belong to a task give it its modes (modes.go).
// For each two tasks, unit propagation shows at which distances they cannot start (pairs.go). That gives the arcs of
// precedence and the rivals, which must not overlap. Cliques of rivals are machines (machines.go), and weight rules that
// count the tasks which run when another starts are resources (resources.go).
//
// All of that is implied, so the engine gets it as redundant constraints. But it need not be all that the program says. So the
// local searches (tabu.go, anneal.go) only make proposals (strategy.go), and the neighbourhoods (keeper.go) only assumptions.
package schedule

import (
	"context"
	"slices"

	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/sat/integer"
)

// A Problem is a ground program that an engine has been given, with its integers. The search has not begun.
type Problem struct {
	Program   *aspif.Program
	Literal   func(aspif.Lit) sat.Lit
	Engine    sat.Engine
	Integers  *integer.Solver
	Objective []Cost // highest priority first
	Tuning    *tuning.Schedules
}

// A Cost is one priority of the objective, without its constant.
type Cost struct {
	Terms []integer.Term
	Lits  []sat.Term
}

// A Schedule is the scheduling problem that was found. It does not change.
type Schedule struct {
	tasks     []task
	modes     []mode
	pairs     []pair
	arcs      []arc
	machines  [][]int32 // each is modes, of which no two overlap
	resources []int64   // the capacity of each
	prices    [][]price // by priority
	priced    bool      // they and the fees of the modes are the whole objective

	integers *integer.Solver
	tuning   *tuning.Schedules
}

// A task is a variable, its start, with those that follow it at a distance that its mode fixes.
type task struct {
	vars       []integer.Var
	distances  []integer.Var    // the sums that are those of the followers
	steps      [][]integer.Step // of each
	first, end int32            // its modes
	pairs      []int32
}

// A mode is one way to do a task. In each answer, just one mode of a task holds.
type mode struct {
	task             int32
	lits             []sat.Lit // true just if it holds
	offsets          []int64   // of the task's variables
	earliest, latest int64
	holes            []span // ascending: where it cannot start

	rivals   []rival // ascending
	length   int64   // the least time after its start that a rival has to wait
	machines []int32
	uses     []use
	fees     []int64 // by priority: what choosing it costs
}

// A span is the times from one up to another.
type span struct{ from, to int64 }

// A rival of a mode starts at least after later than that, or at least before earlier.
type rival struct {
	mode          int32
	after, before int64
}

// A use is what a mode takes of a resource, from its start on.
type use struct {
	resource       int32
	demand, length int64
}

// An arc says that one task starts at least a lag after another.
type arc struct {
	from, to int32
	lags     []int64 // for each mode of from, for each mode of to; -forever where there is none
}

// A pair is two tasks, with the differences between their variables.
type pair struct {
	a, b  int32
	forms []form
}

// A form is one variable of a pair's b, minus one of its a.
type form struct {
	sum   integer.Var
	a, b  int            // indices into task.vars
	steps []integer.Step // of sum
}

// forever is later than any time. Variables with values beyond longest are left alone, so that sums of times cannot overflow.
const (
	forever = int64(1) << 60
	longest = int64(1) << 38
)

// Find looks for a schedule, and gives the integers the constraints that it implies. It returns nil if no tasks compete.
func Find(ctx context.Context, p Problem) (*Schedule, error) {
	f := &finder{Problem: p, Schedule: &Schedule{integers: p.Integers, tuning: p.Tuning}, ctx: ctx}
	if f.differences = f.differencesOfTimes(); len(f.differences) == 0 {
		return nil, nil
	}
	if err := p.Engine.Probe(ctx, f.find); err != nil || !f.finished {
		return nil, err
	}
	f.boundFollowers()
	if !slices.ContainsFunc(f.modes, mode.competes) {
		return nil, nil
	}
	p.Tuning.Found.Taken()
	f.postResources()
	f.postWorkloads()
	return f.Schedule, nil
}

func (m mode) competes() bool { return len(m.rivals)+len(m.uses) > 0 }

func (s *Schedule) modesOf(task int32) []mode { return s.modes[s.tasks[task].first:s.tasks[task].end] }

func (s *Schedule) lag(a *arc, from, to int32) int64 {
	source, target := &s.tasks[a.from], &s.tasks[a.to]
	return a.lags[(from-source.first)*(target.end-target.first)+to-target.first]
}

// rivalry returns what a mode knows of another as its rival.
func (m *mode) rivalry(other int32) (r rival, found bool) {
	at, found := slices.BinarySearchFunc(m.rivals, other, func(r rival, other int32) int { return int(r.mode - other) })
	if !found {
		return rival{}, false
	}
	return m.rivals[at], true
}

// A finder builds a schedule.
type finder struct {
	Problem
	*Schedule
	ctx      context.Context
	prober   sat.Prober
	depth    int   // the number of assumptions
	deadline int64 // in the prober's ticks
	finished bool

	differences []integer.Difference
	places      map[integer.Var]place
	links       []link
	delays      []delay
	pairOf      map[[2]int32]int32 // by two tasks, ascending
	clearances  [][2][]clearance   // by pair: for the modes of its a, and of its b
	leaving     [][]*arc           // by task: the arcs that are implied, and have no negative lag
	later       [][]uint64         // by task: a bit for each that those lead to
	counting

	view view // scratch
	lags []int64
}

// A place is where a variable is among those of a task.
type place struct {
	task  int32
	index int
}

func (f *finder) find(prober sat.Prober) {
	f.prober, f.deadline = prober, prober.Ticks()+f.Tuning.ProbeWork
	f.findDelays()
	f.findTasks()
	f.findLimits()
	f.findCounted()
	if f.findPairs(); f.exhausted() {
		return
	}
	f.findMachines()
	f.findResources()
	f.findPrices()
	f.finished = true
}

func (f *finder) exhausted() bool { return f.prober.Ticks() > f.deadline || f.ctx.Err() != nil }

// assume adds assumptions, and reports whether they are consistent as far as propagation can tell.
func (f *finder) assume(lits ...sat.Lit) bool {
	for _, l := range lits {
		if f.prober.Assignment().True(l) {
			continue
		}
		if f.depth++; !f.prober.Assume(l) {
			return false
		}
	}
	return true
}

func (f *finder) retract(depth int) {
	f.depth = depth
	f.prober.Retract(depth)
}

// assumeMode assumes a mode, with the distances at which it puts the variables of its task.
func (f *finder) assumeMode(m *mode) bool {
	consistent := f.assume(m.lits...)
	for i, sum := range f.tasks[m.task].distances {
		consistent = consistent && f.assumeAtLeast(sum, m.offsets[i+1]) && f.assumeAtLeast(sum.Negated(), -m.offsets[i+1])
	}
	return consistent
}

// inEachMode calls visit while a mode is assumed, for one after the other.
func (f *finder) inEachMode(visit func(index int32, m *mode)) {
	for i := 0; i < len(f.modes) && !f.exhausted(); i++ {
		if f.assumeMode(&f.modes[i]) {
			visit(int32(i), &f.modes[i])
		}
		f.retract(0)
	}
}

func (f *finder) differencesOfTimes() []integer.Difference {
	isTime := func(v integer.Var) bool {
		low, high := f.Integers.Range(v)
		return high-low > 1 && max(high, -low) <= longest
	}
	return slices.DeleteFunc(f.Integers.Differences(), func(d integer.Difference) bool { return !isTime(d.From) || !isTime(d.To) })
}

// least returns the bound that the assumptions put on a variable or sum, by its own literals.
func (f *finder) least(v integer.Var) int64 {
	truth := f.prober.Assignment()
	low, _ := f.Integers.Range(v)
	for _, step := range f.Integers.Steps(v) {
		if !truth.True(step.Lit) {
			break
		}
		low = step.Value
	}
	for _, trigger := range f.Integers.Triggers(v.Negated()) {
		if truth.False(trigger.Lit) {
			low = max(low, 1-trigger.Value)
		}
	}
	return low
}

// presence returns the one literal that says that a mode holds, if there is such a literal.
func (m *mode) presence() (lit sat.Lit, single bool) {
	if len(m.lits) == 0 {
		return sat.True, true
	}
	return m.lits[0], len(m.lits) == 1
}

// postResources gives the integers the machines and the resources. Leaving a mode out of one only weakens it.
func (f *finder) postResources() {
	add := func(r *integer.Resource, m *mode, length, demand int64) {
		if present, single := m.presence(); single {
			r.Tasks = append(r.Tasks, integer.Task{Start: f.tasks[m.task].vars[0], Length: length, Demand: demand, Present: present})
		}
	}
	all := make([]integer.Resource, len(f.resources)+len(f.machines))
	for i := range all {
		if all[i].Capacity = 1; i < len(f.resources) {
			all[i].Capacity = f.resources[i]
		}
	}
	for i := range f.modes {
		m := &f.modes[i]
		for _, u := range m.uses {
			add(&all[u.resource], m, u.length, u.demand)
		}
		for _, machine := range m.machines {
			add(&all[len(f.resources)+int(machine)], m, m.length, 1)
		}
	}
	for _, r := range all {
		if len(r.Tasks) > 2 {
			f.Integers.AddResource(r)
		}
	}
}
