package native

import (
	"cmp"
	"context"
	"slices"

	"github.com/aspjit/aspjit/internal/sat"
)

// Vivification (Luo et al., IJCAI 2017) shortens learned clauses. It makes the literals of one false in turn.
// If that leads to a conflict, or makes another of them true, the decisions that are to blame are a clause too.

// ticksPerCandidateLit keeps a round from sorting far more clauses than its budget lets it try.
const ticksPerCandidateLit = 32

// vivification is the schedule and the scratch space of vivifying.
type vivification struct {
	due         bool    // there was a reduction since the last round
	searchStart int64   // the ticks at the end of the last round
	uses        []int32 // by literal: in how many candidates it is
	candidates  []candidate
	lits        []sat.Lit // those of all candidates
	shorter     []sat.Lit
	saved       []phase
}

// A candidate is a clause with a copy of its literals, the most common first.
type candidate struct {
	clause clauseRef
	lits   []sat.Lit
}

// vivify tries each good clause once, within a share of the ticks that the search took. It leaves the engine at level 0.
func (e *Engine) vivify(ctx context.Context) {
	v := &e.vivification
	v.due = false
	budget := (e.ticks - v.searchStart) * int64(e.tuning.VivifyPercent) / 100
	if budget < int64(len(e.trail)+len(e.vars)) {
		return
	}
	e.backtrack(0)
	v.saved = append(v.saved[:0], e.phases.saved...)
	end := e.ticks + budget
	for _, c := range e.vivifyCandidates(int(budget / ticksPerCandidateLit)) {
		if e.ticks > end || e.refuted || ctx.Err() != nil {
			break
		}
		e.vivifyClause(c)
	}
	e.backtrack(0)
	e.compact()
	copy(e.phases.saved, v.saved)
	v.searchStart = e.ticks
}

// vivifyCandidates takes the latest clauses, up to about so many literals. It sorts them
// so that neighbours start with the same literals, and share those decisions.
func (e *Engine) vivifyCandidates(most int) []candidate {
	v := &e.vivification
	v.uses = extend(v.uses[:0], len(e.value))
	v.candidates, v.lits = v.candidates[:0], v.lits[:0]
	for _, c := range slices.Backward(e.clauses) {
		if len(v.lits) > most {
			break
		}
		if glue := e.arena.glue(c); glue != permanent && glue <= e.tuning.VivifyGlue && !e.arena.vivified(c) {
			start := len(v.lits)
			v.lits = append(v.lits, e.arena.lits(c)...)
			v.candidates = append(v.candidates, candidate{c, v.lits[start:]})
		}
	}
	for _, l := range v.lits {
		v.uses[l]++
	}
	commonFirst := func(a, b sat.Lit) int { return cmp.Or(int(v.uses[b]-v.uses[a]), int(a-b)) }
	for _, c := range v.candidates {
		slices.SortFunc(c.lits, commonFirst)
	}
	slices.SortFunc(v.candidates, func(a, b candidate) int { return slices.CompareFunc(a.lits, b.lits, commonFirst) })
	return v.candidates
}

func (e *Engine) vivifyClause(c candidate) {
	v := &e.vivification
	e.arena.setVivified(c.clause)
	implied, consistent := e.falsify(c.lits)
	switch {
	case !consistent:
		v.shorter = e.appendDecisions(v.shorter[:0], e.conflict)
		e.backtrack(e.level() - 1)
	case implied != sat.False:
		v.shorter = e.appendDecisions(append(v.shorter[:0], implied.Not()), []sat.Lit{implied})
	default:
		v.shorter = e.appendDecisions(v.shorter[:0], c.lits)
	}
	if len(v.shorter) >= len(c.lits) {
		return
	}
	e.tuning.Vivified.Taken()
	for i, l := range v.shorter {
		v.shorter[i] = l.Not()
	}
	// Until the arena is compacted the old clause is still watched, which does no harm.
	glue := e.arena.glue(c.clause)
	e.arena.setGlue(c.clause, deleted)
	// Jumping back to where the clause is not yet unit keeps the levels that the next candidate may share.
	if len(v.shorter) > 1 {
		e.bestWatchFirst(v.shorter)
	}
	keep := e.level()
	for _, l := range v.shorter[:min(len(v.shorter), 3)] {
		if e.value[l] != 0 {
			keep = min(keep, max(e.levelOf(l)-1, 0))
		}
	}
	e.backtrack(keep)
	known := len(e.clauses)
	e.export(v.shorter, glue)
	if !e.integrate(v.shorter, max(1, min(glue, len(v.shorter)-1))) || !e.propagate() {
		e.refuted = e.level() == 0
		e.backtrack(0)
	}
	if len(e.clauses) > known {
		e.arena.setVivified(e.clauses[known])
	}
}

// falsify decides against lits, keeping the decisions that it would make again. It stops
// at a conflict, or at a literal that is true, which it returns in the place of sat.False.
func (e *Engine) falsify(lits []sat.Lit) (implied sat.Lit, consistent bool) {
	level := 0
	for _, l := range lits {
		if level < e.level() && e.decision(level+1) == l.Not() {
			level++
			continue
		}
		if e.value[l] == 0 || e.levelOf(l) > level {
			e.backtrack(level)
		}
		if e.value.True(l) {
			return l, true
		}
		if e.value[l] == 0 {
			level++
			if e.decide(l.Not()); !e.propagate() {
				return sat.False, false
			}
		}
	}
	return sat.False, true
}
