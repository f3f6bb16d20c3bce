// Package ast is the syntax tree: programs as they were written, with nothing resolved.
//
// Nodes are tagged structs, so that passes are plain switches. Every node keeps its place.
package ast

import (
	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/base/term"
)

// A Program is all files that were read, with includes resolved. Statements and Facts are those of the base part.
type Program struct {
	Statements []Statement
	Facts      facts.Set // the plain ground facts, before constants are replaced
	Terms      *term.Table
	Files      []*source.File

	Incmode *source.Pos // of #include <incmode>, or nil
	Parts   []*Part     // all but base
}

// A Part is the statements under one #program directive. Its facts are among them.
type Part struct {
	Name       string
	Parameters []string
	Statements []Statement
}

// TermKind says which fields of a Term are set.
type TermKind uint8

const (
	Atomic   TermKind = iota // Value: an integer, a string, #inf or #sup
	Variable                 // Name, which is "_" for the anonymous variable
	Function                 // Name and Args; a constant has no Args and a tuple no Name
	Unary                    // Op and Args[0]
	Binary                   // Op, Args[0] and Args[1]
	Interval                 // Args[0]..Args[1]
	Pool                     // alternatives in Args: f(a,b;c) is the pool of f(a,b) and f(c)
	Call                     // @Name(Args)
)

// A Term is a term, or an atom: a named Function, Minus of an atom, or a Pool of atoms.
type Term struct {
	Kind  TermKind
	Op    term.Operator
	Value term.Value
	Name  string
	Args  []Term
	Pos   source.Pos
}

// Sign is the default negation before a literal.
type Sign uint8

const (
	Positive Sign = iota
	Not
	NotNot
)

// LiteralKind says which fields of a Literal are set.
type LiteralKind uint8

const (
	Atom        LiteralKind = iota // Term
	True                           // #true
	False                          // #false
	Comparison                     // Term, then one Guard for each link of the chain
	Conditional                    // Elements[0], with a Literal; only in bodies, and never signed
	Aggregate                      // Function, Guards and Elements; only in bodies and heads
)

// A Literal is a part of a body, a condition or a head.
type Literal struct {
	Kind     LiteralKind
	Sign     Sign
	Function AggregateFunction
	Term     Term
	Guards   []Guard
	Elements []Element
	Pos      source.Pos
	Text     string // as written
}

// A Guard reads "value Relation Term". The left guard of an aggregate is stored flipped.
type Guard struct {
	Relation term.Relation
	Term     Term
}

// AggregateFunction is what an aggregate computes.
type AggregateFunction uint8

const (
	Braces AggregateFunction = iota // { literal : condition }, which counts literals or chooses atoms
	Count
	Sum
	SumPlus
	Min
	Max
)

// An Element is "Tuple : Literal : Condition". Braces, disjunctions and conditional
// literals have no Tuple; the other aggregates have a Literal only in a head.
type Element struct {
	Tuple     []Term
	Literal   *Literal
	Condition []Literal
}

// StatementKind says which fields of a Statement are set. Those marked + have a Body.
type StatementKind uint8

const (
	Rule             StatementKind = iota // + Head is a disjunction, empty for a constraint
	AggregateRule                         // + Aggregate is the head
	Minimize                              // + Terms: weight, priority, tuple; one for each element, #maximize negated
	Const                                 // Name and Terms[0]; Override for [override]
	ShowNothing                           // #show.
	ShowSignature                         // Signature
	ShowTerm                              // + Terms[0]
	Defined                               // Signature
	External                              // + Terms: atom, truth value (the constant false if not given)
	ProjectSignature                      // Signature
	ProjectAtom                           // + Terms[0]
	Edge                                  // + Terms: from, to; one for each pair
	Heuristic                             // + Terms: atom, weight, priority, modifier
)

// Hint is the user's choice of layer for a rule.
type Hint uint8

const (
	NoHint     Hint = iota
	HintLazy        // %@lazy, or any rule in a file of lazy rules
	HintGround      // %@ground
)

// A Statement is a rule or a directive.
type Statement struct {
	Kind      StatementKind
	Hint      Hint
	Override  bool
	Head      []Element
	Aggregate *Literal
	Body      []Literal
	Terms     []Term
	Name      string
	Signature facts.Signature
	Pos       source.Pos
	Text      string // as written
}

// Global reports whether the statement applies to the whole program, in whichever part it stands.
func (s *Statement) Global() bool {
	return s.Kind == Const || s.Kind == ShowNothing || s.Kind == ShowSignature || s.Kind == Defined
}
