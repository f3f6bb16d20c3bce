package randprog

import (
	"fmt"
	"slices"
	"strings"
)

// guessAndCheck puts stratified layers and constraints above a small guess.
func (g *generator) guessAndCheck() {
	g.domain()
	g.tables()
	guessed := g.guess()
	// Twice, so that rules depend on the guess more often than on facts.
	g.allow(guessed, guessed)
	g.layers(g.IntN(4))
	for range g.between(1, 2) {
		g.check(guessed)
	}
	if g.chance(30) {
		g.layer(9)
	}
	g.directives([]predicate{guessed})
}

func (g *generator) stratified() {
	g.program.Stratified = true
	g.domain()
	g.tables()
	g.layers(g.between(2, 4))
	if g.chance(15) {
		g.constraint()
	}
	if g.chance(30) {
		g.show()
	}
}

// tables defines a graph e/2 and scores w/2 and s/3 over the domain.
func (g *generator) tables() {
	edges, weights, scores := []string{"e(1,2)."}, []string{}, []string{}
	for x := 1; x <= g.size; x++ {
		weights = append(weights, fmt.Sprintf("w(%d,%d).", x, g.between(-1, 3)))
		for y := 1; y <= g.size; y++ {
			if g.chance(45) {
				edges = append(edges, fmt.Sprintf("e(%d,%d).", x, y))
			}
			scores = append(scores, fmt.Sprintf("s(%d,%d,%d).", x, y, g.between(1, 3)))
		}
	}
	for _, table := range [][]string{edges, weights, scores} {
		g.emit("%s", strings.Join(table, " "))
	}
	g.allow(predicate{"e", 2, true}, predicate{"w", 2, true})
}

// guess defines g, of which g(1) or g(1,1) or g(1,1,1) is open.
func (g *generator) guess() predicate {
	guess := pick(g, []struct {
		arity int
		rules string
	}{
		{1, "{ g(X) } :- d(X)."},
		{1, "1 { g(X) : d(X) } 2."},
		{1, "g(X) | o(X) :- d(X)."},
		{1, "g(X) :- d(X), not o(X). o(X) :- d(X), not g(X)."},
		{2, "{ g(1,1); g(X,Y) : e(X,Y), X != Y }."},
		{2, "{ g(1..2,1..2) }."},
		{2, "{ g(1,Y) : d(Y) }. { g(2,2) }."},
		{2, "1 { g(X,Y) : d(Y) } 1 :- d(X), X = 1..2."},
		{2, "{ g(X,Y) : w(Y,_) } = 1 :- w(X,_)."},
		{2, "g(X,Y) :- w(X,_), s(Y,_,_), X < 3, Y < 3, not o(X,Y). o(X,Y) :- d(X), d(Y), not g(X,Y)."},
		{3, "{ g(1,1..2,1..2); g(2,1,1) }."},
	})
	g.emit("%s", guess.rules)
	return predicate{name: "g", arity: guess.arity}
}

func (g *generator) layers(count int) {
	for level := range count {
		g.layer(level)
	}
}

// layer defines new predicates that may use each other positively, and lower ones in any way.
func (g *generator) layer(level int) {
	name := func(stem string) string { return fmt.Sprint(stem, level) }
	switch n := g.IntN(100); {
	case n < 25:
		g.allow(g.reachability(name("reach")))
		return
	case n < 40:
		g.allow(g.summary(name("total")))
		return
	}
	heads := []predicate{{name: name("p"), arity: g.between(1, 2)}, {name: name(g.oneOf("q", "q", "-p")), arity: g.IntN(2)}}[:g.between(1, 2)]
	define := func(p predicate, given ...predicate) {
		s := &scope{}
		var literals []string
		for _, q := range given {
			literals = append(literals, g.bindingAtom(q, s))
		}
		body := g.body(s, g.IntN(2), g.IntN(2), literals...)
		g.rule(g.headAtom([]predicate{p}, s), body)
	}
	for _, p := range heads {
		for range g.between(1, 2) {
			define(p, g.derived(g.positive))
		}
		if p.arity > 0 && g.chance(15) {
			g.fact(p)
		}
	}
	g.positive = append(g.positive, heads...)
	for range g.IntN(3) {
		define(pick(g, heads), pick(g, heads))
	}
	g.settled = append(g.settled, heads...)
}

// step returns literals that lead from one variable to another through lower layers.
func (g *generator) step() func(from, to string) string {
	p := g.derived(g.settled)
	form := "e($x,$y)"
	switch p.arity {
	case 1:
		form = fmt.Sprintf(g.oneOf("e($x,$y), %s($y)", "e($x,$y), not %s($x)", "%s($x), d($y), $x != $y"), p.name)
	case 2:
		form = fmt.Sprintf(g.oneOf("%s($x,$y)", "%s($x,$y)", "%s($y,$x)", "e($x,$y), not %s($x,$y)"), p.name)
	case 3:
		form = p.name + "(_,$x,$y)"
	}
	return func(from, to string) string { return strings.NewReplacer("$x", from, "$y", to).Replace(form) }
}

