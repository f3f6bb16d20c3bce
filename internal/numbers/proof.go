package numbers

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/multimap"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/sat/native"
	"github.com/aspjit/aspjit/internal/solver/translate"
)

// A variable holds one value, so the rewritten program would quietly lose an answer set in which a key has two.
// That there is none is proved by asking an engine for a counterexample, in a part of the ground program.
//
// For a guess, the counterexample is a chosen value that its first cover does not reach, while the rules offer more than
// one. The conditions of the cover lie below the key, so they read single values.
//
// For a derived predicate it is two ways that give one key different values. Take the first time that an answer set gives
// some key a second value: both ways then read single values, so their tests agree with each other. But other atoms may
// have seen both values. So whatever depends on a test of this or a later predicate may be true for no reason, and only the
// constraints that depend on none are used. The proofs go from the bottom up.

// A prover has the ground program by the atoms that each rule says something about.
type prover struct {
	*builder
	rules    []aspif.Rule
	grounded int               // the rules before this one are the grounder's
	about    multimap.Map[int] // rules by their heads
	tainted  []bool            // by atom: it depends on a test that is in doubt, other than through a choice
}

// prove aborts with a refusal unless each claim holds.
func (b *builder) prove(claims []claim, grounded int) {
	if claims == nil && !b.needsStrata() {
		return
	}
	p := newProver(b, grounded)
	if b.needsStrata() {
		p.checkStrata()
	}
	for _, c := range claims {
		if clear(p.tainted); !c.guessed || p.guessesInRecursion(c.predicate) {
			p.taint(p.stratum(c.pred))
		}
		if !c.guessed {
			e := p.exclusions()
			for i, f := range c.failures {
				c.failures[i] = e.reduce(f)
			}
			c.failures = slices.DeleteFunc(c.failures, func(f failure) bool { return f.values == nil })
		}
		if len(c.failures) == 0 {
			continue
		}
		goal, mayWait := p.goal(c), b.selection.assumes && !c.guessed && b.graph.Of(c.pred).Recursive
		switch status := b.search(goal, !mayWait); {
		case status == sat.Unsatisfiable:
		case status == sat.Unknown && mayWait:
			b.tuning.Assumed.Taken()
			b.unproven = append(b.unproven, goal)
		case c.guessed:
			refuse(uncovered, b.nodesAt(c.pred)...)
		default:
			refuse(manyValues, b.nodesAt(c.pred)...)
		}
	}
}

// A goal is that no answer set of a program has all the atoms of one of some cases.
type goal struct {
	program *aspif.Program
	cases   [][]aspif.Atom
}

// goal returns a case for each way that can take part in a failure. Most are refuted by propagation
// alone, whereas a search for any failure would assign the whole program anew for each of them.
func (p *prover) goal(c claim) goal {
	program, failed := p.part(c)
	g := goal{program: program}
	for i, f := range c.failures {
		offers := f.values
		if !offers[0].several {
			offers = offers[1:] // it needs one of the others beside it
		}
		for _, o := range offers {
			for _, way := range o.conditions {
				g.cases = append(g.cases, withoutAlways(failed[i], way))
			}
		}
	}
	return g.compacted()
}

// compacted numbers the atoms of a goal from 1, in the same order, so that a search costs nothing for the rest of the program.
func (g goal) compacted() goal {
	used := slices.Concat(g.cases...)
	for rule := range g.program.Rules() {
		used = append(append(used, rule.Head...), rule.Body...)
	}
	for i, l := range used {
		used[i] = atomOf(l)
	}
	slices.Sort(used)
	used = slices.Compact(used)
	renumbered := func(lits []aspif.Lit) []aspif.Lit {
		lits = slices.Clone(lits)
		for i, l := range lits {
			at, _ := slices.BinarySearch(used, atomOf(l))
			if lits[i] = aspif.Lit(at + 1); l < 0 {
				lits[i] = -lits[i]
			}
		}
		return lits
	}
	small := goal{program: &aspif.Program{Atoms: int32(len(used))}}
	for rule := range g.program.Rules() {
		rule.Head, rule.Body = renumbered(rule.Head), renumbered(rule.Body)
		small.program.Add(rule)
	}
	for _, atoms := range g.cases {
		small.cases = append(small.cases, renumbered(atoms))
	}
	return small
}

// search looks for a counterexample to a goal. Each case may take one conflict, and all together a few
// more. A thorough search allows a few for each case.
func (l *layout) search(g goal, thorough bool) sat.Status {
	ctx, tune := l.guard.Context(), l.guard.Tuning()
	newEngine := func() sat.Engine { return native.NewTuned(0, tune) }
	engine, budget := newEngine(), l.tuning.ProofConflicts*smallProof
	if thorough {
		budget += l.tuning.ProofConflicts * int64(len(g.cases))
	}
	mapping, err := translate.Load(ctx, tune, g.program, engine, newEngine)
	limit.Check(err)
	var assumptions []sat.Lit
	for _, atoms := range g.cases {
		assumptions, budget = assumptions[:0], budget+min(1, l.tuning.ProofConflicts)
		for _, atom := range atoms {
			assumptions = append(assumptions, mapping.Lit(atom))
		}
		status, err := engine.Solve(ctx, assumptions, max(1, budget-engine.Stats().Conflicts))
		if limit.Check(err); status != sat.Unsatisfiable {
			return status
		}
	}
	return sat.Unsatisfiable
}

