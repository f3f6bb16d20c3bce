package randprog

import "fmt"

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

// everyDirective writes directives whose conditions read facts, a guess, and what follows from it.
//
// The conditions of #external and #project count wherever they can hold. So that this does not
// depend on how far a grounder simplifies, what they read follows from the guess without negation.
func (g *generator) everyDirective() {
	g.emit("d(1..3).")
	g.emit("{ g(X) } :- d(X).")
	g.emit("%s", g.oneOf("{ arc(1,2); arc(2,1); arc(2,3); arc(3,1) } 3.", "arc(X,Y) :- g(X), d(Y), Y = X\\3+1.", "1 { arc(X,Y) : d(Y) } 1 :- d(X), X < 3."))
	g.emit("%s", g.oneOf("p(X) :- g(X), X > 1.", "p(Y) :- g(X), arc(X,Y).", "p(1). p(Y) :- p(X), arc(X,Y).", "p(X) :- d(X), X < 3."))
	for range g.between(1, 4) {
		g.directiveOver(g.oneOf("d(X)", "g(X)", "p(X)", "p(X)", "arc(X,_)", "p(X), X != 2"))
	}
	if g.chance(40) {
		g.emit("%s", g.oneOf("#edge (X,Y) : arc(X,Y).", "#edge (X,Y) : arc(X,Y), not p(Y).", "#edge (X,Y) : arc(X,Y). #edge (X,1) : g(X), X > 1."))
	}
}

// directiveOver writes a directive with a condition that binds X to some of 1..3. g/1 or g/2 must be open.
func (g *generator) directiveOver(condition string) {
	name := fmt.Sprint("x", len(g.statements))
	g.emit("%s", g.fill(g.oneOf(
		"#external $e(X) : $c. [$v]",
		"#external $e(X) : $c. [$v] $eseen :- $e(_).",
		"#external $e : $c. [true]\n:- not $e.",
		"#external $e(1..3). [$v] $e(X) :- $c.",
		"{ $e(1..2) }. #project $e(X) : $c. { $eany }. #project $eany.",
		"{ $e(1..3) } 1. #project $e(X) : $c. { $eany }. #project $eany.",
		"{ $e }. #project $e : $c. { $eany }. #project $eany/0.",
		"#edge (X,X\\3+1) : $c.",
		"#show $e(X) : $c.",
		"#show. #show X : $c.",
		"#show g/1. #show g/2. #show $e : $c.",
		"#minimize { X@X\\2 : $c }.",
		"#maximize { 1,X : $c }.",
		"{ $e(1) }. #heuristic $e(X) : $c. [X,$m]",
		"#defined $e/1. $eseen(X) :- $c, not $e(X).",
		"#const $e = 2. $eseen :- $c, X = $e.",
	), map[string][]string{"e": {name}, "c": {condition}, "v": {"true", "true", "free", "false"}, "m": {"level", "sign", "true", "false", "init", "factor"}}))
}
