package randprog

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// bindingAtom returns a positive atom of p and adds its variables to s.
func (g *generator) bindingAtom(p predicate, s *scope) string {
	before := s.local()
	return g.atom(p, func() string { return g.pattern(p, s, before) })
}

func (g *generator) negatedAtom(s *scope) string {
	sign := "not "
	if g.chance(15) {
		sign = "not not "
	}
	p := g.derived(g.settled)
	return sign + g.atom(p, func() string {
		if g.chance(12) {
			return fmt.Sprintf(g.oneOf("%s", "%s", "%s", "f(%s)"), g.anonymousIn(p))
		}
		return g.closed(s)
	})
}

// anonymousIn returns "_" for a negated atom of p, unless clingo 5.4.1 would find that unsafe.
func (g *generator) anonymousIn(p predicate) string {
	if g.oldClingo && p.name[0] == '-' {
		return "1"
	}
	return "_"
}

// derived picks a predicate, and rarely one that has only facts.
func (g *generator) derived(predicates []predicate) predicate {
	p := pick(g, predicates)
	if p.facts {
		p = pick(g, predicates)
	}
	return p
}

func (g *generator) relation() string { return g.oneOf("<", "<=", ">", ">=", "=", "!=", "!=") }

func (g *generator) comparison(s *scope) string {
	if len(s.bound) == 0 && g.chance(50) {
		return g.oneOf("#true", "not #false", "not not #true", "#false")
	}
	left, right := g.single(s), g.closed(s)
	if left == right {
		right = pick(g, g.constants)
	}
	text := left + " " + g.relation() + " " + right
	if !g.oldClingo && g.chance(20) {
		text = g.simple(s) + " " + g.oneOf("<", "<=", "<=", ">=", "!=") + " " + text
	}
	if g.chance(10) {
		return "not " + text
	}
	return text
}

// assignment binds new variables to terms over those bound by facts.
func (g *generator) assignment(s *scope) string {
	finite := &scope{s.finite, s.finite}
	if !g.oldClingo && g.chance(15) {
		return g.oneOf("0 < ", "1 <= ") + g.fresh(s, true) + g.oneOf(" < 3", " <= 3")
	}
	switch g.IntN(4) {
	case 0:
		values := g.multiple(finite)
		return g.fresh(s, true) + " = " + values
	case 1:
		pair := "(" + g.single(finite) + "," + g.single(finite) + ")"
		return "(" + g.fresh(s, true) + "," + g.fresh(s, true) + ") = " + pair
	case 2:
		return g.single(finite) + " = " + g.fresh(s, true)
	}
	value := g.arithmetic(finite)
	return g.fresh(s, true) + " = " + value
}

// filter returns a simple literal that binds nothing.
func (g *generator) filter(s *scope) string {
	if g.chance(15 + 20*min(len(s.bound), 2)) {
		return g.comparison(s)
	}
	return g.negatedAtom(s)
}

// condition returns simple literals and adds their variables to s.
func (g *generator) condition(s *scope) string {
	literals := []string{g.bindingAtom(g.derived(g.settled), s)}
	if g.chance(20) {
		literals = append(literals, g.bindingAtom(pick(g, g.settled), s))
	}
	if g.chance(25) {
		literals = append(literals, g.filter(s))
	}
	return strings.Join(literals, ", ")
}

// closedLiteral returns an atom or a filter.
func (g *generator) closedLiteral(s *scope) string {
	if g.chance(35) {
		return g.filter(s)
	}
	return g.atom(g.derived(g.settled), func() string { return g.closed(s) })
}

var relations = regexp.MustCompile(`[<>!=]+`)

func (g *generator) conditional(s *scope) string {
	local := s.local()
	condition := g.condition(local)
	literal := g.closedLiteral(local)
	// An interval, a pool or a chain here becomes a helper that reads the whole body, which in a recursive rule is a cycle.
	if strings.Contains(literal, "..") || strings.Contains(literal, ";") || len(relations.FindAllString(literal, 2)) > 1 {
		g.program.Stratified = false
	}
	return literal + " : " + condition
}

func (g *generator) function() string {
	return g.oneOf("#count", "#count", "#sum", "#sum", "#sum", "#sum+", "#min", "#max")
}

func (g *generator) weight(s *scope) string {
	if len(s.bound) > 0 && g.chance(55) {
		return fmt.Sprintf(g.oneOf("%s", "%s", "%s", "%s", "-(%s)", "%s-2"), g.simple(s))
	}
	return g.oneOf("1", "1", "1", "2", "2", "3", "0", "-1", "-1", "-2")
}

func (g *generator) tuple(s *scope) string {
	return g.weight(s) + g.several(0, 2, "", func() string { return "," + g.simple(s) })
}

// aggregate returns a body aggregate without guards.
func (g *generator) aggregate(s *scope) string {
	if g.chance(20) {
		return "{ " + g.several(1, 3, "; ", func() string { return g.counted(s.local()) }) + " }"
	}
	return g.function() + " { " + g.several(1, g.between(1, 3), "; ", func() string {
		local := s.local()
		if g.chance(15) {
			return g.tuple(local) + " : " + g.negatedAtom(local)
		}
		condition := g.condition(local)
		return g.tuple(local) + " : " + condition
	}) + " }"
}

// counted returns an element of braces in a body.
func (g *generator) counted(s *scope) string {
	if g.chance(40) {
		return g.bindingAtom(g.derived(g.settled), s)
	}
	condition := g.condition(s)
	return g.oneOf("", "", "", "not ", "not not ") + g.atom(g.derived(g.settled), func() string { return g.single(s) }) + " : " + condition
}

func (g *generator) bound(s *scope) string {
	if g.chance(20) {
		return g.closed(s)
	}
	return g.oneOf("-1", "0", "0", "1", "1", "1", "2", "2", "2", "3", "4")
}

func (g *generator) guarded(aggregate string, s *scope) string {
	switch g.IntN(10) {
	case 0:
		return g.oneOf("0 ", "1 ", "1 ", "2 ") + aggregate + g.oneOf("", " 2", " 3")
	case 1:
		return g.oneOf("-1", "0", "1") + g.oneOf(" < ", " <= ", " != ") + aggregate + g.oneOf(" < ", " <= ", " != ") + g.oneOf("2", "3", "4")
	case 2, 3:
		return g.bound(s) + " " + g.relation() + " " + aggregate
	}
	return aggregate + " " + g.relation() + " " + g.bound(s)
}

// body returns the given literals, then up to atoms positive atoms and up to tests other literals, in any order.
func (g *generator) body(s *scope, atoms, tests int, given ...string) string {
	literals := slices.Clone(given)
	for range atoms {
		literals = append(literals, g.bindingAtom(pick(g, g.positive), s))
	}
	if g.chance(8) {
		literals = append(literals, g.assignment(s))
	}
	for range tests {
		switch n := g.IntN(100); {
		case n < 55:
			literals = append(literals, g.filter(s))
		case n < 70:
			literals = append(literals, g.conditional(s))
		default:
			literals = append(literals, g.oneOf("", "", "", "", "", "not ", "not ", "not not ")+g.guarded(g.aggregate(s), s))
		}
	}
	if g.chance(30) {
		g.Shuffle(len(literals), func(i, j int) { literals[i], literals[j] = literals[j], literals[i] })
	}
	var text strings.Builder
	for i, literal := range literals {
		if text.WriteString(literal); i == len(literals)-1 {
			break
		}
		// A comma would continue the condition of a conditional literal.
		if strings.Contains(literal, " : ") {
			text.WriteString("; ")
		} else {
			text.WriteString(", ")
		}
	}
	return text.String()
}