// smallProof is for how many cases even the smallest goal is allowed conflicts.
const smallProof = 100

func atomOf(l aspif.Lit) aspif.Atom { return max(l, -l) }

func newProver(b *builder, grounded int) *prover {
	rules := slices.AppendSeq(make([]aspif.Rule, 0, b.program.Len()), b.program.Rules())
	p := &prover{builder: b, rules: rules, grounded: grounded, tainted: make([]bool, b.program.Atoms+1)}
	p.about = multimap.Build(len(p.tainted)+1, func(add func(int32, int)) {
		for i, rule := range p.rules {
			for _, atom := range rule.Head {
				add(int32(atom), i)
			}
		}
	})
	return p
}

func (b *builder) stratum(pred ir.Pred) int { return b.graph.Of(pred).Index }

// reaches reports whether a quoted term depends on a component from the given one on.
// It remembers the parts that do not in clean, since terms share their parts.
func (b *builder) reaches(t term.Value, stratum int, clean map[term.Value]bool) bool {
	reaches := func(arg term.Value) bool { return b.reaches(arg, stratum, clean) }
	switch functor, args := b.terms.Split(t); functor {
	case b.variable, b.present:
		return b.stratum(ir.Pred(args[0])) >= stratum
	case b.among:
		return b.stratum(ir.Pred(args[0])) >= stratum || slices.ContainsFunc(args, reaches)
	case b.total:
		return b.totals[args[0]].stratum >= stratum
	default:
		if len(args) == 0 || clean[t] {
			return false
		}
		if slices.ContainsFunc(args, reaches) {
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

// part returns a program with an atom for each failure of a claim. If that can happen, the atom is in some answer set.
func (p *prover) part(c claim) (part *aspif.Program, failed []aspif.Atom) {
	valued, part := c.predicate, &aspif.Program{Atoms: p.program.Atoms}
	var queue []aspif.Lit
	add := func(rule aspif.Rule) {
		part.Add(rule)
		queue = append(append(queue, rule.Head...), rule.Body...)
	}
	for _, f := range c.failures {
		if valued.guessed { // the key must have its value by one of its rules, although its atom may be left free
			supported := part.NewAtom()
			for _, i := range p.about.Get(int32(f.also[0])) {
				add(aspif.Rule{Head: []aspif.Atom{supported}, Body: p.rules[i].Body, Weights: p.rules[i].Weights, Bound: p.rules[i].Bound})
			}
			f.also = append(f.also, supported)
		}
		failed = append(failed, f.write(part.NewAtom, add))
	}
	ways := map[aspif.Atom]bool{}
	for _, atom := range slices.Concat(p.db.Tables[valued.ways].Atoms, p.db.Tables[valued.covers].Atoms) {
		ways[atom] = true
	}
	if !valued.guessed {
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
		if seen[atom] || int32(atom) > p.program.Atoms {
			continue
		}
		seen[atom] = true
		about := p.about.Get(int32(atom))
		inDoubt := func(i int) bool { return i < p.grounded && (p.tainted[atom] || p.readsTaint(p.rules[i])) }
		if !ways[atom] && slices.ContainsFunc(about, inDoubt) {
			part.Add(aspif.Rule{Choice: true, Head: []aspif.Atom{atom}})
			about = slices.DeleteFunc(slices.Clone(about), func(i int) bool { return valued.guessed || !p.firesAnyway(p.rules[i], ways) })
		}
		for _, i := range about {
			if !taken[i] {
				taken[i] = true
				add(p.rules[i])
			}
		}
	}
	p.orderBounds(part, seen)
	return part, failed
}

// firesAnyway reports whether a rule for an atom in doubt may be kept beside its choice. If it fires on the first
// values it also does on all, unless it denies what is in doubt, or reads a way, which may, or a total that is in doubt.
func (p *prover) firesAnyway(rule aspif.Rule, ways map[aspif.Atom]bool) bool {
	return !rule.Choice && len(rule.Head) == 1 && rule.Weights == nil && !p.totalsInRecursion &&
		!slices.ContainsFunc(rule.Body, func(l aspif.Lit) bool { return l < 0 && p.tainted[-l] || ways[atomOf(l)] })
}

// orderBounds lets each bound of a form imply the next lower one, among those that a part has.
func (p *prover) orderBounds(part *aspif.Program, seen []bool) {
	for _, f := range p.forms {
		var values []int64
		for value, atom := range f.bounds {
			if seen[atom] {
				values = append(values, value)
			}
		}
		slices.Sort(values)
		lower := aspif.Atom(0)
		for _, value := range values {
			if atom := f.bounds[value]; atom != lower {
				if lower != 0 {
					part.Add(aspif.Rule{Body: []aspif.Lit{atom, -lower}})
				}
				lower = atom
			}
		}
	}
}
