package compare

import (
	"strings"
	"testing"

	"github.com/aspjit/aspjit"
	"github.com/aspjit/aspjit/bench/encodings"
	"github.com/aspjit/aspjit/bench/instances"
	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/session"
	"github.com/aspjit/aspjit/internal/session/handle"
)

// Tuned returns the same program with other thresholds.
func Tuned(p *aspjit.Program, t *tuning.Tuning) *aspjit.Program {
	h := (*handle.Program[aspjit.Compiler])(p)
	return (*aspjit.Program)(handle.New(h.Compiled().Tuned(t), h.Compiler()))
}

// Audited returns the same program, with the same thresholds, whose engines are wrapped.
func Audited(p *aspjit.Program, audit session.Audit) *aspjit.Program {
	h := (*handle.Program[aspjit.Compiler])(p)
	return (*aspjit.Program)(handle.New(h.Compiled().Audited(audit), h.Compiler()))
}

// Workload returns a benchmark's encoding and an instance of it.
func Workload(t testing.TB, instance string) (*aspjit.Program, aspjit.Text) {
	t.Helper()
	p, err := aspjit.CompileFS(t.Context(), encodings.FS, strings.Fields(instance)[0]+".lp")
	if err != nil {
		t.Fatal(err)
	}
	var facts strings.Builder
	if err := instances.Write(&facts, instance, 1); err != nil {
		t.Fatal(err)
	}
	return p, aspjit.Text(facts.String())
}

// Parsed returns the term that a text stands for, and panics if there is none.
func Parsed(atom string) aspjit.Term {
	t, err := aspjit.ParseTerm(atom)
	if err != nil {
		panic(err)
	}
	return t
}
