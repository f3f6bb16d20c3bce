// Package why answers people's questions about a program: why an answer has an atom, why it has not, and why there is no answer.
//
// All answers speak of the rules as they were written, and come from two tools. The verifier's model gives the true atoms of
// one answer set by closures, at any size. A Solver is asked about programs that are made here from the written one.
// Everything aborts as chains do.
package why

import (
	"slices"
	"strconv"

	"github.com/aspjit/aspjit/explain"
	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/session/verify"
)

// A Solver searches programs that hold their facts, and whose terms are those of the question's machine.
type Solver interface {
	// Any returns the wanted predicates in some answer set, or nil if there is none.
	Any(program *ir.Program, wanted []ir.Pred) verify.Atoms
	// Improve starts from some atoms of an answer set, and returns their predicates in the cheapest one that it finds within so many
	// conflicts, or in any number for 0. They may be nil. proven says that the search has ended. With an error come the best so far.
	Improve(program *ir.Program, start verify.Atoms, conflicts int64) (best verify.Atoms, proven bool, err error)
	// Core assumes that some free atoms are false, and shrinks them to a set that leaves no answer set.
	// A patient search has no limit on its work. With an error comes the smallest core so far.
	Core(program *ir.Program, assumed []Atom, patient bool) (Core, error)
	// Places returns a function from each fact to its statement, or to nil if it is in no file.
	Places(program *ir.Program) func(Atom) *ir.Origin
}

// An Atom is ground.
type Atom struct {
	Pred ir.Pred
	Args []term.Value
}

// A Core is assumptions that conflict.
type Core struct {
	Found   bool  // if not, they do not conflict, or the search has given up
	Members []int // their positions, ascending
	Minimal bool  // it is proven that none can be spared
}

// Explain explains the first true atom that fits the question by its derivation, down to facts and choices.
// If there is none, it says which literal fails in each rule that could derive one. It makes no search.
func (q *Question) Explain(model *verify.Model) *explain.Node {
	for _, reading := range q.readings {
		explainer := model.Explainer(reading.atom)
		if found := model.Instances(reading.rule, reading.atom.Args, mostMatches); len(found) > 0 {
			return explainer.Why(reading.atom.Pred, found[0])
		}
	}
	node := &explain.Node{Kind: explain.Absent, Text: q.text}
	for _, reading := range q.readings {
		node.Children = append(node.Children, model.Explainer(reading.atom).WhyNone(reading.atom)...)
	}
	return node
}

// mostMatches is among how many atoms that fit a question the first is sought.
const mostMatches = 100_000

// An extension is a copy of a program, to which predicates are added for a search.
type extension struct{ *ir.Program }

func extend(program *ir.Program, rules ...[]*ir.Rule) extension {
	copied := *program
	copied.Preds, copied.Rules, copied.Heuristics = slices.Clone(program.Preds), slices.Concat(rules...), nil
	return extension{&copied}
}

// add adds a predicate with some facts, under a name that no user can write.
func (e extension) add(arity int, rows [][]term.Value) ir.Pred {
	p := ir.Predicate{Signature: facts.Signature{Name: "#why" + strconv.Itoa(len(e.Preds)), Arity: arity}}
	if len(rows) > 0 {
		p.Facts = &facts.Rows{Signature: p.Signature, Values: slices.Concat(rows...), Count: len(rows)}
	}
	e.Preds = append(e.Preds, p)
	return ir.Pred(len(e.Preds) - 1)
}

// with returns a copy of a rule that has more literals.
func with(rule *ir.Rule, more ...ir.Literal) *ir.Rule {
	return rule.WithBody(slices.Concat(rule.Body, more))
}

// abridged replaces the nodes beyond a number by a note.
func abridged(nodes []*explain.Node, most int, what string) []*explain.Node {
	if len(nodes) <= most {
		return nodes
	}
	return append(nodes[:most:most], &explain.Node{Kind: explain.Omitted, Text: "more " + what})
}
