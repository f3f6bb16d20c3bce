package closures

import (
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
)

// A buffer collects head tuples, so that a relation gets them in batches and can overlap its cache misses.
type buffer struct {
	values []Value
	flush  func() // takes the values and leaves room for more
}

// An insertion is the chain of a rule whose sink inserts its head.
type insertion struct {
	*Frame
	rule     *ir.Rule
	plan     join.Plan
	head     *join.Relation
	distinct bool // no tuple comes twice in one run
	allNew   bool // in this run

	whole  *filling // nil until it is needed, like the next two
	alone  *worker
	shared *crew
}

func (m *Machine) compileInsertion(source Source, rule *ir.Rule, access []join.Access) *insertion {
	args := rule.Head[0].Args
	in := &insertion{Frame: m.NewFrame(source, len(rule.Vars), nil), rule: rule, head: source.Relation(rule.Head[0].Pred)}
	in.collects = true
	in.plan = in.PlanWith(rule.Body, access, ir.AppendVars(nil, args...))
	in.distinct, in.repeats = in.plan.Distinct && injective(args), true
	return in
}

// InsertionPlan returns the plan by which a normal rule would derive its head now.
func (m *Machine) InsertionPlan(source Source, rule *ir.Rule) join.Plan {
	return m.compileInsertion(source, rule, source.Access(rule.Body)).plan
}

func (in *insertion) run() {
	// A recursive rule reads its own head, so that is not empty.
	in.allNew = in.distinct && in.head.Len() == 0
	if in.runInSlices() {
		return
	}
	if args := in.rule.Head[0].Args; in.whole == nil && len(args) == 0 {
		in.whole = in.newFilling(0, in.insert, in.Chain(in.plan, in.Step, func() bool { in.head.Insert(nil); return !in.plan.MayOverflow }))
	} else if in.whole == nil {
		in.whole = in.newFilling(len(args), in.insert, in.emit(in.plan, args))
	}
	in.Prepare()
	in.whole.run()
}

func (in *insertion) insert(values []Value) {
	if count := len(values) / in.head.Arity(); in.allNew {
		in.head.AppendAll(values, count)
	} else {
		in.head.InsertAll(values, count)
	}
}

// A filling is a chain that fills its machine's buffer, and where the buffer is emptied to.
type filling struct {
	*buffer
	chain Step
	drain func()
}

func (f *Frame) newFilling(arity int, take func([]Value), chain Step) *filling {
	// Buffers start small, for the sake of small programs.
	b, most := &f.buffer, f.tuning().BufferValues
	return &filling{b, chain, func() {
		if len(b.values) > 0 {
			take(b.values)
		}
		if full := cap(b.values)-len(b.values) < arity; full && cap(b.values) < max(most, arity) {
			b.values = make([]Value, 0, max(4*cap(b.values), min(64, most), arity))
		}
		b.values = b.values[:0]
	}}
}

func (f *filling) run() {
	f.values, f.flush = f.values[:0], f.drain
	f.chain()
	f.drain()
}

// emit compiles a plan whose sink puts args into the buffer.
func (f *Frame) emit(plan join.Plan, args []ir.Term) Step {
	if n := len(plan.Steps); n > 0 && plan.Enough == n && plan.Steps[n-1].Kind == join.Scan && ir.Plain(args) && !endsInRivals(plan.Steps) {
		last := f.scanInto(&plan.Steps[n-1], args)
		if at := plan.Steps[n-1].Cut; at != nil {
			last = f.cut(at, last)
		}
		return f.link(plan.Steps, n-1, f.Step, last)
	}
	b := &f.buffer
	return f.Chain(plan, f.Step, f.WithTerms(args, func(slots Slots) Step {
		return func() bool {
			if cap(b.values)-len(b.values) < len(slots) {
				b.flush()
			}
			n := len(b.values)
			b.values = b.values[:n+len(slots)]
			slots.Load(b.values[n:])
			return false
		}
	}))
}

// scanInto fuses the innermost scan with the sink, so that no call is made for each tuple.
func (f *Frame) scanInto(step *join.Step, args []ir.Term) Step {
	source := f.rowSource(step, false)
	m, b, fetch, stride, arity := f.Machine, &f.buffer, source.fetch, source.stride, len(args)
	fill := f.filler(step, source, args)
	return func() bool {
		entries := fetch()
		m.Work += int64(len(entries)) + 1
		for {
			n := len(b.values)
			room := b.values[n:cap(b.values)]
			if len(entries)*arity <= len(room)*stride {
				b.values = b.values[:n+fill(room, entries)]
				return false
			}
			fit := len(room) / arity * stride
			b.values, entries = b.values[:n+fill(room, entries[:fit])], entries[fit:]
			b.flush()
		}
	}
}

// filler returns a loop that writes a head tuple for each entry, and returns how many values that took.
func (f *Frame) filler(step *join.Step, source rowSource, args []ir.Term) func(out, entries []Value) int {
	stride, offsets, slots := source.stride, make([]int, len(args)), make(Slots, len(args))
	for i, arg := range args {
		if column := scanned(step, arg); column >= 0 {
			offsets[i] = source.offset(column)
		} else {
			slots[i] = f.place(arg)
		}
	}
	if len(args) == 2 && (slots[0] == nil) != (slots[1] == nil) {
		moving := 0
		if slots[1] == nil {
			moving = 1
		}
		fixed, offset := slots[1-moving], offsets[moving]
		return func(out, entries []Value) int {
			n, v := 0, *fixed
			for i := offset; i < len(entries); i, n = i+stride, n+2 {
				out[n+moving], out[n+1-moving] = entries[i], v
			}
			return n
		}
	}
	return func(out, entries []Value) int {
		n := 0
		for ; len(entries) > 0; entries = entries[stride:] {
			for k, slot := range slots {
				if slot != nil {
					out[n+k] = *slot
				} else {
					out[n+k] = entries[offsets[k]]
				}
			}
			n += len(slots)
		}
		return n
	}
}
