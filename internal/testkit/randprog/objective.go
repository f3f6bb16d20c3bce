package randprog

import (
	"fmt"
	"strings"
)

// objective writes a cost function with many terms, over atoms that clauses and bounds tie together.
func (g *generator) objective() {
	atoms := letters('a', g.between(4, 7))
	if g.program.Large = g.chance(40); g.program.Large {
		atoms = letters('a', g.between(8, 11))
	}
	parts := map[string][]string{"a": atoms, "n": {"", "not "}}
	g.emit("{ %s }.", strings.Join(atoms, "; "))
	for range g.between(len(atoms)-3, 2*len(atoms)-6) {
		g.emit("%s", g.fill(g.oneOf(":- $a, $a, $n$a.", ":- not $a, not $a.", ":- not $a, not $a, not $a.", ":- $a, not $a.",
			":- 2 { $a; $a; $a; $a }.", ":- { $a; $a; $a; $a; $a } 1.", ":- #sum { 1,1 : $a; 2,2 : $a; 3,3 : $n$a; 2,4 : $a } > 5."), parts))
	}
	weights := pick(g, [][]int{{1}, {1}, {1, 2, 3}, {-1}, {-3, -2, -1, 1, 2, 5}, {1, 2, 10, 11, 100, 1000}})
	priorities := pick(g, [][]int{{0}, {0}, {0, 1}, {-1, 0, 1, 2}})
	for i, atom := range atoms {
		body := g.fill(g.oneOf(atom, atom, atom, atom, "not "+atom, atom+", $n$a"), parts)
		g.emit(":~ %s. [%d@%d,%s]", body, pick(g, weights), pick(g, priorities), g.oneOf(fmt.Sprint(i), fmt.Sprint(i), fmt.Sprint(i/2)))
	}
}

// allocation writes costs or rewards of many sizes for options that exclude each other.
func (g *generator) allocation() {
	g.program.Large = true
	items, options, most := g.between(3, 5), g.between(3, 4), pick(g, []int{3, 20, 1000})
	var weights []string
	for item := range items {
		for option := range options {
			weights = append(weights, fmt.Sprintf("w(%d,%d,%d).", item, option, g.between(1, most)))
		}
	}
	g.emit("%s", strings.Join(weights, " "))
	g.emit("%d { x(I,O) : w(I,O,_) } 1 :- w(I,_,_).", min(1, items-3))
	g.emit("%s", g.oneOf(":- x(I,O), x(I+1,O).", ":- w(_,O,_), 3 { x(I,O) }.\n:- x(I,O), x(I+1,O+1).", ":- x(I,O), x(I+1,P), O+1 < P.\n:- x(I,0), x(I+1,0)."))
	if g.chance(40) {
		g.emit(":- #sum { W,I : x(I,O), w(I,O,W) } %s %d.", g.oneOf("<", ">"), items*most/2)
	}
	g.emit("%s { %s : x(I,O), w(I,O,W) }.", g.oneOf("#minimize", "#maximize"), g.oneOf("W,I,O", "W,I,O", "W,I", "W@I\\2,I,O"))
	if g.chance(30) {
		g.emit(":~ x(I,O), x(J,O), I < J. [%d,I,J]", g.between(1, most))
	}
}
