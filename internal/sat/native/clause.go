package native

import (
	"errors"

	"github.com/aspjit/aspjit/internal/sat"
)

// maxArena leaves room for what one step can add before a clauseRef overflows.
const maxArena = 1<<31 - 1<<28

var errTooLarge = errors.New("the clauses need more than the 7 GB that the native engine can address")

// An arena holds clauses one after another, each a header and then its literals.
// The first two literals are watched, and a clause that is a reason implies the first.
type arena []sat.Lit

// A clauseRef is the offset of a clause in the arena.
type clauseRef int32

// The words of a header.
const (
	glueWord   = iota // decision levels that the clause spans, or permanent or deleted; then one bit for vivified
	usedWord          // the number of the last conflict that the clause took part in
	resumeWord        // where the last search for a new watch ended
	sizeWord
	headerSize
)

const (
	permanent = 0
	deleted   = -1
)

func (a arena) lits(c clauseRef) []sat.Lit {
	return a[c+headerSize : c+headerSize+clauseRef(a[c+sizeWord])]
}

func (a arena) glue(c clauseRef) int { return int(a[c+glueWord] >> 1) }

func (a arena) setGlue(c clauseRef, glue int) { a[c+glueWord] = sat.Lit(glue)<<1 | a[c+glueWord]&1 }

func (a arena) vivified(c clauseRef) bool { return a[c+glueWord]&1 != 0 }

func (a arena) setVivified(c clauseRef) { a[c+glueWord] |= 1 }

// idle returns the number of conflicts since c was used. Wrapping around does no harm.
func (a arena) idle(c clauseRef, now int64) int64 { return int64(sat.Lit(now) - a[c+usedWord]) }

func (a arena) touch(c clauseRef, now int64) { a[c+usedWord] = sat.Lit(now) }

// A watchList holds first the watches that never move, then those of the arena's clauses.
type watchList struct {
	all    []watch
	steady int32
}

// A watch of an arena clause holds its clauseRef, and a literal that, if true, saves the visit.
// A steady watch whose ref is not negative holds the other two literals of a short clause,
// padded with sat.False. The remaining steady watches belong to weight constraints.
type watch struct {
	lit sat.Lit
	ref int32
}

const (
	watchAllButOne = -1 // lit is the index of the constraint
	watchCounter   = -2 // counter i has the ref watchCounter-i, and lit is the index of the term
)

func (w *watchList) addSteady(added watch) {
	w.all = append(w.all, added)
	w.all[len(w.all)-1], w.all[w.steady] = w.all[w.steady], added
	w.steady++
}

// filterSteady keeps the steady watches that keep accepts.
func (w *watchList) filterSteady(keep func(watch) bool) {
	kept := w.all[:0]
	for _, s := range w.all[:w.steady] {
		if keep(s) {
			kept = append(kept, s)
		}
	}
	w.all, w.steady = append(kept, w.all[w.steady:]...), int32(len(kept))
}

// attach stores a clause of at least two literals, and returns it as a reason for the first.
func (e *Engine) attach(clause []sat.Lit, glue int) reason {
	a, b := clause[0], clause[1]
	if len(clause) == 2 {
		e.watches[a].addSteady(watch{b, int32(sat.False)})
		e.watches[b].addSteady(watch{a, int32(sat.False)})
		return shortReason(b, sat.False)
	}
	if len(clause) == 3 && glue == permanent {
		c := clause[2]
		e.watches[a].addSteady(watch{b, int32(c)})
		e.watches[b].addSteady(watch{a, int32(c)})
		e.watches[c].addSteady(watch{a, int32(b)})
		return shortReason(b, c)
	}
	ref := int32(len(e.arena))
	e.arena = append(e.arena, sat.Lit(glue)<<1, sat.Lit(e.stats.Conflicts), 2, sat.Lit(len(clause)))
	e.arena = append(e.arena, clause...)
	e.clauses = append(e.clauses, clauseRef(ref))
	e.watches[a].all = append(e.watches[a].all, watch{b, ref})
	e.watches[b].all = append(e.watches[b].all, watch{a, ref})
	return reason{ref, byClause}
}
