// Package sat is the narrow interface between the logic of answer sets and the SAT engines.
package sat

import "context"

// A Var is a propositional variable. Variable 0 exists in every engine and is true.
type Var int32

// A Lit is twice a variable, plus one if it is negated.
type Lit int32

// The two literals of variable 0.
const (
	True  Lit = 0
	False Lit = 1
)

// Lit returns the positive literal of v.
func (v Var) Lit() Lit { return Lit(v << 1) }

// Var returns the variable of l.
func (l Lit) Var() Var { return Var(l >> 1) }

// Not returns the complement of l.
func (l Lit) Not() Lit { return l ^ 1 }

// Negative reports whether l is a negated variable.
func (l Lit) Negative() bool { return l&1 != 0 }

// An Assignment is indexed by literal: 1 is true, -1 false and 0 open.
type Assignment []int8

// True reports whether l is true.
func (a Assignment) True(l Lit) bool { return a[l] > 0 }

// False reports whether l is false.
func (a Assignment) False(l Lit) bool { return a[l] < 0 }

// A Check tests candidates for what the clauses do not say.
type Check interface {
	// Check accepts a total assignment by not calling add. It rejects one by adding
	// clauses that hold in every solution, at least one of them false in the candidate.
	// add copies its argument. An error ends the search and is returned by it.
	Check(candidate Assignment, add func(clause []Lit)) error
}

// A Propagator draws consequences from partial assignments. Engines that cannot
// host one ignore it, so each propagator needs a Check that says the same.
type Propagator interface {
	// Propagate runs whenever unit propagation ends without a conflict. The propagator
	// remembers how much of the trail it has read. It may stop after any
	// consequence, because it is called again until it finds none.
	Propagate(search Search) error
	// Undo says that only the first n literals of the trail remain.
	// It is called before the others become open.
	Undo(n int)
}

// A Completer is a Propagator that makes variables as it needs them. It has no Check that
// could say the same, so only an engine that hosts propagators may be given one.
type Completer interface {
	Propagator
	// Complete runs when every variable is assigned and no propagator has more to say, before the checks.
	// The search goes on if it makes a variable, adds a clause that is false, or meets a conflict.
	Complete(search Search) error
	// Branch is shown each decision that the engine is about to take, and returns it or another open literal.
	// Idle says that its variable has never been in a conflict, so that the engine has no reason to prefer it.
	Branch(search Search, proposed Lit, idle bool) (Lit, error)
}

// An Explainer gives the reasons that a propagator has put off.
type Explainer interface {
	// Explain returns literals that were true before the deduction with the given note, and that imply it.
	// They are valid until the next call.
	Explain(note int32) []Lit
}

// A Prober tries out literals by unit propagation alone. What it finds holds in every solution.
type Prober interface {
	// Assume adds a literal to those that are assumed, and returns false if they conflict. Even then it has to be retracted.
	Assume(l Lit) bool
	// Retract keeps only the first n assumptions.
	Retract(n int)
	// Assignment is live, and Trail is as in Search.
	Assignment() Assignment
	Trail() []Lit
	// Ticks returns the work done so far.
	Ticks() int64
}

// VarFlags say how the search treats a variable that a Completer makes.
type VarFlags uint8

const (
	TrueFirst     VarFlags = 1 << iota // the first decision on it makes it true
	Distinguishes                      // Enumerate treats it as one of over
)

// Search is what a Propagator sees of an engine. Slices passed to it are copied.
type Search interface {
	// Assignment is live: it shows each consequence at once, until NewVar is called.
	Assignment() Assignment
	// Trail returns the true literals in the order of their assignment.
	Trail() []Lit
	// Imply makes lit true because the literals in because are true. The reason is forgotten
	// on backtracking. It returns false on a conflict, and Propagate must then return.
	Imply(lit Lit, because []Lit) bool
	// Deduce is Imply for an open literal, whose reason is asked for only if a conflict needs it.
	Deduce(lit Lit, by Explainer, note int32)
	// Level returns the number of decisions and assumptions. What holds at level 0 holds for good, and needs no reason.
	Level() int
	// Enumerates reports whether Enumerate is running. Otherwise a Completer need not tell solutions apart.
	Enumerates() bool
	// Spend adds the propagator's own work to Stats.Ticks.
	Spend(ticks int64)
	// NewVar returns an open variable that can be used at once, and outlasts backtracking. Only a
	// Completer may call it. Every solution must extend to the variable in exactly one way.
	NewVar(flags VarFlags) Var
	// AddClause adds a clause that holds in every solution. It takes effect when the propagator has returned,
	// and the search jumps back if the clause would have propagated earlier.
	AddClause(lits []Lit)
	// Learn is AddClause for a clause that the engine may forget.
	Learn(lits []Lit)
}

