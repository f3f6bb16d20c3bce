package native

import (
	"container/heap"

	"github.com/aspjit/aspjit/internal/base/multimap"
	"github.com/aspjit/aspjit/internal/sat"
)

// The domain heuristic lets the user order the decisions (Gebser, Kaufmann, Otero, Romero, Schaub and Wanko, 2013).
//
// It has the last word on each decision, so nothing that the engine does to its own order and phases can get in its
// way. Restarts and backjumps keep a prefix of the trail, which was built by the same rule. So if some literals are
// decided false before all else, no solution has fewer of them true than the one that is found.
//
// The engine's order still picks among the variables of level 0, unless the advice reaches into those: by a
// negative level, a factor or a first score.
type domain struct {
	engine   *Engine
	advice   []sat.Advice
	about    multimap.Map[int32]   // by variable: indexes into advice
	affected multimap.Map[sat.Var] // by condition
	ranksAll bool                  // also the variables without advice

	ranking   ranking
	read      int       // how much of the trail the leanings reflect
	stale     []sat.Var // a condition of theirs has changed
	increment float64
	conflicts int64 // when increment last grew
}

// A ranking is a heap that holds at least the open variables, by level and then by score.
type ranking struct {
	heap []sat.Var
	vars []ranked
}

type ranked struct {
	score         float64
	level, factor int32
	place         int32 // in the heap, from 1; 0 if it is not there
	sign          phase
	stale         bool
}

// Steer implements sat.Engine.
func (e *Engine) Steer(advice []sat.Advice) bool {
	e.backtrack(0)
	e.grow()
	if e.order.domain == nil {
		e.order.domain = &domain{engine: e, increment: 1}
		e.AddPropagator(e.order.domain)
	}
	e.order.domain.follow(advice)
	return true
}

func (d *domain) follow(advice []sat.Advice) {
	vars, known := len(d.engine.vars), len(d.ranking.vars)
	d.advice, d.ranking.vars, d.read = advice, extend(d.ranking.vars, vars), len(d.engine.trail)
	d.about = multimap.Build(vars, func(add func(int32, int32)) {
		for i, a := range advice {
			add(int32(a.Lit.Var()), int32(i))
		}
	})
	d.affected = multimap.Build(2*vars, func(add func(int32, sat.Var)) {
		for _, a := range advice {
			for _, b := range a.Biases {
				add(int32(b.Condition), a.Lit.Var())
			}
		}
	})
	for _, a := range advice {
		if v := a.Lit.Var(); int(v) >= known {
			d.ranking.vars[v].score += float64(a.Unconditional()[sat.Init]) * d.increment
		}
		for _, b := range a.Biases {
			d.ranksAll = d.ranksAll || b.Kind == sat.Factor || b.Kind == sat.Init || b.Kind == sat.Level && b.Value < 0
		}
	}
	for v := range sat.Var(vars) {
		d.reopen(v)
		if d.advised(v) {
			d.review(v)
		}
	}
}

func (d *domain) advised(v sat.Var) bool {
	return int(v) < d.about.Keys() && len(d.about.Get(int32(v))) > 0
}

// review brings the leaning of v up to date. Of the atoms that share it, the one of the highest level gives the sign.
func (d *domain) review(v sat.Var) {
	r := &d.ranking.vars[v]
	r.level, r.factor, r.sign, r.stale = 0, 0, noPhase, false
	var signLevel int32
	for _, i := range d.about.Get(int32(v)) {
		lit, leaning := d.advice[i].Lit, d.advice[i].Under(d.engine.value.True)
		level := leaning[sat.Level]
		if level != 0 && (r.level == 0 || level > r.level) {
			r.level = level
		}
		if leaning[sat.Sign] < 0 {
			lit = lit.Not()
		}
		if leaning[sat.Sign] != 0 && (r.sign == noPhase || level > signLevel) {
			r.sign, signLevel = phaseOf(lit), level
		}
		r.factor = max(r.factor, leaning[sat.Factor])
	}
	d.ranking.moved(v)
}

