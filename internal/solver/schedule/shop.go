package schedule

import "slices"

// A shop is a schedule whose cost is the time of one task, the sink, and in which each mode needs at most one machine.
// A plan for it is then a sequence for each machine, and its cost is the longest path in a graph.
type shop struct {
	*network
	sink    int32
	preds   [][]int32 // by task, without the sink
	succs   [][]int32
	options []option // by mode

	ops      []op    // by task
	firsts   []int32 // by machine: the first task on it
	order    []int32 // the tasks but the sink, so that all arcs and machines lead forwards
	makespan int64
	sources  []int32 // the tasks at which a longest path begins

	reached []bool // scratch
	moved   []int32
	work    int64
}

// An option is a mode, as a shop sees it.
type option struct {
	machine, slot int32   // where it is among Schedule.machines, or nowhere
	earliest      int64   // start
	length        int64   // on the machine, without any setup
	lag, final    int64   // to each successor, and to the sink
	gaps          []int64 // by slot: to the next mode on the machine; nil if that is always length
}

// An op is a task under the sequences in hand.
type op struct {
	*option
	mode, place    int32 // place is its index in shop.order
	previous, next int32 // on its machine

	// The longest paths up to its start and from there to the sink, and the longest that do not go along its machine there.
	head, tail, jobHead, jobTail int64
}

const nowhere = -1

// newShop returns nil if a network is no shop.
func newShop(n *network) *shop {
	prices := slices.Concat(n.prices...)
	if len(n.resources)+len(n.backward) > 0 || len(prices) != 1 || !prices[0].rises() {
		return nil
	}
	s := &shop{network: n, sink: prices[0].task, preds: make([][]int32, len(n.tasks)), succs: make([][]int32, len(n.tasks))}
	if !n.trailing[s.sink] || len(n.outOf[s.sink]) > 0 || len(n.modesOf(s.sink)) > 1 {
		return nil
	}
	for i := range n.modes {
		o, ok := s.optionOf(int32(i))
		if !ok {
			return nil
		}
		s.options = append(s.options, o)
	}
	for _, a := range n.arcs {
		if a.to != s.sink {
			s.preds[a.to], s.succs[a.from] = append(s.preds[a.to], a.from), append(s.succs[a.from], a.to)
		}
	}
	s.ops, s.firsts, s.reached = make([]op, len(n.tasks)), make([]int32, len(n.machines)), make([]bool, len(n.tasks))
	return s
}

func (s *shop) optionOf(index int32) (o option, ok bool) {
	m := &s.modes[index]
	o = option{machine: nowhere, earliest: m.earliest, length: m.length, lag: -forever, final: -forever}
	ownFee, deadEnd := !slices.Equal(m.fees, s.modesOf(m.task)[0].fees), m.task != s.sink && len(s.outOf[m.task]) == 0
	if len(m.machines) > 1 || m.holes != nil || ownFee || deadEnd {
		return o, false
	}
	for _, a := range s.outOf[m.task] {
		for to := s.tasks[a.to].first; to < s.tasks[a.to].end; to++ {
			switch lag := s.lag(a, index, to); {
			case lag == -forever:
				return o, false
			case a.to == s.sink:
				o.final = max(o.final, lag)
			case lag < 0 || o.lag != -forever && o.lag != lag:
				return o, false
			default:
				o.lag = lag
			}
		}
	}
	if len(m.machines) == 0 {
		return o, len(m.rivals) == 0
	}
	machine := s.machines[m.machines[0]]
	o.machine, o.slot = m.machines[0], int32(slices.Index(machine, index))
	rivals, gaps := 0, slices.Repeat([]int64{m.length}, len(machine))
	for slot, other := range machine {
		if r, found := m.rivalry(other); found {
			rivals, gaps[slot] = rivals+1, r.after
		}
	}
	if slices.Max(gaps) > m.length {
		o.gaps = gaps
	}
	return o, rivals == len(m.rivals)
}

// gap returns how long after the start of one option the next on its machine can start.
func (o *option) gap(next *option) int64 {
	if o.gaps == nil {
		return o.length
	}
	return o.gaps[next.slot]
}

// load takes the sequences of a plan.
func (s *shop) load(p *plan) {
	s.order = s.order[:0]
	lasts := slices.Repeat([]int32{nowhere}, len(s.firsts))
	copy(s.firsts, lasts)
	for _, t := range p.order {
		if t == s.sink {
			continue
		}
		s.ops[t].place, s.order = int32(len(s.order)), append(s.order, t)
		if machine := s.options[p.modes[t]].machine; machine == nowhere {
			s.link(t, p.modes[t], nowhere)
		} else {
			s.link(t, p.modes[t], lasts[machine])
			lasts[machine] = t
		}
	}
	s.measure(0, int32(len(s.order)-1))
}

