// Package handle declares the fields of aspjit.Program. A pointer to that type converts to a pointer to [Program], so the tests of
// this module can give a program other thresholds, while package aspjit exports nothing for them.
package handle

import "github.com/aspjit/aspjit/internal/session"

// A Program is a compiled program, with the compiler for what a session adds to it.
type Program[Compiler any] struct {
	compiled *session.Program
	compiler Compiler
}

// New returns the handle of a compiled program.
func New[Compiler any](compiled *session.Program, compiler Compiler) *Program[Compiler] {
	return &Program[Compiler]{compiled, compiler}
}

// Compiled returns the compiled program.
func (p *Program[Compiler]) Compiled() *session.Program { return p.compiled }

// Compiler returns the compiler for what a session adds.
func (p *Program[Compiler]) Compiler() Compiler { return p.compiler }
