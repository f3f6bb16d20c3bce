package schedule

import (
	"maps"
	"slices"

	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/sat/integer"
)

// A guess such as "on(a,M)" meets the times of task a in every rule that it has a part in, and those of any other task in just
// a few. So each guess belongs to the task that it meets most often. A wrong owner costs nothing but insight.

// A support is the guesses and the starts that an atom is made of.
type support struct {
	guesses []sat.Lit
	starts  []integer.Var
}

// An atom that is made of more than mostSupport, or lies deeper than deepestSupport, says nothing about any one task.
const (
	mostSupport    = 2 * mostModes
	deepestSupport = 12
)

// A census counts how often guesses meet tasks.
type census struct {
	rules    []aspif.Rule
	rulesOf  [][]int32 // by atom
	supports []support // by atom
	known    []bool    // by atom
	meetings map[sat.Lit]map[integer.Var]int
}

// findOwners returns the guesses of each task, by its start.
func (f *finder) findOwners(starts map[integer.Var]integer.Var) map[integer.Var][]sat.Lit {
	c := &census{
		rulesOf: make([][]int32, f.Program.Atoms+1), supports: make([]support, f.Program.Atoms+1),
		known: make([]bool, f.Program.Atoms+1), meetings: map[sat.Lit]map[integer.Var]int{},
	}
	if f.markChoices(c, starts); len(c.meetings) == 0 {
		return nil
	}
	for r := range f.Program.Rules() {
		if !r.Choice && r.Weights == nil {
			for _, atom := range r.Head {
				c.rulesOf[atom] = append(c.rulesOf[atom], int32(len(c.rules)))
			}
			c.rules = append(c.rules, r)
		}
	}
	var met support
	for i := 0; i < len(c.rules) && (i%1024 != 0 || f.ctx.Err() == nil); i++ {
		met = support{met.guesses[:0], met.starts[:0]}
		c.gather(&met, c.rules[i].Body, deepestSupport)
		c.count(met)
	}
	for _, l := range f.links {
		c.count(support{l.conditions, []integer.Var{starts[l.follower]}})
	}
	return c.owned()
}

// markChoices gives the atoms that are chosen their supports: the starts that they compare, or else themselves.
func (f *finder) markChoices(c *census, starts map[integer.Var]integer.Var) {
	compared := map[sat.Var][2]integer.Var{}
	for _, d := range f.differences {
		for _, step := range f.Integers.Steps(d.Sum) {
			compared[step.Lit.Var()] = [2]integer.Var{starts[d.From], starts[d.To]}
		}
	}
	for v, start := range starts {
		for _, step := range f.Integers.Steps(v) {
			compared[step.Lit.Var()] = [2]integer.Var{start, start}
		}
	}
	for r := range f.Program.Rules() {
		for i := 0; i < len(r.Head) && (r.Choice || len(r.Head) > 1); i++ {
			atom := r.Head[i]
			c.known[atom] = true
			switch lit := f.Literal(atom); {
			case f.prober.Assignment()[lit] != 0:
			case f.Integers.IsBound(lit):
				if two, ok := compared[lit.Var()]; ok {
					c.supports[atom].starts = slices.Compact(two[:])
				}
			default:
				c.supports[atom].guesses, c.meetings[lit] = []sat.Lit{lit}, nil
			}
		}
	}
}

// gather adds the supports of some literals.
func (c *census) gather(into *support, body []aspif.Lit, depth int) {
	for _, l := range body {
		atom := max(l, -l)
		if !c.known[atom] && depth > 0 {
			c.known[atom] = true
			var own support
			for _, r := range c.rulesOf[atom] {
				if c.gather(&own, c.rules[r].Body, depth-1); len(own.guesses)+len(own.starts) > mostSupport {
					own = support{}
					break
				}
			}
			c.supports[atom] = own
		}
		into.guesses, into.starts = union(into.guesses, c.supports[atom].guesses), union(into.starts, c.supports[atom].starts)
	}
}

func union[T comparable](set, more []T) []T {
	for _, x := range more {
		if len(set) <= mostSupport && !slices.Contains(set, x) {
			set = append(set, x)
		}
	}
	return set
}

func (c *census) count(met support) {
	for i := 0; i < len(met.guesses) && len(met.starts) <= 2; i++ {
		counts, isGuess := c.meetings[met.guesses[i]]
		if isGuess && counts == nil {
			counts = map[integer.Var]int{}
			c.meetings[met.guesses[i]] = counts
		}
		for k := 0; isGuess && k < len(met.starts); k++ {
			counts[met.starts[k]]++
		}
	}
}

// owned gives each guess to the task that it has met more often than any other.
func (c *census) owned() map[integer.Var][]sat.Lit {
	owned := map[integer.Var][]sat.Lit{}
	for _, guess := range slices.Sorted(maps.Keys(c.meetings)) {
		var owner integer.Var
		most, tied := 0, true
		for start, count := range c.meetings[guess] {
			if count >= most {
				owner, most, tied = start, count, count == most
			}
		}
		if !tied {
			owned[owner] = append(owned[owner], guess)
		}
	}
	return owned
}
