package numbers

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/ground/aspif"
)

// A claim says that no key of a predicate has two values. proof.go has the argument.
type claim struct {
	*predicate
	failures []failure
}

// A failure is that two values are on offer while some more literals hold.
type failure struct {
	values []offer
	also   []aspif.Lit // for a guess, the first says that the key has a value
}

// An offer is the ways of a key that have the same terms.
type offer struct {
	terms      []term.Value
	conditions []aspif.Lit
	several    bool // its terms are domains with more than one value
}

// claims returns what has to be proved, from the bottom up.
func (b *builder) claims() (claims []claim) {
	byStratum := func(x, y *predicate) int { return b.stratum(x.pred) - b.stratum(y.pred) }
	for _, p := range slices.SortedStableFunc(slices.Values(b.predicates()), byStratum) {
		c := claim{predicate: p}
		for row := 0; !p.keepsRules() && row < b.db.Relation(p.has).Len(); row++ {
			b.guard.Poll()
			if p.guessed {
				c.failures = append(c.failures, b.uncovered(p, row)...)
			} else {
				c.failures = append(c.failures, b.rivalries(b.offers(p, row))...)
			}
		}
		if c.failures != nil {
			claims = append(claims, c)
		}
	}
	return claims
}

// offers returns what the ways offer the key in some row.
func (b *builder) offers(p *predicate, row int) (offers []offer) {
	key, table, at := b.db.Relation(p.has).Row(row), b.db.Tables[p.ways], map[term.Value]int{}
	for _, row := range b.rowsOf(p.ways, key) {
		terms := table.Relation.Row(row)[len(key):][:len(p.columns)]
		name := terms[0]
		if len(terms) > 1 {
			name = b.terms.Function(b.all, terms)
		}
		if _, seen := at[name]; !seen {
			at[name], offers = len(offers), append(offers, offer{terms: terms})
		}
		offers[at[name]].conditions = append(offers[at[name]].conditions, table.Atom(row))
	}
	return offers
}

// uncovered returns how a key of a guess might escape its cover.
func (b *builder) uncovered(p *predicate, row int) []failure {
	key, covered := b.db.Relation(p.has).Row(row), ground.Never
	// All keys that share a variable need the same group, which is the first that any of them has.
	if rows := b.rowsOf(p.covers, key[:p.names]); rows != nil {
		covers := b.db.Tables[p.covers]
		if at := covers.Relation.Find(append(slices.Clip(key), covers.Relation.Row(rows[0])[len(key)])); at >= 0 {
			covered = covers.Atom(at)
		}
	}
	if covered == ground.Always || b.has(p, key) == ground.Never {
		return nil
	}
	offers, shared := b.offers(p, row), p.names < len(key) && len(b.rowsOf(p.has, key[:p.names])) > 1
	for i := range offers {
		// A column that follows the others adds no choice.
		offers[i].several = shared || slices.ContainsFunc(offers[i].terms, func(t term.Value) bool {
			if b.isOpen(t) {
				return !b.isQuoted(t)
			}
			parts := b.integersOf(t).parts
			return len(parts) > 1 || len(parts) == 1 && parts[0].width() > 0
		})
	}
	if len(offers) == 1 && !offers[0].several {
		return nil
	}
	return []failure{{offers, []aspif.Lit{b.has(p, key), not(covered)}}}
}

// fewOffers is up to how many offers are compared in pairs. Two rules for T <= E and T >= E overlap, but agree there.
const fewOffers = 4

// rivalries returns how a derived key might get two of some offers.
func (b *builder) rivalries(offers []offer) (failures []failure) {
	if len(offers) > fewOffers {
		return []failure{{values: offers}}
	}
	for i, first := range offers {
		for _, second := range offers[:i] {
			var differences []aspif.Lit
			for k, t := range first.terms {
				differences = append(differences, b.order(t, term.NotEqual, second.terms[k]))
			}
			if differ := b.or(differences...); differ != ground.Never {
				failures = append(failures, failure{[]offer{first, second}, []aspif.Lit{differ}})
			}
		}
	}
	return failures
}

// write adds the rules for a failure, and returns the atom that they derive.
func (f failure) write(newAtom func() aspif.Atom, add func(aspif.Rule)) aspif.Atom {
	derive := func(head aspif.Atom, body ...aspif.Lit) {
		add(aspif.Rule{Head: []aspif.Atom{head}, Body: withoutAlways(body...)})
	}
	two := aspif.Rule{Head: []aspif.Atom{newAtom()}, Bound: 2, Weights: []int64{}}
	for _, o := range f.values {
		holds, weight := o.conditions[0], int64(1)
		if len(o.conditions) > 1 || holds == ground.Always {
			holds = newAtom()
			for _, condition := range o.conditions {
				derive(holds, condition)
			}
		}
		if o.several {
			weight = 2
		}
		two.Body, two.Weights = append(two.Body, holds), append(two.Weights, weight)
	}
	add(two)
	failed := newAtom()
	derive(failed, append(slices.Clone(f.also), two.Head[0])...)
	return failed
}
