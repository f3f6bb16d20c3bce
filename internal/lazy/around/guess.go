package around

import (
	"fmt"
	"slices"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/lazy/upkeep"
)

// Value is short for the type that atoms are made of.
type Value = term.Value

// maxColumns bounds the columns of a guess, so that an atom is a value and a set of columns is a number.
const maxColumns = 12

// An atom is a tuple of a guess, followed by zeros.
type atom [maxColumns]Value

// columns is a set of columns of a guess, with one bit for each.
type columns uint16

func (set columns) has(column int) bool { return set>>column&1 != 0 }

// A guess is the choice rules whose heads have one shape. The leaves of a head are its columns:
//
//	{ val(qty(S),Q) } :- body.   =>   offer(S,Q) :- body.   val(qty(S),Q) :- offer(S,Q), pick(S,Q).
//
// The search sets the picks, and the rest follows. A pick that is not on offer does nothing, so a guess
// may rest on other guesses. Heads of several shapes in one statement are one guess, with a last column for the shape.
type guess struct {
	shapes []*shape
	number int // among the guesses
	leaves int
	width  int       // leaves, and the column of the shape if there is one
	sorts  []sort    // of each column
	alike  [][][]int // for each guess and each of these columns, its columns of the same sort
	// stacked is set if the offers depend on the picks.
	stacked bool

	offers   offers
	pickPred ir.Pred
	picks    table

	drops, adds []atom // of the move that is being drawn

	inBest  []bool  // by row of the picks
	changed []int32 // rows of the picks that may differ from the best answer
	listed  []bool  // by row: it is in changed
	left    []atom  // some atoms that accepted moves have dropped
}

// A shape is a predicate with function symbols in its arguments.
type shape struct {
	head   ir.Atom // its leaves are the variables from 0 on
	leaves int
	name   string
	rules  []*ir.Rule
}

func shapeOf(atom ir.Atom) *shape {
	s := new(shape)
	s.head = ir.Atom{Pred: atom.Pred, Args: upkeep.MapLeaves(atom.Args, func(ir.Term) ir.Term {
		s.leaves++
		return ir.VarTerm(ir.Var(s.leaves - 1))
	})}
	s.name = fmt.Sprint(s.head)
	return s
}

func (p *problem) gatherGuesses() (guesses []*guess) {
	shapes := map[string]*shape{}
	for _, rule := range p.rules {
		if rule.Kind != ir.Choice {
			continue
		}
		own := shapeOf(rule.Head[0].Atom)
		head, leaves, name := own.head, own.leaves, own.name
		if leaves >= maxColumns {
			limit.Abort(ErrUnsuited)
		}
		if shapes[name] == nil {
			shapes[name] = own
			i := slices.IndexFunc(guesses, func(g *guess) bool { return g.leaves == leaves && g.shapes[0].rules[0].Origin == rule.Origin })
			if i < 0 {
				i = len(guesses)
				guesses = append(guesses, &guess{number: i, leaves: leaves, sorts: p.sorts.leaves(argument{pred: head.Pred}, head.Args)})
			} else if len(guesses[i].shapes) == 1 {
				guesses[i].sorts = append(guesses[i].sorts, p.sorts.fresh())
			}
			guesses[i].shapes, guesses[i].width = append(guesses[i].shapes, shapes[name]), len(guesses[i].sorts)
		}
		shapes[name].rules = append(shapes[name].rules, rule)
	}
	return guesses
}

// columnsOf returns the columns of a head of the shape with the given number.
func (g *guess) columnsOf(number int, head ir.Atom) (terms []ir.Term) {
	upkeep.MapLeaves(head.Args, func(leaf ir.Term) ir.Term { terms = append(terms, leaf); return leaf })
	if g.width > g.leaves {
		terms = append(terms, ir.ConstTerm(Value(number)))
	}
	return terms
}

func (g *guess) define(design *upkeep.Design) {
	var rules []*ir.Rule
	for number, s := range g.shapes {
		for _, rule := range s.rules {
			offer := restated(rule, ir.Normal, rule.Body)
			offer.Head = []ir.HeadAtom{{Atom: ir.Atom{Args: g.columnsOf(number, rule.Head[0].Atom)}}}
			rules = append(rules, offer)
		}
	}
	g.offers.factors, g.pickPred = defineFactors(design, rules), design.Input(g.width)
	g.stacked = g.offers.factors[0].varies
	for number, s := range g.shapes {
		args := g.columnsOf(number, s.head)
		body := with(nil, g.pickPred, args...)
		if keys := g.offers.factors[0]; keys.varies { // nothing is ever picked that a fixed factor lacks
			args = slices.Clone(args)
			for column := range args {
				if !keys.columns.has(column) {
					args[column] = ir.ConstTerm(0)
				}
			}
			body = with(body, keys.pred, args...)
		}
		design.Add(&ir.Rule{Head: []ir.HeadAtom{{Atom: s.head}}, Body: body, Vars: make([]string, g.leaves), Origin: s.rules[0].Origin})
	}
}

func (g *guess) attach(p *problem) {
	g.alike = make([][][]int, len(p.guesses))
	for i, other := range p.guesses {
		for _, sort := range g.sorts {
			g.alike[i] = append(g.alike[i], p.columnsOfSort(other, sort))
		}
	}
	for _, factors := range [...][]factor{g.offers.factors, g.offers.bars} {
		for i := range factors {
			factors[i].table = newTable(p.model.Relation(factors[i].pred), g.width)
		}
	}
	g.picks = newTable(p.model.Relation(g.pickPred), g.width)
	g.picks.relation.Watch = func(row int32, _ bool) {
		for int(row) >= len(g.listed) {
			g.listed, g.inBest = append(g.listed, false), append(g.inBest, false)
		}
		if !g.listed[row] {
			g.listed[row], g.changed = true, append(g.changed, row)
		}
	}
}

// keep notes that the picks are those of the best answer.
func (g *guess) keep() {
	for _, row := range g.changed {
		g.inBest[row], g.listed[row] = g.picks.relation.Present(row), false
	}
	g.changed = g.changed[:0]
}

// restore sets the picks of the best answer.
func (g *guess) restore(model *upkeep.Model) {
	for _, row := range g.changed {
		model.Set(g.picks.relation, g.picks.row(row), g.inBest[row])
	}
}

// A table is the offers or the picks of a guess.
type table struct {
	relation *upkeep.Relation
	width    int
	indexes  []*upkeep.Index // by set of columns
}

func newTable(r *upkeep.Relation, width int) table {
	return table{r, width, make([]*upkeep.Index, 1<<width)}
}

func (t *table) len() int { return t.relation.Len() }

func (t *table) row(row int32) []Value { return t.relation.Row(row) }

func (t *table) atom(row int32) (a atom) {
	copy(a[:], t.row(row))
	return a
}

func (t *table) has(a *atom) bool { return t.relation.Contains(a[:t.width]) }

// like returns the rows that agree with an atom in some columns.
func (t *table) like(a *atom, set columns) []int32 {
	if t.indexes[set] == nil {
		var list []int
		for column := range t.width {
			if set.has(column) {
				list = append(list, column)
			}
		}
		t.indexes[set] = t.relation.Index(list)
	}
	return t.indexes[set].Like(a[:])
}

// rows returns all rows.
func (t *table) rows() []int32 { return t.like(&atom{}, 0) }
