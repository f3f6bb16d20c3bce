package closures

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
)

// A bitRule evaluates a rule for all values of one head variable at once. In
//
//	tc(X,Y) :- par(X,Z), tc(Z,Y), not bad(X,Y).
//
// the chain joins only X and Z, and its sink computes tc[X] |= tc[Z] &^ bad[X] on rows of bits.
type bitRule struct {
	*Frame
	chain   Step
	head    *join.Matrix
	sets    []bitAtom // intersected
	holes   []bitAtom // subtracted
	part    join.WordRange
	scratch []uint64

	// If the atom that the chain starts from is one of sets:
	fresh   *join.Window
	start   *join.Matrix
	changed *join.Relation // the keys of the fresh rows
}

// A bitAtom is an atom with the variable taken out of one column.
type bitAtom struct {
	relation *join.Relation
	column   int
	matrix   *join.Matrix
	keys     []ir.Term
	part     join.WordRange
}

// wordsPerRow is how many words are combined in the time that one row takes through a chain.
const wordsPerRow = 10

// compileBits returns nil unless some head variable ranges over sets that are dense enough.
func (m *Machine) compileBits(source Source, rule *ir.Rule, access []join.Access) *bitRule {
	head := rule.Head[0]
	if len(rule.Body) < 2 || !ir.Plain(head.Args) ||
		!slices.ContainsFunc(access, func(a join.Access) bool { return a.Relation != nil && a.Relation.Len() >= m.tuning().BitRows }) {
		return nil
	}
	best, bestGain := -1, 1.0
	for column, arg := range head.Args {
		if arg.Kind == ir.Variable && soleColumn(head.Args, arg.Var) == column {
			if gain := m.bitGain(rule.Body, access, arg.Var); gain >= bestGain {
				best, bestGain = column, gain
			}
		}
	}
	if best < 0 || join.MayOverflow(m.Terms, rule.Body, access) {
		return nil
	}
	b := &bitRule{Frame: m.NewFrame(source, len(rule.Vars), nil), head: source.Relation(head.Pred).Matrix(best)}
	b.repeats = true
	b.compile(rule, access, best)
	return b
}

// soleColumn returns the one column of plain terms that holds v, or -1.
func soleColumn(args []ir.Term, v ir.Var) int {
	vars := ir.AppendVars(nil, args...)
	if i := slices.Index(vars, v); !ir.Plain(args) || i < 0 || slices.Contains(vars[i+1:], v) {
		return -1
	}
	return slices.IndexFunc(args, func(t ir.Term) bool { return t.Kind == ir.Variable && t.Var == v })
}

// bitGain estimates how many times faster the body is on sets of v. It is 0 if that cannot be done.
func (m *Machine) bitGain(body []ir.Literal, access []join.Access, v ir.Var) float64 {
	gain, sets := 0.0, 0
	for i := range body {
		l := &body[i]
		if !l.Mentions(v) {
			continue
		}
		column := soleColumn(l.Args, v)
		switch {
		case column < 0 || l.Sign == ast.NotNot || l.Kind != ir.AtomLiteral && (l.Kind != ir.Comparison || l.Relation != term.NotEqual):
			return 0
		case l.Binds():
			r := access[i].Relation
			atomGain := r.Fill(column) * wordsPerRow / float64(r.Words(column).Len()+m.tuning().RowOverhead)
			if sets++; sets == 1 || atomGain < gain {
				gain = atomGain
			}
		}
	}
	return gain
}

func without(args []ir.Term, column int) []ir.Term {
	return slices.Concat(args[:column], args[column+1:])
}

