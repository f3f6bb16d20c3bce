package integer

import (
	"cmp"
	"container/heap"
	"slices"

	"github.com/aspjit/aspjit/internal/sat"
)

// The engine decides the literals that conflicts have made active. If it went on to decide all other literals about times
// blindly, it would build a schedule full of idle time. So those are decided here, as a dispatcher would: the variable
// that can be earliest goes first, and each literal gets the value that it has when all variables are at their lower bounds.

// An agenda is the state of that order.
type agenda struct {
	timed []bool  // by half a Var: it is a time, or a sum of times
	leads [][]Var // by half a Var: the differences that subtract it, and that have literals

	open   dates   // a heap of the splits that are not done; stale unless sorted is set
	sorted bool    // no bound has fallen since the heap was built
	done   []visit // a stack
	lead   int     // how many leads of the variable on top of the heap are decided
}

// A date is a variable with the bounds that it had when it was queued.
type date struct {
	split        int32
	lower, upper int64
}

type dates []date

func (d dates) Len() int      { return len(d) }
func (d dates) Swap(i, j int) { d[i], d[j] = d[j], d[i] }
func (d dates) Less(i, j int) bool {
	return cmp.Or(cmp.Compare(d[i].lower, d[j].lower), cmp.Compare(d[i].upper, d[j].upper), cmp.Compare(d[i].split, d[j].split)) < 0
}
func (d *dates) Push(x any) { *d = append(*d, x.(date)) }
func (d *dates) Pop() any {
	*d = (*d)[:len(*d)-1]
	return nil
}

// A visit is a variable that was done when the trail had some length.
type visit struct{ split, trail int32 }

func (a *agenda) undo(n int) {
	for top := len(a.done) - 1; top >= 0 && int(a.done[top].trail) > n; top-- {
		a.open, a.done = append(a.open, date{split: a.done[top].split}), a.done[:top]
	}
	a.sorted = false
}

// findTimes picks the variables that are compared with others, and that no long sum or cost wants to be high.
func (s *Solver) findTimes() {
	const shortRow = 4
	a := &s.agenda
	a.timed, a.leads = make([]bool, len(s.lower)/2), make([][]Var, len(s.lower)/2)
	for _, d := range s.Differences() {
		if a.timed[d.From/2], a.timed[d.To/2] = true, true; len(s.steps[d.Sum]) > 0 {
			a.leads[d.From/2], a.leads[d.To/2] = append(a.leads[d.From/2], d.Sum), append(a.leads[d.To/2], d.Sum.Negated())
		}
	}
	for r := 0; r < len(s.rows); r += 2 {
		isCost := slices.Contains(s.costs, s.rows[r][0].Var.Negated())
		for _, t := range s.rows[r][1:] {
			if isCost && t.Var&1 != 0 || !isCost && len(s.rows[r]) > shortRow || s.initial[t.Var]+s.initial[t.Var.Negated()] >= -1 {
				a.timed[t.Var/2] = false
			}
		}
	}
	for r := 0; r < len(s.rows); r += 2 {
		a.timed[s.rows[r][0].Var/2] = !slices.ContainsFunc(s.rows[r][1:], func(t Term) bool { return !a.timed[t.Var/2] })
	}
	for i, split := range s.splits {
		if a.timed[split.v/2] {
			a.open = append(a.open, date{split: int32(i)})
		}
	}
}

// Branch implements sat.Completer.
func (s *Solver) Branch(search sat.Search, proposed sat.Lit, idle bool) (sat.Lit, error) {
	if s.agenda.timed == nil {
		s.findTimes()
	}
	b, tied := s.tiedTo(proposed)
	if !tied || !s.agenda.timed[b.v/2] {
		return proposed, nil
	}
	if !idle {
		if r := s.rowOf[b.v]; r != none && s.rows[r].isDifference() {
			s.watch(r)
		}
		return proposed, nil
	}
	s.truth = search.Assignment()
	if lit, found := s.dispatch(search); found {
		s.tuning.Dispatched.Taken()
		return lit, nil
	}
	if s.atLowerBounds(b.v) >= b.value {
		return proposed, nil
	}
	return proposed.Not(), nil
}

// tiedTo returns a bound that holds just if lit does.
func (s *Solver) tiedTo(lit sat.Lit) (b bound, ok bool) {
	for _, b := range s.meaningsOf(lit) {
		if slices.Contains(s.meaningsOf(lit.Not()), bound{b.v.Negated(), 1 - b.value}) {
			return b, true
		}
	}
	return bound{}, false
}

// dispatch returns the next decision about the earliest variable that is not done.
func (s *Solver) dispatch(search sat.Search) (lit sat.Lit, found bool) {
	a := &s.agenda
	if !a.sorted {
		for i := range a.open {
			a.open[i] = s.dateOf(a.open[i].split)
		}
		heap.Init(&a.open)
		a.sorted, a.lead = true, 0
		s.work += int64(len(a.open))
	}
	for ; len(a.open) > 0; a.lead = 0 {
		s.work += 4
		first := a.open[0]
		if now := s.dateOf(first.split); now.lower != first.lower {
			a.open[0] = now
			heap.Fix(&a.open, 0)
			continue
		}
		if lit, found := s.putFirst(search, &s.splits[first.split]); found {
			return lit, true
		}
		a.done = append(a.done, visit{first.split, int32(len(search.Trail()))})
		heap.Pop(&a.open)
	}
	return 0, false
}

func (s *Solver) dateOf(split int32) date {
	v := s.splits[split].v
	return date{split, s.lower[v], s.upper(v)}
}

// putFirst returns a decision that keeps another variable from coming before this one, as far as the lower bounds have it.
// Order alone does not tell a resource that is no machine what has room. So its tasks are fixed at their earliest start instead.
func (s *Solver) putFirst(search sat.Search, at *split) (lit sat.Lit, found bool) {
	a := &s.agenda
	fix := slices.ContainsFunc(s.users[at.v/2], s.isCumulative)
	for leads := a.leads[at.v/2]; a.lead < len(leads) && !(fix && s.isFixed(at.v)); a.lead++ {
		s.work++
		steps := s.steps[leads[a.lead]]
		reached := countUpTo(steps, s.atLowerBounds(leads[a.lead]))
		open := reached > 0 && s.truth[steps[reached-1].Lit] == 0
		if fix && (open || reached < len(steps) && s.truth[steps[reached].Lit] == 0) {
			lit := s.split(search, at)
			return lit, search.Assignment()[lit] == 0
		} else if open {
			return steps[reached-1].Lit, true
		}
	}
	return 0, false
}
