package randprog

// directives adds optimisation, acyclicity, projection and output. Some atom of each guessed predicate must be open.
func (g *generator) directives(guessed []predicate) {
	if g.chance(22) {
		for range g.between(1, 3) {
			g.cost()
		}
	}
	if g.chance(7) {
		for range g.between(1, 3) {
			s := &scope{}
			condition := g.condition(s)
			g.emit("#edge (%s) : %s.", g.several(1, 2, ";", func() string { return g.simple(s) + "," + g.single(s) }), condition)
		}
	}
	if len(guessed) > 0 && guessed[0].name != "x" && g.chance(12) {
		g.project(guessed[0])
	}
	if g.chance(30) {
		g.show()
	}
	if g.chance(3) {
		g.emit("#defined %s.", pick(g, g.settled))
	}
	if g.chance(3) {
		s := &scope{}
		g.emit("#heuristic %s. [1@2,%s]", g.atom(pick(g, g.settled), func() string { return g.simple(s) }), g.oneOf("sign", "level", "true"))
	}
}

func (g *generator) cost() {
	s := &scope{}
	weighted := func() string {
		return g.weight(s) + g.oneOf("", "", "@1", "@2", "@-1", "@"+g.simple(s)) + g.several(0, 2, "", func() string { return "," + g.simple(s) })
	}
	if g.chance(60) {
		body := g.body(s, 0, g.IntN(2), g.bindingAtom(g.derived(g.positive), s))
		g.emit(":~ %s. [%s]", body, weighted())
		return
	}
	g.emit("%s { %s }.", g.oneOf("#minimize", "#maximize"), g.several(1, 2, "; ", func() string {
		s = &scope{}
		condition := g.condition(s)
		return weighted() + " : " + condition
	}))
}

// project always names an atom that exists: if there is none, clingo stops projecting.
func (g *generator) project(guessed predicate) {
	if g.chance(50) {
		g.emit("#project %s.", guessed)
	} else {
		g.emit("#project %s.", g.atom(guessed, func() string { return "1" }))
	}
	if p := g.derived(g.settled); g.chance(30) {
		g.emit("#project %s.", p)
	} else if p.arity > 0 && g.chance(40) {
		g.emit("#project %s : d(X), X > 1.", g.atom(p, func() string { return "X" }))
	}
}

func (g *generator) show() {
	if g.chance(15) {
		g.emit("#show.")
	}
	for range g.between(1, 3) {
		if g.chance(60) {
			g.emit("#show %s.", g.derived(g.settled))
			continue
		}
		s := &scope{}
		body := g.body(s, 1, g.IntN(2))
		g.emit("#show %s : %s.", g.oneOf(g.simple(s), "t("+g.closed(s)+")", g.compound(func() string { return g.single(s) })), body)
	}
}
