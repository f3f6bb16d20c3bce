package translate

import (
	"math/rand/v2"
	"slices"

	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/sat"
)

// A role says how an atom takes part in the guess. Until conflicts teach it better,
// an engine takes variables in their order and makes them false, so roles decide both.
type role uint8

const (
	onEvenLoop role = 1 << iota
	trueFirst
	inAtLeastOne
	inAtMostOne
	inWideGroup
	isolated // see findIsolated
	free     // a choice rule always applies

	inExactlyOne = inAtLeastOne | inAtMostOne
)

// preferFalse makes false by default the one of two opposite atoms that more rules depend on.
func (t *translator) preferFalse(kept, opposite aspif.Atom) {
	if t.uses[opposite] > t.uses[kept] {
		t.roles[kept] |= trueFirst
	}
}

// findGroups marks the atoms of the groups in which at least or at most one has to be true.
func (t *translator) findGroups() {
	for i := range t.allRules {
		r := &t.rules[i]
		if r.kind == exactlyOne && t.holds(r) {
			t.markGroup(t.head(r), inExactlyOne)
		}
		if r.dead || r.sum == noSum || r.kind != disjunction {
			continue
		}
		switch need, head := t.sums[r.sum].need, t.head(r); {
		case need == 2 && len(head) == 0:
			t.markGroup(t.body(r), inAtMostOne)
		case need == 1 && len(head) == 1 && t.value[head[0]] > 0:
			t.markGroup(t.body(r), inAtLeastOne)
		}
	}
}

func (t *translator) markGroup(group []aspif.Lit, as role) {
	if len(group) >= t.tuning.WideGroup {
		as |= inWideGroup
	}
	for _, l := range group {
		if root := t.root(l); root > 0 {
			t.roles[root] |= as
		}
	}
}

// findIsolated marks the atoms that stand only in choices without a body, and in constraints on two such atoms. Many of
// those are left where lazy rules do the checking. They take part in few conflicts, and if they came
// first, the engine would decide them all again after each conflict over the atoms behind them.
func (t *translator) findIsolated() {
	if int(t.atoms) < t.tuning.IsolatedAtoms {
		return
	}
	involved := make([]bool, t.atoms)
	isInvolved := func(l aspif.Lit) bool { return involved[atomOf(l)] }
	for _, spreads := range [...]bool{false, true} {
		for r := range t.source.Rules() {
			t.meter.Spend(1 + len(r.Body))
			plain := r.Weights == nil && (r.Choice && len(r.Body) == 0 || len(r.Head) == 0 && len(r.Body) <= 2)
			if plain && !(spreads && slices.ContainsFunc(r.Body, isInvolved)) || spreads && !plain {
				continue
			}
			for _, lits := range [...][]aspif.Lit{r.Head, r.Body} {
				for _, l := range lits {
					involved[atomOf(l)] = true
				}
			}
		}
	}
	for atom := range t.allAtoms {
		if !involved[atom] {
			t.roles[atom] |= isolated
		}
	}
}

// giveIsolated gives the isolated guesses their literals, after those of all other atoms.
func (t *translator) giveIsolated() (given []aspif.Atom) {
	for atom := range t.allAtoms {
		if t.lits[atom] == waiting {
			t.tuning.Isolated.Taken()
			t.lits[atom] = t.circuit.newLit()
			given, t.guesses = append(given, atom), append(t.guesses, t.lits[atom])
		}
	}
	return given
}

// giveLits gives the fixed and the guessed atoms their literals, and returns those that may be true.
//
// One of several alternatives is tried true, which settles its whole group in one decision.
// Wide groups that cross each other, as rows and columns do, lead into a dead end if they
// are filled from one corner, so their atoms are shuffled.
func (t *translator) giveLits() (given []aspif.Atom) {
	t.findGroups()
	t.findIsolated()
	t.lits = make([]sat.Lit, t.atoms)
	var scattered []aspif.Atom
	for atom := range t.allAtoms {
		switch roles := t.roles[atom]; {
		case t.value[atom] < 0:
			t.lits[atom] = sat.False
			continue
		case t.value[atom] > 0:
			t.lits[atom] = sat.True
		case t.inputs[atom] != sat.True:
			t.lits[atom], given = t.inputs[atom], append(given, atom)
			continue
		case !t.isGuessed(atom):
			t.lits[atom] = unset
			continue
		case roles&isolated != 0:
			t.lits[atom] = waiting
			continue
		case roles&inExactlyOne == inExactlyOne && roles&inWideGroup != 0:
			scattered = append(scattered, atom)
			fallthrough
		case roles&inExactlyOne == inExactlyOne || roles&trueFirst != 0:
			t.lits[atom] = t.circuit.newLit().Not()
		default:
			t.lits[atom] = t.circuit.newLit()
		}
		if given = append(given, atom); t.value[atom] == 0 {
			t.guesses = append(t.guesses, t.lits[atom])
		}
	}
	rand.New(rand.NewPCG(0, 0)).Shuffle(len(scattered), func(i, j int) {
		t.meter.Spend(1)
		t.tuning.Scattered.Taken()
		a, b := scattered[i], scattered[j]
		t.lits[a], t.lits[b] = t.lits[b], t.lits[a]
	})
	return given
}

func (t *translator) isGuessed(atom aspif.Atom) bool {
	if t.alias[atom] != 0 {
		return false
	}
	for _, i := range t.rulesOf.Get(int32(atom)) {
		if r := &t.rules[i]; !r.dead && (r.kind != disjunction || r.heads > 1) {
			return true
		}
	}
	return t.roles[atom]&onEvenLoop != 0
}
