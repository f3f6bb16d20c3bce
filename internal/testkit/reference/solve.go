// Package reference is a small, slow solver that the tests use as an oracle.
//
// It follows the definitions and shares no evaluation code with the product. Statements are
// instantiated into propositional formulas, as in "Abstract Gringo", over the atoms that could
// possibly be derived. A set of atoms is stable if it satisfies the formulas and no proper subset
// satisfies their reduct in Ferraris's sense. Both searches try every truth value, and leave out
// only branches that a three-valued evaluation shows to be empty.
package reference

import (
	"context"
	"errors"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/aspjit/aspjit/grammar"
)

const (
	maxAtoms   = 2000
	maxAnswers = 5000
	maxDepth   = 100       // of a term
	maxSteps   = 1_000_000 // of instantiation and search together
)

var (
	// ErrTooLarge reports a program that exceeds one of the limits on atoms, answers, depth and steps.
	ErrTooLarge = errors.New("too large for the reference solver")
	// ErrOverflow reports an integer outside 64 bits.
	ErrOverflow = errors.New("integer overflow")
)

// Solve returns an answer for every stable model of the program, whatever it costs.
func Solve(text string) ([]Answer, error) {
	return solve(grammar.Input{Name: "program.lp", Data: []byte(text)})
}

// SolveFile is like Solve, and finds included files beside the given one.
func SolveFile(path string) ([]Answer, error) {
	input, _, err := include("", path)
	if err != nil {
		return nil, err
	}
	return solve(input)
}

func include(from, path string) (file grammar.Input, key string, err error) {
	if !filepath.IsAbs(path) {
		path = filepath.Join(filepath.Dir(from), path)
	}
	data, err := os.ReadFile(path)
	return grammar.Input{Name: path, Data: data}, path, err
}

func solve(input grammar.Input) ([]Answer, error) {
	program, err := grammar.Parse(context.Background(), []grammar.Input{input}, grammar.Options{Include: include})
	if err != nil {
		return nil, err
	}
	statements, err := load(program)
	if err != nil {
		return nil, err
	}
	var work budget
	ground := instantiate(statements, program.Terms, &work)
	var answers []Answer
	stableModels(ground.rules, len(ground.atoms), &work, func(model assignment) {
		if !ground.acyclic(model) {
			return
		}
		if answers = append(answers, ground.observe(model, &work)); len(answers) > maxAnswers {
			work.fail(ErrTooLarge)
		}
	})
	if work.err != nil {
		return nil, work.err
	}
	return answers, nil
}

// A budget counts steps and keeps the first error, after which all loops run dry.
type budget struct {
	steps int
	err   error
}

func (b *budget) spend(steps int) bool {
	if b.steps += steps; b.steps > maxSteps {
		b.fail(ErrTooLarge)
	}
	return b.err == nil
}

func (b *budget) fail(err error) {
	if b.err == nil {
		b.err = err
	}
}

func (p *groundProgram) observe(model assignment, work *budget) Answer {
	answer := Answer{Shown: names(holding(p.shown, model)), Costs: map[int64]int64{}}
	if p.projects {
		answer.Projected = names(holding(p.projected, model))
	} else {
		answer.Projected = slices.DeleteFunc(slices.Clone(answer.Shown), func(name string) bool { return name[0] == '_' })
	}
	for _, cost := range holding(p.costs, model) {
		if weight, priority := cost.args[0], cost.args[1]; weight.kind == integer && priority.kind == integer {
			answer.Costs[priority.number] = work.add(answer.Costs[priority.number], weight.number)
		}
	}
	maps.DeleteFunc(answer.Costs, func(_, cost int64) bool { return cost == 0 })
	return answer
}

// acyclic removes edges that start where no edge ends, until none or only cycles are left.
func (p *groundProgram) acyclic(model assignment) bool {
	edges := holding(p.edges, model)
	for len(edges) > 0 {
		entered := map[string]bool{}
		for _, edge := range edges {
			entered[edge.args[1].String()] = true
		}
		before := len(edges)
		edges = slices.DeleteFunc(edges, func(edge symbol) bool { return !entered[edge.args[0].String()] })
		if len(edges) == before {
			return false
		}
	}
	return true
}

func holding(set symbolSet, model assignment) []symbol {
	var symbols []symbol
	for _, m := range set.members {
		if m.condition.eval(model, nil) == yes {
			symbols = append(symbols, m.symbol)
		}
	}
	return symbols
}

func names(symbols []symbol) []string {
	texts := make([]string, len(symbols))
	for i, s := range symbols {
		texts[i] = s.String()
	}
	slices.Sort(texts)
	return texts
}
