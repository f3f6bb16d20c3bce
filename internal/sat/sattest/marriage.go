package sattest

import (
	"math/rand/v2"

	"github.com/aspjit/aspjit/internal/sat"
)

// Marriage asks for a stable matching with ties, in which everyone dislikes some percent of the
// partners. No man may prefer a woman who likes him as much as her partner.
func Marriage(e sat.Engine, seed uint64, people, percentDisliked int) {
	const best = 4
	random := rand.New(rand.NewPCG(seed, 3))
	matches := Matching(e, people, people)
	// scores returns how much each person likes each partner,
	// and for each score a literal that holds if the person's partner has at most that.
	scores := func(match func(person, partner int) sat.Var) (score [][]int, atMost [][]sat.Lit) {
		for person := range people {
			likes, bounds := make([]int, people), Lits(Vars(e, best+1))
			for rank, partner := range random.Perm(people) {
				if likes[partner] = best; rank < people*percentDisliked/100 {
					likes[partner] = random.IntN(best)
				}
				e.AddClause([]sat.Lit{match(person, partner).Lit().Not(), bounds[likes[partner]]})
			}
			for s := range best {
				e.AddClause([]sat.Lit{bounds[s].Not(), bounds[s+1]})
			}
			score, atMost = append(score, likes), append(atMost, bounds)
		}
		return score, atMost
	}
	his, hisAtMost := scores(func(man, woman int) sat.Var { return matches[man*people+woman] })
	hers, hersAtMost := scores(func(woman, man int) sat.Var { return matches[man*people+woman] })
	for man := range people {
		for woman, score := range his[man] {
			if score > 0 {
				e.AddClause([]sat.Lit{hisAtMost[man][score-1].Not(), hersAtMost[woman][hers[woman][man]].Not()})
			}
		}
	}
}
