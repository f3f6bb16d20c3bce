package reference

import (
	"fmt"

	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
)

// A groundProgram is what one round of instantiation yields.
type groundProgram struct {
	atoms     []symbol
	names     []string // of the atoms
	rules     []rule
	shown     symbolSet
	costs     symbolSet // tuples of weight, priority and terms
	edges     symbolSet // pairs
	projected symbolSet
	projects  bool
	overflows []formula      // the conditions under which arithmetic overflows
	externals map[int]string // the truth value of each external atom
}

type grounder struct {
	groundProgram
	*budget
	table     *term.Table
	numbers   map[string]int   // of atoms
	derivable assignment       // yes: follows from facts by positive rules; maybe: heads some instance
	domain    map[string][]int // the derivable atoms by name
	grew      bool
	statement *ast.Statement
	globals   map[string]bool // the statement's global variables
}

// instantiate repeats all statements until they yield no new atom, and keeps the last round.
func instantiate(statements []ast.Statement, table *term.Table, work *budget) *groundProgram {
	g := &grounder{budget: work, table: table, numbers: map[string]int{}, domain: map[string][]int{}}
	for g.grew = true; g.grew && g.err == nil; {
		g.grew = false
		g.groundProgram = groundProgram{atoms: g.atoms, names: g.names, externals: map[int]string{}}
		for i := range statements {
			g.instantiateStatement(&statements[i])
		}
	}
	g.statement = nil
	g.defineExternals()
	g.forbidContradictions()
	g.selectBySignature(statements)
	return &g.groundProgram
}

func (g *grounder) unsafe() { g.fail(fmt.Errorf("%w in %s", ErrUnsafe, g.statement.Text)) }

// atom returns the formula for a ground atom.
func (g *grounder) atom(s symbol) formula {
	key := s.String()
	n, known := g.numbers[key]
	if !known {
		if len(g.atoms) == maxAtoms || s.depth() > maxDepth || !g.spend(len(key)) {
			g.fail(ErrTooLarge)
		}
		n, g.numbers[key] = len(g.atoms), len(g.atoms)
		g.atoms, g.names, g.derivable = append(g.atoms, s), append(g.names, key), append(g.derivable, no)
	}
	return atomFormula(n)
}

func (g *grounder) derive(atom int, certainty truth) {
	if g.derivable[atom] == no {
		name := g.atoms[atom].name
		g.domain[name] = append(g.domain[name], atom)
	}
	if certainty > g.derivable[atom] {
		g.derivable[atom], g.grew = certainty, true
	}
}

// estimate tells what the atoms found so far say about f. Later rounds may add parts to
// a formula, and a negation is judged by the whole model, so the answer errs towards maybe.
func (g *grounder) estimate(f *formula) truth {
	switch f.connective {
	case proposition:
		return g.derivable[f.atom]
	case conjunction:
		result := yes
		for i := range f.parts {
			result = min(result, g.estimate(&f.parts[i]))
		}
		return result
	case disjunction:
		result := no
		for i := range f.parts {
			result = max(result, g.estimate(&f.parts[i]))
		}
		return result
	case negation:
		return min(maybe, -max(maybe, g.estimate(&f.parts[0])))
	case implication:
		return min(maybe, max(-g.estimate(&f.parts[0]), g.estimate(&f.parts[1])))
	}
	return min(maybe, f.aggregate.eval(g.estimate))
}

func (g *grounder) addRule(body, head formula, b *binding) {
	certainty := g.estimate(&body)
	if certainty == no {
		return
	}
	if head.connective != proposition {
		certainty = maybe
	}
	head.heads(func(atom int) { g.derive(atom, certainty) })
	g.rules = append(g.rules, rule{body, head, g.statement, b})
}

// defineExternals gives their declared value to the external atoms that head no rule.
func (g *grounder) defineExternals() {
	var underVoidRules []int
	for _, r := range g.rules {
		if r.body.eval(g.derivable, nil) == no || r.mayBeVoid() {
			r.head.heads(func(atom int) { underVoidRules = append(underVoidRules, atom) })
		} else {
			r.head.heads(func(atom int) { delete(g.externals, atom) })
		}
	}
	for _, atom := range underVoidRules {
		if value := g.externals[atom]; value == "true" || value == "free" {
			g.fail(ErrUnsettled)
		}
	}
	for n := range g.atoms {
		switch atom := atomFormula(n); g.externals[n] {
		case "true":
			g.addRule(and(), atom, nil)
		case "free":
			g.addRule(and(), or(atom, not(atom)), nil)
		}
	}
}

func (g *grounder) forbidContradictions() {
	for n, name := range g.names {
		if opposite, known := g.numbers["-"+name]; known {
			g.addRule(and(atomFormula(n), atomFormula(opposite)), or(), nil)
		}
	}
}

func (g *grounder) selectBySignature(statements []ast.Statement) {
	showAll := true
	shown, projected := map[facts.Signature]bool{}, map[facts.Signature]bool{}
	for _, s := range statements {
		switch s.Kind {
		case ast.ShowNothing:
			showAll = false
		case ast.ShowSignature:
			showAll, shown[s.Signature] = false, true
		case ast.ProjectSignature:
			g.projects, projected[s.Signature] = true, true
		case ast.ProjectAtom:
			g.projects = true
		}
	}
	for n, atom := range g.atoms {
		signature := facts.Signature{Name: atom.name, Arity: len(atom.args), Negated: atom.negated}
		if showAll || shown[signature] {
			g.shown.add(atom, atomFormula(n))
		}
		if projected[signature] {
			g.projected.add(atom, atomFormula(n))
		}
	}
}
