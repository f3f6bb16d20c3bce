package randprog

import (
	"fmt"
	"strings"
)

// datalog writes plain joins over tables of up to some hundred rows, in the shapes that have fast paths.
func (g *generator) datalog() {
	g.size = g.between(3, 5)
	if g.program.Large = g.chance(60); g.program.Large {
		g.size = g.between(5, 14)
	}
	nodes := g.nodes()
	g.table("n", nodes, 1, 100)
	g.table("m", nodes, 1, 50)
	g.table("e", nodes, 2, g.between(10, 45))
	g.table("f", nodes, 2, g.between(30, 95))
	g.table("t", nodes, 3, 1+150/(g.size*g.size))
	binary := []string{"e", "f"}
	if g.program.Stratified = g.chance(75); !g.program.Stratified {
		g.emit("{ off(%s; %s) }.", nodes[0], nodes[1])
		g.emit("on(X,Y) :- %s(X,Y), not off(X).", pick(g, binary))
		binary = append(binary, "on", "on")
	}
	for level := range g.between(1, 4) {
		name := fmt.Sprint("r", level)
		for range g.between(1, 2) {
			g.join(pick(g, joins), name, binary, nodes)
		}
		for range g.IntN(3) {
			g.join(pick(g, recursions), name, binary, nodes)
		}
		if g.chance(30) {
			g.lateOutlier(name, binary)
		}
		binary = append(binary, name, name)
	}
	if !g.program.Stratified {
		g.join(g.oneOf(":- $a($k,X), not $b(X,$k), off(X).", ":- off(X), not $a(X,_).", ":- off(X), off(Y), X < Y, $a(X,Y)."), "", binary, nodes)
	}
}

// lateOutlier negates a dense relation whose last row has a key far from the others, which leaves its lookup tables out of date.
func (g *generator) lateOutlier(head string, lower []string) {
	g.join("$hd(X,Y) :- n(X), n(Y), not $a(X,Y). $hd(far,Y) :- $hd(_,Y), m(Y).", head, lower, nil)
	g.join("$hz(X,Y+1) :- f(X,Z), f(Z,Y), not $hd(X,Y).", head, lower, nil)
}

// nodes returns terms that lie close together, or far apart, or are of several kinds.
func (g *generator) nodes() []string {
	nodes, stride, first, mixed := make([]string, g.size), pick(g, []int{1, 1, 1, 1, 7, 40, 3000}), pick(g, []int{0, 1, 1, -3, 60}), g.chance(20)
	for i := range nodes {
		form := "%d"
		if mixed && first >= 0 {
			form = g.oneOf("%d", "c%d", "f(%d)", "f(%d,k)", `"s%d"`, `"a long common start %d"`, "-c%d")
		}
		nodes[i] = fmt.Sprintf(form, first+i*stride)
	}
	return nodes
}

// table states the given percentage of all tuples over nodes, in order or not.
func (g *generator) table(name string, nodes []string, arity, percent int) {
	rows := nodes
	for range arity - 1 {
		var longer []string
		for _, row := range rows {
			for _, node := range nodes {
				longer = append(longer, row+","+node)
			}
		}
		rows = longer
	}
	facts := []string{name + "(" + pick(g, rows) + ")."}
	for _, row := range rows {
		if g.chance(percent) {
			facts = append(facts, name+"("+row+").")
		}
	}
	if facts = facts[min(1, len(facts)-1):]; g.chance(50) {
		g.Shuffle(len(facts), func(i, j int) { facts[i], facts[j] = facts[j], facts[i] })
	}
	g.emit("%s", strings.Join(facts, " "))
}