func (g *generator) reachability(name string) predicate {
	step := g.step()
	switch g.IntN(6) {
	case 0:
		g.emit("%s(1). %[1]s(Y) :- %[1]s(X), %s.", name, step("X", "Y"))
		return predicate{name: name, arity: 1}
	case 1:
		g.emit("%s(1,0). %[1]s(Y,N+1) :- %[1]s(X,N), N < 2, %s.", name, step("X", "Y"))
		return predicate{name: name, arity: 2}
	case 2:
		g.emit("%s(f(1)). %[1]s(f(Y)) :- %[1]s(f(X)), %s.", name, step("X", "Y"))
		return predicate{name: name, arity: 1}
	}
	g.emit("%s(X,Y) :- %s.", name, step("X", "Y"))
	g.emit("%s(X,Z) :- %s, %s.", name, g.oneOf(name+"(X,Y)", name+"(X,Y)", step("X", "Y")), g.oneOf(name+"(Y,Z)", name+"(Y,Z)", step("Y", "Z")))
	return predicate{name: name, arity: 2}
}

// check adds one constraint, often of a form that a solver treats specially.
func (g *generator) check(guessed predicate) {
	top := g.settled[len(g.settled)-1]
	p := pick(g, []predicate{guessed, top})
	switch n := g.IntN(100); {
	case n < 25 && p.arity > 0:
		g.pairwise(p)
	case n < 42 && p.arity > 0:
		g.scored(p)
	case n < 55:
		s := &scope{}
		x := g.fresh(s, true)
		g.emit(":- %s, not %s.", g.body(s, 0, 0, g.atom(guessed, func() string { return g.oneOf(x, x, "_") }), "d("+x+")"),
			g.atom(top, func() string { return g.oneOf(x, x, g.anonymousIn(top), "1") }))
	case n < 75:
		s := &scope{}
		g.emit(":- %s.", g.body(s, g.between(2, 4), g.between(1, 2), g.bindingAtom(guessed, s)))
	default:
		s := &scope{}
		g.emit(":- %s.", g.body(s, 0, 1, g.bindingAtom(guessed, s), g.bindingAtom(top, s)))
	}
}

// pairwise says that at most one atom of p holds for each key, or something that only looks like it.
func (g *generator) pairwise(p predicate) {
	first, second := []string{"A", "B", "C"}[:p.arity], []string{"A", "B", "C"}[:p.arity]
	var left, right []string
	for _, column := range g.Perm(p.arity)[:g.between(1, p.arity)] {
		second[column] += "2"
		left, right = append(left, first[column]), append(right, second[column])
	}
	differ := g.oneOf(" != ", " != ", " < ", " > ", " != ", " <= ")
	literals := []string{
		fmt.Sprintf("%s(%s)", p.name, strings.Join(first, ",")),
		fmt.Sprintf("%s(%s)", p.name, strings.Join(second, ",")),
		g.oneOf(left[0]+differ+right[0], "("+strings.Join(left, ",")+")"+differ+"("+strings.Join(right, ",")+")"),
	}
	s := &scope{bound: slices.Concat(first, right)}
	switch g.IntN(6) {
	case 0:
		literals = append(literals, g.filter(s))
	case 1:
		literals = append(literals, g.bindingAtom(pick(g, g.positive), s))
	case 2:
		literals = append(literals, "d("+pick(g, s.bound)+")")
	}
	g.emit(":- %s.", strings.Join(literals, ", "))
}

// scored compares the scores of two atoms of p, as stable marriage and packing do.
func (g *generator) scored(p predicate) {
	order := func() string { return g.oneOf("<", ">", "<", ">", ">=", "=") }
	if p.arity == 1 {
		g.emit(":- %s(A), w(A,S), %[1]s(B), w(B,T), A %s B, %s.", p.name, g.oneOf("<", "!="),
			g.oneOf("S "+order()+" T", "S+T "+order()+" 3", "A < B+T, B < A+S", "E = A+S, B <= E"))
		return
	}
	rest := strings.Repeat(",_", p.arity-2)
	g.emit(":- %s(A,B2%s), s(A,B,S), s(A,B2,S2), B != B2, S %s S2, %[1]s(A2,B%[2]s), s(B,A,T), s(B,A2,T2), T %[4]s T2.",
		p.name, rest, order(), g.oneOf(">=", ">", "<="))
}
