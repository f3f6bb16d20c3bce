// Package instances generates input for the benchmark encodings.
//
// An instance is named by its family and sizes, as in "closure 1000 25000", and depends
// only on that name and a seed. Each family has the encoding of the same name.
package instances

import (
	"bufio"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
)

// maxSize keeps products of two sizes within an int.
const maxSize = 1 << 30

type family struct {
	parameters string
	generate   func(g *generator, sizes []int)
}

func families() map[string]family {
	sizeOnly := family{"N", func(g *generator, n []int) { g.line("n(%d).", n[0]) }}
	return map[string]family{
		"closure":         {"NODES EDGES", func(g *generator, n []int) { g.relation("par", g.pairs(n[0], n[1])) }},
		"generation":      {"NODES EDGES", func(g *generator, n []int) { g.generation(n[0], n[1]) }},
		"joins":           {"VALUES ROWS", func(g *generator, n []int) { g.joins(n[0], n[1]) }},
		"pointsto":        {"VARIABLES", func(g *generator, n []int) { g.pointsTo(n[0]) }},
		"marriage":        {"PEOPLE PERCENT_DISLIKED", func(g *generator, n []int) { g.marriage(n[0], n[1]) }},
		"marriage-loop":   {"PEOPLE PERCENT_DISLIKED", func(g *generator, n []int) { g.marriage(n[0], n[1]) }},
		"abduction":       {"TERMS OBSERVATIONS", func(g *generator, n []int) { g.abduction(n[0], n[1]) }},
		"abduction-terms": {"RULES OBSERVATIONS", func(g *generator, n []int) { g.knowledgeBase(n[0], n[1]) }},
		"packing":         {"SIDE SQUARES", func(g *generator, n []int) { g.packing(n[0], n[0], n[1]) }},
		"packing-free":    {"WIDTH HEIGHT SQUARES", func(g *generator, n []int) { g.packing(n[0], n[1], n[2]) }},
		"kcut":            {"NODES EDGES SIZE", func(g *generator, n []int) { g.kcut(n[0], n[1], n[2]) }},
		"removal":         {"NODES EDGES", func(g *generator, n []int) { g.graph(n[0], n[1]) }},
		"mincut":          {"NODES EDGES", func(g *generator, n []int) { g.mincut(n[0], n[1]) }},
		"queens":          sizeOnly,
		"colouring":       {"NODES EDGES COLOURS", func(g *generator, n []int) { g.graph(n[0], n[1]); g.line("colours(%d).", n[2]) }},
		"hamilton":        {"NODES EDGES", func(g *generator, n []int) { g.hamilton(n[0], n[1]) }},
		"hanoi":           {"DISKS", func(g *generator, n []int) { g.line("disks(%d).\nhorizon(%d).", n[0], 1<<n[0]-1) }},
		"hanoi-steps":     {"DISKS", func(g *generator, n []int) { g.line("disks(%d).", n[0]) }},
		"blocks":          {"BLOCKS", func(g *generator, n []int) { g.blocks(n[0]) }},
		"qbf":             {"OUTER INNER TERMS", func(g *generator, n []int) { g.qbf(n[0], n[1], n[2]) }},
		"ordering":        {"ITEMS TRIPLES", func(g *generator, n []int) { g.ordering(n[0], n[1]) }},
		"cnf":             {"VARIABLES CLAUSES", func(g *generator, n []int) { g.cnf(n[0], n[1]) }},
		"langford":        sizeOnly,
		"jobshop":         {"JOBS MACHINES", func(g *generator, n []int) { g.jobShop(n[0], n[1]) }},
		"flexible":        {"JOBS MACHINES", func(g *generator, n []int) { g.flexibleShop(n[0], n[1]) }},
		"project":         {"TASKS CREWS", func(g *generator, n []int) { g.project(n[0], n[1]) }},
		"tardiness":       {"ORDERS MACHINES", func(g *generator, n []int) { g.orders(n[0], n[1]) }},
		"tour":            {"TOWNS", func(g *generator, n []int) { g.distances("road", n[0], 1000) }},
		"cover":           {"ITEMS BUNDLES", func(g *generator, n []int) { g.bundles(n[0], n[1]) }},
		"layout":          {"TEAMS", func(g *generator, n []int) { g.offices(n[0]) }},
		"knapsack":        {"ITEMS", func(g *generator, n []int) { g.knapsack(n[0]) }},
	}
}

// Usage lists each family with its parameters.
func Usage() []string {
	all := families()
	lines := slices.Sorted(maps.Keys(all))
	for i, name := range lines {
		lines[i] += " " + all[name].parameters
	}
	return lines
}

// Family returns the first word of an instance's name.
func Family(instance string) string {
	name, _, _ := strings.Cut(instance, " ")
	return name
}

// Write writes the instance with a name such as "closure 1000 25000".
func Write(w io.Writer, instance string, seed uint64) error {
	name := Family(instance)
	f, known := families()[name]
	if !known {
		return fmt.Errorf("no family %q; there are:\n  %s", name, strings.Join(Usage(), "\n  "))
	}
	parameters, words := strings.Fields(f.parameters), strings.Fields(instance)[1:]
	if len(words) != len(parameters) {
		return fmt.Errorf("%s takes %s", name, f.parameters)
	}
	sizes := make([]int, len(words))
	for i, word := range words {
		least, most := 1, maxSize
		switch parameters[i] {
		case "PERCENT_DISLIKED":
			least, most = 0, 100
		case "DISKS":
			most = 30
		}
		var err error
		if sizes[i], err = strconv.Atoi(word); err != nil || sizes[i] < least || sizes[i] > most {
			return fmt.Errorf("%s of %s must be an integer from %d to %d, not %q", parameters[i], name, least, most, word)
		}
	}
	g := &generator{rand.New(rand.NewPCG(seed, 0)), bufio.NewWriter(w)}
	f.generate(g, sizes)
	return g.out.Flush()
}

type generator struct {
	*rand.Rand
	out *bufio.Writer // keeps the first error for Flush
}

func (g *generator) line(format string, args ...any) { fmt.Fprintf(g.out, format+"\n", args...) }

func (g *generator) between(low, high int) int { return low + g.IntN(high-low+1) }

func (g *generator) numbered(name string, count int) {
	for i := range count {
		g.line("%s(%d).", name, i+1)
	}
}
