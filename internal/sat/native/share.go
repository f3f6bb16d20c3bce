package native

import "github.com/aspjit/aspjit/internal/sat"

// Lemmas are clauses that follow from an engine's constraints and checks, in the format of its queue.
type Lemmas []sat.Lit

// sharing holds what an engine has learned for the others in a portfolio.
type sharing struct {
	member bool
	lemmas Lemmas
}

// Join makes the engine the given member of a portfolio. It keeps its best lemmas for Export, and
// every other member spends most of its time in the stable mode, so that they search differently.
func (e *Engine) Join(member int) {
	e.sharing.member = true
	if r := &e.restarts; member%2 == 1 {
		r.mostlyStable, r.stable = true, true
	}
}

// Leave ends what Join began, for an engine whose lemmas nobody will read.
func (e *Engine) Leave() { e.sharing = sharing{} }

// Forced reports whether the solution that Solve has just found took no decision or assumption, so that there is no other.
func (e *Engine) Forced() bool { return e.level() == 0 }

// Export returns the lemmas since the last call. They are valid until the next search.
func (e *Engine) Export() Lemmas {
	lemmas := e.sharing.lemmas
	e.sharing.lemmas = lemmas[:0]
	return lemmas
}

// Import adds the lemmas of an engine that has the same variables and solutions.
func (e *Engine) Import(lemmas Lemmas) {
	if len(lemmas) > 0 {
		e.tuning.Imported.Taken()
		e.queue.clauses = append(e.queue.clauses, lemmas...)
	}
}

// Completes reports whether the engine has a completer, whose variables no other engine knows.
func (e *Engine) Completes() bool { return len(e.completers) > 0 }

// export keeps a lemma if it is good enough. All that checks add is, since it is dear to come by.
func (e *Engine) export(clause []sat.Lit, glue int) {
	if e.sharing.member && !e.enumerating && (glue == permanent || glue <= e.tuning.SharedGlue && len(clause) <= e.tuning.SharedSize) {
		e.sharing.lemmas = appendQueued(e.sharing.lemmas, clause, glue)
	}
}
