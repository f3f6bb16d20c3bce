package numbers

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/multimap"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// A variable holds one value, so the rewritten program would quietly lose an answer set in which a key has two.
// That there is none is proved by asking an engine for a counterexample, in a part of the ground program.
//
// For a guess, the counterexample is a chosen value that its first cover does not reach. Its conditions lie below the
// predicate, so their rules hold as they are.
//
// For a derived predicate it is two ways that hold for one key. Take the first time that an answer set gives some key a second
// value: both ways then read single values, so their tests agree with each other. But other atoms may have seen both
// values. So whatever depends on a test of this or a later
// predicate is left free, and only the constraints that depend on none are used. The proofs go from the bottom up.

// Refute reports whether it can show, within so many conflicts, that a ground program has no answer set.
type Refute func(program *aspif.Program, conflicts int64) bool

// A proof may take leastConflicts, and conflictsPerCase for each way in which it could fail.
const (
	leastConflicts   = 1000
	conflictsPerCase = 4
)

// A prover has the ground program by the atoms that each rule says something about.
type prover struct {
	*builder
	rules    []aspif.Rule
	grounded int               // the rules before this one are the grounder's
	about    multimap.Map[int] // rules by their heads, and this package's constraints by their bodies
	tainted  []bool            // by atom: it depends on a test that is in doubt, other than through a choice
}

// prove aborts with a refusal unless each key has at most one value.
func (b *builder) prove(grounded int, refute Refute) {
	var p *prover
	byStratum := func(x, y *predicate) int { return b.stratum(x.pred) - b.stratum(y.pred) }
	for _, valued := range slices.SortedStableFunc(slices.Values(b.predicates()), byStratum) {
		cases := b.counterexamples(valued)
		if cases == nil {
			continue
		}
		if p == nil {
			p = newProver(b, grounded)
		}
		size := int64(0)
		for _, rule := range cases {
			size += int64(len(rule.Body))
		}
		if !refute(p.part(valued, cases), leastConflicts+conflictsPerCase*size) {
			limit.Abort(valued.nodes())
		}
	}
}

// counterexamples returns a body, as a rule without a head, for each key that might have two values.
func (b *builder) counterexamples(p *predicate) (cases []aspif.Rule) {
	keys := b.db.Relation(p.has)
	for row := range keys.Len() {
		key := keys.Row(row)
		if p.guessed {
			covered := ground.Never
			if rows := b.rowsOf(p.covers, key); rows != nil {
				covered = b.db.Tables[p.covers].Atom(rows[0])
			}
			if covered != ground.Always && !b.pinned(p, row) {
				cases = append(cases, aspif.Rule{Body: slices.DeleteFunc([]aspif.Lit{b.has(p, key), not(covered)}, func(l aspif.Lit) bool { return l == ground.Always })})
			}
			continue
		}
		rows := b.rowsOf(p.ways, key)
		two := aspif.Rule{Bound: 2, Weights: []int64{}}
		for _, row := range rows {
			if atom := b.db.Tables[p.ways].Atom(row); atom == ground.Always {
				two.Bound--
			} else {
				two.Body, two.Weights = append(two.Body, atom), append(two.Weights, 1)
			}
		}
		if len(rows) > 1 {
			cases = append(cases, two)
		}
	}
	return cases
}

// pinned reports whether the rules offer a key just one value, so that it needs no cover.
func (b *builder) pinned(p *predicate, row int) bool {
	return !slices.ContainsFunc(p.columns, func(column int) bool {
		values := b.bounds(b.value(b.variableAt(p, row, column)).sum)
		return values.low != values.high
	})
}

func atomOf(l aspif.Lit) aspif.Atom { return max(l, -l) }

func newProver(b *builder, grounded int) *prover {
	p := &prover{builder: b, rules: slices.AppendSeq(make([]aspif.Rule, 0, b.program.Len()), b.program.Rules()), grounded: grounded, tainted: make([]bool, b.program.Atoms+1)}
	p.about = multimap.Build(len(p.tainted)+1, func(add func(int32, int)) {
		for i, rule := range p.rules {
			for _, atom := range rule.Head {
				add(int32(atom), i)
			}
			for k := 0; i >= grounded && len(rule.Head) == 0 && k < len(rule.Body); k++ {
				add(int32(atomOf(rule.Body[k])), i)
			}
		}
	})
	return p
}

