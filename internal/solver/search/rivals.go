package search

import (
	"math"
	"slices"

	"github.com/aspjit/aspjit/internal/sat"
)

// Maximising over options that exclude each other gives terms of which at most one can be avoided.
// Cores would find that out pair by pair. So such rivals are looked for first, by propagation, and
// paid for at once: all but the heaviest, and then what the one that is avoided falls short of it.

const (
	// probeBudget is how many implied literals are read in the search for rivals.
	probeBudget = 2_000_000
	// minRivals is the smallest group that is worth it, since a pair is just a core.
	minRivals = 3
)

// payForRivals relaxes the objective by its groups of rivals. No core may have been paid yet.
func (d *descent) payForRivals() error {
	terms := d.cost.terms
	// Each new term may weigh as much as the heaviest, and their sum must not overflow.
	if d.proven() || len(terms) < minRivals || terms[0].Weight > math.MaxInt64/int64(len(terms)) {
		return nil
	}
	rivals, err := d.rivals()
	if err != nil {
		return err
	}
	for _, group := range disjointCliques(rivals) {
		noneAvoided := d.newLit()
		clause := []sat.Lit{noneAvoided}
		for _, i := range group {
			clause = append(clause, terms[i].Lit.Not())
		}
		d.require(clause...)
		d.cores.payRivals(group, noneAvoided)
	}
	d.lower = d.cores.paid
	return nil
}

// rivals returns for each term, in order, those that must be true if it is false.
func (d *descent) rivals() ([][]int32, error) {
	rivals, budget := make([][]int32, len(d.cost.terms)), probeBudget
	for i := 0; i < len(rivals) && budget > 0; i++ {
		implied, err := d.engine.Implied(d.ctx, d.cost.terms[i].Lit.Not())
		if err != nil {
			return nil, err
		}
		budget -= 1 + len(implied)
		for _, l := range implied {
			if j, ok := d.cores.place[l]; ok {
				rivals[i], rivals[j] = append(rivals[i], int32(j)), append(rivals[j], int32(i))
			}
		}
	}
	for i := range rivals {
		slices.Sort(rivals[i])
		rivals[i] = slices.Compact(rivals[i])
	}
	return rivals, nil
}

// disjointCliques picks cliques greedily from a graph without loops. Each starts with its least node.
func disjointCliques(neighbours [][]int32) (cliques [][]int32) {
	taken := make([]bool, len(neighbours))
	for first := range int32(len(neighbours)) {
		if taken[first] || len(neighbours[first]) < minRivals-1 {
			continue
		}
		clique := []int32{first}
		candidates := slices.DeleteFunc(slices.Clone(neighbours[first]), func(v int32) bool { return v < first || taken[v] })
		for len(candidates) > 0 {
			next := candidates[0]
			clique = append(clique, next)
			candidates = slices.DeleteFunc(candidates, func(v int32) bool {
				_, adjacent := slices.BinarySearch(neighbours[next], v)
				return !adjacent
			})
		}
		if len(clique) >= minRivals {
			for _, v := range clique {
				taken[v] = true
			}
			cliques = append(cliques, clique)
		}
	}
	return cliques
}
