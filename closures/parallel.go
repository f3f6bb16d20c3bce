package closures

import (
	"errors"
	"slices"
	"sync"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/join"
)

// Workers on other threads take turns at the slices of a join, and the caller inserts what they find in
// the order of the slices. So rows get the same numbers with any number of threads, and inserting overlaps joining.

// batchesAhead is how far a worker may run ahead of the inserting.
const batchesAhead = 8

// needsOneThread aborts a worker that would have to add to the table of terms.
type needsOneThread struct{}

func (needsOneThread) Error() string { return "this rule cannot be shared between threads" }

// A crew is the workers of one insertion. An empty crew means that it cannot be shared.
type crew struct {
	members []*member
	stop    chan struct{}
}

type member struct {
	*worker
	results chan batch
	spare   chan []Value
}

// A batch is some tuples or, if it has none, the end of a slice.
type batch struct {
	values []Value
	work   int64
	err    error
}

// share runs the slices on several threads, if that is safe. It reports whether it did.
func (in *insertion) share(parts [][]Value, grouped bool) bool {
	if in.shared == nil {
		in.shared = in.hire()
	}
	if len(in.shared.members) == 0 {
		return false
	}
	in.tuning().Threaded.Taken()
	work := in.Work
	err := in.collect(parts, grouped)
	if errors.Is(err, needsOneThread{}) {
		// What was inserted is a prefix of what one thread finds, so starting over keeps the order.
		in.shared.members, in.allNew, in.Work = nil, false, work
	} else if err != nil {
		limit.Abort(err)
	}
	return err == nil
}

func (in *insertion) hire() *crew {
	c := new(crew)
	// What a cut saves would depend on the number of threads.
	if hasCut(&in.plan) || interns(in.rule.Head[0].Args) || in.unshareable(in.plan.Steps) {
		return c
	}
	for range in.Threads {
		m := &member{spare: make(chan []Value, batchesAhead+2)}
		m.worker = in.newWorker(&Machine{Terms: in.Terms, Guard: in.Guard, worker: true}, func(values []Value) {
			var copied []Value
			select {
			case copied = <-m.spare:
			default:
			}
			c.send(m, batch{values: append(copied[:0], values...)})
		})
		c.members = append(c.members, m)
	}
	return c
}

// unshareable reports whether steps, in any of their orders, have an aggregate or look into the table that is being filled.
func (in *insertion) unshareable(steps []join.Step) bool {
	return slices.ContainsFunc(steps, func(s join.Step) bool {
		return s.Kind == join.Aggregate || s.Kind == join.Probe && s.Relation == in.head || slices.ContainsFunc(s.Rivals, in.unshareable)
	})
}

func (c *crew) send(m *member, b batch) {
	select {
	case m.results <- b:
	case <-c.stop:
		limit.Abort(needsOneThread{})
	}
}

func (in *insertion) collect(parts [][]Value, grouped bool) error {
	c := in.shared
	for _, m := range c.members {
		m.Prepare()
		m.results = make(chan batch, batchesAhead)
	}
	var running sync.WaitGroup
	defer running.Wait()
	c.stop = make(chan struct{})
	defer close(c.stop)
	for first, m := range c.members {
		running.Add(1)
		go func() {
			defer running.Done()
			c.work(m, parts[min(first, len(parts)):], grouped)
		}()
	}
	for done := 0; done < len(parts); {
		m := c.members[done%len(c.members)]
		switch b := <-m.results; {
		case b.err != nil:
			return b.err
		case b.values == nil:
			in.Work += b.work
			done++
		default:
			in.insert(b.values)
			m.spare <- b.values
		}
	}
	return nil
}

// work runs a member on the first of parts, and on each later one that is its turn.
func (c *crew) work(m *member, parts [][]Value, grouped bool) {
	err := limit.Catch(func() {
		for i := 0; i < len(parts); i += len(c.members) {
			m.Work = 0
			m.run(parts[i], grouped)
			c.send(m, batch{work: m.Work})
		}
	})
	if err != nil {
		limit.Catch(func() { c.send(m, batch{err: err}) })
	}
}
