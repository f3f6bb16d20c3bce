package schedule

import (
	"context"
	"math/rand/v2"
	"slices"
)

// A tabu search shortens a longest path of a shop. Only a move of a task on that path can do so: to an end of its block
// of neighbours on one machine, from there into the block (Zhang, Li, Guan and Rao, 2007), or to another machine
// (Mastrolilli and Gambardella, 2000). The heads and tails estimate each move without making it (Balas and Vazacopoulos, 1998).
// The best one is made even if it is worse, and for a while no move may undo it.
type tabu struct {
	*shop
	random *rand.Rand
	best   plan
	record int64 // its makespan

	now      int64     // the number of moves
	improved int64     // when there was last a record or a fresh start
	before   [][]int64 // by mode and slot: until when it may not be moved before that one
	entered  []int64   // by mode: until when it may not be taken again

	path, sequence  []int32 // scratch
	heads           []int64
	allowed, barred choice
}

// A choice is the move with the least estimate so far, drawn among equals.
type choice struct {
	move
	estimate int64
	equals   int
}

func (c *choice) offer(m move, estimate int64, random *rand.Rand) {
	if c.equals == 0 || estimate < c.estimate {
		*c = choice{m, estimate, 1}
	} else if estimate == c.estimate {
		if c.equals++; random.IntN(c.equals) == 0 {
			c.move = m
		}
	}
}

func newTabu(s *shop, random *rand.Rand) *tabu {
	t := &tabu{shop: s, random: random, before: make([][]int64, len(s.modes)), entered: make([]int64, len(s.modes))}
	for m, o := range s.options {
		if o.machine != nowhere {
			t.before[m] = make([]int64, len(s.machines[o.machine]))
		}
	}
	return t
}

func (t *tabu) bestPlan() *plan { return &t.best }

func (t *tabu) restart(from *plan) {
	t.best.set(from)
	t.load(from)
	t.store(&t.best)
	t.record, t.improved = t.makespan, t.now
}

func (t *tabu) run(ctx context.Context, work int64) (spent int64) {
	for t.work = 0; t.work < work && (t.now%64 != 0 || ctx.Err() == nil); t.now++ {
		if t.now-t.improved > t.tuning.Patience*int64(len(t.order)) {
			t.restart(&t.best)
		}
		t.step()
		if t.makespan <= t.record {
			if t.makespan < t.record {
				t.record, t.improved = t.makespan, t.now
			}
			t.store(&t.best)
		}
	}
	return t.work
}

// step makes the best move that is not tabu, or else any.
func (t *tabu) step() {
	t.allowed.equals, t.barred.equals = 0, 0
	t.findPath()
	for start, end := 0, 1; end <= len(t.path); end++ {
		if end == len(t.path) || t.ops[t.path[end-1]].next != t.path[end] {
			t.considerBlock(t.path[start:end])
			start = end
		}
	}
	for _, task := range t.path {
		for m := t.tasks[task].first; m < t.tasks[task].end; m++ {
			if m != t.ops[task].mode {
				t.considerMode(task, m)
			}
		}
	}
	t.work += int64(8 + len(t.path))
	if t.allowed.equals == 0 {
		t.allowed = t.barred
	}
	if t.allowed.equals > 0 {
		t.forbidUndoing(t.allowed.move)
		t.apply(t.allowed.move)
	}
}

// findPath draws a longest path.
func (t *tabu) findPath() {
	t.path = t.path[:0]
	for task := t.sources[t.random.IntN(len(t.sources))]; task != nowhere; {
		t.path = append(t.path, task)
		o, ways := &t.ops[task], 0
		if task = nowhere; o.next != nowhere && o.tail == o.gap(t.ops[o.next].option)+t.ops[o.next].tail {
			task, ways = o.next, 1
		}
		for _, u := range t.succs[t.path[len(t.path)-1]] {
			if o.tail == o.lag+t.ops[u].tail {
				if ways++; ways == 1 || t.random.IntN(ways) == 0 {
					task = u
				}
			}
		}
	}
}

func (t *tabu) considerBlock(block []int32) {
	for i, last := 0, len(block)-1; i < last; i++ {
		t.considerLater(block[i:])
		if i+1 < last {
			t.considerEarlier(block[i:])
			t.considerLater(block[:i+2])
		}
		if i > 0 && i+1 < last {
			t.considerEarlier(block[:i+2])
		}
	}
}

// considerLater considers moving the first of some neighbours behind the last.
func (t *tabu) considerLater(run []int32) {
	task, last := run[0], run[len(run)-1]
	if !t.mayFollow(task, last) {
		return
	}
	o := &t.ops[task]
	forbidden := slices.ContainsFunc(run[1:], func(u int32) bool { return t.before[t.ops[u].mode][o.slot] > t.now })
	t.sequence = append(append(t.sequence[:0], run[1:]...), task)
	t.consider(move{task, o.mode, last}, t.estimate(o.previous, t.ops[last].next), forbidden)
}

