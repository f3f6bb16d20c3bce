package stable

import "github.com/aspjit/aspjit/internal/sat"

// A reason collects the distinct true literals that leave a set of atoms without outside support.
type reason struct {
	lits   []sat.Lit
	has    []bool // by literal
	clause []sat.Lit
}

func (r *reason) reset() {
	for _, l := range r.lits {
		r.has[l] = false
	}
	r.lits = r.lits[:0]
}

func (r *reason) add(l sat.Lit) {
	if int(l) >= len(r.has) {
		r.has = append(r.has, make([]bool, int(l)+1-len(r.has))...)
	}
	if l != sat.True && !r.has[l] {
		r.has[l] = true
		r.lits = append(r.lits, l)
	}
}

// addFailure adds why s, which is false or too light without the set, cannot derive the set.
func (r *reason) addFailure(p *Loops, s *support, values sat.Assignment) {
	if values.False(s.lit) {
		r.add(s.lit.Not())
		return
	}
	p.elements(s, func(l sat.Lit) {
		if values.False(l) {
			r.add(l.Not())
		}
	})
}

// reject adds clauses that make atoms of the unfounded set false whenever the reason holds:
// one, and as many more as have room literals in all.
func (r *reason) reject(p *Loops, set []int32, room int, add func([]sat.Lit)) {
	r.clause = append(r.clause[:0], sat.False)
	for _, l := range r.lits {
		r.clause = append(r.clause, l.Not())
	}
	for _, atom := range set[:min(len(set), 1+room/len(r.clause))] {
		r.clause[0] = p.lit[atom].Not()
		add(r.clause)
	}
}

// supports returns the literals of the last rejection of which any one would lift it.
func (r *reason) supports() []sat.Lit { return r.clause[1:] }
