package randprog

import (
	"fmt"
	"slices"
	"strings"
)

// anythingGoes lets a few predicates depend on each other in every way.
func (g *generator) anythingGoes() {
	g.domain()
	if g.chance(85) {
		g.allow(g.smallGuess()...)
	}
	if g.chance(12) {
		g.externals()
	}
	inputs := slices.Clone(g.settled)
	all := []predicate{{name: "a"}, {name: "b"}, {name: "c"}, {name: "p", arity: 1}, {name: "q", arity: 1}}
	if g.chance(35) {
		all = append(all, pick(g, []predicate{{name: "-a"}, {name: "-p", arity: 1}, {name: "r", arity: 2}, {name: "p"}}))
	}
	g.Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
	heads := all[:g.between(2, 4)]
	// Each predicate first gets a rule that can fire, so that the cycles above have something to work on.
	for _, p := range heads {
		if g.chance(70) {
			g.anyRule([]predicate{p}, inputs)
		}
		g.allow(p)
	}
	for range g.between(1, 4) {
		g.anyRule(heads, inputs)
	}
	if g.chance(25) {
		g.cycle(pick(g, heads), pick(g, heads))
	}
	if g.chance(20) {
		g.summary("total")
	}
	if g.chance(25) {
		g.constraint()
	}
	g.directives(inputs[1:])
}

func (g *generator) smallGuess() []predicate {
	switch g.IntN(4) {
	case 0:
		g.emit("{ g; h }.")
		return []predicate{{name: "g"}, {name: "h"}}
	case 1:
		g.emit("{ g(1..2) }.")
	case 2:
		g.emit("%s { g(X) : d(X) } %s.", g.oneOf("0", "1"), g.oneOf("1", "2"))
	default:
		g.emit("{ g(X) } :- d(X).")
	}
	return []predicate{{name: "g", arity: 1}}
}

// externals declares atoms that head no rule, because otherwise their meaning depends on how far a grounder simplifies.
func (g *generator) externals() {
	value := g.oneOf("", " [false]", " [true]", " [true]", " [free]", " [free]")
	atoms := []string{"x(1)", "x(1..2)", "x(X) : d(X), X > 1"}
	if !g.oldClingo {
		atoms = append(atoms, "x(1;2)") // an internal error in clingo 5.4.1
	}
	g.emit("#external %s.%s", pick(g, atoms), value)
	g.allow(predicate{name: "x", arity: 1})
}

func (g *generator) headAtom(heads []predicate, s *scope) string {
	return g.atom(pick(g, heads), func() string { return g.headTerm(s) })
}

func (g *generator) rule(head, body string) {
	if body == "" {
		g.emit("%s.", head)
	} else {
		g.emit("%s :- %s.", head, body)
	}
}

func (g *generator) anyRule(heads, inputs []predicate) {
	s := &scope{}
	atoms := g.IntN(3)
	body := g.body(s, atoms, g.between(max(0, 1-atoms), 1+g.IntN(2)/(atoms+1)))
	switch n := g.IntN(100); {
	case n < 55:
		g.rule(g.headAtom(heads, s), body)
	case n < 75:
		g.rule(g.disjunction(heads, inputs, s), body)
	case n < 90:
		g.rule(g.choice(heads, s), body)
	default:
		g.rule(g.headAggregate(heads, s), body)
	}
}

func (g *generator) disjunction(heads, inputs []predicate, s *scope) string {
	var elements []string
	conditional := g.chance(35)
	if conditional && g.oldClingo {
		// clingo 5.4.1 mistranslates a condition that depends on the head, a pool
		// before a condition, and an atom that several conditional elements share.
		p, local := pick(g, inputs), s.local()
		condition := g.atom(p, func() string { return g.fresh(local, p.facts) })
		elements = append(elements, g.atom(heads[0], func() string { return g.simple(local) })+" : "+condition)
		if heads = heads[1:]; len(heads) == 0 {
			return elements[0]
		}
	}
	for size := g.between(2, g.between(2, 3)); len(elements) < size; {
		switch p, local := pick(g, g.settled), s.local(); {
		case g.chance(8):
			elements = append(elements, g.oneOf("not ", "not ", "not not ")+g.headAtom(heads, s))
		case conditional && !g.oldClingo && g.chance(60):
			condition := g.atom(p, func() string { return g.fresh(local, p.facts) })
			elements = append(elements, g.headAtom(heads, local)+" : "+condition)
		default:
			elements = append(elements, g.headAtom(heads, s))
		}
	}
	return strings.Join(elements, g.oneOf("; ", " | "))
}