func (b *builder) stratum(pred ir.Pred) int { return b.graph.Of(pred).Index }

// reaches reports whether a quoted term depends on a component from the given one on.
// It remembers the parts that do not in clean, since terms share their parts.
func (b *builder) reaches(t term.Value, stratum int, clean map[term.Value]bool) bool {
	switch functor, args := b.terms.Split(t); functor {
	case b.variable, b.present:
		return b.stratum(ir.Pred(args[0])) >= stratum
	case b.total:
		return b.totals[args[0]].stratum >= stratum
	default:
		if len(args) == 0 || clean[t] {
			return false
		}
		if slices.ContainsFunc(args, func(arg term.Value) bool { return b.reaches(arg, stratum, clean) }) {
			return true
		}
		clean[t] = true
		return false
	}
}

// taint finds the atoms of the grounder that depend on a test of the components from the given one on.
func (p *prover) taint(stratum int) {
	readers := map[aspif.Atom][]int{}
	for i, rule := range p.rules[:p.grounded] {
		for k := 0; !rule.Choice && len(rule.Head) > 0 && k < len(rule.Body); k++ {
			readers[atomOf(rule.Body[k])] = append(readers[atomOf(rule.Body[k])], i)
		}
		// The atoms of a disjunction depend on each other.
		for k := 0; !rule.Choice && len(rule.Head) > 1 && k < len(rule.Head); k++ {
			readers[rule.Head[k]] = append(readers[rule.Head[k]], i)
		}
	}
	var queue []aspif.Atom
	clean := map[term.Value]bool{}
	for row, formula := range p.db.Relation(p.tests).Values() {
		if p.guard.Poll(); p.reaches(formula, stratum, clean) {
			queue = append(queue, p.db.Tables[p.tests].Atom(row))
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		if atom := queue[0]; !p.tainted[atom] {
			p.tainted[atom] = true
			for _, i := range readers[atom] {
				queue = append(queue, p.rules[i].Head...)
			}
		}
	}
}

func (p *prover) readsTaint(rule aspif.Rule) bool {
	return slices.ContainsFunc(rule.Body, func(l aspif.Lit) bool { return p.tainted[atomOf(l)] })
}

// part returns a program that has an answer set if one of the cases can hold.
func (p *prover) part(valued *predicate, cases []aspif.Rule) *aspif.Program {
	part := &aspif.Program{Atoms: p.program.Atoms}
	failed := part.NewAtom()
	var queue []aspif.Lit
	add := func(rule aspif.Rule) {
		part.Add(rule)
		queue = append(append(queue, rule.Head...), rule.Body...)
	}
	ways := map[aspif.Atom]bool{}
	for _, rule := range cases {
		rule.Head = []aspif.Atom{failed}
		add(rule)
		for _, l := range rule.Body {
			ways[l] = true
		}
	}
	add(aspif.Rule{Body: []aspif.Lit{-failed}})
	clear(p.tainted)
	if !valued.guessed {
		p.taint(p.stratum(valued.pred))
		for _, rule := range p.rules[:p.grounded] {
			if len(rule.Head) == 0 && !p.readsTaint(rule) {
				add(rule)
			}
		}
	}
	seen, taken := make([]bool, part.Atoms+1), make([]bool, len(p.rules))
	for ; len(queue) > 0; queue = queue[1:] {
		p.machine.Guard.Poll()
		atom := atomOf(queue[0])
		if seen[atom] {
			continue
		}
		seen[atom] = true
		about := p.about.Get(int32(atom))
		if !ways[atom] && slices.ContainsFunc(about, func(i int) bool { return i < p.grounded && (p.tainted[atom] || p.readsTaint(p.rules[i])) }) {
			part.Add(aspif.Rule{Choice: true, Head: []aspif.Atom{atom}})
			continue
		}
		for _, i := range about {
			if !taken[i] {
				taken[i] = true
				add(p.rules[i])
			}
		}
	}
	return part
}