// considerEarlier considers moving the last of some neighbours before the first.
func (t *tabu) considerEarlier(run []int32) {
	task, first, others := run[len(run)-1], run[0], run[:len(run)-1]
	if !t.mayPrecede(task, first) {
		return
	}
	o := &t.ops[task]
	forbidden := slices.ContainsFunc(others, func(u int32) bool { return t.before[o.mode][t.ops[u].slot] > t.now })
	t.sequence = append(append(t.sequence[:0], task), others...)
	t.consider(move{task, o.mode, t.ops[first].previous}, t.estimate(t.ops[first].previous, o.next), forbidden)
}

// mayFollow reports whether it is plain that no successor of a task leads to another.
func (t *tabu) mayFollow(task, other int32) bool {
	return !slices.ContainsFunc(t.succs[task], func(u int32) bool { return t.mayLead(u, other) })
}

// mayPrecede reports whether it is plain that another task leads to no predecessor of a task.
func (t *tabu) mayPrecede(task, other int32) bool {
	return !slices.ContainsFunc(t.preds[task], func(u int32) bool { return t.mayLead(other, u) })
}

func (t *tabu) mayLead(from, to int32) bool {
	a, b := &t.ops[from], &t.ops[to]
	least := a.length
	if a.lag >= 0 {
		least = min(least, a.lag)
	}
	return from == to || a.place < b.place && a.head+least <= b.head && a.tail >= b.tail+least
}

// estimate returns the longest path through the sequence, were it between two tasks on its machine.
func (t *tabu) estimate(previous, next int32) (longest int64) {
	t.heads = t.heads[:0]
	head := int64(0)
	if previous != nowhere {
		head = t.ops[previous].head
	}
	for _, task := range t.sequence {
		if o := &t.ops[task]; previous == nowhere {
			head = o.jobHead
		} else {
			head = max(o.jobHead, head+t.ops[previous].gap(o.option))
		}
		t.heads, previous = append(t.heads, head), task
	}
	tail, longest := int64(0), -forever
	if next != nowhere {
		tail = t.ops[next].tail
	}
	for i, task := range slices.Backward(t.sequence) {
		if o := &t.ops[task]; next == nowhere {
			tail = o.jobTail
		} else {
			tail = max(o.jobTail, tail+o.gap(t.ops[next].option))
		}
		longest, next = max(longest, t.heads[i]+tail), task
	}
	t.work += int64(2 + len(t.sequence)/2)
	return longest
}

// considerMode considers the best place for a task on the machine of another mode.
func (t *tabu) considerMode(task, mode int32) {
	o := &t.options[mode]
	if o.machine != nowhere && o.machine == t.ops[task].machine {
		t.consider(move{task, mode, t.ops[task].previous}, t.makespan+o.length-t.ops[task].length, t.entered[mode] > t.now)
		return
	}
	jobHead, jobTail, next := o.earliest, t.jobTailOf(task, o), int32(nowhere)
	for _, u := range t.preds[task] {
		jobHead = max(jobHead, t.ops[u].head+t.ops[u].lag)
	}
	if o.machine != nowhere {
		next = t.firsts[o.machine]
	}
	var best choice
	for previous := int32(nowhere); previous == nowhere || t.mayFollow(task, previous); previous, next = next, t.ops[next].next {
		t.work++
		head, tail := jobHead, jobTail
		if previous != nowhere {
			head = max(head, t.ops[previous].head+t.ops[previous].gap(o))
		}
		if next != nowhere {
			tail = max(tail, t.ops[next].tail+o.gap(t.ops[next].option))
		}
		if next == nowhere || t.mayPrecede(task, next) {
			best.offer(move{task, mode, previous}, head+tail, t.random)
		}
		if next == nowhere || best.equals > 0 && head+jobTail > best.estimate {
			break
		}
	}
	if best.equals > 0 {
		t.consider(best.move, best.estimate, t.entered[mode] > t.now)
	}
}

// consider allows a forbidden move too if it promises a record. A new mode's estimate is too hopeful for that.
func (t *tabu) consider(m move, estimate int64, forbidden bool) {
	if !forbidden || estimate < t.record && m.mode == t.ops[m.task].mode && len(t.modes) == len(t.tasks) {
		t.allowed.offer(m, estimate, t.random)
	} else {
		t.barred.offer(m, 0, t.random)
	}
}

// forbidUndoing keeps the mode that a move leaves, or the orders that it reverses, from coming back for a while.
func (t *tabu) forbidUndoing(m move) {
	o := &t.ops[m.task]
	if m.mode != o.mode {
		t.entered[o.mode] = t.now + t.tuning.ModeTenure + t.random.Int64N(t.tuning.ModeTenure+int64(len(t.path)))
		return
	}
	until := t.now + t.tuning.Tenure + t.random.Int64N(t.tuning.Tenure+1)
	if m.after != nowhere && t.ops[m.after].place > o.place {
		for u := m.after; u != m.task; u = t.ops[u].previous {
			t.before[o.mode][t.ops[u].slot] = until
		}
		return
	}
	for u := o.previous; u != m.after; u = t.ops[u].previous {
		t.before[t.ops[u].mode][o.slot] = until
	}
}
