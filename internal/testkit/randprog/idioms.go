package randprog

import (
	"fmt"
	"strings"
)

// Each family here writes an idiom that a rewriting looks for, and what only looks like it.

// forbidden defines a predicate that a constraint forbids, and uses it elsewhere too.
func (g *generator) forbidden() {
	g.emit("d(1..3).")
	g.emit("%s", g.oneOf("{ g(X) } :- d(X).", "{ g(1..3) } 2.", "g(X) | o(X) :- d(X)."))
	shape := pick(g, []struct{ heads, forbidding, uses []string }{
		{[]string{"bad"}, []string{"bad", "bad", "bad", "not not bad", "bad, g(1)", "not bad"}, []string{"bad, d(X)", "bad, X = 1"}},
		{[]string{"bad(X)", "bad(X)", "bad(2/(X-1))", "bad(1..X)"}, []string{"bad(X)", "bad(X)", "bad(_)", "bad(2)", "bad(X), X > 2"}, []string{"bad(X)"}},
		{[]string{"bad(X,Y)", "bad(X,X)", "bad(X,f(Y))"}, []string{"bad(X,Y)", "bad(X,_)", "bad(_,_)", "bad(X,X)", "bad(X,f(Y))"}, []string{"bad(X,_)"}},
	})
	parts := map[string][]string{"h": shape.heads, "f": shape.forbidding, "u": shape.uses}
	for range g.between(1, 2) {
		body := g.oneOf("g(X), g(Y), X < Y", "g(X), g(Y), X+1 = Y", "g(X), d(Y), X > 2", "g(X), X = Y, Y != 2")
		g.emit("%s :- %s.", g.fill(g.oneOf("$h", "$h", "$h", "$h", "$h :- cause(X,Y). cause(X,Y)", "{ $h }", "$h | other"), parts), body)
	}
	g.emit("%s", g.fill(g.oneOf(":- $f.", ":- $f.", ":- $f.", "worse :- $f.\n:- worse."), parts))
	for range g.between(1, 2) {
		if use := pick(g, shape.uses); g.chance(65) {
			g.directiveOver(use)
		} else {
			g.emit("%s", g.fill(g.oneOf("seen(X) :- $u.", "{ maybe(X) : $u }.", "count(N) :- N = #count { X : $u }.", "all :- g(X) : $u.", "$h :- $u, g(Y), Y < X."), parts))
		}
	}
	if g.chance(25) {
		g.emit("after(X) :- %s.", pick(g, shape.uses))
		g.directiveOver("after(X)")
	}
}

// transitive closes a relation, with a key or over pairs of columns.
func (g *generator) transitive() {
	g.scenarios()
	shape := pick(g, []struct {
		bases, closings, mirrors, read []string
	}{
		{
			[]string{"t(X,Y) :- $b(X,Y).", "t(X,Y) :- $b(Y,X), $nr(X).", "t($k,$k).", "t(X,X) :- r(X)."},
			[]string{"t(X,Z) :- t(X,Y), t(Y,Z)", "t(X,Z) :- t(X,Y), t(Y,Z)", "t(X,Z) :- t(Y,Z), t(X,Y)", "t(Z,X) :- t(Y,X), t(Z,Y)",
				"t(Z,X) :- t(X,Y), t(Y,Z)", "t(X,Z) :- t(X,Y), t(Z,Y)", "t(X,Z) :- t(Y,X), t(Y,Z)", "t(X,Z) :- t(X,Y), t(_,Z)", "t(X,X) :- t(X,Y), t(Y,Z)"},
			[]string{"t(Y,X) :- t(X,Y).", "t(Y,X) :- t(X,Y).", "t(X,X) :- t(X,Y).", "t(Y,X) :- t(X,Y), r(X).", "t(X,Y) :- t(X,Y).", "t(X,Z) :- t(X,Y), e(Y,Z)."},
			[]string{"t(X,Y)"},
		},
		{
			[]string{"t(K,X,Y) :- $b(X,Y), K = 1..2, X != K.", "t(K,X,Y) :- pt(K,X,Y), K < 3.", "t(1,$k,$k)."},
			[]string{"t(K,X,Z) :- t(K,X,Y), t(K,Y,Z)", "t(K,X,Z) :- t(K,X,Y), t(K,Y,Z)", "t(K,X,Z) :- t(K,X,Y), t(K,Y,Z), K != Y",
				"t(K,X,Z) :- t(K,X,Y), t(L,Y,Z)", "t(L,X,Z) :- t(K,X,Y), t(L,Y,Z)", "t(X,K,Z) :- t(X,K,Y), t(Y,K,Z)"},
			[]string{"t(K,Y,X) :- t(K,X,Y).", "t(X,K,Y) :- t(K,X,Y), X < 3.", "t(Y,X,K) :- t(K,X,Y)."},
			[]string{"t(1,X,Y)", "t(_,X,Y)"},
		},
		{
			[]string{"t(X,1,Y,2) :- $b(X,Y).", "t(X,2,Y,1) :- $o(X,Y).", "t(X,1,X,2) :- r(X)."},
			[]string{"t(X,A,Z,C) :- t(X,A,Y,B), t(Y,B,Z,C)", "t(X,A,Z,C) :- t(X,A,Y,B), t(B,Y,Z,C)", "t(X,C,Z,A) :- t(X,A,Y,B), t(Y,B,Z,C)"},
			[]string{"t(Y,B,X,A) :- t(X,A,Y,B).", "t(Y,A,X,B) :- t(X,A,Y,B)."},
			[]string{"t(X,1,Y,_)"},
		},
	})
	parts := g.stage()
	parts["t"] = shape.read
	for range g.between(1, 2) {
		g.emit("%s", g.fill(pick(g, shape.bases), parts))
	}
	g.emit("%s%s.", g.misprinted(pick(g, shape.closings)), g.several(0, g.IntN(3), "", func() string { return g.oneOf(", X != Z", ", X != Y", ", Y != Z", ", X != Z", ", X < Z", ", r(Y)") }))
	if g.chance(35) {
		g.emit("%s", pick(g, shape.mirrors))
	}
	if g.chance(70) {
		g.use(g.fill(g.oneOf("$t, X = Y", "$t, not e(X,Y), r(Y)", "r(X), r(Y), not $t"), parts))
	}
}