// An Engine finds assignments that satisfy constraints and pass checks.
// All that any engine can do is a method here, so that no wrapper hides it. A hint may be ignored.
// Constraints may be added between searches. Slices passed to it are copied,
// and may hold repeated, complementary and constant literals.
type Engine interface {
	// NewVar returns a new variable. Unless it is one of several options of which
	// exactly one must hold, the search first tries to make it false.
	// A search may make variables of its own, so the numbers can have gaps from then on.
	NewVar() Var
	// AddClause requires one of lits to be true.
	AddClause(lits []Lit)
	// AddAtLeast requires the true lits to weigh at least bound whenever condition is true.
	// Weights are positive and sum to less than 2^63; nil weights are all 1.
	AddAtLeast(condition Lit, lits []Lit, weights []int64, bound int64)
	// AddCheck adds a check. Checks run in order, until one rejects the candidate.
	AddCheck(Check)
	// AddPropagator adds a propagator. Propagators run in order.
	AddPropagator(Propagator)
	// AddGrowth adds a growth. When it is due, the search goes back to its start, calls it, and goes on with all that it has learned.
	AddGrowth(Growth)
	// Replicate says that all that was added so far is what load adds to an empty engine, with the same variables. An engine
	// with several workers calls load when it needs one more, on several goroutines at once. Any other ignores it.
	Replicate(load func(Engine) error)

	// Guide hints that solutions are to be sought near an assignment, in place of the last guide.
	// It need not be a solution, nor cover the later variables.
	Guide(near Assignment)
	// Advance hints that the variables made since the last call are the next of many steps that are much alike.
	Advance()
	// Prefer hints that later candidates should make many of lits true. A check may call it.
	Prefer(lits []Lit)
	// Steer makes all later decisions follow advice, in place of earlier advice, and reports whether the engine can.
	// If so, it keeps the slice, and finds each solution by such decisions and by propagation alone.
	Steer(advice []Advice) bool

	// Solve searches for a solution in which the assumptions hold. It gives up with Unknown
	// after budget conflicts, unless budget is 0. On cancellation it returns context.Cause.
	Solve(ctx context.Context, assumptions []Lit, budget int64) (Status, error)
	// Model returns the solution after Satisfiable. It is valid until the engine is next changed.
	Model() Assignment
	// Core returns, after Unsatisfiable, assumptions that cannot hold together.
	// If it is empty, the constraints have no solution at all.
	Core() []Lit
	// Implied returns some of the literals that follow from l without any search, and perhaps none.
	// They are valid until the engine is next used.
	Implied(ctx context.Context, l Lit) ([]Lit, error)
	// Probe lends work a Prober, unless the engine has none or propagation refutes the constraints.
	Probe(ctx context.Context, work func(Prober)) error
	// Enumerate passes solutions in which the assumptions hold to yield, one for each distinct assignment of over, until
	// yield returns false. It reports whether none is left.
	// Afterwards the engine may have lost solutions in which they hold, and no others.
	Enumerate(ctx context.Context, assumptions []Lit, over []Var, yield func(Assignment) bool) (exhausted bool, err error)

	// Stats returns the work done so far.
	Stats() Stats
}

// A Growth adds to a problem in the middle of a search. Each solution must extend to its new variables in exactly one way.
type Growth interface {
	// Due is asked often, and must be cheap.
	Due() bool
	// Grow may use every method of the engine that adds something. An error ends the search and is returned by it.
	Grow() error
}

// Status is the outcome of a search.
type Status uint8

const (
	Unknown Status = iota
	Satisfiable
	Unsatisfiable
)

// Stats counts an engine's work.
type Stats struct {
	Engine                       string // the engine that searched last
	Why                          string // why it was that one, if there was a choice
	Vars, Constraints            int64
	Choices, Conflicts, Restarts int64
	// Depth is the sum, over the conflicts, of the decisions that led to each. An engine may count none.
	Depth int64
	// Ticks measure time in a way that repeats exactly: one is about a visit to a clause. An engine may count none.
	Ticks int64
}

// Plus returns s with the search of another engine added.
func (s Stats) Plus(more Stats) Stats {
	s.Choices += more.Choices
	s.Conflicts += more.Conflicts
	s.Restarts += more.Restarts
	s.Depth += more.Depth
	s.Ticks += more.Ticks
	return s
}

// GrowIfDue runs those growths that are due.
func GrowIfDue(growths []Growth) error {
	for _, g := range growths {
		if !g.Due() {
			continue
		}
		if err := g.Grow(); err != nil {
			return err
		}
	}
	return nil
}
