package numbers

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/multimap"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/ground/aspif"
)

// The commonest reason for a key's having one value is that it has one chosen predecessor: each of its ways needs another
// member of a set of which at most one holds. An engine would take a conflict for each edge to see that, so it is looked for first.

// An exclusions is the sets of atoms of which no answer set has two. They follow from the constraints that the prover trusts.
type exclusions struct {
	*prover
	sets multimap.Map[membership] // by atom
}

// A membership says that an atom implies a member of a set.
type membership struct {
	set    int // a rule whose body has the members
	member aspif.Atom
}

// trusted reports whether a rule is a constraint or a plain rule of the grounder that holds in each answer set as it stands.
func (p *prover) trusted(i int) bool {
	rule := p.rules[i]
	return i < p.grounded && !rule.Choice && len(rule.Head) <= 1 && !p.readsTaint(rule)
}

func (p *prover) exclusions() exclusions {
	failing := p.failingRules()
	members := map[aspif.Atom][]int{}
	for i, rule := range p.rules {
		if failing[i] && needsTwo(rule) {
			for _, l := range rule.Body {
				members[l] = append(members[l], i)
			}
		}
	}
	return exclusions{p, multimap.Build(len(p.tainted), func(add func(int32, membership)) {
		for i, rule := range p.rules[:p.grounded] {
			if failing[i] && needsTwo(rule) {
				for _, l := range rule.Body {
					add(int32(l), membership{i, l})
				}
			}
			// A tuple of a count that has several conditions is an atom of its own.
			if len(rule.Head) == 1 && len(rule.Body) == 1 && rule.Body[0] > 0 && rule.Weights == nil && p.trusted(i) {
				for _, set := range members[rule.Head[0]] {
					add(int32(rule.Body[0]), membership{set, rule.Head[0]})
				}
			}
		}
	})}
}

// needsTwo reports whether a body is atoms of which any two make it hold.
func needsTwo(rule aspif.Rule) bool {
	if len(rule.Body) < 2 || slices.Min(rule.Body) < 0 {
		return false
	}
	return rule.Weights == nil && len(rule.Body) == 2 || rule.Weights != nil && 2*slices.Min(rule.Weights) >= rule.Bound
}

// failingRules marks rules whose bodies hold in no answer set, by reasoning backwards from the constraints.
func (p *prover) failingRules() []bool {
	failing, known := make([]bool, len(p.rules)), map[aspif.Lit]bool{}
	var queue []aspif.Lit
	fail := func(i int) {
		if failing[i] = true; len(p.rules[i].Body) == 1 && p.rules[i].Weights == nil {
			queue = append(queue, -p.rules[i].Body[0])
		}
	}
	for i, rule := range p.rules {
		if len(rule.Head) == 0 && p.trusted(i) {
			fail(i)
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		holds := queue[0]
		if known[holds] {
			continue
		}
		known[holds] = true
		rules := p.about.Get(int32(atomOf(holds)))
		for _, i := range rules {
			switch {
			case !p.trusted(i):
			case holds < 0:
				fail(i)
			case len(rules) == 1 && p.rules[i].Weights == nil:
				queue = append(queue, p.rules[i].Body...)
			}
		}
	}
	return failing
}

// deepest is how many rules lie between a way and the member that it needs, and mostSets how many sets are tried for one key.
const (
	deepest  = 3
	mostSets = 4
)

// reduce returns a failure in which the offers that exclude each other count as one. It has no offers if all do.
func (e exclusions) reduce(f failure) failure {
	sets := e.setsBelow(nil, f.values[len(f.values)-1].conditions[0], deepest)
	for _, set := range sets[:min(len(sets), mostSets)] {
		taken, merged, rest := map[aspif.Atom]bool{}, offer{}, []offer(nil)
		for _, o := range f.values {
			e.guard.Poll()
			var needed []aspif.Atom
			ok := !o.several && !slices.ContainsFunc(o.conditions, func(way aspif.Lit) bool { return !e.needs(&needed, way, set, deepest) })
			if !ok || slices.ContainsFunc(needed, func(member aspif.Atom) bool { return taken[member] }) {
				rest = append(rest, o)
				continue
			}
			for _, member := range needed {
				taken[member] = true
			}
			merged.conditions = append(merged.conditions, o.conditions...)
		}
		if rest == nil {
			e.tuning.Excluded.Taken()
			return failure{}
		} else if 2*len(rest) < len(f.values) {
			return failure{append([]offer{merged}, rest...), f.also}
		}
	}
	return f
}

// setsBelow appends the sets that the first rules of an atom lead to.
func (e exclusions) setsBelow(sets []int, atom aspif.Lit, depth int) []int {
	if atom == ground.Always || atom < 0 || e.tainted[atom] && depth < deepest {
		return sets
	}
	for _, m := range e.sets.Get(int32(atom)) {
		if !slices.Contains(sets, m.set) {
			sets = append(sets, m.set)
		}
	}
	if rules := e.about.Get(int32(atom)); depth > 0 && len(rules) > 0 && e.supports(rules[0], depth) {
		for _, l := range e.rules[rules[0]].Body {
			sets = e.setsBelow(sets, l, depth-1)
		}
	}
	return sets
}

// supports reports whether the head of a rule needs all of its body, if it has no other. Only a way itself may read what is in doubt.
func (e exclusions) supports(i, depth int) bool {
	return e.rules[i].Weights == nil && (e.trusted(i) || depth == deepest && i < e.grounded)
}

// needs reports whether an atom is true only together with one of some members of a set, and appends those.
func (e exclusions) needs(members *[]aspif.Atom, atom aspif.Lit, set, depth int) bool {
	if atom == ground.Always || atom < 0 || e.tainted[atom] && depth < deepest {
		return false
	}
	for _, m := range e.sets.Get(int32(atom)) {
		if m.set == set {
			*members = append(*members, m.member)
			return true
		}
	}
	before, rules := len(*members), e.about.Get(int32(atom))
	needsOne := func(l aspif.Lit) bool { return e.needs(members, l, set, depth-1) }
	if depth == 0 || len(rules) == 0 || slices.ContainsFunc(rules, func(i int) bool {
		return !e.supports(i, depth) || !slices.ContainsFunc(e.rules[i].Body, needsOne)
	}) {
		*members = (*members)[:before]
		return false
	}
	return true
}
