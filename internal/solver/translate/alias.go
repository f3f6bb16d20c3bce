package translate

import (
	"slices"

	"github.com/aspjit/aspjit/internal/ground/aspif"
)

// findAliases merges atoms along rules such as "a :- not b" and "a | b" that are their only ones,
// and recognises the disjunctions that choose exactly one atom.
func (t *translator) findAliases() {
	t.alias = make([]aspif.Lit, t.atoms)
	t.roles = make([]role, t.atoms)
	hasOtherRule := func(atom aspif.Atom) bool { return t.live[atom] > 1 }
	for i := range t.allRules {
		r := &t.rules[i]
		head := t.head(r)
		if r.dead || r.kind == choice || len(head) == 0 || slices.ContainsFunc(head, hasOtherRule) {
			continue
		}
		if len(head) > 1 {
			r.kind = exactlyOne
		}
		if len(head) == 2 && t.holds(r) {
			t.merge(head[1], -head[0])
			if t.alias[head[1]] != 0 {
				r.kind = choice // nothing else is left to say
				t.preferFalse(head[0], head[1])
			}
		} else if len(head) == 1 && r.sum == noSum && r.open == 1 {
			body := t.body(r)
			t.merge(head[0], body[slices.IndexFunc(body, func(l aspif.Lit) bool { return t.valueOf(l) <= 0 })])
		}
	}
}

// merge makes atom stand for l. The atom that would close a circle stays, and keeps its rule.
func (t *translator) merge(atom aspif.Atom, l aspif.Lit) {
	switch root := t.root(l); {
	case t.value[atom] != 0 || t.valueOf(l) != 0:
	case atomOf(root) != atom:
		t.alias[atom] = root
	case l < 0:
		t.roles[atom] |= onEvenLoop
		t.preferFalse(atom, -l)
	}
}

// root returns the literal that l stands for, and halves the path to it.
func (t *translator) root(l aspif.Lit) aspif.Lit {
	for {
		atom := atomOf(l)
		parent := t.alias[atom]
		if parent == 0 {
			return l
		}
		if next := t.alias[atomOf(parent)]; next != 0 {
			parent = signedAs(parent, next)
			t.alias[atom] = parent
		}
		l = signedAs(l, parent)
	}
}

// signedAs returns l, negated if model is.
func signedAs(model, l aspif.Lit) aspif.Lit {
	if model < 0 {
		return -l
	}
	return l
}