// store is the opposite of load.
func (s *shop) store(p *plan) {
	p.order = append(append(p.order[:0], s.order...), s.sink)
	for _, t := range s.order {
		p.modes[t], p.starts[t] = s.ops[t].mode, s.ops[t].head
	}
	p.starts[s.sink] = max(s.makespan, s.modesOf(s.sink)[0].earliest)
	s.appraise(p)
	s.work += int64(len(s.order))
}

// link gives a task a mode, and puts it on that machine after another task or first.
func (s *shop) link(t, mode, after int32) {
	o := &s.ops[t]
	o.option, o.mode, o.previous, o.next = &s.options[mode], mode, after, nowhere
	if after != nowhere {
		o.next, s.ops[after].next = s.ops[after].next, t
	} else if o.machine != nowhere {
		o.next, s.firsts[o.machine] = s.firsts[o.machine], t
	}
	if o.next != nowhere {
		s.ops[o.next].previous = t
	}
}

func (s *shop) unlink(t int32) {
	o := &s.ops[t]
	if o.previous != nowhere {
		s.ops[o.previous].next = o.next
	} else if o.machine != nowhere {
		s.firsts[o.machine] = o.next
	}
	if o.next != nowhere {
		s.ops[o.next].previous = o.previous
	}
}

// A move gives a task a mode, and a place after another task on that machine.
type move struct{ task, mode, after int32 }

// apply makes a move, unless it would close a cycle.
func (s *shop) apply(m move) bool {
	o := &s.ops[m.task]
	back, low, high, acyclic := move{m.task, o.mode, o.previous}, o.place, o.place, true
	s.unlink(m.task)
	s.link(m.task, m.mode, m.after)
	if o.previous != nowhere && s.ops[o.previous].place > high {
		high = s.ops[o.previous].place
		acyclic = s.reorder(low, high)
	} else if o.next != nowhere && s.ops[o.next].place < low {
		low = s.ops[o.next].place
		acyclic = s.reorder(low, high)
	}
	if !acyclic {
		s.unlink(m.task)
		s.link(back.task, back.mode, back.after)
		return false
	}
	s.measure(low, high)
	return true
}

// reorder moves the task at one place, with all that it leads to, behind the one at a later place. It fails if it leads to that.
func (s *shop) reorder(low, high int32) bool {
	stretch := s.order[low : high+1]
	s.moved = s.moved[:0]
	isReached := func(t int32) bool { return t != nowhere && s.reached[t] }
	for i, t := range stretch {
		if i == 0 || isReached(s.ops[t].previous) || slices.ContainsFunc(s.preds[t], isReached) {
			s.reached[t], s.moved = true, append(s.moved, t)
		}
	}
	acyclic := !s.reached[s.order[high]]
	if acyclic {
		kept := slices.DeleteFunc(stretch, isReached)
		copy(stretch[len(kept):], s.moved)
		for i, t := range stretch {
			s.ops[t].place = low + int32(i)
		}
	}
	for _, t := range s.moved {
		s.reached[t] = false
	}
	s.work += int64(len(stretch) / 2)
	return acyclic
}

// measure works out the heads from one place on, the tails up to another, and the makespan.
func (s *shop) measure(low, high int32) {
	ops := s.ops
	for _, t := range s.order[low:] {
		o := &ops[t]
		head := o.earliest
		for _, u := range s.preds[t] {
			head = max(head, ops[u].head+ops[u].lag)
		}
		if o.jobHead = head; o.previous != nowhere {
			head = max(head, ops[o.previous].head+ops[o.previous].gap(o.option))
		}
		o.head = head
	}
	for _, t := range slices.Backward(s.order[:high+1]) {
		o := &ops[t]
		tail := s.jobTailOf(t, o.option)
		if o.jobTail = tail; o.next != nowhere {
			tail = max(tail, o.gap(ops[o.next].option)+ops[o.next].tail)
		}
		o.tail = tail
	}
	s.makespan, s.sources = -forever, s.sources[:0]
	for _, t := range s.order {
		if o := &ops[t]; o.head == o.earliest && o.head+o.tail >= s.makespan {
			if o.head+o.tail > s.makespan {
				s.makespan, s.sources = o.head+o.tail, s.sources[:0]
			}
			s.sources = append(s.sources, t)
		}
	}
	s.work += int64(len(s.order)-int(low)+int(high))/4 + int64(len(s.order)/16)
}

func (s *shop) jobTailOf(t int32, o *option) int64 {
	tail := o.final
	for _, u := range s.succs[t] {
		tail = max(tail, o.lag+s.ops[u].tail)
	}
	return tail
}
