package numbers

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/scc"
)

// A test gives no support and needs none, which is right for a total only if its elements do not depend on it. A guess must
// not depend on its own value either. Rules over steps are recursive, and yet mostly keep to that, since each step reads the last:
//
//	{ sell(T,0..S) } 1 :- stock(T-1,S).        stock(T,S-N) :- stock(T-1,S), N = #sum { Q : sell(T,Q) }.
//
// So it is checked on the ground program, in a graph whose vertices are its atoms and its quoted terms.

// A vertex is an atom, or else a term.
type vertex struct {
	atom aspif.Atom
	term term.Value
}

// A dependence is the part of that graph which some vertices reach.
type dependence struct {
	*prover
	formulas   map[aspif.Atom]term.Value // of the tests
	numbers    map[vertex]int32
	vertices   []vertex
	successors [][]int32
}

// checkStrata refuses the totals and the guesses of a recursion that depend on themselves.
func (p *prover) checkStrata() {
	d := &dependence{prover: p, formulas: map[aspif.Atom]term.Value{}, numbers: map[vertex]int32{}}
	var blame []refusal // for each of the first vertices
	watch := func(v vertex, why cause, nodes ...node) {
		if int(d.number(v)) == len(blame) {
			blame = append(blame, refusal{why, nodes})
		}
	}
	for _, total := range p.totals {
		for row := 0; total.recursive && row < p.db.Relation(total.elements).Len(); row++ {
			watch(vertex{term: p.db.Relation(total.elements).Row(row)[0]}, recursiveTotal, node{statement: total.rule.Origin})
		}
	}
	for _, valued := range p.predicates() {
		for _, has := range p.db.Tables[valued.has].Atoms {
			if p.guessesInRecursion(valued) && has != ground.Always {
				watch(vertex{atom: has}, recursiveGuess, p.nodesAt(valued.pred)...)
			}
		}
	}
	for row, formula := range p.db.Relation(p.tests).Values() {
		d.formulas[p.db.Tables[p.tests].Atom(row)] = formula
	}
	for i := 0; i < len(d.vertices); i++ {
		p.guard.Poll()
		d.successors = append(d.successors, d.read(d.vertices[i]))
	}
	component, _ := scc.Components(len(d.vertices), func(v int32) []int32 { return d.successors[v] })
	for v, blamed := range blame {
		if slices.ContainsFunc(d.successors[v], func(next int32) bool { return component[next] == component[v] }) {
			refuse(blamed.cause, blamed.nodes...)
		}
	}
}

func (l *layout) guessesInRecursion(p *predicate) bool {
	return p.guessed && l.graph.Of(p.pred).Recursive
}

// needsStrata reports whether checkStrata has anything to check.
func (l *layout) needsStrata() bool {
	return l.totalsInRecursion || slices.ContainsFunc(l.predicates(), l.guessesInRecursion)
}

func (d *dependence) number(v vertex) int32 {
	if _, known := d.numbers[v]; !known {
		d.numbers[v], d.vertices = int32(len(d.vertices)), append(d.vertices, v)
	}
	return d.numbers[v]
}

// read returns the vertices that one depends on.
func (d *dependence) read(v vertex) (next []int32) {
	addAtoms := func(lits ...aspif.Lit) {
		for _, l := range lits {
			if l != ground.Always && l != ground.Never {
				next = append(next, d.number(vertex{atom: atomOf(l)}))
			}
		}
	}
	addTerms := func(terms ...term.Value) {
		for _, t := range terms {
			if d.terms.Kind(t) == term.Function {
				next = append(next, d.number(vertex{term: t}))
			}
		}
	}
	addRows := func(pred ir.Pred, key []term.Value) {
		for _, row := range d.rowsOf(pred, key) {
			addTerms(d.db.Relation(pred).Row(row)[len(key):]...)
			addAtoms(d.db.Tables[pred].Atom(row))
		}
	}
	if formula, isTest := d.formulas[v.atom]; isTest {
		addTerms(formula)
		return next
	}
	if v.atom != 0 {
		for _, i := range d.about.Get(int32(v.atom)) {
			if rule := d.rules[i]; i < d.grounded {
				if addAtoms(rule.Body...); !rule.Choice && len(rule.Head) > 1 {
					addAtoms(slices.DeleteFunc(slices.Clone(rule.Head), func(atom aspif.Atom) bool { return atom == v.atom })...)
				}
			}
		}
		return next
	}
	switch functor, args := d.terms.Split(v.term); functor {
	case d.variable: // whoever reads a value also reads that its key has one, and a choice tests its own value
		p := d.valued[ir.Pred(args[0])]
		for _, w := range d.waysOf(p, int(args[1]), args[2:]) {
			if addTerms(w.value); !p.guessed {
				addAtoms(w.condition)
			}
		}
	case d.total:
		addRows(d.totals[args[0]].elements, []term.Value{v.term})
	case d.present:
		addAtoms(d.has(d.valued[ir.Pred(args[0])], args[1:]))
	case d.among:
		p := d.valued[ir.Pred(args[0])]
		addRows(p.ways, args[1:len(args)-len(p.columns)])
		addTerms(args...)
	default:
		addTerms(args...)
	}
	return next
}
