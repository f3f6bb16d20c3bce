package aspif

// A Step is what one step adds to a program that grows.
type Step struct {
	Rules   Program // the new rules, with the atoms, objective and edges of the whole
	Earlier int32   // the atoms up to this one are those of earlier steps
	// Open atoms are new, have no rule yet, and may have any value. Closed atoms were open, and now have all their rules.
	Open, Closed []Atom
}

// Since returns p without the rules that it had when earlier was copied from it.
func (p *Program) Since(earlier *Program) Program {
	rest := *p
	rest.dropFirst(earlier)
	return rest
}

// Holds reports whether the body of r holds if just the given literals do.
func (r Rule) Holds(holds func(Lit) bool) bool {
	missing := r.Bound
	for i, l := range r.Body {
		if r.Weights == nil && !holds(l) {
			return false
		} else if r.Weights != nil && missing > 0 && holds(l) {
			missing -= r.Weights[i]
		}
	}
	return missing <= 0
}
