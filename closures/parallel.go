package closures

import (
	"errors"
	"slices"
	"sync"

	"github.com/aspjit/aspjit/internal/ir"
	"github.com/aspjit/aspjit/internal/limit"
	"github.com/aspjit/aspjit/join"
)

// A large join is shared by cutting its outermost scan into slices. Workers run copies of
// the chain over them, and the caller inserts what they find in the order of the slices.
// So rows get the same numbers with any number of threads, and inserting overlaps joining.

const (
	// sharedCost is the estimated cost from which a run is shared.
	sharedCost = 50_000
	// sliceCost is the estimated cost of one slice.
	sliceCost = 10_000
	// batchesAhead is how far a worker may run ahead of the inserting.
	batchesAhead = 8
)

// needsOneThread aborts a worker that would have to add to the table of terms.
type needsOneThread struct{}

func (needsOneThread) Error() string { return "this rule cannot be shared between threads" }

// A crew is the workers of one insertion. An empty crew means that it cannot be shared.
type crew struct {
	workers []*worker
	spare   sync.Pool // of *batch
}

type worker struct {
	*Frame
	chain   Step
	slice   join.Window
	results chan *batch
}

type batch struct {
	values []Value
	last   bool // of its slice
	work   int64
	err    error
}

// runShared runs the insertion on several threads, if that pays and is safe. It reports whether it did.
func (in *insertion) runShared() bool {
	if in.Threads < 2 || len(in.plan.Steps) < 2 {
		return false
	}
	outer := &in.plan.Steps[0]
	if outer.Kind != join.Scan || len(outer.Key) > 0 || outer.View != nil || outer.SortBy >= 0 {
		return false
	}
	rows := join.Window{To: outer.Relation.Len()}
	if outer.Window != nil {
		rows = *outer.Window
	}
	rowCost := in.plan.Cost / max(outer.Fanout, 1)
	if float64(rows.To-rows.From)*rowCost < sharedCost {
		return false
	}
	if in.crew == nil {
		in.crew = in.hire()
	}
	if len(in.crew.workers) == 0 {
		return false
	}
	work := in.Work
	err := in.share(rows, max(int(sliceCost/rowCost), 1))
	if errors.Is(err, needsOneThread{}) {
		// What was inserted is a prefix of what one thread finds, so starting over keeps the order.
		in.crew.workers, in.allNew, in.Work = nil, false, work
		return false
	} else if err != nil {
		limit.Abort(err)
	}
	return true
}

func (in *insertion) hire() *crew {
	c := new(crew)
	args := in.rule.Head[0].Args
	unsafe := func(s join.Step) bool {
		return s.Kind == join.Aggregate || s.Kind == join.Probe && s.Relation == in.head
	}
	if len(args) == 0 || len(args) > bufferValues || in.plan.Enough == 0 || slices.ContainsFunc(in.plan.Steps, unsafe) ||
		slices.ContainsFunc(args, func(t ir.Term) bool { return t.Kind == ir.Function }) {
		return c
	}
	c.spare.New = func() any { return &batch{values: make([]Value, 0, bufferValues)} }
	for range in.Threads {
		m := &Machine{Terms: in.Terms, Guard: in.Guard, worker: true}
		w := &worker{Frame: m.NewFrame(in.Source, len(in.vars), nil)}
		plan := in.plan
		rest := plan
		rest.Steps, rest.Enough = plan.Steps[1:], plan.Enough-1
		next, values := w.emit(rest, args), new([]Value)
		arity, relation := plan.Steps[0].Relation.Arity(), plan.Steps[0].Relation
		w.OnPrepare(func() { *values = relation.Values() })
		w.chain = w.scanOver(&plan.Steps[0], rowSource{
			fetch:  func() []Value { return (*values)[w.slice.From*arity : w.slice.To*arity] },
			stride: arity, offset: func(column int) int { return column },
		}, next)
		c.workers = append(c.workers, w)
	}
	return c
}

func (in *insertion) share(rows join.Window, sliceRows int) error {
	c, stop := in.crew, make(chan struct{})
	var running sync.WaitGroup
	defer running.Wait()
	defer close(stop)
	for _, w := range c.workers {
		w.Prepare()
		w.results = make(chan *batch, batchesAhead)
	}
	for i, w := range c.workers {
		running.Add(1)
		go func() {
			defer running.Done()
			c.work(w, join.Window{From: rows.From + i*sliceRows, To: rows.To}, sliceRows, stop)
		}()
	}
	for slice := 0; rows.From+slice*sliceRows < rows.To; {
		b := <-c.workers[slice%len(c.workers)].results
		if b.err != nil {
			return b.err
		}
		in.insert(b.values)
		if in.Work += b.work; b.last {
			in.Work-- // each slice was counted as a scan of its own
			slice++
		}
		c.spare.Put(b)
	}
	in.Work++
	return nil
}

// work runs a worker over its share of the slices.
func (c *crew) work(w *worker, rows join.Window, sliceRows int, stop <-chan struct{}) {
	send := func(b *batch) bool {
		select {
		case w.results <- b:
			return true
		case <-stop:
			return false
		}
	}
	hand := func(last bool) {
		b := c.spare.Get().(*batch)
		b.values, w.buffer.values = w.buffer.values, b.values[:0]
		b.last, b.work, w.Work = last, w.Work, 0
		if !send(b) {
			limit.Abort(needsOneThread{})
		}
	}
	w.Work, w.buffer = 0, buffer{c.spare.Get().(*batch).values[:0], func() { hand(false) }}
	err := limit.Catch(func() {
		for from := rows.From; from < rows.To; from += sliceRows * len(c.workers) {
			w.slice = join.Window{From: from, To: min(from+sliceRows, rows.To)}
			w.chain()
			hand(true)
		}
	})
	if err != nil {
		send(&batch{err: err})
	}
}
