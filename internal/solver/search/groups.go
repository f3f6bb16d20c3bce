package search

import (
	"math"
	"slices"

	"github.com/aspjit/aspjit/internal/sat"
)

// Maximising over options that exclude each other gives terms of which at most one can be avoided.
// Cores would find that out pair by pair. So such groups are looked for first, by propagation, and
// paid for at once: all but the heaviest, and then what the one that is avoided falls short of it.

// minGroup is the smallest group that is worth it, since a pair is just a core.
const minGroup = 3

// payForGroups relaxes the objective by its at-most-one groups. No core may have been paid yet.
func (d *descent) payForGroups() error {
	terms := d.cost.terms
	// Each new term may weigh as much as the heaviest, and their sum must not overflow.
	if d.proven() || len(terms) < minGroup || terms[0].Weight > math.MaxInt64/int64(len(terms)) {
		return nil
	}
	exclusions, err := d.exclusions()
	if err != nil {
		return err
	}
	for _, group := range disjointCliques(exclusions) {
		noneAvoided := d.newLit()
		clause := []sat.Lit{noneAvoided}
		for _, i := range group {
			clause = append(clause, terms[i].Lit.Not())
		}
		d.require(clause...)
		d.cores.payGroup(group, noneAvoided)
		d.tuning.GroupPaid.Taken()
	}
	d.lower = max(d.lower, d.cores.paid)
	return nil
}

// exclusions returns for each term, in order, those that must be true if it is false.
func (d *descent) exclusions() ([][]int32, error) {
	exclusions, budget := make([][]int32, len(d.cost.terms)), d.tuning.ProbedLiterals
	for i := 0; i < len(exclusions) && budget > 0; i++ {
		implied, err := d.engine.Implied(d.ctx, d.cost.terms[i].Lit.Not())
		if err != nil {
			return nil, err
		}
		budget -= 1 + len(implied)
		for _, l := range implied {
			if j, ok := d.cores.place[l]; ok {
				exclusions[i], exclusions[j] = append(exclusions[i], int32(j)), append(exclusions[j], int32(i))
			}
		}
	}
	for i := range exclusions {
		slices.Sort(exclusions[i])
		exclusions[i] = slices.Compact(exclusions[i])
	}
	return exclusions, nil
}

// disjointCliques picks cliques greedily from a graph without loops. Each starts with its least node.
func disjointCliques(neighbours [][]int32) (cliques [][]int32) {
	taken := make([]bool, len(neighbours))
	for first := range int32(len(neighbours)) {
		if taken[first] || len(neighbours[first]) < minGroup-1 {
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
		if len(clique) >= minGroup {
			for _, v := range clique {
				taken[v] = true
			}
			cliques = append(cliques, clique)
		}
	}
	return cliques
}
