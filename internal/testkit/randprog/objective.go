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
