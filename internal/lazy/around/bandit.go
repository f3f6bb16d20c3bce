package around

import (
	"math"
	"math/rand/v2"
	"slices"
)

// A bandit shares work among some ways to spend it, by what each has lately gained for its work.
type bandit struct {
	arms   []record
	limits []float64 // the sums of the chances
	draws  int       // until the chances are worked out anew
}

type record struct{ gain, work, uses float64 }

const (
	banditMemory = 0.97 // of the records, at each revision
	sharpness    = 2    // the power of its gain that an arm's share goes with
	exploration  = 0.08 // the share of the work that is spread evenly
)

func newBandit(arms int) bandit {
	return bandit{arms: make([]record, arms), limits: make([]float64, arms)}
}

func (b *bandit) draw(random *rand.Rand) int {
	if b.draws--; b.draws < 0 {
		b.revise()
	}
	i, _ := slices.BinarySearch(b.limits, random.Float64()*b.limits[len(b.limits)-1])
	return i
}

func (b *bandit) note(arm int, gain float64, work int64) {
	r := &b.arms[arm]
	r.gain, r.work, r.uses = r.gain+gain, r.work+float64(work), r.uses+1
}

func (b *bandit) revise() {
	b.draws = 4 * len(b.arms)
	all := record{math.SmallestNonzeroFloat32, 1, 1}
	for _, r := range b.arms {
		all = record{all.gain + r.gain, all.work + r.work, all.uses + r.uses}
	}
	// Each arm is taken to have had one use more, of the usual kind. So one that is seldom drawn gets another chance.
	typical, rates := record{all.gain / all.uses, all.work / all.uses, 1}, 0.0
	rate := func(r record) float64 {
		return math.Pow((r.gain+typical.gain)/(r.work+typical.work)*typical.work/typical.gain, sharpness)
	}
	for _, r := range b.arms {
		rates += rate(r)
	}
	sum := 0.0
	for i, r := range b.arms {
		share := exploration/float64(len(b.arms)) + (1-exploration)*rate(r)/rates
		// An arm that seldom has anything to try costs next to nothing, but its draws should not crowd out the others.
		sum += share / max((r.work+typical.work)/(r.uses+1), typical.work/8)
		b.limits[i], b.arms[i] = sum, record{r.gain * banditMemory, r.work * banditMemory, r.uses * banditMemory}
	}
}
