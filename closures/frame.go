package closures

import (
	"slices"

	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
)

// A Step runs the rest of a chain under the current bindings. It returns true to stop the chain.
type Step func() (stop bool)

// Stop is the sink that ends a chain at its first instance.
func Stop() bool { return true }

// A Source tells what the predicates of a body mean.
type Source struct {
	Relation func(ir.Pred) *join.Relation
	// Open reports whether a predicate's rows are only possibly true. It may be nil.
	Open func(ir.Pred) bool
	// Certain returns the rows of an open predicate that are surely true. Only a failed term makes a chain ask.
	Certain func(ir.Pred) *join.Relation
}

// Access returns the way to read each literal of body.
func (s Source) Access(body []ir.Literal) []join.Access {
	access := make([]join.Access, len(body))
	for i := range body {
		if body[i].Kind == ir.AtomLiteral {
			access[i].Relation = s.Relation(body[i].Pred)
		}
		access[i].Open = s.Open != nil && body[i].Reads(s.Open)
	}
	return access
}

// A Frame holds the variables of a chain while it is built and run.
type Frame struct {
	*Machine
	Source Source
	// Quiet drops instances with undefined or overflowing terms without a word.
	// It is for chains that try values which no real instance need have.
	Quiet bool
	// OneOrder is for a Builder that must see each literal once.
	OneOrder bool

	// repeats is set if the sink does not mind seeing an instance again.
	repeats bool
	// collects is set if the sink fills a set, so that cuts may spare it repeats. They must be forgotten with the set.
	collects bool
	cuts     []*cut
	vars     []*Value // nil until some step asks for the variable
	given    []ir.Var
	rows     map[*ir.Literal]*Value
	root     *Frame
	rest     *remainder // of the step that is being built

	// Only in the root:
	slab    []Value
	prepare []func()
}

// NewFrame returns a frame for variables below vars, of which given are set by the caller.
func (m *Machine) NewFrame(source Source, vars int, given []ir.Var) *Frame {
	f := &Frame{Machine: m, Source: source, vars: make([]*Value, vars), given: given}
	f.root = f
	return f
}

// Scope returns a frame for an inner chain, which sees only the given variables of f.
func (f *Frame) Scope(given []ir.Var) *Frame {
	inner := &Frame{
		Machine: f.Machine, Source: f.Source, Quiet: f.Quiet,
		vars: make([]*Value, len(f.vars)), given: given, root: f.root, rest: f.rest,
	}
	for _, v := range given {
		inner.vars[v] = f.Var(v)
	}
	return inner
}

// Len is the number of variables.
func (f *Frame) Len() int { return len(f.vars) }

// Slot returns a new place for a value.
func (f *Frame) Slot() *Value {
	const slabSize = 16 // one cache line
	root := f.root
	if len(root.slab) == 0 {
		root.slab = make([]Value, slabSize)
	}
	slot := &root.slab[0]
	root.slab = root.slab[1:]
	return slot
}

// Var returns the place of a variable. Steps bind only the variables that
// were asked for before they are built, which is to say by later steps.
func (f *Frame) Var(v ir.Var) *Value {
	if f.vars[v] == nil {
		f.vars[v] = f.Slot()
	}
	return f.vars[v]
}

// Vars returns the places of variables.
func (f *Frame) Vars(vars []ir.Var) Slots {
	slots := make(Slots, len(vars))
	for i, v := range vars {
		slots[i] = f.Var(v)
	}
	return slots
}

// Row returns the place where the step for an open positive atom leaves its row number.
func (f *Frame) Row(atom *ir.Literal) *Value {
	if f.rows[atom] == nil {
		if f.rows == nil {
			f.rows = map[*ir.Literal]*Value{}
		}
		f.rows[atom] = f.Slot()
	}
	return f.rows[atom]
}

// Slots are the places of a tuple's values.
type Slots []*Value

