package vet

import (
	"slices"
	"strings"

	"github.com/aspjit/aspjit/internal/base/facts"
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
		lones := loneVariables(s.Statement)
		for _, l := range lones {
			name := l.variable.Name
			if l.meant != "" {
				c.reportf(c.place(l.variable), LoneVariable, "the variable %s occurs only once; did you mean %s?", name, l.meant)
			} else if !h.excuses(s) || c.breaksJoin(s, l, lones) {
				c.reportf(c.place(l.variable), LoneVariable,
					"the variable %s occurs only once; if any value will do, write _ or _%s", name, name)
			}
		}
	}
}

// breaksJoin reports whether an atom of another predicate has a lone variable too, in a
// column that the rest of the program uses for the same things, as it would for these two nurses:
//
//	:- works(N,D), leave(M,D).
func (c *checker) breaksJoin(s statement, l lone, lones []lone) bool {
	columns := columnsByVariable(s.Body)
	for _, other := range lones {
		a, b := columns[l.variable.Name], columns[other.variable.Name]
		if len(a) == 1 && len(b) == 1 && a[0].Signature != b[0].Signature && c.areJoined(a[0], b[0]) {
			return true
		}
	}
	return false
}

// A column is an argument of a predicate.
type column struct {
	facts.Signature
	index int
}

func columnsByVariable(literals []ast.Literal) map[string][]column {
	columns := map[string][]column{}
	for _, a := range positiveAtoms(literals...) {
		for i, arg := range a.args {
			if arg.Kind == ast.Variable && arg.Name != anonymous {
				columns[arg.Name] = append(columns[arg.Name], column{a.Signature, i})
			}
		}
	}
	return columns
}

// areJoined reports whether variables lead from one column to the other, through any statements.
func (c *checker) areJoined(a, b column) bool {
	if c.joined == nil {
		c.joined = map[column]column{}
		for _, s := range c.statements {
			literals := slices.Clip(s.Body)
			for _, e := range headElements(s.Statement) {
				literals = append(append(literals, *e.Literal), e.Condition...)
			}
			for _, columns := range columnsByVariable(literals) {
				for _, other := range columns[1:] {
					if from, to := c.root(other), c.root(columns[0]); from != to {
						c.joined[from] = to
					}
				}
			}
		}
	}
	return c.root(a) == c.root(b)
}

func (c *checker) root(of column) column {
	if above, has := c.joined[of]; has {
		c.joined[of] = c.root(above)
		return c.joined[of]
	}
	return of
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
