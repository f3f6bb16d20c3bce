package integer

// A schedule is mostly differences, such as "b - a >= 5", and most of them say nothing until one of their literals
// is true. So the row gap + x + y <= 0 of a difference is kept in two ways. Once its gap has risen, it is an arc
// along which x pushes -y, and y pushes -x. And x watches y, to see when the two reach the next literal of -gap.

// A graph is the state of the differences.
type graph struct {
	arcs      [][]arc // by Var
	active    []bool  // by row: it has arcs
	activated []int32 // those rows, in order
	watches   [][]watch
	watched   []bool // by sum, that is by half a row

	widened worklist[int32] // rows whose gap has risen
	risen   worklist[Var]   // variables that have yet to push
	moved   worklist[Var]   // variables that have pushed, and have yet to look at their watches
}

// An arc says that to is at least gap above the variable that it leaves.
type arc struct {
	to, gap Var
	row     int32
}

// A watch says that sum is at least other above the variable that has it.
type watch struct {
	other, sum Var
	row        int32
}

func (s *state) startGraph() {
	vars, rows := len(s.lower), len(s.rows)
	s.arcs, s.active, s.watches, s.watched = make([][]arc, vars), make([]bool, rows), make([][]watch, vars), make([]bool, rows/2)
	s.widened.listed, s.risen.listed, s.moved.listed = make([]bool, rows), make([]bool, vars), make([]bool, vars)
	for r := 0; r < rows && s.search != nil; r += 2 {
		// A resource knows better than the literals between its tasks do. They are watched only once they take part in conflicts.
		if terms := s.rows[r]; terms.isDifference() && !s.shareResource(terms[1].Var, terms[2].Var) {
			s.watch(int32(r))
		}
	}
}

// watch has the literals of a difference deduced from now on.
func (s *state) watch(r int32) {
	if s.watched[r/2] {
		return
	}
	s.watched[r/2] = true
	for _, r := range [...]int32{r, r ^ 1} {
		sum, x, y := s.rows[r][0].Var.Negated(), s.rows[r][1].Var, s.rows[r][2].Var
		if len(s.steps[sum])+len(s.triggers[sum]) > 0 {
			s.watches[x], s.watches[y] = append(s.watches[x], watch{y, sum, r}), append(s.watches[y], watch{x, sum, r})
		}
	}
}

func (s *state) undoGraph() {
	for _, r := range s.activated[s.rest.activated:] {
		s.active[r] = false
		for _, t := range s.rows[r][1:] {
			s.arcs[t.Var] = s.arcs[t.Var][:len(s.arcs[t.Var])-1]
		}
	}
	s.activated = s.activated[:s.rest.activated]
	s.widened.clear()
	s.risen.clear()
	s.moved.clear()
}

// pushAll takes in the gaps that have risen, and lets the variables push for one round. It returns false on a conflict.
func (s *state) pushAll() bool {
	for _, r := range s.widened.items {
		if !s.activate(r) {
			return false
		}
	}
	s.widened.clear()
	round := len(s.risen.items)
	for i := range round {
		v := s.risen.items[i]
		s.risen.listed[v] = false
		s.work += int64(1 + len(s.arcs[v])/3)
		for _, a := range s.arcs[v] {
			if s.lower[v]+s.lower[a.gap] > s.lower[a.to] && !s.push(v, a) {
				return false
			}
		}
		if len(s.watches[v]) > 0 {
			s.moved.add(v)
		}
		if s.cancelled() {
			return false
		}
	}
	s.risen.endRound(round)
	return true
}

// activate gives a row its arcs, unless the bounds of its variables already keep them far enough apart.
func (s *state) activate(r int32) bool {
	gap, x, y := s.rows[r][0].Var, s.rows[r][1].Var, s.rows[r][2].Var
	if s.work++; s.lower[gap]+s.upper(x)+s.upper(y) <= 0 {
		return true
	}
	fromX, fromY := arc{y.Negated(), gap, r}, arc{x.Negated(), gap, r}
	if !s.active[r] {
		s.active[r], s.activated = true, append(s.activated, r)
		s.arcs[x], s.arcs[y] = append(s.arcs[x], fromX), append(s.arcs[y], fromY)
	}
	return s.push(x, fromX) && s.push(y, fromY)
}

func (s *state) push(from Var, a arc) bool {
	value := s.lower[from] + s.lower[a.gap]
	if value <= s.lower[a.to] {
		return true
	}
	return s.raise(change{bound: bound{a.to, value}, row: a.row, source: s.latest[from]}) && s.ruleOutLoop()
}

// ruleOutLoop is ruleOutCycle for a change that an arc has made. If arcs alone lead
// from an earlier change of the same variable to this one, their gaps add up to more than 0.
func (s *state) ruleOutLoop() bool {
	last := &s.changes[len(s.changes)-1]
	if last.repeats == 0 || last.repeats&(last.repeats-1) != 0 || s.search == nil {
		return true
	}
	origin := last
	for {
		if s.work++; int(origin.source) < s.rest.changes {
			return true
		}
		if origin = &s.changes[origin.source]; origin.v == last.v {
			break
		} else if origin.row < 0 {
			return true
		} else if origin.source == none && !s.rows[origin.row].isDifference() {
			return s.ruleOutCycle()
		}
	}
	s.tuning.Loop.Taken()
	spare := last.value - origin.value - 1
	for c := last; c != origin; c = &s.changes[c.source] {
		gap := s.rows[c.row][0].Var
		value := c.value - s.changes[c.source].value
		weaker := s.weakest(gap, value, spare)
		spare -= value - weaker
		s.need(gap, weaker)
	}
	return s.refute()
}

// compareAll deduces the literals that the bounds of the variables that have moved decide. It returns false on a conflict.
func (s *state) compareAll() bool {
	lower, next := s.lower, s.next
	for _, v := range s.moved.items {
		s.work += int64(1 + len(s.watches[v])/3)
		for _, w := range s.watches[v] {
			if value := lower[v] + lower[w.other]; value >= next[w.sum] && !s.announce(bound{w.sum, value}, w.row) {
				return false
			}
		}
	}
	s.moved.clear()
	return true
}