// In these forms $h is the head, $a, $b and $c are lower predicates, $k is a node and $< an order.
var (
	joins = []string{
		"$h(X,Y) :- $a(X,Y).",
		"$h(Y,X) :- $a(X,Y), m(X).",
		"$h(X,Z) :- $a(X,Y), $b(Y,Z).",
		"$h(X,Z) :- $a(X,Y), $b(Y,Z), X != Z.",
		"$h(X,Z) :- $a(X,Y), $b(Y,Z), not $c(X,Z).",
		"$h(X,Z) :- $a(X,Y), $b(Y,Z), not $c(Z,Y).",
		"$h(X,Z) :- $a(X,Y), $b(Y,Z), not $c(Z,X), X $< Z.",
		"$h(X,Z) :- $a(X,Y), $b(Y,Z), $c(Z,X).",
		"$h(X,W) :- $a(X,Y), $b(Y,Z), $c(Z,W).",
		"$h(X,Y) :- n(X), n(Y), not $a(X,Y).",
		"$h(X,Y) :- n(X), n(Y), not $a(X,Y), not $b(Y,X), X $< Y.",
		"$h(X,Y) :- $a(X,Y), not $b(Y,X).",
		"$h(X,Y) :- $a(X,Y), not $b(Y,_).",
		"$h(X,Y) :- $a(X,Y), n(Z), not t(X,Y,Z), not $b(Z,_).",
		"$h(X,Y) :- $a(X,_), $b(_,Y), not not $c(X,Y).",
		"$h(X,Z) :- $a(X,Y), $b(X,Z), Y $< Z.",
		"$h(X,Z) :- $a(X,Y), n(Z), X $< Z, Z $< Y.",
		"$h(X,Z) :- $a(X,Y), $b(Y,Z), Z $< X+2, Z $< $k.",
		"$h(X,Z) :- t(X,Y,Z), $a(Y,Z).",
		"$h(X,Z) :- $a(X,Y), t(Y,Y,Z).",
		"$h(X,W) :- t(X,Y,Z), t(Z,W,_), not $a(Y,W).",
		"$h(X,Y+1) :- $a(X,Z), $b(Z,Y).",
		"$h(X,Y) :- $a(X,Z), $b(Z,Y), not $c(X,Y+1).",
		"$h(X,Y) :- $a(X,Z), $b(Z,Y), not $c(f(X),Y).",
		"$h(X,f(Y)) :- $a(X,Z), $b(Z,Y).",
		"$h(X,Y) :- $a(X,Z), $b(Z,f(Y)).",
		"$h(X,W) :- $a(X,Y), $b(Y,Z), W = (Y,Z).",
		"$h(X,N) :- n(X), N = #count { Y : $a(X,Y), not $b(Y,X) }.",
		"$h(X,Y) :- $a(X,Y), Y = #max { Z : $b(X,Z) }.",
		"$h(X,Y) :- $a(X,Y), $b(Y,Z) : $c(X,Z), m(Z).",
	}
	recursions = []string{
		"$h(X,Z) :- $a(X,Y), $h(Y,Z).",
		"$h(X,Z) :- $h(X,Y), $a(Y,Z).",
		"$h(X,Z) :- $h(X,Y), $a(Y,Z), not $b(X,Z).",
		"$h(X,Z) :- $h(X,Y), $a(Y,Z), not $b(Z,Y), X != Z.",
		"$h(X,Z) :- $h(X,Y), $a(Y,Z), Y $< Z.",
		"$h(X,Z) :- $h(X,Y), $h(Y,Z).",
		"$h(X,Z) :- $h(X,Y), $h(Y,Z), m(Y).",
		"$h(X,Z) :- $h(X,Y), $a(Y,Z), $h(Z,X).",
		"$h(Y,X) :- $h(X,Y).",
		"$h(X,Y) :- $a(P,X), $h(P,Q), $b(Q,Y).",
		"$h(X,Z) :- $h(X,Y), t(Y,Z,_).",
		"$h(X,Y) :- $hs(X,Z), $a(Z,Y). $hs(X,Y) :- $h(X,Z), $b(Z,Y).",
		"$h(X,Y) :- $hs(X,Y,_). $hs(X,Z,Y) :- $h(X,Y), $a(Y,Z), not t(X,Y,Z).",
		"$h($k,Y) :- $h($k,Y). $h(X,$k) :- $h($k,X). $h($k,$k) :- $h($k,$k). $h(Y,$k) :- $h(X,$k), $a(X,Y). $h($k,X) :- $h(X,$k), m(X).",
	}
)

func (g *generator) join(form, head string, lower, nodes []string) {
	g.emit("%s", g.fill(form, map[string][]string{"h": {head}, "a": lower, "b": lower, "c": lower, "k": nodes}))
}
