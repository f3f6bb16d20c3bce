package local

// A reroute is a kind of move on the routes of a graph. Most begin with one arc that they want, which tends to be a cheap one.
type reroute struct {
	graph *graph
	how   rerouting
}

type rerouting uint8

const (
	shiftPiece   rerouting = iota // a piece goes elsewhere, either way round (Or-opt)
	reversePiece                  // a piece is reversed (2-opt), or two routes trade their ends
	swapPieces
	detachPiece // a piece becomes a route of its own, or is left out
	reroutings
)

func (m reroute) draw(w *walker) bool {
	r := m.graph
	r.trace(w)
	e := editor{graph: r, plan: &w.plan, ok: true}
	at := r.pickStop(w)
	if r.stops[at].last == at {
		return false
	}
	if m.how == detachPiece {
		return e.detach(w, at+1)
	}
	next := r.pickNext(w, r.stops[at].vertex)
	if next == none || next == at || next == at+1 {
		return false
	}
	switch sameRoute := r.stops[at].first == r.stops[next].first; {
	case m.how == shiftPiece:
		return e.shift(w, at, next)
	case m.how == swapPieces:
		return e.swap(w, at+1, next)
	case sameRoute:
		return e.reverse(min(at, next)+1, max(at, next))
	}
	return e.tradeEnds(at, next-1)
}

// pickStop returns any stop, or one that has to do with a violation.
func (r *graph) pickStop(w *walker) int32 {
	if s := w.seats[w.suspect()]; s.grid == r.grid {
		if from, to, _ := r.ends(s.index); r.stopOf[to] != none && w.chance(2) {
			return r.stopOf[to] - 1
		} else if r.stopOf[from] != none {
			return r.stopOf[from]
		}
	}
	return int32(w.below(len(r.stops)))
}

// pickNext returns the stop of a vertex that could follow another, or none.
func (r *graph) pickNext(w *walker, vertex int32) int32 {
	if vertex == none || len(r.neighbours[vertex]) == 0 {
		return r.stopOf[w.below(len(r.stopOf))]
	}
	return r.stopOf[r.neighbours[vertex][w.early(len(r.neighbours[vertex]))]]
}

// An editor plans changes of routes. Its numbers are indexes of stops.
type editor struct {
	*graph
	plan *plan
	ok   bool // every arc that was needed exists
}

// cut takes out the arcs that leave some stops.
func (e *editor) cut(stops ...int32) {
	for _, i := range stops {
		if arc := e.stops[i].arc; arc != 0 {
			e.plan.unset(arc)
		}
	}
}

// join puts in an arc from one stop to another.
func (e *editor) join(from, to int32, label int64) {
	e.link(e.stops[from].vertex, e.stops[to].vertex, label)
}

// link is join for vertices. An open end needs no arc, nor does a route that has become empty.
func (e *editor) link(from, to int32, label int64) {
	if from == none || to == none || from == to {
		return
	}
	var arc node
	if e.codes[0][from] != none && e.codes[1][to] != none {
		arc = e.grid.at(e.codes[0][from] + e.codes[1][to] + label)
	}
	e.plan.set(arc)
	e.ok = e.ok && arc != 0
}

// carry has the piece between two stops run from the first to the second, under a label.
func (e *editor) carry(from, to int32, label int64) {
	if from <= to && e.stops[from].label == label {
		return
	}
	for i := min(from, to); i < max(from, to) && e.ok; i++ {
		if e.cut(i); from < to {
			e.join(i, i+1, label)
		} else {
			e.join(i+1, i, label)
		}
	}
}

// place puts a piece between two stops of a route.
func (e *editor) place(after, from, to, before int32) {
	label := e.stops[after].label
	e.join(after, from, label)
	e.join(to, before, label)
	e.carry(from, to, label)
}

// pieceEnd returns the other end of a piece, mostly a short one, that starts at a stop and stays short of another.
func pieceEnd(w *walker, start, limit int32) int32 {
	length := int32(0)
	if room := int(max(limit-start, start-limit)); w.chance(2) {
		length = int32(w.early(room))
	}
	if limit < start {
		return start - length
	}
	return start + length
}

// shift puts a piece that starts at one stop, and runs either way, behind another.
func (e *editor) shift(w *walker, after, start int32) bool {
	limit := e.stops[start].last
	if w.chance(2) {
		limit = e.stops[start].first
	}
	if start < after && after < limit {
		limit = after
	} else if limit <= after && after < start {
		limit = after + 1
	}
	end := pieceEnd(w, start, limit)
	low, high := min(start, end), max(start, end)
	e.cut(after, low-1, high)
	e.join(low-1, high+1, e.stops[low].label)
	e.place(after, start, end, after+1)
	return e.ok
}

func (e *editor) reverse(low, high int32) bool {
	e.cut(low-1, high)
	e.place(low-1, high, low, high+1)
	return e.ok
}

// swap exchanges the pieces that start at two stops.
func (e *editor) swap(w *walker, a, b int32) bool {
	a, b = min(a, b), max(a, b)
	if a == e.stops[a].last || b == e.stops[b].last {
		return false
	}
	aEnd, bEnd := pieceEnd(w, a, min(b, e.stops[a].last)), pieceEnd(w, b, e.stops[b].last)
	if aEnd+1 == b {
		return false // that is a shift
	}
	e.cut(a-1, aEnd, b-1, bEnd)
	e.place(a-1, b, bEnd, aEnd+1)
	e.place(b-1, a, aEnd, bEnd+1)
	return e.ok
}

// tradeEnds gives each of two routes what follows a stop of the other.
func (e *editor) tradeEnds(a, b int32) bool {
	e.cut(a, b)
	for range 2 {
		e.join(a, b+1, e.stops[a].label)
		e.carry(b+1, e.stops[b].last, e.stops[a].label)
		a, b = b, a
	}
	return e.ok
}

func (e *editor) detach(w *walker, start int32) bool {
	last := e.stops[start].last
	if start == last {
		return false
	}
	end := pieceEnd(w, start, last)
	if w.chance(4) {
		end = last - 1
	}
	e.cut(start-1, end)
	e.join(start-1, end+1, e.stops[start].label)
	if len(e.hubs) == 0 || w.chance(4) {
		return e.ok
	}
	hub := e.hubs[w.below(len(e.hubs))]
	_, _, label := e.ends(int32(w.below(len(e.grid.guesses))))
	e.link(hub, e.stops[start].vertex, label)
	e.link(e.stops[end].vertex, hub, label)
	e.carry(start, end, label)
	return e.ok
}
