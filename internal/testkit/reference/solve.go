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
	maxDepth   = 100 // of a term
)

// Steps is how much work the instantiation, and each search, may usually take.
const Steps = 1_000_000

var (
	// ErrTooLarge reports a program that exceeds one of the limits on atoms, answers, depth and steps.
	ErrTooLarge = errors.New("too large for the reference solver")
	// ErrUnsettled reports an external atom whose rules are all void, but not plainly so, as with "not not a" where
	// nothing derives a. Whether it stays external depends on how far a grounder simplifies.
	ErrUnsettled = errors.New("the answers depend on the grounder")
	// ErrUnsafe reports a variable that nothing binds.
	ErrUnsafe = errors.New("unsafe variable")
	// ErrOverflow reports an integer outside 64 bits, in an instance whose other literals hold in some stable model.
	ErrOverflow = errors.New("integer overflow")
)

// Solve returns an answer for every stable model of the program, whatever it costs.
func Solve(text string) ([]Answer, error) {
	p, err := Ground(text)
	if err != nil {
		return nil, err
	}
	return p.Answers()
}

// SolveFile is like Solve, and finds included files beside the given one.
func SolveFile(path string) ([]Answer, error) {
	input, _, err := include("", path)
	if err != nil {
		return nil, err
	}
	p, err := ground(input, Steps)
	if err != nil {
		return nil, err
	}
	return p.Answers()
}

func include(from, path string) (file grammar.Input, key string, err error) {
	if !filepath.IsAbs(path) {
		path = filepath.Join(filepath.Dir(from), path)
	}
	data, err := os.ReadFile(path)
	return grammar.Input{Name: path, Data: data}, path, err
}

// A Program is the instances of a program's statements. It is for one goroutine.
type Program struct {
	*groundProgram
	work *budget
}

// Ground instantiates a program.
func Ground(text string) (*Program, error) { return GroundWithin(text, Steps) }

// GroundWithin is Ground with another limit on the work.
func GroundWithin(text string, steps int) (*Program, error) {
	return ground(grammar.Input{Name: "program.lp", Data: []byte(text)}, steps)
}

func ground(input grammar.Input, steps int) (*Program, error) {
	program, err := grammar.Parse(context.Background(), []grammar.Input{input}, grammar.Options{Include: include})
	if err != nil {
		return nil, err
	}
	statements, err := load(program)
	if err != nil {
		return nil, err
	}
	work := &budget{most: steps}
	return &Program{instantiate(statements, program.Terms, work), work}, work.err
}

// MayOverflow reports whether some instance has a term beyond 64 bits, whether or not its other literals hold in an answer.
func (p *Program) MayOverflow() bool { return len(p.overflows) > 0 }

// Answers returns an answer for every stable model, whatever it costs.
func (p *Program) Answers() ([]Answer, error) {
	var answers []Answer
	err := p.search(p.rules, func(model assignment) bool {
		if overflow := or(p.overflows...); overflow.eval(model, nil) == yes {
			p.work.fail(ErrOverflow)
		}
		if answers = append(answers, p.observe(model, p.work)); len(answers) > maxAnswers {
			p.work.fail(ErrTooLarge)
		}
		return true
	})
	if err != nil {
		return nil, err
	}
	return answers, nil
}

// search calls more for each stable model of rules that has no cycle of edges, until it returns false.
func (p *Program) search(rules []rule, more func(model assignment) bool) error {
	*p.work = budget{most: p.work.most}
	stableModels(rules, len(p.atoms), p.work, func(model assignment) bool { return !p.acyclic(model) || more(model) })
	return p.work.err
}

// A budget counts steps and keeps the first error, after which all loops run dry.
type budget struct {
	steps, most int
	err         error
}

func (b *budget) spend(steps int) bool {
	if b.steps += steps; b.steps > b.most {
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
	answer := Answer{Shown: names(p.shown, model), Costs: map[int64]int64{}}
	for atom, value := range model {
		if value == yes {
			answer.Atoms = append(answer.Atoms, p.names[atom])
		}
	}
	slices.Sort(answer.Atoms)
	if p.projects {
		answer.Projected = names(p.projected, model)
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

func names(set symbolSet, model assignment) []string {
	texts := []string{}
	for i := range set.members {
		if m := &set.members[i]; m.condition.eval(model, nil) == yes {
			texts = append(texts, m.name)
		}
	}
	slices.Sort(texts)
	return texts
}