// Load copies the values into tuple, and returns it.
func (s Slots) Load(tuple []Value) []Value {
	for i, slot := range s {
		tuple[i] = *slot
	}
	return tuple
}

// Store sets the values from tuple.
func (s Slots) Store(tuple []Value) {
	for i, slot := range s {
		*slot = tuple[i]
	}
}

// OnPrepare adds to what Prepare does.
func (f *Frame) OnPrepare(prepare func()) { f.root.prepare = append(f.root.prepare, prepare) }

// Prepare brings the frame's chains up to date with their relations. They see no later rows.
func (f *Frame) Prepare() {
	for _, prepare := range f.root.prepare {
		prepare()
	}
}

// Plan orders a body for this frame.
func (f *Frame) Plan(body []ir.Literal, wanted []ir.Var) join.Plan {
	return f.PlanWith(body, f.Source.Access(body), wanted)
}

// PlanWith is Plan with the caller's own way to read each literal.
func (f *Frame) PlanWith(body []ir.Literal, access []join.Access, wanted []ir.Var) join.Plan {
	q := &join.Query{
		Body: body, Access: access, Vars: len(f.vars), Given: f.given, Wanted: wanted,
		OneOrder: f.OneOrder, Terms: f.Terms, Guard: f.Guard,
	}
	switch {
	case f.Quiet: // such chains sample, or run many times for one Prepare
	case f.collects:
		q.Cutting = join.AllCuts
	default:
		q.Cutting = join.TailCuts
	}
	return join.Order(q)
}

// A Builder compiles one step in front of next.
type Builder func(step *join.Step, next Step) Step

// Chain compiles a plan that calls sink for its instances. The builder,
// which may be f.Step, gets every step that can bear on an open literal.
func (f *Frame) Chain(plan join.Plan, build Builder, sink Step) Step {
	tail := plan.Steps[plan.Enough:]
	if !slices.ContainsFunc(tail, func(s join.Step) bool { return s.Enumerates() }) {
		return f.link(plan.Steps, len(plan.Steps), build, sink)
	}
	exists := f.link(tail, len(tail), f.Step, Stop)
	return f.link(plan.Steps, plan.Enough, build, func() bool { return exists() && sink() })
}

// link compiles the first n steps in front of next, which stands for the others.
func (f *Frame) link(steps []join.Step, n int, build Builder, next Step) Step {
	outer := f.rest
	from := append(make([]Step, n, n+1), next) // the chain from each step on
	for i := n - 1; i >= 0; i-- {
		step := &steps[i]
		f.rest = &remainder{frame: f, steps: steps[i:], outer: outer}
		from[i] = f.Leniently(step.Literal, build(step, from[i+1]), from[i+1])
		if f.rest = outer; step.Rivals != nil {
			from[i] = f.withRivals(steps[i:], build, from[i], from[i+step.Span()])
		}
		if step.Cut != nil {
			from[i] = f.cut(step.Cut, from[i])
		}
	}
	return from[0]
}

// Leniently returns the step for a literal, which goes straight to next if the literal holds by being undefined.
func (f *Frame) Leniently(l *ir.Literal, step, next Step) Step {
	if !l.Lenient {
		return step
	}
	defined := f.WithTerms(l.Args, func(Slots) Step { return Stop })
	return func() bool {
		if defined() {
			return step()
		}
		return next()
	}
}

// Step compiles a step to take its relations at their word: an atom holds if it has a row.
func (f *Frame) Step(step *join.Step, next Step) Step {
	switch step.Kind {
	case join.Scan:
		return f.scan(step, next)
	case join.Probe:
		return f.probe(step, next)
	case join.Negation:
		return f.negation(step, next)
	case join.Filter:
		return f.filter(step.Literal, next)
	case join.Match:
		return f.assign(step, next)
	case join.Enumerate:
		return f.enumerate(step, next)
	}
	return f.aggregate(step, next)
}