func (b *bitRule) compile(rule *ir.Rule, access []join.Access, headColumn int) {
	v, headKeys := rule.Head[0].Args[headColumn].Var, without(rule.Head[0].Args, headColumn)
	wanted := ir.AppendVars(nil, headKeys...)
	var body []ir.Literal
	var bodyAccess []join.Access
	var setLiterals []int
	var excluded []ir.Term
	add := func(l ir.Literal, a join.Access) { body, bodyAccess = append(body, l), append(bodyAccess, a) }
	for i, l := range rule.Body {
		column := soleColumn(l.Args, v)
		if column < 0 {
			add(l, access[i])
			continue
		}
		l.Args = without(l.Args, column)
		wanted = ir.AppendVars(wanted, l.Args...)
		if l.Kind == ir.Comparison {
			excluded = append(excluded, l.Args[0])
			continue
		}
		atom := bitAtom{relation: access[i].Relation, column: column, matrix: access[i].Relation.Matrix(column), keys: l.Args}
		if l.Sign == ast.Not {
			b.holes = append(b.holes, atom)
			continue
		}
		if access[i].First {
			b.fresh, b.start, b.changed = access[i].Window, atom.matrix, join.NewRelation(len(l.Args), b.Guard)
			add(l, join.Access{Relation: b.changed, First: true})
		}
		b.sets, setLiterals = append(b.sets, atom), append(setLiterals, len(body))
		add(l, join.Access{Relation: atom.matrix.Keys, Open: true})
	}
	rows := make(Slots, len(setLiterals))
	for i, position := range setLiterals {
		rows[i] = b.Row(&body[position])
	}
	if b.refresh() { // the planner goes by the sizes of the keys
		b.chain = b.Chain(b.PlanWith(body, bodyAccess, wanted), b.Step, b.sink(b.places(headKeys), rows, b.places(excluded)))
	}
}

func (b *bitRule) sink(headKeys, rows, excluded Slots) Step {
	key, first, firstRow := make([]Value, len(headKeys)), b.sets[0].matrix, rows[0]
	if len(b.sets) == 1 && len(b.holes) == 0 && len(excluded) == 0 {
		return func() bool {
			b.head.Merge(headKeys.Load(key), first.Row(int(*firstRow), b.part), b.part)
			return false
		}
	}
	subtract := make([]func(set []uint64), len(b.holes))
	for i := range b.holes {
		subtract[i] = b.subtraction(&b.holes[i])
	}
	return func() bool {
		set := b.scratch
		copy(set, first.Row(int(*firstRow), b.part))
		for i := 1; i < len(rows); i++ {
			for w, word := range b.sets[i].matrix.Row(int(*rows[i]), b.part) {
				set[w] &= word
			}
		}
		for _, remove := range subtract {
			remove(set)
		}
		for _, v := range excluded {
			if w := uint(int(*v>>6) - b.part.From); w < uint(len(set)) {
				set[w] &^= 1 << (*v & 63)
			}
		}
		if slices.ContainsFunc(set, func(word uint64) bool { return word != 0 }) {
			b.head.Merge(headKeys.Load(key), set, b.part)
		}
		return false
	}
}

func (b *bitRule) subtraction(hole *bitAtom) func(set []uint64) {
	slots, key := b.places(hole.keys), make([]Value, len(hole.keys))
	return func(set []uint64) {
		if row := hole.matrix.Keys.Find(slots.Load(key)); row >= 0 && hole.part.Len() > 0 {
			for w, word := range hole.matrix.Row(row, hole.part) {
				set[hole.part.From-b.part.From+w] &^= word
			}
		}
	}
}

func overlap(a, b join.WordRange) join.WordRange {
	return join.WordRange{From: max(a.From, b.From), To: min(a.To, b.To)}
}

// refresh brings the matrices up to date. It returns false if one of them has given up.
func (b *bitRule) refresh() bool {
	b.part = b.sets[0].relation.Words(b.sets[0].column)
	for _, atom := range b.sets {
		if b.part = overlap(b.part, atom.relation.Words(atom.column)); !atom.matrix.Refresh() {
			return false
		}
	}
	for i := range b.holes {
		hole := &b.holes[i]
		if hole.part = overlap(b.part, hole.relation.Words(hole.column)); !hole.matrix.Refresh() {
			return false
		}
	}
	if b.start != nil {
		b.start.Changed(*b.fresh, b.changed)
	}
	return true
}

// run returns false if this run is better left to the ordinary chain.
func (b *bitRule) run() bool {
	if b.chain == nil || !b.refresh() {
		return false
	}
	if b.part.Len() == 0 {
		return true
	}
	if b.start != nil && 2*wordsPerRow*(b.fresh.To-b.fresh.From) < b.part.Len()*b.changed.Len() || !b.head.BeginMerge(b.part) {
		return false
	}
	b.tuning().OnBits.Taken()
	b.scratch = slices.Grow(b.scratch[:0], b.part.Len())[:b.part.Len()]
	b.Prepare()
	b.chain()
	return true
}
