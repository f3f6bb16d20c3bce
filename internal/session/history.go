package session

import (
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/solver/search"
)

// A history keeps a search that starts over from giving an answer twice.
type history struct {
	active bool // the search may start over, or has
	final  bool // it must not start over any more
	// keepsModel is set if the caller needs the last assignment itself, which would not outlive its engine.
	keepsModel bool
	// While answers are enumerated:
	atoms []aspif.Atom // those that tell answers apart
	given map[string]bool
	key   []byte
	// After a fresh start:
	resumed bool
	limit   int64 // on the number of answers, or 0
}

// historyBytes is how much memory the answers so far may take. Past it, lazy rules stay lazy.
const historyBytes = 16 << 20

func (h *history) start(l *loop) {
	if h.active {
		return
	}
	h.active, h.given = true, map[string]bool{}
	if h.atoms = l.observed(); !l.options.Project {
		// What is grounded later follows from these.
		h.atoms = make([]aspif.Atom, l.Program.Atoms)
		for i := range h.atoms {
			h.atoms[i] = aspif.Atom(i + 1)
		}
	}
}

// resume adjusts the task of a search that comes after one which found answers.
func (h *history) resume(l *loop, task *search.Task) {
	if h.resumed = l.Outcome.Answers > 0; !h.resumed {
		return
	}
	if l.optimises() {
		task.Best = l.Outcome.Costs
	}
	if !l.optimises() || task.OptMode == search.Opt && task.EnumMode == search.Answers {
		h.limit, task.Models = task.Models, 0
	}
}

func (h *history) enough(l *loop) bool { return h.limit > 0 && l.Outcome.Answers >= h.limit }

// repeats reports whether an earlier search gave this answer, and records it if not.
func (h *history) repeats(l *loop, found search.Answer) bool {
	switch {
	case !h.active || l.optimises() && !found.Optimal:
		return false
	case found.Optimal || found.Consequences != nil:
		h.final = true
		return false
	case h.final && !h.resumed:
		return false
	}
	h.key = append(h.key[:0], make([]byte, len(h.atoms)/8+1)...)
	for i, atom := range h.atoms {
		if found.Model.True(l.literal(atom)) {
			h.key[i/8] |= 1 << (i % 8)
		}
	}
	if h.given[string(h.key)] {
		return true
	}
	const entryBytes = 48
	if !h.final {
		h.given[string(h.key)] = true
		h.final = len(h.given)*(len(h.key)+entryBytes) > historyBytes
	}
	return false
}
