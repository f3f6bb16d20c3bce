package randprog

import (
	"fmt"
	"slices"
	"strings"
)

// letters returns count atoms without arguments, from the given letter on.
func letters(first rune, count int) []string {
	atoms := make([]string, count)
	for i := range atoms {
		atoms[i] = string(first + rune(i))
	}
	return atoms
}

// nestedCycles writes positive loops that share atoms, with few ways in from a guess.
func (g *generator) nestedCycles() {
	inner, guessed := letters('a', g.between(4, 10)), letters('w', g.between(2, 4))
	parts := map[string][]string{"a": inner, "x": guessed}
	g.emit("{ %s }.", strings.Join(guessed, "; "))
	forms := []string{"$h :- $a.", "$h :- $a.", "$h :- $a, $a.", "$h :- $a, $a.", "$h :- $a, $x."}
	for range g.IntN(3) {
		forms = append(forms, g.oneOf("$h :- $a, not $x.", "$h :- $a, not $a.", "$h :- $a, $a, $a.", "{ $h } :- $a.", "{ $h; $a } :- $a, $x.",
			"$h | $a :- $a.", "$h | $a :- $x.", "$h | $a | $a :- $x.", "$h :- 2 { $a; $a; $a; $x }.", "$h :- $a, not not $a."))
	}
	for _, head := range inner {
		parts["h"] = []string{head}
		for range g.between(1, 2) {
			g.emit("%s", g.fill(pick(g, forms), parts))
		}
	}
	for range g.between(1, 3) {
		g.emit("%s", g.fill(g.oneOf("$a :- $x.", "$a :- $x.", "$a :- $x, $x.", "$a :- not $x."), parts))
	}
	for range g.IntN(3) {
		g.emit("%s", g.fill(g.oneOf(":- not $a.", ":- not $a.", ":- not $a, $x.", ":- not $a, not $a.", ":~ not $a. [1,$a]", ":~ $x. [1,$x]"), parts))
	}
}

// rings writes short loops whose rules also need atoms of other loops. Constraints ask for
// atoms on them, so that a candidate has several unfounded sets that hang from each other.
func (g *generator) rings() {
	inner, guessed := letters('a', g.between(6, 14)), letters('w', g.between(2, 4))
	parts := map[string][]string{"a": inner, "x": guessed}
	g.emit("{ %s }.", strings.Join(guessed, "; "))
	rings := slices.Collect(slices.Chunk(inner, g.between(2, 3)))
	for k, ring := range rings {
		parts["r"], parts["n"], parts["l"] = ring, rings[(k+1)%len(rings)], slices.Concat(rings[:max(k, 1)]...)
		for i, head := range ring {
			literals := []string{ring[(i+1)%len(ring)]}
			if k > 0 && g.chance(50) {
				literals = append(literals, g.oneOf("$l", "$l", "$l", "$a"))
			}
			g.emit("%s :- %s.", head, g.fill(g.conjoin(literals...), parts))
		}
		g.emit("%s", g.fill("$r :- $x.", parts))
		g.emit("%s", g.fill(g.oneOf("$r :- $n, $x.", "$r :- $a, $x."), parts))
		if g.chance(70) {
			g.emit("%s", g.fill(g.oneOf(":- not $r.", ":- not $r, not $x."), parts))
		}
	}
}

// recursiveAggregates puts aggregates on cycles: monotone ones, convex ones and others.
func (g *generator) recursiveAggregates() {
	if g.chance(25) {
		g.recursiveSums()
		return
	}
	inner := letters('a', g.between(2, 6))
	parts := map[string][]string{"a": inner, "x": {"x", "y", "z"}, "w": {"1", "1", "2", "3"}, "k": {"1", "2", "2", "3", "4"}, "r": {">=", ">"}}
	if g.chance(60) {
		parts["w"], parts["k"] = append(parts["w"], "-1", "-2", "0"), append(parts["k"], "0", "-1")
	}
	if g.chance(60) {
		parts["r"] = append(parts["r"], "<", "<=", "=", "!=")
	}
	g.emit("{ x; y; z }.")
	for range g.between(len(inner), len(inner)+3) {
		elements := g.several(2, 4, "; ", func() string {
			return fmt.Sprintf("$w,%d : %s", g.IntN(5), g.oneOf("$a", "$a", "$a", "$x", "$x", "$a, $x", "$a, $a", "not $a", "$a, not $x"))
		})
		aggregate := g.oneOf("", "", "", "$k <= ") + g.function() + " { " + elements + " } $r $k"
		body := g.oneOf(aggregate, aggregate, aggregate, aggregate+", "+g.oneOf("$a", "$x", "not $a"), "$a", "$a, $x", "$a : $a", "not "+aggregate)
		g.emit("%s", g.fill(g.oneOf("$a", "$a", "$a", "$a", "{ $a }", "$a | $a")+" :- "+body+".", parts))
	}
	if g.chance(30) {
		g.emit("%s", g.fill(g.oneOf(":- not $a.", ":- not $a, $x.", ":- $a, $a."), parts))
	}
}

// recursiveSums spreads a property through a weighted graph, as control spreads among companies.
func (g *generator) recursiveSums() {
	g.size = g.between(3, 4)
	g.emit("d(1..%d).", g.size)
	g.emit("%s", g.several(4, 9, " ", func() string {
		return fmt.Sprintf("w(%d,%d,%d).", g.between(1, g.size), g.between(1, g.size), g.between(-1, 4))
	}))
	g.emit("%s", g.oneOf("in(1).", "{ in(1..2) }.", "{ s(1..3) }. in(X) :- s(X).", "in(1) | in(2)."))
	for range g.between(1, 2) {
		g.emit("%s", g.fill(g.oneOf(
			"in(Y) :- d(Y), $f { W,X : in(X), w(X,Y,W) } $r $k.",
			"in(Y) :- d(Y), $f { W,X : in(X), w(X,Y,W), W > 0 } > $k.",
			"in(Y) :- w(_,Y,K), $f { W,X : in(X), w(X,Y,W); -1,X : w(Y,X,_), not in(X) } $r K.",
			"in(Y) :- w(_,Y,_), in(X) : w(X,Y,_).",
			"has(X,Y) :- in(X), d(Y), $f { W,X : w(X,Y,W); W,Z : has(X,Z), w(Z,Y,W) } $r $k.",
		), map[string][]string{"f": {"#sum", "#sum", "#sum+", "#count", "#max", "#min"}, "r": {">", ">=", ">=", "=", "!=", "<"}, "k": {"0", "1", "2", "3"}}))
	}
}