// misprinted now and then swaps two variables in the atoms of a body, which are all positive and come first. That keeps it safe.
func (g *generator) misprinted(rule string) string {
	text := []byte(rule)
	var places []int
	for i := strings.Index(rule, ":-"); i < strings.LastIndex(rule, ")"); i++ {
		if isVariable(rule[i:]) {
			places = append(places, i)
		}
	}
	if a, b := pick(g, places), pick(g, places); g.chance(20) {
		text[a], text[b] = text[b], text[a]
	}
	return string(text)
}

// atMostOne writes two copies of one condition, and a test between them.
func (g *generator) atMostOne() {
	g.scenarios()
	for range g.between(1, 2) {
		parts := g.stage()
		half := g.fill(g.oneOf("$o(X,A)", "$o(X,A)", "$o(A,X)", "$o(X,A), $nr(A)", "$o(X,A), w(A,V)", "$o(X,V), $b(V,A)", "$o(X,A), A != $k",
			"$o(X,A), not $b(A,X)", "$o(V,A), d(X)", "$o(X,A), $b(A,_)", "$o(X,V), A = V/2", "$o(X,A+1)", "r(A), e(X,A)"), parts)
		other := strings.NewReplacer("A", "B", "V", "W").Replace(half)
		if g.chance(15) {
			other = strings.NewReplacer("p(", "q(", "q(", "p(", "not ", "").Replace(other)
		}
		literals := []string{half, other, g.fill(g.oneOf("A $! B", "A $! B", "A $! B", "B $! A", "A/2 $! B/2", "f(A) $! f(B)", "A+1 $! B", "(X,A) $! (X,B)"), parts)}
		if strings.Contains(half, "V") && g.chance(60) {
			literals = append(literals, g.oneOf("V = W", "V = W", "V != W", "V+A = W+B", "V-A = W-B", "V+A = W-B"))
		}
		if g.chance(30) {
			literals = append(literals, g.fill(g.oneOf("$nr(X)", "$nr(A)", "A\\2 = B\\2", "X != A", "X $< $k", "ps(1)", "#count { Y : q(X,Y) } < 2"), parts))
		}
		if body := g.conjoin(literals...); g.chance(75) {
			g.emit(":- %s.", body)
		} else {
			g.use(body)
		}
	}
}

