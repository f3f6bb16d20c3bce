package translate

import (
	"cmp"
	"slices"

	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/sat"
)

// compareHeads orders the heads of a rule, so that those of one component are adjacent.
func (t *translator) compareHeads(a, b aspif.Atom) int {
	return cmp.Or(cmp.Compare(t.component[a], t.component[b]), cmp.Compare(a, b))
}

// supportLit returns a literal that says that the body of a disjunction is true
// and its heads other than atom are false. Unless out is unset, so does out.
func (t *translator) supportLit(i int32, atom aspif.Atom, out sat.Lit) sat.Lit {
	r := &t.rules[i]
	if r.heads == 1 {
		return t.bodyLit(r, out)
	}
	at, _ := slices.BinarySearchFunc(t.head(r), atom, t.compareHeads)
	return t.shiftedLit(i, at, at+1, out)
}

// shiftedLit is supportLit for all of the heads from..to-1 at once.
func (t *translator) shiftedLit(i int32, from, to int, out sat.Lit) sat.Lit {
	r := &t.rules[i]
	head := t.head(r)
	body := t.bodyLit(r, unset)
	t.clause = append(t.clause[:0], body)
	if len(head) > t.tuning.NarrowHead && to-from < len(head) {
		t.tuning.Chained.Taken()
		none := t.noneOfEnds(i)
		return t.circuit.and(append(t.clause, none[2*from], none[2*(len(head)-to)+1]), out)
	}
	for j, atom := range head {
		if j < from || j >= to {
			t.clause = append(t.clause, t.lit(-atom))
		}
	}
	return t.circuit.and(t.clause, out)
}

// noneOfEnds returns at 2n a literal that says that the first n heads of a rule
// are false, and at 2n+1 the same for the last n.
func (t *translator) noneOfEnds(i int32) []sat.Lit {
	if none, ok := t.prefixes[i]; ok {
		return none
	}
	head := t.head(&t.rules[i])
	none := append(make([]sat.Lit, 0, 2*len(head)), sat.True, sat.True)
	for n := range len(head) - 1 {
		for _, atom := range [...]aspif.Atom{head[n], head[len(head)-1-n]} {
			none = append(none, t.circuit.or([]sat.Lit{none[len(none)-2].Not(), t.lit(atom)}, unset).Not())
		}
	}
	t.prefixes[i] = none
	return none
}
