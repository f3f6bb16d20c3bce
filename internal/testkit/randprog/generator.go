package randprog

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// A generator is a program in the making.
type generator struct {
	*rand.Rand
	oldClingo  bool
	program    Program
	statements []string
	size       int      // the domain holds 1..size
	constants  []string // the domain, as it may be written
	variables  int      // used so far in this statement

	// What the next rule may use.
	positive []predicate // in positive body atoms
	settled  []predicate // under negation, in aggregates and in conditional literals
}

type predicate struct {
	name  string
	arity int
	facts bool // defined by facts alone, so terms built from its arguments cannot grow for ever
}

func (p predicate) String() string { return fmt.Sprintf("%s/%d", p.name, p.arity) }

func (g *generator) emit(format string, args ...any) {
	g.statements = append(g.statements, fmt.Sprintf(format, args...))
	g.variables = 0
}

func (g *generator) chance(percent int) bool { return g.IntN(100) < percent }

func (g *generator) between(low, high int) int { return low + g.IntN(high-low+1) }

func (g *generator) oneOf(options ...string) string { return pick(g, options) }

func pick[T any](g *generator, options []T) T { return options[g.IntN(len(options))] }

// several joins between low and high results of part.
func (g *generator) several(low, high int, separator string, part func() string) string {
	parts := make([]string, g.between(low, high))
	for i := range parts {
		parts[i] = part()
	}
	return strings.Join(parts, separator)
}

// domain defines d/1: two or three integers, and sometimes a term of another kind.
func (g *generator) domain() {
	g.size = g.between(2, 3)
	g.constants = []string{"1", "2", "3"}[:g.size]
	if g.chance(15) {
		g.emit("#const top = %s.", g.oneOf(fmt.Sprint(g.size), fmt.Sprintf("%d-1", g.size+1)))
		g.emit("d(1..top).")
		g.constants = append(g.constants, "top")
	} else {
		g.emit("d(%s).", g.oneOf(fmt.Sprintf("1..%d", g.size), strings.Join(g.constants, ";")))
	}
	if g.chance(75 - 20*g.size) {
		odd := g.oneOf("0", "-1", "k", "-k", `"s"`, `"a \"b\"\\\n"`, "f(1)", "f(k)", "-f(2)", "(1,2)", "(1,)", "()", "f(f(1),k)", "#inf", "#sup")
		g.emit("d(%s).", odd)
		g.constants = append(g.constants, odd)
	}
	g.allow(predicate{"d", 1, true})
}

// allow lets all later rules use the predicates anywhere.
func (g *generator) allow(predicates ...predicate) {
	g.positive = append(g.positive, predicates...)
	g.settled = append(g.settled, predicates...)
}

// fact states one or a few atoms of p.
func (g *generator) fact(p predicate) {
	g.emit("%s.", g.atom(p, func() string { return g.headTerm(&scope{}) }))
}

// fill replaces each "$x" in a form by one of the options for x, drawn anew each time, and "$<" by an order.
func (g *generator) fill(form string, options map[string][]string) string {
	parts := strings.Split(form, "$")
	for i := 1; i < len(parts); i++ {
		among := options[parts[i][:1]]
		if parts[i][0] == '<' {
			among = []string{"<", "<=", ">", ">="}
		}
		parts[i] = pick(g, among) + parts[i][1:]
	}
	return strings.Join(parts, "")
}
