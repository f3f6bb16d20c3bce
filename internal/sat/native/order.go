package native

import (
	"math/rand/v2"
	"slices"

	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/sat"
)

const (
	activityDecay = 0.95
	maxActivity   = 1e100
)

// An order picks the variable to decide: the one most active in recent conflicts. Variables that
// were never in a conflict stay out of the heap, in a line, so a large easy problem costs linear time.
type order struct {
	activity  []float64
	increment float64
	heap      []entry
	place     []int32   // by variable: its index in the heap, or popped, or ^(index+1) in the line
	line      []sat.Var // all variables
	cursor    int32     // the line has no open variable before this index that is not in the heap
	shuffled  int       // the length of the runs in which the line is shuffled, or 0
	random    *rand.Rand
	domain    *domain // the user's heuristic, if any, which has the last word
}

type entry struct {
	activity float64
	v        sat.Var
}

const popped = -1

func newOrder(seed uint64, t *tuning.Engine) order {
	o := order{increment: 1, random: rand.New(rand.NewPCG(seed, 0))}
	if seed != 0 {
		o.shuffled = t.SeededRun
	}
	return o
}

func (o *order) grow(n int) {
	old := len(o.line)
	o.activity, o.place, o.line = extend(o.activity, n), extend(o.place, n), extend(o.line, n)
	added := o.line[old:]
	for i := range added {
		added[i] = sat.Var(old + i)
	}
	if o.shuffled > 0 {
		for run := range slices.Chunk(added, o.shuffled) {
			o.shuffle(run)
		}
	}
	o.number(old)
}

func (o *order) shuffle(vars []sat.Var) {
	o.random.Shuffle(len(vars), func(i, j int) { vars[i], vars[j] = vars[j], vars[i] })
}

// number records the places in the line, from the given index on.
func (o *order) number(from int) {
	for i := from; i < len(o.line); i++ {
		o.place[o.line[i]] = ^int32(i + 1)
	}
}

// reset forgets all activity, and moves the chosen variables to the front of the line, at random.
func (o *order) reset(chosen func(sat.Var) bool) {
	clear(o.activity)
	o.heap, o.cursor = o.heap[:0], 0
	var front []sat.Var
	back := slices.DeleteFunc(o.line, func(v sat.Var) bool {
		if chosen(v) {
			front = append(front, v)
		}
		return chosen(v)
	})
	o.shuffle(front)
	o.line = slices.Insert(back, 0, front...)
	o.number(0)
}

// bump raises the activity of v, which must be assigned.
func (o *order) bump(v sat.Var) {
	if o.domain != nil {
		o.domain.bump(v)
	}
	o.activity[v] += o.increment
	if at := o.place[v]; at >= 0 {
		o.up(int(at), entry{o.activity[v], v})
	} else {
		o.place[v] = popped
	}
}

// decay lets all earlier bumps count for less.
func (o *order) decay() {
	if o.increment /= activityDecay; o.increment < maxActivity {
		return
	}
	o.increment /= maxActivity
	for v := range o.activity {
		o.activity[v] /= maxActivity
	}
	for i := range o.heap {
		o.heap[i].activity /= maxActivity
	}
}

// reopen makes v a candidate again.
func (o *order) reopen(v sat.Var) {
	if at := o.place[v]; at < popped {
		o.cursor = min(o.cursor, ^at-1)
	} else if at == popped {
		o.push(v)
	}
}

// next returns the best open variable. There must be one.
func (o *order) next(value sat.Assignment) sat.Var {
	for len(o.heap) > 0 {
		if v := o.heap[0].v; value[v.Lit()] == 0 {
			return v
		}
		o.pop()
	}
	for value[o.line[o.cursor].Lit()] != 0 {
		o.cursor++
	}
	return o.line[o.cursor]
}

// idle reports whether v is still in the line.
func (o *order) idle(v sat.Var) bool { return o.place[v] < popped }

func (o *order) push(v sat.Var) {
	o.heap = append(o.heap, entry{})
	o.up(len(o.heap)-1, entry{o.activity[v], v})
}

// up puts moved at index i or above.
func (o *order) up(i int, moved entry) {
	heap, place := o.heap, o.place
	for i > 0 {
		parent := (i - 1) >> 1
		if heap[parent].activity >= moved.activity {
			break
		}
		heap[i] = heap[parent]
		place[heap[i].v] = int32(i)
		i = parent
	}
	heap[i], place[moved.v] = moved, int32(i)
}

// pop lets the hole at the top sink all the way, which takes one comparison for each step.
func (o *order) pop() {
	heap, place := o.heap, o.place
	place[heap[0].v] = popped
	last := len(heap) - 1
	o.heap = heap[:last]
	if last == 0 {
		return
	}
	i := 0
	for child := 1; child < last; child = 2*i + 1 {
		right := 0
		if heap[child+1].activity > heap[child].activity {
			right = 1
		}
		child += right
		heap[i] = heap[child]
		place[heap[i].v] = int32(i)
		i = child
	}
	if i < last {
		o.up(i, heap[last])
	}
}
