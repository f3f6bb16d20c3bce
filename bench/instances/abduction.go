package instances

import "fmt"

// explanationDepth is how many axioms can be chained behind an observation.
const explanationDepth = 2

// abduction gives each observation a tree of axioms and premises, as facts.
func (g *generator) abduction(terms, observations int) {
	g.numbered("term", terms)
	g.relation("distinct", g.pairs(terms, terms*terms/20))
	var atoms, axioms int
	var newAtom func(depth int)
	newAtom = func(depth int) {
		atoms++
		goal := atoms
		g.line("atom(%d,p%d,%d).", goal, g.IntN(3*observations), g.between(1, terms))
		if depth == explanationDepth {
			return
		}
		for range g.between(1, 2) {
			axioms++
			axiom := axioms
			g.line("axiom(%d,%d).", axiom, goal)
			for range g.between(1, 2) {
				g.line("premise(%d,%d).", axiom, atoms+1)
				newAtom(depth + 1)
			}
		}
	}
	for range observations {
		g.line("observed(%d).", atoms+1)
		newAtom(0)
	}
}

// knowledgeBase writes axioms as rules. Predicates come in levels, and an axiom explains one by two of the
// next level, which share a new object. As in real knowledge bases, most axioms have nothing to do with what is observed.
func (g *generator) knowledgeBase(rules, observations int) {
	const axiomsPerPredicate, rulesPerAxiom, sorts = 2, 3, 3
	width := max(1, rules/(rulesPerAxiom*axiomsPerPredicate*explanationDepth))
	predicate := func(level, index int) string { return fmt.Sprintf("p%d_%d", level, index) }
	axiom := 0
	for level := range explanationDepth + 1 {
		for index := range width {
			// Deeper assumptions are cheaper, so two of them sometimes beat the atom that they explain.
			g.line("price(%s,%d).", predicate(level, index), g.between(1, 3)<<(explanationDepth-level))
			for i := 0; i < axiomsPerPredicate && level < explanationDepth; i++ {
				axiom++
				head := fmt.Sprintf("c(%s,X,Y)", predicate(level, index))
				g.line("introduces(r%d,s%d).", axiom, g.IntN(sorts))
				g.line("via(r%d,%s,Z) :- relevant(%[2]s), Z = sk(r%[1]d,X,Y).", axiom, head)
				for _, arguments := range []string{"X,Z", "Z,Y"} {
					g.line("needs(%s,r%d,c(%s,%s)) :- via(r%[2]d,%[1]s,Z).", head, axiom, predicate(level+1, g.IntN(width)), arguments)
				}
			}
		}
	}
	for object := range observations {
		g.line("sort(e%d,s%d).", object, g.IntN(sorts))
		if object%3 == 0 {
			g.line("name(e%d).", object)
		}
		g.line("observed(c(%s,e%d,e%d)).", predicate(0, g.IntN(width)), object, g.IntN(observations))
	}
}
