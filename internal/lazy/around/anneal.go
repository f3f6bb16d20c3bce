package around

import (
	"math"
	"slices"
)

// Until there is an answer, the energy is the weighted violations, and the temperature is low. Where moves make no progress,
// the weights of what is violated grow (Morris, AAAI 1993).
//
// After that the cost counts too, and the search anneals: one round for each priority, from the best answer, in cycles that double in
// length. So it needs no time limit to plan by. The temperature is set by the share of the moves uphill that it lets pass, which
// does not depend on the unit of cost. A constraint gets lighter while it holds and heavier while it does not, so the picks stay near its edge.

// A schedule says how readily worse picks are accepted, and when the weights are revised.
type schedule struct {
	temperature float64
	focus       float64 // the share of the moves that aim at a violation, while there is one
	hinting     float64 // what the hints count
	epochs      int64
	epochEnd    int64   // in moves
	progress    float64 // how much the weighted violations have fallen in this epoch

	annealed                           int // the level of this round
	roundStart, roundMoves, cycleMoves int64
	heat                               int   // counts the cycles without a better answer
	improvements                       int64 // before this cycle
	uphill                             []float64
	sampled                            int
}

const (
	repairTemperature = 0.1
	repairRise        = 1.01 // of the weight of a violated constraint, in an epoch without progress
	rise, fall        = 1.05, 0.99
	heaviest          = 1e7 // a weight, in temperatures
	coldest           = 0.002
	uphillSamples     = 256
	strongestHint     = 0.3
	tidyEvery         = 16 // epochs
)

// hottest returns the share of the moves uphill that are accepted as a round begins. It stays the same while cycles give better answers.
func (s *Search) hottest() float64 {
	shares := [...]float64{0.15, 0.04, 0.3, 0.012}
	return shares[s.heat%len(shares)]
}

func (s *Search) startRepair() {
	s.temperature, s.focus = repairTemperature, 0.9
	s.setWeights(1)
}

func (s *Search) startAnnealing() {
	s.focus, s.cycleMoves = 0.5, int64(s.tuning.RoundMoves*(1+s.size()))
	s.startRound(0)
	s.setWeights(16 * s.temperature)
}

func (s *Search) setWeights(weight float64) {
	for _, c := range s.constraints {
		c.weight = weight * c.least()
		c.relax(1)
	}
}

// least returns the weight that a constraint starts with. The bounds of a choice say what the guess looks like, so they count more.
func (c *constraint) least() float64 {
	if c.bounds {
		return 4
	}
	return 1
}

// startRound begins to anneal one level. The levels before it then weigh too much to give way, and the later ones too little to matter.
func (s *Search) startRound(level int) {
	s.rescale()
	s.annealed, s.roundStart, s.roundMoves, s.uphill, s.temperature = level, s.Moves, max(s.cycleMoves>>level, 1), s.uphill[:0], 1
	if level < len(s.levels) {
		s.temperature = s.levels[level].scale * s.levels[level].step / 4
	}
}

func (s *Search) nextRound() {
	if s.returnToBest() {
		s.model.Commit()
	}
	if s.annealed+1 < len(s.levels) {
		s.startRound(s.annealed + 1)
		return
	}
	if s.Improvements == s.improvements {
		s.heat++
	}
	s.cycleMoves, s.improvements = 2*s.cycleMoves, s.Improvements
	s.startRound(0)
}

// sampleUphill keeps the last few changes of trials that are worse for the level of this round alone.
func (s *Search) sampleUphill() {
	changed := func(l level) bool { return l.cost != l.before }
	if s.annealed >= len(s.levels) || math.Abs(s.penalty) > tolerance*s.temperature || slices.ContainsFunc(s.levels[:s.annealed], changed) {
		return
	}
	if change := s.change(s.annealed); change > tolerance {
		if len(s.uphill) < uphillSamples {
			s.uphill = append(s.uphill, change)
		}
		s.uphill[s.sampled%len(s.uphill)] = change
		s.sampled++
	}
}

func (s *Search) endEpoch() {
	s.epochs++
	s.epochEnd = s.Moves + int64(s.tuning.EpochMoves+s.violated/2)
	for _, c := range s.constraints {
		if c.unit = max(c.step, 1); s.epochs%tidyEvery == 0 {
			c.relax(0.1)
		}
	}
	if s.Answered() {
		s.cool()
	} else if s.progress < 0.5 {
		s.insist()
	}
	if s.progress = 0; s.epochs%tidyEvery == 0 && s.dropIdle() {
		s.model.Commit()
	}
}

// insist raises the weights of what repair has left violated.
func (s *Search) insist() {
	s.stress(1)
	for _, c := range s.constraints {
		if c.violations.Len() > 0 {
			c.weight = min(c.weight*repairRise, heaviest*s.temperature)
		} else {
			c.weight = max(c.weight/repairRise, c.least())
		}
	}
}

// stress raises the weights of a few violations. Raising all of many would only add noise.
func (s *Search) stress(step float64) {
	const few = 3
	for range min(s.violated, few) {
		s.anyViolation().stress(step)
	}
}

func (s *Search) cool() {
	if s.Moves >= s.roundStart+s.roundMoves {
		s.nextRound()
	}
	done := float64(s.Moves-s.roundStart) / float64(s.roundMoves)
	for _, c := range s.constraints {
		if c.violations.Len() > 0 {
			c.weight = min(c.weight*rise, heaviest*s.temperature)
		} else if done < 0.9 { // a round should end in an answer
			c.weight = max(c.weight*fall, s.temperature)
		}
	}
	s.stress(0.3)
	s.hinting = strongestHint * min(1, max(0, 3*(0.8-done)))
	s.aimAtAcceptance(math.Pow(s.hottest(), 1-done) * math.Pow(coldest, done))
}

// aimAtAcceptance moves the temperature towards that at which a share of the samples would be accepted.
func (s *Search) aimAtAcceptance(share float64) {
	if len(s.uphill) == 0 {
		return
	}
	accepted := 0.0
	for _, change := range s.uphill {
		accepted += math.Exp(-change / s.temperature)
	}
	s.machine.Work += int64(2 * len(s.uphill))
	s.temperature *= min(max(math.Pow(share*float64(len(s.uphill))/accepted, 0.1), 0.8), 1.25)
}
