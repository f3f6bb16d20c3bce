// Package closures compiles rules into chains of pre-bound closures and runs them to a fixpoint.
//
// A chain is built from its sink outwards. Each Step captures its relation, its index,
// pointers to the variables that it reads and writes, and its successor, so nothing is
// looked up or decided while tuples flow. What a chain is for depends on its sink alone:
// the same steps insert tuples, emit ground rules and find violated constraints.
//
// Chains leave by limit.Abort on cancellation and overflow, so callers run them under limit.Catch.
//
// This package serves package aspjit and is not an offered API.
package closures

import (
	"sync/atomic"
	"time"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// Value is short for the type that variables hold.
type Value = term.Value

// A Machine is what the chains of one solve share. It belongs to one goroutine.
type Machine struct {
	Terms   *term.Table
	Guard   *limit.Guard
	Threads int                  // how many goroutines a large join may use
	Warn    func(source.Warning) // may be nil
	// Functions must have all that the rules call.
	Functions ir.Functions
	// Profile, if not nil, collects the cost of each statement.
	Profile map[*ir.Origin]*Cost

	// Work counts the rows that were visited. Unlike time, it is the same in every run.
	Work int64
	// Running is the rule that is being evaluated, for saying where a run was stopped.
	Running *ir.Rule

	// Tuples counts what fixpoints have derived. Other goroutines may read it.
	Tuples atomic.Int64

	calls   map[Value]outcome
	noticed map[source.Pos]bool
	doubts  []*doubt // the failures of the run in hand
	doubted int64    // counts all failures that were put off
	buffer  buffer
	worker  bool // shares Terms with other goroutines, and so cannot add to it
}

func (m *Machine) tuning() *tuning.Join { return &m.Guard.Tuning().Join }

// Cost is what one statement has cost.
type Cost struct {
	Time                       time.Duration
	Tuples, Instances, Nogoods int64
}

// CostOf returns the profile entry of a rule, or nil if there is no profile.
func (m *Machine) CostOf(rule *ir.Rule) *Cost {
	if m.Profile == nil {
		return nil
	}
	if m.Profile[rule.Origin] == nil {
		m.Profile[rule.Origin] = new(Cost)
	}
	return m.Profile[rule.Origin]
}

// Charge runs work on behalf of a rule.
func (m *Machine) Charge(rule *ir.Rule, work func()) {
	m.Running = rule
	if cost := m.CostOf(rule); cost != nil {
		defer func(start time.Time) { cost.Time += time.Since(start) }(time.Now())
	}
	work()
	m.settleDoubts()
	m.Running = nil
}

// Notice warns, once for each place, that an instance is dropped for an undefined term.
func (m *Machine) Notice(pos source.Pos, message func() string) {
	m.needTerms()
	if m.Warn == nil || m.noticed[pos.Start()] {
		return
	}
	if m.noticed == nil {
		m.noticed = map[source.Pos]bool{}
	}
	m.noticed[pos.Start()] = true
	m.Warn(source.Warning{Pos: pos, Class: source.OperationUndefined, Message: message()})
}

// needTerms is called before anything that may add to the table of terms.
func (m *Machine) needTerms() {
	if m.worker {
		limit.Abort(needsOneThread{})
	}
}