// decision returns the literal to decide. There must be an open variable.
func (d *domain) decision() sat.Lit {
	e := d.engine
	for _, l := range e.trail[d.read:] {
		d.conditionChanged(l)
	}
	for _, v := range d.stale {
		d.review(v)
	}
	d.read, d.stale = len(e.trail), d.stale[:0]
	v, found := d.ranking.best(e.value)
	if !found || !d.ranksAll && d.ranking.vars[v].level == 0 {
		v = e.order.next(e.value)
	}
	switch {
	case !d.advised(v) || d.ranking.vars[v].sign == noPhase:
		return e.pick(v)
	case d.ranking.vars[v].sign == positive:
		return v.Lit()
	}
	return v.Lit().Not()
}

func (d *domain) conditionChanged(l sat.Lit) {
	if int(l) >= d.affected.Keys() {
		return
	}
	for _, v := range d.affected.Get(int32(l)) {
		if r := &d.ranking.vars[v]; !r.stale {
			r.stale, d.stale = true, append(d.stale, v)
		}
	}
}

// Propagate implements sat.Propagator, which a domain is for the sake of Undo alone.
func (d *domain) Propagate(sat.Search) error { return nil }

// Undo implements sat.Propagator.
func (d *domain) Undo(n int) {
	for ; d.read > n; d.read-- {
		d.conditionChanged(d.engine.trail[d.read-1])
	}
	for _, l := range d.engine.trail[n:] {
		d.reopen(l.Var())
	}
}

// ranks reports whether v is ranked here. Variables that are made later, as for cores, are left to the engine.
func (d *domain) ranks(v sat.Var) bool {
	return d.ranksAll && int(v) < len(d.ranking.vars) || d.advised(v)
}

func (d *domain) reopen(v sat.Var) {
	if r := &d.ranking; d.ranks(v) && r.vars[v].place == 0 {
		r.heap = append(r.heap, v)
		r.vars[v].place = int32(len(r.heap))
		r.moved(v)
	}
}

// bump credits v with its part in a conflict.
func (d *domain) bump(v sat.Var) {
	if !d.ranks(v) {
		return
	}
	if conflicts := d.engine.stats.Conflicts; conflicts != d.conflicts {
		d.conflicts = conflicts
		d.decay()
	}
	r := &d.ranking.vars[v]
	r.score += d.increment * float64(max(r.factor, 1))
	d.ranking.moved(v)
}

func (d *domain) decay() {
	const decay, most = 0.95, 1e100
	if d.increment /= decay; d.increment > most {
		d.increment /= most
		for v := range d.ranking.vars {
			d.ranking.vars[v].score /= most
		}
		heap.Init(&d.ranking) // scores may have become equal
	}
}

// best returns the first open variable, if there is one.
func (r *ranking) best(value sat.Assignment) (v sat.Var, found bool) {
	for len(r.heap) > 0 {
		if v := r.heap[0]; value[v.Lit()] == 0 {
			return v, true
		}
		heap.Pop(r)
	}
	return 0, false
}

func (r *ranking) moved(v sat.Var) {
	if place := r.vars[v].place; place > 0 {
		heap.Fix(r, int(place-1))
	}
}

func (r *ranking) Len() int { return len(r.heap) }

func (r *ranking) Less(i, j int) bool {
	switch a, b := &r.vars[r.heap[i]], &r.vars[r.heap[j]]; {
	case a.level != b.level:
		return a.level > b.level
	case a.score != b.score:
		return a.score > b.score
	}
	return r.heap[i] < r.heap[j]
}

func (r *ranking) Swap(i, j int) {
	r.heap[i], r.heap[j] = r.heap[j], r.heap[i]
	r.vars[r.heap[i]].place, r.vars[r.heap[j]].place = int32(i+1), int32(j+1)
}

// Push is not used: reopen appends by itself, so that no variable is boxed.
func (r *ranking) Push(any) {}

func (r *ranking) Pop() any {
	last := len(r.heap) - 1
	r.vars[r.heap[last]].place, r.heap = 0, r.heap[:last]
	return nil
}
