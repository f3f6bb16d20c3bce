package native

import "github.com/aspjit/aspjit/internal/sat"

const fetchBatch = 32

// propagate draws the consequences of clauses and weight constraints.
// It returns false on a conflict, which it leaves in e.conflict.
func (e *Engine) propagate() bool {
	value := e.value
	for fetched := e.propagated; e.propagated < len(e.trail); {
		if e.propagated == fetched {
			fetched = min(len(e.trail), fetched+fetchBatch)
			e.fetch(e.trail[e.propagated:fetched])
		}
		falsified := e.trail[e.propagated].Not()
		e.propagated++
		list := &e.watches[falsified]
		e.ticks += int64(len(list.all)) + 1
		for _, w := range list.all[:list.steady] {
			if w.ref < 0 {
				if !e.visitWeights(falsified, w) {
					return false
				}
				continue
			}
			a, b := w.lit, sat.Lit(w.ref)
			switch sum := value[a] + value[b]; {
			case sum >= 0:
			case sum == -2:
				return e.fail(falsified, a, b)
			case value[a] == 0:
				e.assign(a, shortReason(falsified, b))
			default:
				e.assign(b, shortReason(falsified, a))
			}
		}
		if len(list.all) > int(list.steady) && !e.visitClauses(falsified, list) {
			return false
		}
	}
	return true
}

// fetch reads both ends of the watches that the true lits will visit. A large problem spends most of its time waiting for
// them to come from memory, and the processor waits for all of a batch at once if nothing else is done in between.
func (e *Engine) fetch(lits []sat.Lit) {
	var sum int32
	for _, l := range lits {
		if all := e.watches[l.Not()].all; len(all) > 0 {
			sum += all[0].ref + all[len(all)-1].ref
		}
	}
	e.fetched = sum
}

// fail records a conflict and returns false.
func (e *Engine) fail(clause ...sat.Lit) bool {
	e.conflict = append(e.conflict[:0], clause...)
	return false
}

// visitClauses finds another watch for each arena clause that watches falsified, or propagates it.
func (e *Engine) visitClauses(falsified sat.Lit, list *watchList) bool {
	value, arena, all := e.value, e.arena, list.all
	kept := int(list.steady)
	for i := kept; i < len(all); i++ {
		w := all[i]
		if value[w.lit] > 0 {
			all[kept] = w
			kept++
			continue
		}
		clause := arena[w.ref:]
		other := clause[headerSize+1] ^ clause[headerSize] ^ falsified
		w.lit = other
		if value[other] <= 0 {
			lits := clause[headerSize : headerSize+clause[sizeWord]]
			lits[0], lits[1] = other, falsified
			if k := findWatch(value, lits, int(clause[resumeWord])); k > 0 {
				next := lits[k]
				lits[1], lits[k], clause[resumeWord] = next, falsified, sat.Lit(k)
				moved := &e.watches[next]
				moved.all = append(moved.all, w)
				continue
			}
			if value[other] < 0 {
				list.all = append(all[:kept], all[i:]...)
				e.noteUse(clauseRef(w.ref))
				return e.fail(lits...)
			}
			e.assign(other, reason{w.ref, byClause})
		}
		all[kept] = w
		kept++
	}
	list.all = list.all[:kept]
	return true
}

// findWatch returns the index of an unwatched literal that is not false, or 0. Going round
// from where the last search ended keeps a long clause from costing quadratic time.
func findWatch(value sat.Assignment, lits []sat.Lit, resume int) int {
	for k := resume; k < len(lits); k++ {
		if value[lits[k]] >= 0 {
			return k
		}
	}
	for k := 2; k < resume; k++ {
		if value[lits[k]] >= 0 {
			return k
		}
	}
	return 0
}
