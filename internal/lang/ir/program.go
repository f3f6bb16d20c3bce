// Package ir is the small rule language that the rest of the pipeline works on.
//
// Rewriting has removed pools, constants, head aggregates, bounds on choices and most
// directives. Predicates and variables are small integers, and every rule is safe.
// Values of this package are immutable once built: passes share what they do not change.
package ir

import (
	"context"
	"strconv"

	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
)

// A Program is a set of rules and facts.
type Program struct {
	Preds []Predicate // indexed by Pred
	Rules []*Rule
	Terms *term.Table
	// Heuristics are the rules of that kind. They stay apart, and cost nothing, unless a run asks for them.
	Heuristics []*Rule

	// ShowAll is set when no #show statement hides atoms, so that predicates added later are shown.
	ShowAll bool
	// HasProject is set when some #project statement replaces the shown atoms for projection.
	HasProject bool
	// Constants maps each constant that was defined to its value.
	Constants map[term.Value]term.Value
	// Overridden are the names of the constants that were given from outside, and so hide any #const.
	Overridden []string
	// Functions are those that the rules may call.
	Functions Functions
	// Redefined has the key in Functions of the latest definition of a name that has several, such as "f#2".
	// Rules keep the one that they got.
	Redefined map[string]string
	// Parts are all but the base part, whose rules are Rules. Each is rewritten when it is grounded.
	Parts []*Part
	// Ranks is how many statements have an origin.
	Ranks int
	// Steps is nil unless the program includes <incmode>. Preds then has the predicates of its parts step(t) and check(t).
	Steps *Steps
}

// Steps is the #include <incmode> of a program.
type Steps struct{ Pos source.Pos }

// A Part is the statements under one #program directive.
type Part struct {
	Name       string
	Parameters []string
	Statements []ast.Statement
	Origins    []*Origin // of each statement, however often it is grounded
}

// Functions are what rules can call as @name(...), by name. Each interns its results in terms.
type Functions map[string]func(ctx context.Context, terms *term.Table, args []term.Value) ([]term.Value, error)

// A Pred is an index into Program.Preds.
type Pred int32

// A Predicate is a user's predicate, or one that stands for a directive or part of a rule.
type Predicate struct {
	facts.Signature
	Role          Role
	Shown         bool        // its atoms are printed; for ShowTerms, their arguments
	Projected     bool        // named by #project p/n
	Read, Defined bool        // by a rule or #show; by a fact, a head, #external or #defined
	Facts         *facts.Rows // nil if it has none; constants are replaced
}

// Role says what a predicate's atoms mean.
type Role uint8

const (
	User      Role = iota
	Helper         // stands for part of a rule, and is never mentioned to users
	ShowTerms      // (term): the term is shown
	Costs          // (weight, priority, tuple...): one predicate for each length of tuple
	Edges          // (from, to): an edge of the graph that must be acyclic
	Numbers        // tells package numbers about variables and sums
	Tests          // (formula): has an atom for each formula over variables that a body asks about
	Values         // the values of some variables in the answer that is shown
)

// RuleKind says what a rule does when its body holds.
type RuleKind uint8

const (
	Normal      RuleKind = iota // derives Head[0]
	Constraint                  // fails; there is no head
	Choice                      // may derive Head[0]
	Disjunction                 // derives one of Head; the only kind whose head has conditions
	External                    // declares Head[0] external, with the truth value Truth
	Project                     // adds Head[0] to the atoms that answers are projected on
	Heuristic                   // steers the search on Head[0], by the tuple (bias, priority, modifier) in Truth
)

// A Rule is a safe rule. External, Project and Heuristic rules fire wherever their body can hold.
type Rule struct {
	Kind   RuleKind
	Head   []HeadAtom
	Body   []Literal
	Truth  Term
	Vars   []string // names, indexed by Var; "" for anonymous and generated variables
	Origin *Origin
	// Rewritten is nil unless a pass made the rule.
	Rewritten *Rewriting
}

// A Rewriting is the pass that made a rule, and the rule that it worked on.
type Rewriting struct {
	Pass string
	From *Rule
}

// A HeadAtom is an atom in a head. Its arguments are any terms.
type HeadAtom struct {
	Atom
	Condition []Literal // as in an Element; may bind variables that are local to this atom
}

// An Origin is the statement that rules were made from. Rules of one statement share it.
type Origin struct {
	Index int // rank in source order
	Pos   source.Pos
	Text  string
	Hint  ast.Hint
	// Implied is set if the user did not write the statement.
	Implied bool
}

// Consistency returns the constraint that no atom holds together with its classical negation. It completes origin.
func (p *Program) Consistency(positive, negative Pred, origin *Origin) *Rule {
	rule := &Rule{Kind: Constraint, Origin: origin}
	vars := make([]Var, p.Preds[positive].Arity)
	for i := range vars {
		vars[i], rule.Vars = Var(i), append(rule.Vars, "X"+strconv.Itoa(i+1))
	}
	for _, pred := range []Pred{positive, negative} {
		l := Holds(pred, vars)
		l.Pos, l.Text = origin.Pos, p.FormatLiteral(rule, l)
		rule.Body = append(rule.Body, l)
	}
	origin.Text, origin.Implied = p.FormatRule(rule)+" % implied by classical negation", true
	return rule
}
