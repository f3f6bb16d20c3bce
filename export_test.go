package aspjit

import "github.com/aspjit/aspjit/internal/base/tuning"

// Tuned returns the same program with other thresholds.
func (p *Program) Tuned(t *tuning.Tuning) *Program { return &Program{p.compiled.Tuned(t)} }
