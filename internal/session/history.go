package session

import (
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/solver/search"
)

// A history keeps a search that starts over from giving an answer twice.
type history struct {
	final bool  // the search must not start over any more
	room  int   // the bytes that are left for given
	limit int64 // on the number of answers, if the engine cannot keep to it because some will be repeats

	atoms    []aspif.Atom // those that tell answers apart, unless they are projected
	lits     []sat.Lit    // what tells answers apart in the search in hand
	given    map[string]bool
	integers bool // they tell answers apart too, which given cannot record
	resumed  bool // answers were given before the search in hand
	key      []byte
}

// begin adjusts the task of a search to the outcome of those before it.
func (h *history) begin(p *problem, task *search.Task, optimises bool, before search.Outcome) {
	if h.given == nil && p.checker != nil {
		// What is grounded later follows from the atoms that there are now.
		h.given, h.atoms = map[string]bool{}, make([]aspif.Atom, p.layers.Grounder.Program.Atoms)
		for i := range h.atoms {
			h.atoms[i] = aspif.Atom(i + 1)
		}
	}
	h.integers = p.layers.Numbers != nil && !task.Project
	h.lits, h.resumed = p.literals(h.atoms), before.Answers > 0
	if task.Project {
		h.lits = task.Observed
	}
	if h.resumed && optimises {
		task.Best = before.Costs
	}
	if h.resumed && (!optimises || task.OptMode == search.Opt && task.EnumMode == search.Answers) {
		h.limit, task.Models = task.Models, 0
	}
}

// record notes an answer that is not merely an improvement, and reports whether it is new.
// An answer that cannot be recorded makes the search final, so each one before a fresh start is in given.
func (h *history) record(found search.Answer) (fresh bool) {
	if found.Optimal || found.Consequences != nil || h.integers && !h.resumed {
		h.final = true
		return true
	}
	if h.given == nil || h.final && !h.resumed {
		return true
	}
	h.key = append(h.key[:0], make([]byte, len(h.lits)/8+1)...)
	for i, lit := range h.lits {
		if found.Model.True(lit) {
			h.key[i/8] |= 1 << (i % 8)
		}
	}
	fresh = !h.given[string(h.key)]
	if fresh && !h.final {
		const entryBytes = 48
		h.given[string(h.key)], h.room = true, h.room-len(h.key)-entryBytes
		h.final = h.room < 0
	}
	return fresh
}
