package randprog

import "strings"

// saturation asks for a guess under which a formula holds for all values of the other variables.
// Most guesses fail, so the test of minimality rejects many candidates.
func (g *generator) saturation() {
	guessed := letters('u', g.between(3, 5))
	g.emit("{ %s }.", strings.Join(guessed, "; "))
	parts := map[string][]string{"x": guessed, "n": {"", "not "}}
	for _, v := range letters('a', g.between(2, 3)) {
		g.emit("t(%s) | f(%[1]s)%s.", v, g.fill(g.oneOf("", "", "", " :- $n$x"), parts))
		g.emit("t(%s) :- all. f(%[1]s) :- all.", v)
		parts["y"] = append(parts["y"], "t("+v+")", "f("+v+")")
	}
	for range g.between(4, 14) {
		g.emit("%s", g.fill(g.oneOf("all :- $n$x, $y.", "all :- $n$x, $y, $y.", "all :- $n$x, $n$x, $y.", "all :- 3 { $n$x; $y; $y; $n$x }."), parts))
	}
	g.emit("%s", g.fill(g.oneOf(":- not all.", ":- not all.", ":- not all, $x.", ":~ not all. [1]"), parts))
}

// edges guesses a dense graph over a few nodes, which must have no cycle.
func (g *generator) edges() {
	nodes := letters('a', g.between(3, 5))
	parts := map[string][]string{"v": nodes, "x": {"w", "x", "y", "z"}, "n": {"", "not "}}
	g.emit("{ w; x; y; z }.")
	for range g.between(2, 4) {
		g.emit("%s", g.fill(g.oneOf("{ e($v,$v) }.", "{ e($v,$v) } :- $x.", "e($v,$v) | e($v,$v).", "e($v,$v) :- $n$x."), parts))
	}
	g.emit("#edge (X,Y) : e(X,Y).")
	for range g.between(3, 8) {
		g.emit("%s", g.fill("#edge ($v,$v) : $n$x"+g.oneOf("", "", ", $n$x")+".", parts))
	}
}
