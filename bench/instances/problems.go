package instances

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

func (g *generator) pointsTo(variables int) {
	const fields = 20
	for site := range variables / 8 {
		g.line(`new("v%d",site(%d)).`, g.IntN(variables), site)
	}
	for range variables {
		g.line(`assign("v%d","v%d").`, g.IntN(variables), g.IntN(variables))
	}
	for range variables / 8 {
		g.line(`load("v%d","v%d",f%d).`, g.IntN(variables), g.IntN(variables), g.IntN(fields))
		g.line(`store("v%d",f%d,"v%d").`, g.IntN(variables), g.IntN(fields), g.IntN(variables))
	}
}

// marriage has everyone give the best score to all but a random share of the others.
func (g *generator) marriage(people, percentDisliked int) {
	const best = 5
	for _, name := range []string{"manScore", "womanScore"} {
		for person := range people {
			for other, rank := range g.Perm(people) {
				score := best
				if rank < people*percentDisliked/100 {
					score = g.between(1, best-1)
				}
				g.line("%s(%d,%d,%d).", name, person+1, other+1, score)
			}
		}
	}
}

// packing makes squares that cover a little over half of the area.
func (g *generator) packing(width, height, squares int) {
	g.line("area(%d,%d).", width, height)
	largest := min(width, height, int(math.Sqrt(float64(width*height)/float64(squares))))
	for square := range squares {
		g.line("square(%d,%d).", square+1, g.between(largest/2, largest))
	}
}

// qbf gives each term two outer and three inner literals.
func (g *generator) qbf(outer, inner, terms int) {
	g.line("outer(1..%d).\ninner(%d..%d).", outer, outer+1, outer+inner)
	for range terms {
		g.line("term(%s,%s).", g.literals(2, 1, outer), g.literals(3, outer+1, outer+inner))
	}
}

// ordering takes its triples from a hidden order, so there is an answer.
func (g *generator) ordering(items, triples int) {
	g.numbered("item", items)
	hidden := g.Perm(items)
	for range triples {
		places := []int{g.IntN(items), g.IntN(items), g.IntN(items)}
		if slices.Sort(places); places[0] < places[1] && places[1] < places[2] {
			g.line("between(%d,%d,%d).", hidden[places[0]]+1, hidden[places[1]]+1, hidden[places[2]]+1)
		}
	}
}

func (g *generator) cnf(variables, clauses int) {
	g.numbered("variable", variables)
	for range clauses {
		g.line("clause(%s).", g.literals(3, 1, variables))
	}
}

// literals lists pairs of a variable from low to high and a truth value.
func (g *generator) literals(count, low, high int) string {
	pairs := make([]string, count)
	for i := range pairs {
		pairs[i] = fmt.Sprintf("%d,%d", g.between(low, high), g.IntN(2))
	}
	return strings.Join(pairs, ",")
}

// knapsack leaves room for about half of the items.
func (g *generator) knapsack(items int) {
	const most = 100
	g.line("capacity(%d).", items*most/4)
	for item := range items {
		g.line("item(%d,%d,%d).", item+1, g.between(1, most), g.between(1, most))
	}
}

// blocks asks to turn some random towers into others.
func (g *generator) blocks(count int) {
	const meanHeight = 5
	g.numbered("block", count)
	for _, state := range []string{"start", "goal"} {
		below := "table"
		for _, block := range g.Perm(count) {
			g.line("%s(%d,%s).", state, block+1, below)
			below = strconv.Itoa(block + 1)
			if g.IntN(meanHeight) == 0 {
				below = "table"
			}
		}
	}
}
