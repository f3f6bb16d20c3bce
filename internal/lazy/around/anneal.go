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
// does not depend on the unit of cost. A constraint gets lighter while it holds and heavier while it does not, so the picks
// stay near its edge.

// A schedule says how readily worse picks are accepted, and when the weights are revised.
type schedule struct {
	temperature float64
	warmth      float64 // the temperature but for the quench
	focus       float64 // the share of the moves that aim at a violation, while there is one
	hinting     float64 // what the hints count
	calibrated  bool    // the usual changes of the costs are known
	epochs      int64
	epochEnd    int64   // in moves
	epochWork   int64   // or in their work, if they are slow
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
	repairRise        = 1.03       // of the weight of a violated constraint, in an epoch without progress
	rise, fall        = 1.05, 0.99 // of a weight, in an epoch of annealing
	coldest           = 0.0005     // the share of the moves uphill that are accepted before the quench
	strongestHint     = 0.3
	heaviest          = 1e6
	firstWeight       = 4
	firstTemperature  = 0.25
	quench            = 0.12 // the last part of a round
	uphillSamples     = 256
	slowMove          = 4000 // rows
	tidyEvery         = 16   // epochs
)

// hottest returns the share of the moves uphill that are accepted as a round begins. It stays the same while cycles give better answers.
func (s *Search) hottest() float64 {
	shares := [...]float64{0.03, 0.12, 0.008, 0.3}
	return shares[s.heat%len(shares)]
}

func (s *Search) startRepair() {
	s.temperature, s.focus = repairTemperature, 0.9
	s.setWeights(1)
}

func (s *Search) startAnnealing() {
	s.focus, s.cycleMoves, s.calibrated = 0.5, int64(s.tuning.RoundMoves*(1+s.size())), false
	s.startRound(0)
	s.setWeights(firstWeight)
}

// calibrate tries some moves for the size of their changes alone, before the first round depends on that.
func (s *Search) calibrate() {
	const trials = 48
	for range min(trials, s.tuning.EpochMoves) {
		if s.begin(); s.apply(s.moves[s.anywhere.draw(s.random)], target{}) {
			s.observe()
			s.model.Undo(0)
		}
	}
	s.calibrated = true
	s.rescale()
}

func (s *Search) setWeights(weight float64) {
	for _, c := range s.constraints {
		c.weight = weight * c.least()
		c.relax(1)
	}
}

// least returns the weight that a constraint starts with. The bounds of a choice say what the guess looks like, so they count more.
func (c *constraint) least() float64 {
	if c.bounded != nil {
		return 4
	}
	return 1
}

// startRound begins to anneal one level.
func (s *Search) startRound(level int) {
	s.annealed, s.roundStart, s.roundMoves, s.uphill = level, s.Moves, max(s.cycleMoves>>level, 1), s.uphill[:0]
	s.warmth, s.temperature = firstTemperature, firstTemperature
	s.rescale()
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
	changed := func(l level) bool { return l.excess(l.cost) != l.excess(l.before) }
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
	moves := int64(s.tuning.EpochMoves + s.violated/2)
	s.epochEnd, s.epochWork = s.Moves+moves, s.moving+moves*slowMove
	for _, c := range s.constraints {
		if c.unit = max(c.step.size, 1); s.epochs%tidyEvery == 0 {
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
	const ample = 4 // times the first weight; if all that are violated have that, raising them further would only cool the search
	s.stress(1)
	factor := repairRise
	if !slices.ContainsFunc(s.constraints, func(c *constraint) bool { return c.violations.Len() > 0 && c.weight < ample*c.least() }) {
		factor = 1
	}
	for _, c := range s.constraints {
		if c.violations.Len() > 0 {
			c.weight = min(c.weight*factor, heaviest)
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
	ending := done > 1-quench // a round should end in an answer, at the bottom of its valley
	for _, c := range s.constraints {
		c.adapt(c.violations.Len() > 0, ending, s.warmth)
	}
	for i := range s.levels[:min(s.annealed, len(s.levels))] {
		l := &s.levels[i]
		l.adapt(l.cost > l.best, ending, s.warmth)
	}
	s.stress(0.3)
	s.hinting = strongestHint * min(1, max(0, 3*(1-quench-done)))
	if ending {
		s.temperature = s.warmth * math.Pow(0.1, (done-1+quench)/quench)
		return
	}
	done /= 1 - quench
	s.aimAtAcceptance(math.Pow(s.hottest(), 1-done) * math.Pow(coldest, done))
	s.temperature = s.warmth
}

// A pressure is the weight of something that should hold.
type pressure struct {
	weight float64
	held   int // epochs in a row
}

// adapt raises a weight a little after an epoch that ends in a violation.
// Otherwise it lowers it, and the faster the longer that has been so.
func (p *pressure) adapt(violated, firm bool, temperature float64) {
	const patience, longest = 16, 128
	switch {
	case violated:
		p.weight, p.held = min(p.weight*rise, heaviest), 0
	case !firm:
		p.held = min(p.held+1, longest)
		p.weight = max(p.weight*math.Pow(fall, 1+float64(p.held)/patience), temperature)
	}
}

// aimAtAcceptance moves the temperature towards that at which a share of the samples would be accepted.
func (s *Search) aimAtAcceptance(share float64) {
	if len(s.uphill) == 0 {
		return
	}
	accepted := 0.0
	for _, change := range s.uphill {
		accepted += math.Exp(-change / s.warmth)
	}
	s.machine.Work += int64(2 * len(s.uphill))
	s.warmth *= min(max(math.Pow(share*float64(len(s.uphill))/accepted, 0.1), 0.8), 1.25)
}
