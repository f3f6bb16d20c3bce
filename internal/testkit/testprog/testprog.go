// Package testprog compiles program text for the tests of the packages in the middle of the pipeline.
package testprog

import (
	"slices"
	"testing"

	"github.com/aspjit/aspjit/grammar"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/lang/rewrite"
)

// Compile returns the rules of a program in a file called test.lp.
func Compile(t testing.TB, text string) *ir.Program {
	t.Helper()
	tree, err := grammar.Parse(t.Context(), []grammar.Input{{Name: "test.lp", Data: []byte(text)}}, grammar.Options{})
	if err != nil {
		t.Fatal(err)
	}
	p, err := rewrite.Program(t.Context(), tree, rewrite.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// Pred returns the predicate with a signature such as "edge/2".
func Pred(t testing.TB, p *ir.Program, signature string) ir.Pred {
	t.Helper()
	i := slices.IndexFunc(p.Preds, func(p ir.Predicate) bool { return p.Signature.String() == signature })
	if i < 0 {
		t.Fatalf("no predicate %s", signature)
	}
	return ir.Pred(i)
}
