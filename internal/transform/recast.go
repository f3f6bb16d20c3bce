// Package transform replaces idioms by equivalent rules that are cheaper in every layer.
//
// It looks at rules alone, so it runs once for a program. What depends on the sizes of
// the facts is left to package split. Predicates keep their numbers and their atoms,
// so an answer can still be explained by the rules as they were written.
package transform

import (
	"slices"

	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/scc"
)

// A Program is rules in their cheaper form.
type Program struct {
	Graph *scc.Graph
	// Steps gives the helper of each transitive predicate, which needs the same facts.
	Steps map[ir.Pred]ir.Pred
}

// replacements give the rules that stand for a rule.
type replacements map[*ir.Rule][]*ir.Rule

// Rules recasts a program, and leaves the original as it is.
func Rules(graph *scc.Graph) Program {
	graph = forbidden(graph).apply(graph, graph.Program.Preds)
	preds, steps, replaced := inSteps(graph)
	return Program{replaced.apply(graph, preds), steps}
}

func (r replacements) apply(graph *scc.Graph, preds []ir.Predicate) *scc.Graph {
	if len(r) == 0 {
		return graph
	}
	program := *graph.Program
	program.Preds, program.Rules = preds, slices.Grow([]*ir.Rule(nil), len(program.Rules))
	for _, rule := range graph.Program.Rules {
		if r[rule] == nil {
			program.Rules = append(program.Rules, rule)
		}
		program.Rules = append(program.Rules, r[rule]...)
	}
	return scc.Analyse(&program)
}

// distinctVars returns the arguments of an atom if they are different variables, and otherwise nil.
func distinctVars(atom ir.Atom) []ir.Var {
	vars := []ir.Var{}
	for _, arg := range atom.Args {
		if arg.Kind != ir.Variable || slices.Contains(vars, arg.Var) {
			return nil
		}
		vars = append(vars, arg.Var)
	}
	return vars
}
