package compare

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/aspjit/aspjit"
	"github.com/aspjit/aspjit/internal/testkit/reference"
)

// checkVerify has the verifier accept a known answer at its cost, and judge its neighbours as the list of answers does.
func checkVerify(t *trial) error {
	t.options.ShowAll = t.ground != nil && t.random.IntN(3) == 0
	showing := func(a reference.Answer) []string {
		if t.options.ShowAll {
			return a.Atoms
		}
		return a.Shown
	}
	var start, others []string
	for i := 0; i < 3 && len(t.want) > 0; i++ {
		others, start = append(others, start...), showing(oneOf(t.random, t.want...))
	}
	others = append(others, t.strayAtoms()...)
	claims := [][]string{start}
	for i := 0; i < 3 && len(start)+len(others) > 0; i++ {
		claim := start
		for range 1 + t.random.IntN(2) {
			if among := oneOf(t.random, start, others); len(among) > 0 {
				claim = toggled(claim, oneOf(t.random, among...))
			}
		}
		claims = append(claims, claim)
	}
	for _, claim := range claims {
		same := slices.DeleteFunc(slices.Clone(t.want), func(a reference.Answer) bool { return !slices.Equal(showing(a), claim) })
		if err := t.checkVerdict(claim, reference.Optimal(same)); err != nil {
			return err
		}
	}
	return nil
}

// strayAtoms returns atoms that an answer would show if they were true.
func (t *trial) strayAtoms() []string {
	if t.ground == nil {
		return nil
	} else if t.options.ShowAll {
		return t.ground.Atoms()
	}
	return t.ground.Showable()
}

// toggled adds an atom to a sorted list, or removes it.
func toggled(atoms []string, atom string) []string {
	at, found := slices.BinarySearch(atoms, atom)
	if found {
		return slices.Delete(slices.Clone(atoms), at, at+1)
	}
	return slices.Insert(slices.Clone(atoms), at, atom)
}

// checkVerdict compares the verdict on a claim with the cheapest answers that show it.
func (t *trial) checkVerdict(claim []string, cheapest []reference.Answer) error {
	atoms, err := aspjit.ParseAnswer(t.ctx, aspjit.Source{Name: "claim", Data: []byte(strings.Join(claim, " "))})
	if err != nil {
		return err
	}
	verdict, err := t.program.Verify(t.ctx, t.options, atoms)
	if err != nil && len(cheapest) == 0 && strings.Contains(err.Error(), "overflow") {
		return nil // a wrong answer can reach arithmetic that no right one does
	} else if err != nil {
		return err
	}
	if verdict.Valid != (len(cheapest) > 0) || verdict.Valid != (len(verdict.Flaws) == 0) {
		return fmt.Errorf("verdict %v on %v, with the flaws %v", verdict.Valid, claim, verdict.Flaws)
	}
	if flaws := fmt.Sprint(verdict.Flaws); strings.Contains(flaws, "#h") || strings.Contains(flaws, "#v") {
		return fmt.Errorf("helpers in the flaws of %v: %s", claim, flaws)
	}
	costs := map[int64]int64{}
	for i, cost := range verdict.Costs {
		if cost != 0 {
			costs[verdict.Priorities[i]] = cost
		}
	}
	if verdict.Valid && !t.Large && !maps.Equal(costs, cheapest[0].Costs) {
		return fmt.Errorf("costs %v for %v, want %v", costs, claim, cheapest[0].Costs)
	}
	return nil
}