// chosen returns "atom : condition" or just an atom, and adds the condition's variables to s.
func (g *generator) chosen(heads []predicate, s *scope) string {
	if g.chance(50) {
		return g.headAtom(heads, s)
	}
	condition := g.condition(s)
	return g.headAtom(heads, s) + " : " + condition
}

func (g *generator) choice(heads []predicate, s *scope) string {
	braces := "{ " + g.several(1, 2, "; ", func() string { return g.chosen(heads, s.local()) }) + " }"
	if g.chance(20) {
		return g.guarded(braces, s)
	}
	return g.oneOf("", "", "1 ") + braces + g.oneOf("", "", " 1", " 2")
}

func (g *generator) headAggregate(heads []predicate, s *scope) string {
	function := g.function()
	return g.guarded(function+" { "+g.several(1, 3, "; ", func() string {
		local := s.local()
		if g.oldClingo {
			// clingo 5.4.1 chooses no atom whose weight is no integer, counts negative weights
			// in #sum+, and misses elements whose condition depends on the head.
			weight, x := g.between(0, 3), g.fresh(local, true)
			if function != "#sum+" {
				weight--
			}
			return fmt.Sprintf("%d,%s : %s : d(%s)", weight, g.simple(local), g.headAtom(heads, local), x)
		}
		chosen := g.chosen(heads, local)
		return g.tuple(local) + " : " + chosen
	})+" }", s)
}

// cycle ties two predicates in a knot that random rules seldom form.
func (g *generator) cycle(p, q predicate) {
	s := &scope{}
	domain := "d(" + g.fresh(s, true) + ")"
	x := g.atom(p, func() string { return g.simple(s) })
	y := g.atom(q, func() string { return g.simple(s) })
	forms := pick(g, [][]string{
		{"$x :- not $y", "$y :- not $x"},
		{"$x :- $y", "$y :- $x"},
		{"$x | $y :- $d", "$x :- $y", "$y :- $x, $c"},
		{"$x | $y :- $c", "$x :- $y", "$y :- $x"},
		{"$x :- #sum { 1 : $x; -1 : $y; 1,k : $c } >= 0", "$y :- $x"},
		{"$x :- #count { 1 : $x; 2 : $y } != 1", "$y :- $x", "$x :- $y, $c"},
		{"$x :- $y : $x", "$y :- $x, $c"},
	})
	for _, form := range forms {
		text := strings.NewReplacer("$x", x, "$y", y, "$d", domain, "$c", g.atom(g.derived(g.settled), func() string { return g.simple(s) })).Replace(form)
		g.emit("%s; %s.", text, domain)
	}
}

// summary assigns an aggregate's value to a new predicate, which nothing below it uses.
func (g *generator) summary(name string) predicate {
	s := &scope{}
	if g.chance(50) {
		g.emit("%s(N) :- %s.", name, fmt.Sprintf(g.oneOf("N = %s", "N = %s", "%s = N", "N = %s < 3", "N+1 = %s"), g.aggregate(s)))
		return predicate{name: name, arity: 1}
	}
	x := g.fresh(s, true)
	g.emit("%s(%s,N) :- d(%[2]s), N = %s.", name, x, g.aggregate(s))
	return predicate{name: name, arity: 2}
}

func (g *generator) constraint() {
	s := &scope{}
	g.emit(":- %s.", g.body(s, g.IntN(2), 1, g.bindingAtom(g.derived(g.positive), s)))
}
