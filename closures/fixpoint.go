package closures

import (
	"slices"

	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
)

// A Job is a rule together with what is done for its instances.
type Job struct {
	Rule *ir.Rule
	// Compile plans and builds the rule's chain, which sees each instance once.
	// If it is nil, the rule's one head atom is inserted into its relation.
	Compile func(f *Frame, access []join.Access) Step
}

// Insertions returns the jobs that insert the heads of normal rules.
func Insertions(rules []*ir.Rule) []Job {
	jobs := make([]Job, len(rules))
	for i, rule := range rules {
		jobs[i].Rule = rule
	}
	return jobs
}

// A Fixpoint is a group of rules that may depend on each other. It keeps
// its chains, so running it again on new contents costs no compiling.
type Fixpoint struct {
	tasks   []*task
	queue   []*task
	written map[ir.Pred]*growing
	runs    int
}

// NewFixpoint readies jobs to run. Chains are compiled when they are first needed.
func (m *Machine) NewFixpoint(source Source, jobs []Job) *Fixpoint {
	written := map[ir.Pred]*growing{}
	x := &Fixpoint{tasks: make([]*task, len(jobs)), written: written}
	for i, job := range jobs {
		x.tasks[i] = &task{Job: job, machine: m, source: source, access: source.Access(job.Rule.Body)}
		for _, h := range job.Rule.Head {
			if written[h.Pred] == nil {
				written[h.Pred] = &growing{relation: source.Relation(h.Pred)}
			}
			x.tasks[i].writes = append(x.tasks[i].writes, written[h.Pred])
		}
	}
	for _, t := range x.tasks {
		for i := range t.Rule.Body {
			if l := &t.Rule.Body[i]; l.Binds() && written[l.Pred] != nil {
				written[l.Pred].readers.add(t, l.Args)
				t.access[i].Window = new(join.Window)
				t.recursive = append(t.recursive, recursiveAtom{position: i})
			}
		}
	}
	return x
}

// A growing relation wakes the rules that read it.
type growing struct {
	relation *join.Relation
	readers  readers
	stages   []stage // the first is from before the fixpoint ran
}

// A stage is the size that a relation had after some number of runs of rules.
type stage struct{ runs, size int }

// Rank orders the tuples of the last Run so that each was derived from tuples of lower rank.
// It returns false for a predicate that the fixpoint does not define.
func (x *Fixpoint) Rank(pred ir.Pred, tuple []Value) (int64, bool) {
	w := x.written[pred]
	if w == nil {
		return 0, false
	}
	row := w.relation.Find(tuple)
	i, _ := slices.BinarySearchFunc(w.stages, row+1, func(s stage, size int) int { return s.size - size })
	return int64(w.stages[i].runs)<<32 | int64(row), true
}

// Run evaluates the rules until no relation grows: first the rules that
// start the recursion, then each rule whose input has grown, semi-naively.
func (x *Fixpoint) Run() { x.run(true) }

func (x *Fixpoint) run(blocks bool) {
	x.queue, x.runs = x.queue[:0], 0
	for _, t := range x.tasks {
		if t.reset(); len(t.recursive) > 0 {
			x.queue = append(x.queue, t)
		}
	}
	for _, t := range x.tasks {
		if len(t.recursive) == 0 {
			x.step(t)
		}
	}
	if blocks && x.runInBlocks(x.queue) {
		return
	}
	x.drain()
}

// drain runs the rules that were woken, and those that they wake.
func (x *Fixpoint) drain() {
	for done := 0; done < len(x.queue); done++ {
		if x.step(x.queue[done]); done > len(x.tasks) {
			x.queue, done = slices.Delete(x.queue, 0, done+1), -1
		}
	}
	x.queue = x.queue[:0]
}

func (x *Fixpoint) step(t *task) {
	t.queued = false
	t.machine.Charge(t.Rule, t.run)
	x.wakeReaders(t)
}

func (x *Fixpoint) wakeReaders(t *task) {
	x.runs++
	for _, w := range t.writes {
		added := w.relation.Len() - w.stages[len(w.stages)-1].size
		if added == 0 {
			continue
		}
		t.machine.Tuples.Add(int64(added))
		if cost := t.machine.CostOf(t.Rule); cost != nil {
			cost.Tuples += int64(added)
		}
		x.record(w)
		w.readers.visit(w.relation, w.relation.Len()-added, x.wake)
	}
}

func (x *Fixpoint) record(w *growing) {
	if len(x.written) == 1 {
		w.stages = w.stages[:1] // the order of its rows says it all
	}
	w.stages = append(w.stages, stage{x.runs, w.relation.Len()})
}

func (x *Fixpoint) wake(t *task) {
	if !t.queued {
		t.queued, x.queue = true, append(x.queue, t)
	}
}

// A task is a job with the state of its semi-naive evaluation.
type task struct {
	Job
	machine   *Machine
	source    Source
	access    []join.Access
	writes    []*growing
	recursive []recursiveAtom
	whole     variant // if there is no recursive atom
	queued    bool
}

// A recursiveAtom reads a relation that the fixpoint adds to.
type recursiveAtom struct {
	position int         // in the body
	fresh    join.Window // the rows that this run sees for the first time
	variant              // the chain that starts from those rows
}

func (t *task) reset() {
	t.queued = true
	for i := range t.recursive {
		t.recursive[i].fresh = join.Window{}
	}
	for _, w := range t.writes {
		w.stages = append(w.stages[:0], stage{size: w.relation.Len()})
	}
}

// run finds each instance that uses a new row exactly once: for the first
// atom that is new in it, with only old rows for the atoms before that one.
func (t *task) run() {
	t.machine.Guard.Poll()
	if len(t.recursive) == 0 {
		t.whole.run(t, -1)
		return
	}
	for i := range t.recursive {
		atom := &t.recursive[i]
		access := t.access[atom.position]
		atom.fresh = join.Window{From: atom.fresh.To, To: access.Relation.Len()}
		*access.Window = join.Window{To: atom.fresh.To}
	}
	for i := range t.recursive {
		atom := &t.recursive[i]
		window := t.access[atom.position].Window
		if *window = atom.fresh; window.From < window.To {
			atom.run(t, atom.position)
		}
		if *window = (join.Window{To: atom.fresh.From}); window.To == 0 {
			return
		}
	}
}
