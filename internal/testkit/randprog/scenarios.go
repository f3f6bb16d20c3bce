package randprog

import (
	"fmt"
	"strings"
)

// scenarios sets the stage for a rewriting, which pays only where many atoms are possible. Two small
// guesses each pick a few rows of a table, so p/2, q/2 and r/1 can have many atoms and there are still few answers.
// The facts are d/1, a graph e/2, weights w/2, and scores s/3, of which two columns may be a key.
func (g *generator) scenarios() {
	g.size = g.between(3, 4)
	if g.program.Large = g.chance(50); g.program.Large {
		g.size = g.between(4, 9)
	}
	nodes := make([]string, g.size)
	for i := range nodes {
		nodes[i] = fmt.Sprint(i + 1)
	}
	if g.chance(20) {
		nodes[g.size-1] = g.oneOf("k", "f(1)", "-2", `"s"`, "#sup", "#inf")
	}
	g.constants = nodes
	g.table("d", nodes, 1, 100)
	g.table("e", nodes, 2, g.between(30, 70))
	var scores []string
	for _, x := range nodes {
		scores = append(scores, fmt.Sprintf("w(%s,%d).", x, g.between(0, 3)))
		for _, y := range nodes {
			scores = append(scores, fmt.Sprintf("s(%s,%s,%d).", x, y, g.between(1, g.size)))
		}
	}
	if g.chance(35) {
		scores = append(scores, g.several(1, 2*g.size, " ", func() string { return g.fill(g.oneOf("s($k,$k,$k).", "w($k,$k)."), g.stage()) }))
	}
	g.emit("%s", strings.Join(scores, " "))
	for _, name := range []string{"p", "q"} {
		count := g.between(2, g.size+1)
		g.emit("%s { %ss(1..%d) } %s.", g.oneOf("0", "1", "1"), name, count, g.oneOf("1", "1", fmt.Sprint(1+3/count)))
		g.emit("%s", g.several(count, count*g.size, " ", func() string {
			return g.fill(fmt.Sprintf("%st(%d,$k,$k).", name, g.between(1, count)), g.stage())
		}))
		g.emit("%s(X,Y) :- %[1]ss(S), %[1]st(S,X,Y).", name)
	}
	g.emit("%s", g.oneOf("r(X) :- p(X,_).", "r(Y) :- q(_,Y).", "r(X) :- ps(X).", "r(X) :- d(X), not qs(X).", "{ r(1..2) }."))
}

// stage returns what forms over scenarios are filled with: $o is open, $b is any binary predicate, $k a node, and $n may be "not".
func (g *generator) stage() map[string][]string {
	return map[string][]string{"o": {"p", "p", "q"}, "b": {"p", "q", "p", "q", "e", "w"}, "k": g.constants, "n": {"", "", "not "}, "!": {"!=", "!=", "!=", "<", ">", "<=", "="}}
}

// use puts a body that binds X into some kind of statement.
func (g *generator) use(body string) {
	parts := g.stage()
	parts["v"] = []string{fmt.Sprint("v", len(g.statements))}
	g.emit("%s", g.fill(strings.Replace(g.oneOf(
		":- @.", ":- @.", ":- @.", ":- @.", ":- @.",
		"$v :- @.", "$v(X) :- @.", "$v(X) :- @.\n:- $v($k).", "$v :- @.\n:- not $v.", "$v(X) :- @.\n:- $v(X), r(X).",
		"$v(X) :- @.\n:- r(X), not $v(X).", "{ $v } :- @.", "$v | $vor :- @.", ":~ @. [1,X]", ":~ @. [1]", "#show $v(X) : @.",
		"$v($k). $v(X) :- @, $v(Other), e(Other,X).\n:- $v(X), not r(X), X > 2.",
	), "@", body, 1), parts))
}

// conjoin joins literals, in any order.
func (g *generator) conjoin(literals ...string) string {
	if g.chance(50) {
		g.Shuffle(len(literals), func(i, j int) { literals[i], literals[j] = literals[j], literals[i] })
	}
	return strings.Join(literals, ", ")
}
