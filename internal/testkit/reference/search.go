package reference

import "slices"

type search struct {
	rules []rule
	*budget
}

// stableModels calls more, until it returns false, for each model of the rules that is a minimal model of their reduct.
func stableModels(rules []rule, atoms int, work *budget, more func(model assignment) bool) {
	s := search{rules, work}
	s.models(make(assignment, atoms), nil, func(model assignment) bool { return !s.minimal(model) || more(model) })
}

func (s search) minimal(model assignment) bool {
	subsets := make(assignment, len(model))
	for atom, value := range model {
		subsets[atom] = min(value, maybe)
	}
	return s.models(subsets, model, func(subset assignment) bool { return slices.Equal(subset, model) })
}

// models calls more, until it returns false, for each completion of atoms that satisfies the reduct by model.
// If model is nil it uses the rules themselves, and skips completions that hold an unfounded atom.
func (s search) models(atoms, model assignment, more func(assignment) bool) bool {
	for {
		before := slices.Clone(atoms)
		if !s.spend(len(s.rules)) || !s.applyRules(atoms, model) || model == nil && !s.dropUnfounded(atoms) {
			return true
		}
		if slices.Equal(before, atoms) {
			break
		}
	}
	open := slices.Index(atoms, maybe)
	if open < 0 {
		return more(atoms)
	}
	for _, value := range []truth{no, yes} {
		branch := slices.Clone(atoms)
		if branch[open] = value; !s.models(branch, model, more) {
			return false
		}
	}
	return true
}

// applyRules sets the single head atoms of true bodies, and reports whether no rule is violated.
func (s search) applyRules(atoms, model assignment) bool {
	for i := range s.rules {
		r := &s.rules[i]
		head := r.head.eval(atoms, model)
		if head == yes || r.body.eval(atoms, model) != yes {
			continue
		}
		if head == no {
			return false
		}
		if r.head.connective == proposition {
			atoms[r.head.atom] = yes
		}
	}
	return true
}

// dropUnfounded falsifies what no chain of rules can reach, and reports whether none of it was true.
// A model's reachable part satisfies the reduct, so a stable model has no other part.
func (s search) dropUnfounded(atoms assignment) bool {
	reached := slices.Repeat(assignment{no}, len(atoms))
	for grew := true; grew && s.spend(len(s.rules)); {
		grew = false
		for i := range s.rules {
			r := &s.rules[i]
			r.head.heads(func(atom int) {
				if reached[atom] == no && atoms[atom] != no && r.body.eval(reached, atoms) != no {
					reached[atom], grew = maybe, true
				}
			})
		}
	}
	for atom := range atoms {
		if reached[atom] == no {
			if atoms[atom] == yes {
				return false
			}
			atoms[atom] = no
		}
	}
	return true
}
