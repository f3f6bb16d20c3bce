package around

// A router reads the picks as the edges of routes, if two columns have one sort. The other columns label
// an edge, as with its vehicle. A node with several edges out or in, such as a depot, is where routes end.
type router struct {
	*draft
	from, to int
}

// routeMoves returns the moves that keep the number of edges at each node. Each makes an edge that is on offer.
func routeMoves(from, to int) []func(*draft) {
	with := func(draw func(router, atom)) func(*draft) {
		return func(d *draft) {
			if edge, ok := d.offered(); ok && edge[from] != edge[to] {
				draw(router{d, from, to}, edge)
			}
		}
	}
	return []func(*draft){
		with(func(r router, edge atom) { r.relocate(edge, 1) }),
		with(func(r router, edge atom) { r.relocate(edge, 1+int(r.magnitude(longestMove/8))) }),
		with(router.turn), with(router.cross), with(router.trade),
		func(d *draft) { router{d, from, to}.skip() },
	}
}

// at returns the edges that have a node in one of the two columns.
func (r router) at(column int, node Value) []int32 {
	var a atom
	a[column] = node
	r.work += 2
	return r.picks.like(&a, 1<<column)
}

// only returns the edge that has a node in a column, if there is just one.
func (r router) only(column int, node Value) (atom, bool) {
	if rows := r.at(column, node); len(rows) == 1 {
		return r.picks.atom(rows[0]), true
	}
	return atom{}, false
}

// edge returns an edge with the labels of another.
func (r router) edge(labelled atom, from, to Value) atom {
	labelled[r.from], labelled[r.to] = from, to
	return labelled
}

// link adds an edge, unless it is a loop, which is what is left of an empty route.
func (r router) link(labelled atom, from, to Value) {
	if from != to {
		r.add(r.edge(labelled, from, to))
	}
}

// relocate takes up to so many nodes out of their route, from the end of an edge on, and puts them behind its start.
func (r router) relocate(wanted atom, nodes int) {
	before, first := wanted[r.from], wanted[r.to]
	if len(r.at(r.to, first)) > 1 {
		return
	}
	target, spliced := r.oneOf(r.at(r.from, before))
	if len(r.at(r.from, before)) != 1 && r.chance(0.3) || spliced && r.chance(0.02) {
		spliced = false // a new route
	}
	if !spliced {
		target = r.edge(wanted, before, before)
	}
	last, backwards := first, nodes > 1 && r.chance(0.3)
	out, hasOut := r.only(r.from, last)
	for ; nodes > 1 && hasOut && out[r.to] != first && out[r.to] != before && len(r.at(r.to, out[r.to])) == 1; nodes-- {
		if r.drop(out); backwards {
			r.link(target, out[r.to], last)
		} else {
			r.link(target, last, out[r.to])
		}
		last = out[r.to]
		out, hasOut = r.only(r.from, last)
	}
	in, hasIn := r.only(r.to, first)
	if hasIn && (in == target || in == out) {
		r.void = true
		return
	}
	r.bridge(in, hasIn, out, hasOut)
	if backwards {
		first, last = last, first
	}
	if r.link(target, before, first); spliced {
		r.drop(target)
	}
	if spliced || r.chance(0.7) { // else the route is a path that ends here
		r.link(target, last, target[r.to])
	}
}

// bridge drops the edges into and out of a piece of a route, as far as it has them, and closes the gap.
func (r router) bridge(in atom, hasIn bool, out atom, hasOut bool) {
	if hasIn {
		r.drop(in)
	}
	if hasOut {
		r.drop(out)
	}
	if hasIn && hasOut {
		r.link(in, in[r.from], out[r.to])
	}
}

// skip takes a node out of its route.
func (r router) skip() {
	if in, ok := r.picked(); ok {
		out, hasOut := r.only(r.from, in[r.to])
		r.bridge(in, true, out, hasOut)
	}
}

// turn reverses the piece of a route that lies between the ends of an edge.
func (r router) turn(wanted atom) {
	first, ok := r.oneOf(r.at(r.from, wanted[r.from]))
	for edge := first; ok && len(r.drops) < longestMove; {
		node := edge[r.to]
		r.drop(edge)
		if edge, ok = r.only(r.from, node); ok && node == wanted[r.to] {
			r.drop(edge)
			r.link(first, first[r.from], node)
			r.link(first, first[r.to], edge[r.to])
			return
		}
		r.link(edge, edge[r.to], node)
		ok = ok && edge != first
	}
	r.void = true
}

// cross has two routes trade their tails. Two cycles become one.
func (r router) cross(wanted atom) {
	a, okA := r.oneOf(r.at(r.from, wanted[r.from]))
	b, okB := r.oneOf(r.at(r.to, wanted[r.to]))
	if !okA || !okB || a == b {
		return
	}
	for _, pair := range [...][2]atom{{a, b}, {b, a}} {
		head, tail := pair[0], pair[1]
		r.drop(head)
		r.link(head, head[r.from], tail[r.to])
		for edge, ok := r.only(r.from, tail[r.to]); ok && edge != a && edge != b && len(r.drops) < longestMove; {
			relabelled := r.edge(head, edge[r.from], edge[r.to])
			if relabelled == edge {
				break
			}
			r.drop(edge)
			r.add(relabelled)
			edge, ok = r.only(r.from, edge[r.to])
		}
	}
}

// trade has the end of an edge and the successor of its start take each other's places.
func (r router) trade(wanted atom) {
	old, ok := r.oneOf(r.at(r.from, wanted[r.from]))
	if !ok {
		return
	}
	a, b := old[r.to], wanted[r.to]
	other := func(node Value) Value {
		switch node {
		case a:
			return b
		case b:
			return a
		}
		return node
	}
	for _, node := range [...]Value{a, b} {
		for _, column := range [...]int{r.from, r.to} {
			for _, row := range r.at(column, node) {
				// An edge between the two is met twice.
				if edge := r.picks.atom(row); column == r.from || other(edge[r.from]) == edge[r.from] {
					r.drop(edge)
					r.add(r.edge(edge, other(edge[r.from]), other(edge[r.to])))
				}
			}
		}
	}
}
