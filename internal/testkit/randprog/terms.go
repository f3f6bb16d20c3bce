package randprog

import (
	"fmt"
	"slices"
	"strings"
)

// A scope lists the variables that are bound.
type scope struct {
	bound  []string
	finite []string // those bound by facts
}

// local returns a scope whose new variables s does not see.
func (s *scope) local() *scope { return &scope{slices.Clone(s.bound), slices.Clone(s.finite)} }

// fresh names a new variable and counts it as bound.
func (g *generator) fresh(s *scope, finite bool) string {
	name := string("XYZUVW"[g.variables%6]) + strings.Repeat("'", g.variables/6)
	g.variables++
	s.bound = append(s.bound, name)
	if finite {
		s.finite = append(s.finite, name)
	}
	return name
}

func (g *generator) atom(p predicate, argument func() string) string {
	if p.arity == 0 {
		return p.name
	}
	return p.name + "(" + g.several(p.arity, p.arity, ",", argument) + ")"
}

// simple returns a bound variable, preferably a recent one, or a constant.
func (g *generator) simple(s *scope) string {
	if len(s.bound) > 0 && g.chance(85) {
		return s.bound[max(g.IntN(len(s.bound)), g.IntN(len(s.bound)))]
	}
	return pick(g, g.constants)
}

// arithmetic is undefined now and then. That includes X+0 and X*1, if X is no integer.
func (g *generator) arithmetic(s *scope) string {
	x, y := g.simple(s), g.simple(s)
	form := g.oneOf("%s+1", "%s-1", "2*%s", "3-%s", "-(%s)", "|%s-2|", "~%s", "%s/2", `%s\2`, "%s**2", "2/(%s-1)", "%s+0", "1*%s", "")
	if g.oldClingo && (form == "%s+0" || form == "1*%s") {
		return x // as it reads them
	}
	if form != "" {
		return fmt.Sprintf(form, x)
	}
	operator := g.oneOf("+", "-", "*", "/", `\`, "&", "?", "^")
	if !isVariable(x) || !isVariable(y) {
		operator = g.oneOf("/", `\`, "&", "?", "^")
	}
	return x + " " + operator + " " + y
}

func isVariable(term string) bool { return 'A' <= term[0] && term[0] <= 'Z' }

// single returns a term with at most one value.
func (g *generator) single(s *scope) string {
	switch n := g.IntN(100); {
	case n < 80:
		return g.simple(s)
	case n < 95:
		return g.arithmetic(s)
	}
	return g.compound(func() string { return g.simple(s) })
}

func (g *generator) compound(argument func() string) string {
	if g.chance(30) {
		return "(" + argument() + "," + argument() + ")"
	}
	return g.oneOf("f(", "f(", "f(", "-f(") + argument() + ")"
}

// multiple returns a pool or an interval.
func (g *generator) multiple(s *scope) string {
	if g.chance(50) {
		return "(" + g.simple(s) + ";" + g.simple(s) + ")"
	}
	if len(s.finite) > 0 && g.chance(50) {
		return fmt.Sprintf(g.oneOf("1..%s", "%s..2"), pick(g, s.finite))
	}
	return g.oneOf("1..2", "1..2", "2..3", "0..1", "2..1")
}

// closed returns any term that binds nothing.
func (g *generator) closed(s *scope) string {
	if g.chance(7) {
		return g.multiple(s)
	}
	return g.single(s)
}

// headTerm returns a term that keeps the program finite even in a recursive rule.
func (g *generator) headTerm(s *scope) string {
	finite := &scope{s.finite, s.finite}
	switch n := g.IntN(100); {
	case n < 78:
		return g.simple(s)
	case n < 83:
		return fmt.Sprintf(`%s\%d+1`, g.simple(s), g.size)
	case n < 88:
		return g.multiple(finite)
	case n < 94:
		return g.arithmetic(finite)
	}
	return g.compound(func() string { return g.simple(finite) })
}

// pattern returns an argument for a positive atom of p. Its arithmetic uses only variables of before.
func (g *generator) pattern(p predicate, s, before *scope) string {
	switch n := g.IntN(100); {
	case n < 8:
		return "_"
	case n < 16:
		return g.closed(before)
	case n < 19:
		return g.compound(func() string { return g.fresh(s, p.facts) })
	case n < 23 && p.facts:
		return fmt.Sprintf(g.oneOf("%s+1", "%s-1", "2*%s", "3-%s", "-%s", "2*%s-1"), g.fresh(s, true))
	case n < 23+18*min(len(s.bound), 3) && len(s.bound) > 0:
		return g.simple(s)
	}
	return g.fresh(s, p.facts)
}
