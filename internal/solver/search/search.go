// Package search finds what was asked of a problem: answers, optimal answers or consequences.
//
// It knows engines only as sat.Engine. A run has up to two phases. The first finds the optimum,
// one priority after the other (optimize.go), and leaves the engine with just the optimal answers.
// The second enumerates what is left, or gathers its consequences (consequences.go).
package search

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/sat"
)

// An OptMode says what to do with the objective.
type OptMode uint8

const (
	Opt    OptMode = iota // give ever better answers, until one is proven optimal
	OptN                  // as Opt, and then give all the optimal answers
	Enum                  // give all answers, with their costs
	Ignore                // as if there were no objective
)

// An EnumMode says what to compute from the answers.
// Under Opt and OptN, consequences are those of the optimal answers.
type EnumMode uint8

const (
	Answers  EnumMode = iota // each of them
	Brave                    // what is true in some
	Cautious                 // what is true in all
)

// A Task describes a search.
type Task struct {
	Objective []Level // highest priority first
	OptMode   OptMode
	EnumMode  EnumMode
	// Models ends the search after this many answers, unless it is 0.
	// When optimal answers are sought after the optimum, only those count.
	Models   int64
	Vars     []sat.Var // their assignments are one to one with the answers
	Project  bool      // answers that agree on Observed count as one
	Observed []sat.Lit // the projection, or the candidates for Brave and Cautious
	Bound    []int64   // if set, only answers that cost at most this count, compared lexicographically
	// Best, if set, is the cost of an answer that an earlier search gave, which optimising has to beat.
	// As a Bound it would have to be met first, without the help of cores.
	Best []int64
	// Guesses are the literals that are chosen, not derived. Optimising keeps some of those that the best answer has.
	Guesses []sat.Lit
	// Keeper, if set, has a better idea of what to keep.
	Keeper Keeper
	// Values, if set, returns the integers of a model, for Standing.Values.
	Values func(sat.Assignment) []int64
	// Strategies take turns with the complete search. With several Workers, all but one of those may be detached strategies.
	Strategies []Strategy
	Workers    int
	// Gap, if it is positive, ends the search once [Gap] is at most that.
	Gap float64
	// Bounded, if set, is given Outcome.Lower whenever that has risen, and may keep it.
	Bounded func(lower []int64)
	// Advice steers the decisions. Minimal, with Project, leaves out each answer that has all the observed literals of an earlier one.
	Advice  []sat.Advice
	Minimal bool
	// Tuning holds the thresholds. If it is nil, they are the default ones.
	Tuning *tuning.Tuning
}

// An Answer is valid only during the call that it is passed to.
type Answer struct {
	Model        sat.Assignment
	Costs        []int64
	Optimal      bool   // it is already proven to be
	Consequences []bool // under Brave and Cautious, the current estimate for each of Task.Observed
}

// An Outcome sums up a search, also one that an error has ended.
type Outcome struct {
	Answers int64
	// Exhausted says that nothing is left to find: there is no answer,
	// or all were given, or the optimum is proven, or the consequences are final.
	Exhausted      bool
	OptimumProven  bool
	OptimalAnswers int64
	Costs          []int64 // of the last answer
	// Lower is set by a search that optimises: no answer has lexicographically lower costs.
	Lower []int64
}

// errEnough ends a search whose caller wants no more answers.
var errEnough = errors.New("enough answers")

// Run carries out task and passes the answers to yield, until that returns false. It uses up the engine.
func Run(ctx context.Context, engine sat.Engine, task Task, yield func(Answer) bool) (Outcome, error) {
	r := &run{ctx: ctx, engine: engine, task: task, yield: yield, tuning: &cmp.Or(task.Tuning, tuning.Default()).Search}
	if task.EnumMode != Answers {
		r.estimate = make([]bool, len(task.Observed))
	}
	if task.OptMode != Ignore {
		for _, level := range task.Objective {
			r.objective = append(r.objective, normalize(level))
		}
		r.requireBound()
	}
	err := r.phases()
	if errors.Is(err, errEnough) {
		err = nil
	}
	return r.outcome, err
}

type run struct {
	ctx       context.Context
	engine    sat.Engine
	task      Task
	tuning    *tuning.Search
	yield     func(Answer) bool
	objective []cost
	outcome   Outcome
	estimate  []bool
	chosen    []sat.Lit   // the guesses that are true in the best answer
	tiers     [][]sat.Lit // the literals that the advice wants, by falling level, if the engine takes no advice
	counted   int64       // the answers that count towards Task.Models
	overhead  int64       // the work that the engine's statistics leave out

	team      team
	level     int      // the priority that is being minimised
	descent   *descent // of that level; nil before the first answer
	published []int64  // the last argument of Task.Bounded

	costs, weights []int64 // scratch
	lits           []sat.Lit
}

func (r *run) phases() error {
	if err := r.takeAdvice(); err != nil {
		return err
	}
	if r.optimizes() {
		if err := r.optimize(); err != nil {
			return err
		}
		if r.outcome.OptimumProven && !r.wantsAllOptimal() {
			r.outcome.OptimalAnswers = 1
		}
		if !r.outcome.OptimumProven || !r.wantsAllOptimal() {
			r.outcome.Exhausted = true
			return nil
		}
	}
	if r.task.EnumMode != Answers {
		return r.gatherConsequences()
	}
	return r.enumerate()
}

func (r *run) optimizes() bool {
	return len(r.objective) > 0 && (r.task.OptMode == Opt || r.task.OptMode == OptN)
}

func (r *run) wantsAllOptimal() bool {
	return r.optimizes() && (r.task.OptMode == OptN || r.task.EnumMode != Answers)
}

func (r *run) enumerate() (err error) {
	over := r.task.Vars
	if r.task.Project {
		over = make([]sat.Var, 0, len(r.task.Observed))
		for _, l := range r.task.Observed {
			if l.Var() != sat.True.Var() {
				over = append(over, l.Var())
			}
		}
		slices.Sort(over)
		over = slices.Compact(over)
	}
	if r.task.Minimal || r.tiers != nil {
		return r.record(over)
	}
	r.outcome.Exhausted, err = r.engine.Enumerate(r.ctx, nil, over, func(model sat.Assignment) bool {
		return r.report(model, r.costsOf(model)) == nil
	})
	return err
}

// report yields an answer. It returns errEnough if that was the last one wanted.
func (r *run) report(model sat.Assignment, costs []int64) error {
	o := &r.outcome
	o.Answers++
	o.Costs = append(o.Costs[:0], costs...)
	if o.OptimumProven {
		o.OptimalAnswers++
	}
	if o.OptimumProven || !r.wantsAllOptimal() {
		r.counted++
	}
	more := r.yield(Answer{Model: model, Costs: costs, Optimal: o.OptimumProven, Consequences: r.estimate})
	if !more || r.task.Models > 0 && r.counted >= r.task.Models {
		return errEnough
	}
	return nil
}

func (r *run) newLit() sat.Lit { return r.engine.NewVar().Lit() }

func (r *run) require(clause ...sat.Lit) { r.engine.AddClause(clause) }
