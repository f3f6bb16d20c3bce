package ir

import (
	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
)

// A Var is an index into Rule.Vars. A variable that is local to an element
// has an index that nothing outside that element uses.
type Var int32

// TermKind says which fields of a Term are set.
type TermKind uint8

const (
	Const    TermKind = iota // Value
	Variable                 // Var
	Function                 // Value is the functor, with its sign; Args are not all Const
	Unary                    // Op and Args[0]
	Binary                   // Op, Args[0] and Args[1]
)

// A Term has at most one value under a binding of its variables.
type Term struct {
	Kind  TermKind
	Op    term.Operator
	Value term.Value
	Var   Var
	Args  []Term
	Pos   source.Pos // of an operation, for notices and errors
}

// ConstTerm returns the term v.
func ConstTerm(v term.Value) Term { return Term{Kind: Const, Value: v} }

// VarTerm returns the term v.
func VarTerm(v Var) Term { return Term{Kind: Variable, Var: v} }

// An Atom is a predicate applied to terms.
type Atom struct {
	Pred Pred
	Args []Term
}

// LiteralKind says which fields of a Literal are set.
type LiteralKind uint8

const (
	// AtomLiteral is Sign and Atom. A positive one binds its variables, and its arguments are
	// patterns, free of Unary and Binary: p(X+1) has become p(V), V = X+1. A negated one has
	// any terms, all bound elsewhere: "not p(X,_)" has become "not h(X)" with a Helper h.
	AtomLiteral LiteralKind = iota
	// Comparison is Args[0] Relation Args[1]. Equal also binds either side by matching.
	Comparison
	// Range is Args[0] = Args[1]..Args[2], where Args[0] is a variable.
	Range
	// AggregateLiteral is Sign and Aggregate. It never appears in a condition.
	AggregateLiteral
)

// A Literal is a part of a body or a condition.
type Literal struct {
	Kind     LiteralKind
	Sign     ast.Sign
	Relation term.Relation
	// Lenient makes a negated atom or a comparison hold where its terms are undefined. It binds nothing.
	Lenient bool
	Atom
	Aggregate *Aggregate
	Pos       source.Pos
	Text      string // the user's literal as written; "" if generated
}

// AggregateFunction is what an aggregate computes.
type AggregateFunction uint8

const (
	Count AggregateFunction = iota
	Sum
	SumPlus
	Min
	Max
	// All is a conditional literal: it has one element and no guards or sign,
	// and holds if Then holds for each instance of Condition.
	All
)

// An Aggregate ranges over the set of its elements' tuples whose conditions hold.
type Aggregate struct {
	Function AggregateFunction
	Guards   []Guard // in a positive literal, an Equal guard binds its term by matching
	Elements []Element
	Globals  []Var // the variables of Elements that the rest of the rule binds, ascending
}

// A Guard reads "value Relation Term".
type Guard struct {
	Relation term.Relation
	Term     Term
}

// An Element contributes Tuple for each instance of Condition.
// Except under Count and All, Tuple is not empty and starts with the weight.
type Element struct {
	Tuple     []Term
	Condition []Literal
	// Then is an AtomLiteral or a Comparison over any terms, all bound by
	// Condition or globally. It is set only under All.
	Then *Literal
}