// decomposition writes long bodies whose variables form a tree with a few more ties, some of them lone.
func (g *generator) decomposition() {
	g.scenarios()
	for range g.between(1, 2) {
		if g.chance(30) {
			g.use(g.impliedTest())
			continue
		}
		vars := []string{"X", "Y", "Z", "U", "V"}[:g.between(3, 5)]
		var literals []string
		for i := 1; i < len(vars); i++ {
			literals = append(literals, fmt.Sprintf(g.oneOf("$b(%s,%s)", "$o(%s,%s)", "$o(%[2]s,%[1]s)", "$o(%[2]s,%[1]s)", "s(%s,_,%s)", "$o(%s,%s+1)", "r(%s), r(%s)"), pick(g, vars[:i]), vars[i]))
		}
		for range g.IntN(4) {
			literals = append(literals, g.oneOf("$x != $x", "$x $< $x", "not $b($x,$x)", "$nr($x)", "$b($x,_)", "not $o($x,_)", "$o($x,Lone)",
				"$x+$x $< 4", "Sum = $x+$x, d(Sum)", "Step = 1..$x, r(Step)", "#count { C : $o($x,C) } $< 1", "not not r($x)"))
		}
		parts := g.stage()
		parts["x"] = vars
		g.use(g.fill(g.conjoin(literals...), parts))
	}
}

// impliedTest returns a body in which Y != Z follows from the scores, if their first columns are a key.
func (g *generator) impliedTest() string {
	return g.conjoin("$o(X,Y)", g.oneOf("$o(Z,_)", "$o(Z,U), r(U)", "r(Z)"), g.oneOf("Y != Z", "Z != Y"), g.oneOf("S $! T", "S > T", "S >= T", "S > T+1"),
		g.oneOf("s(X,Y,S), s(X,Z,T)", "s(X,Y,S), s(X,Z,T)", "s(Y,X,S), s(Z,X,T)", "s(X,Y,S), s(Z,X,T)", "s(X,S,Y), s(X,T,Z)", "w(Y,S), w(Z,T)", "q(Y,S), q(Z,T)"))
}

// ladders writes parts that only an inequality ties together.
func (g *generator) ladders() {
	g.scenarios()
	for range g.between(1, 2) {
		literals := []string{
			g.oneOf("$o(X,A)", "$o(X,A)", "$o(A,X)", "$o(X,C), s(X,C,A)", "r(A), d(X)", "$o(X,A), $nr(A)", "$o(X,C), w(C,D), A = C+D"),
			g.oneOf("$o(X,B)", "$o(X,B)", "$o(_,B)", "$b(Y,B), $nr(Y)", "$o(Y,E), s(Y,E,B), e(X,Y)", "r(B)", "$o(X,B), B != $k"),
			g.oneOf("A", "A", "A", "(A,f(X))", "A+1", "2*A", "-A", "A+X", "6/(A-1)", "f(A)") + g.oneOf(" $< ", " $< ", " $< ", " $! ") + g.oneOf("B", "B", "B", "(B,f(X))", "B+2", "B*B", "B-X", "4/(B-2)", "f(B)"),
		}
		if g.chance(30) {
			literals = append(literals, g.oneOf("$o(X,F), F $< B", "$o(F,_), A $< F", "A $< B+2", "A != B", "not e(A,B)"))
		}
		g.use(g.conjoin(literals...))
	}
}

// unfolding writes constraints over predicates whose rules could take their place.
func (g *generator) unfolding() {
	g.scenarios()
	parts := g.stage()
	parts["l"] = []string{"r"}
	for level := range g.between(1, 3) {
		parts["h"] = []string{fmt.Sprint("u", level)}
		for range g.between(1, g.between(1, 3)) {
			g.emit("%s", g.fill(g.oneOf(
				"$h(X) :- d(X), not $l(X).", "$h(X) :- d(X), not $l(X).", "$h(X) :- $o(X,Y), not $l(X), not $l(Y).", "$h(X) :- e(X,Y), not $l(Y).",
				"$h(X) :- $b(X,Y), $l(Y).", "$h(X) :- $l(X), not $o(X,_).", "$h(X+1) :- d(X), not $l(X).", "$h(X) :- d(X), not $l(X+1).",
				"$h(X/2) :- $l(X).", "$h($k) :- $l(X), $o(X,X).", "$h($k).", "$h(X) :- d(X), not not $l(X).",
				"$h(X) :- d(X), #count { Y : $o(X,Y), $n$l(Y) } $< 1.", "$h(X) :- $h(Y), $o(Y,X).",
			), parts))
		}
		parts["l"] = append(parts["l"], parts["h"][0], parts["h"][0])
	}
	for range g.between(1, 2) {
		g.emit("%s", g.fill(g.oneOf(":- $o(X,Y), $h(X), $n$l(Y).", ":- $o(X,X), not $h(X).", ":- $o(X,Y), X < Y, not $h(X), not $l(Y).",
			":- $h(X), $h(Y), $o(X,Y).", ":- $n$h($k), ps(1).", ":- qs(X), not $h(X+1).", ":- qs(1), not $h(_)."), parts))
	}
}
