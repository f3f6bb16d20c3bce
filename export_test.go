package aspjit

import (
	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/session"
)

// Tuned returns the same program with other thresholds.
func (p *Program) Tuned(t *tuning.Tuning) *Program { return &Program{compiled: p.compiled.Tuned(t)} }

// Audited returns the same program, with the same thresholds, whose engines are wrapped.
func (p *Program) Audited(audit session.Audit) *Program {
	return &Program{compiled: p.compiled.Audited(audit)}
}
