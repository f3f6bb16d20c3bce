package instances

import "math"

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
