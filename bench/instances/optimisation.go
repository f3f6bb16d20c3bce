package instances

import "math"

// jobShop has each job visit all machines, in an order of its own.
func (g *generator) jobShop(jobs, machines int) {
	for job := range jobs {
		for step, machine := range g.Perm(machines) {
			g.line("step(%d,%d,%d,%d).", job+1, step+1, machine+1, g.between(1, 99))
		}
	}
}

// flexibleShop gives each job as many steps as there are machines, and each step up to three of those.
func (g *generator) flexibleShop(jobs, machines int) {
	for job := range jobs {
		for step := range machines {
			for _, machine := range g.Perm(machines)[:g.between(1, min(3, machines))] {
				g.line("way(%d,%d,%d,%d).", job+1, step+1, machine+1, g.between(5, 20))
			}
		}
	}
}

func (g *generator) project(tasks, crews int) {
	const reach = 20 // how far back the tasks lie that one awaits
	for crew := range crews {
		g.line("crew(%d,%d).", crew+1, g.between(15, 25))
	}
	for task := range tasks {
		g.line("task(%d,%d).", task+1, g.between(1, 10))
		for range min(task, g.between(0, 2)) {
			g.line("awaits(%d,%d).", task+1, g.between(max(1, task-reach), task))
		}
		for _, crew := range g.Perm(crews)[:g.between(1, crews)] {
			g.line("takes(%d,%d,%d).", task+1, crew+1, g.between(1, 10))
		}
	}
}

// orders releases the work in about half of the time that it takes.
func (g *generator) orders(orders, machines int) {
	g.numbered("machine", machines)
	for order := range orders {
		release, minutes := g.IntN(1+25*orders/machines), g.between(1, 99)
		g.line("order(%d,%d,%d,%d,%d).", order+1, release, minutes, release+minutes+g.IntN(200), g.between(1, 9))
	}
}

// distances writes those between random points of a square.
func (g *generator) distances(name string, points, side int) {
	x, y := make([]float64, points), make([]float64, points)
	for i := range points {
		x[i], y[i] = float64(g.IntN(side)), float64(g.IntN(side))
	}
	for i := range points {
		for k := range points {
			if i != k {
				g.line("%s(%d,%d,%d).", name, i+1, k+1, int(math.Round(math.Hypot(x[i]-x[k], y[i]-y[k]))))
			}
		}
	}
}

// bundles puts each item into about one in twenty.
func (g *generator) bundles(items, bundles int) {
	g.numbered("item", items)
	for bundle := range bundles {
		g.line("bundle(%d,%d).", bundle+1, g.between(1, 100))
	}
	for item := range items {
		for _, bundle := range g.Perm(bundles)[:1+bundles/20] {
			g.line("has(%d,%d).", bundle+1, item+1)
		}
	}
}

func (g *generator) offices(teams int) {
	g.numbered("team", teams)
	g.numbered("room", teams)
	g.distances("apart", teams, 30)
	for team := range teams {
		for other := range team {
			if times := g.between(-5, 9); times > 0 {
				g.line("meets(%d,%d,%d).", other+1, team+1, times)
			}
		}
	}
}
