package closures

import (
	"github.com/aspjit/aspjit/internal/ir"
	"github.com/aspjit/aspjit/join"
)

// A buffer collects head tuples, so that a relation gets them in batches and can overlap its cache misses.
type buffer struct {
	values []Value
	flush  func() // takes the values and leaves room for more
}

// bufferValues is the size of a full-grown buffer. Buffers start small, for the sake of small programs.
const bufferValues = 1 << 13

// An insertion is the chain of a rule whose sink inserts its head.
type insertion struct {
	*Frame
	rule     *ir.Rule
	plan     join.Plan
	head     *join.Relation
	chain    Step
	distinct bool // no tuple comes twice in one run
	allNew   bool // in this run
	flush    func()
	crew     *crew // nil until a run is large enough to share
}

func (m *Machine) compileInsertion(source Source, rule *ir.Rule, access []join.Access) *insertion {
	args := rule.Head[0].Args
	in := &insertion{Frame: m.NewFrame(source, len(rule.Vars), nil), rule: rule, head: source.Relation(rule.Head[0].Pred)}
	in.plan = in.PlanWith(rule.Body, access, ir.AppendVars(nil, args...))
	in.distinct = in.plan.Distinct && injective(args)
	in.flush = func() {
		b := &m.buffer
		in.insert(b.values)
		if b.values = b.values[:0]; cap(b.values) < max(bufferValues, len(args)) {
			b.values = make([]Value, 0, max(4*cap(b.values), 64, len(args)))
		}
	}
	if len(args) == 0 {
		in.chain = in.Chain(in.plan, in.Step, func() bool { in.head.Insert(nil); return true })
	} else {
		in.chain = in.emit(in.plan, args)
	}
	return in
}

func (in *insertion) run() {
	in.Prepare()
	in.allNew = in.distinct && in.head.Len() == 0
	if in.runShared() {
		return
	}
	in.runAlone()
}

func (in *insertion) runAlone() {
	b := &in.buffer
	b.values, b.flush = b.values[:0], in.flush
	in.chain()
	in.insert(b.values)
}

func (in *insertion) insert(values []Value) {
	if len(values) == 0 {
		return
	}
	if count := len(values) / in.head.Arity(); in.allNew {
		in.head.AppendAll(values, count)
	} else {
		in.head.InsertAll(values, count)
	}
}

// emit compiles a plan whose sink puts args into the buffer.
func (f *Frame) emit(plan join.Plan, args []ir.Term) Step {
	if n := len(plan.Steps); n > 0 && plan.Enough == n && plan.Steps[n-1].Kind == join.Scan && ir.Plain(args) {
		return f.link(plan.Steps[:n-1], f.Step, f.scanInto(&plan.Steps[n-1], args))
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
