package ir

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
)

// MayEqual reports whether two terms of different rules may have the same value. It goes by their constants and functors alone.
func MayEqual(terms *term.Table, a, b Term) bool {
	if a.Kind > b.Kind {
		a, b = b, a
	}
	switch {
	case a.Kind == Const && b.Kind == Const:
		return a.Value == b.Value
	case a.Kind == Const && b.Kind == Function:
		functor, args := terms.Split(a.Value)
		fits := func(v term.Value, t Term) bool { return MayEqual(terms, ConstTerm(v), t) }
		return functor == b.Value && slices.EqualFunc(args, b.Args, fits)
	case a.Kind == Function && b.Kind == Function:
		return a.Value == b.Value && slices.EqualFunc(a.Args, b.Args, func(a, b Term) bool { return MayEqual(terms, a, b) })
	}
	return true
}
