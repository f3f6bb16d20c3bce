package vet

import (
	"slices"
	"strings"

	"github.com/aspjit/aspjit/internal/lang/ast"
)

// A lone is a variable that occurs once.
type lone struct {
	variable ast.Term
	meant    string // a variable of the statement with nearly the same name, or ""
}

// checkLoneVariables reports the variables that occur once. Many authors name the arguments that they
// do not need. Where that is the habit, it reports only those that look like a slip for another variable.
func (c *checker) checkLoneVariables() {
	h := c.findHabit()
	for _, s := range c.statements {
		for _, l := range loneVariables(s.Statement) {
			name := l.variable.Name
			if l.meant != "" {
				c.reportf(c.place(l.variable), LoneVariable, "the variable %s occurs only once; did you mean %s?", name, l.meant)
			} else if !h.excuses(s) {
				c.reportf(c.place(l.variable), LoneVariable, "the variable %s occurs only once; if any value will do, write _ or _%s", name, name)
			}
		}
	}
}

// A habit counts the statements of a program that have variables: all of them, and those with a lone one.
type habit struct{ all, named int }

func (c *checker) findHabit() (h habit) {
	for _, s := range c.statements {
		terms, elements := scopes(s.Statement)
		for _, e := range elements {
			terms = append(terms, elementTerms(e)...)
		}
		if len(variablesIn(terms...)) == 0 {
			continue
		}
		h.all++
		if slices.ContainsFunc(loneVariables(s.Statement), func(l lone) bool { return l.meant == "" }) {
			h.named++
		}
	}
	return h
}

// excuses reports whether a lone variable in s is in the style of its program.
func (h habit) excuses(s statement) bool {
	const fewest = 5 // statements that can show a habit
	// Without a second atom there is no join that a slip could have broken.
	_, elements := scopes(s.Statement)
	projects := len(positiveAtoms(s.Body...)) == 1 && len(elements) == 0
	return h.all >= fewest && (h.named > 1 || projects)
}

func loneVariables(s *ast.Statement) (found []lone) {
	// Each pair of an #edge is a statement of its own. The variable of #project p(X) says what is projected on.
	if s.Kind == ast.Edge || s.Kind == ast.ProjectAtom || s.Kind == ast.Heuristic {
		return nil
	}
	outer, elements := scopes(s)
	global, everywhere := variablesIn(outer...), variablesIn(outer...)
	for _, e := range elements {
		everywhere = append(everywhere, variablesIn(elementTerms(e)...)...)
	}
	found = lonesAmong(global, everywhere, everywhere)
	isGlobal := nameSet{}.add(outer...)
	for _, e := range elements {
		inside := variablesIn(elementTerms(e)...)
		// The variable of 2 { p(X) } says what is counted.
		local := slices.DeleteFunc(variablesIn(outerTerms(e.Condition...)...), func(v ast.Term) bool { return isGlobal[v.Name] })
		found = append(found, lonesAmong(local, inside, slices.Concat(inside, global))...)
	}
	return found
}

// lonesAmong returns the candidates that are once among occurrences. Each could have been meant as one of visible.
func lonesAmong(candidates, occurrences, visible []ast.Term) (found []lone) {
	const mostCompared = 200 // a generated statement can have thousands of variables
	count := map[string]int{}
	for _, v := range occurrences {
		count[v.Name]++
	}
	for _, v := range candidates {
		if count[v.Name] != 1 || strings.HasPrefix(v.Name, anonymous) {
			continue
		}
		l := lone{variable: v}
		for _, other := range visible[:min(len(visible), mostCompared)] {
			if other.Name != v.Name && alike(other.Name, v.Name) {
				l.meant = other.Name
			}
		}
		found = append(found, l)
	}
	return found
}
