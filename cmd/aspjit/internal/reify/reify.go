// Package reify writes a ground program as facts for meta-programs, in the format of
// Kaminski, Romero, Schaub and Wanko, "How to Build Your Own ASP-based System?!" (TPLP 2023).
//
// It is a filter on aspif text, so that the two formats always say the same.
package reify

import (
	"bufio"
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"slices"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/multimap"
	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/scc"
)

// Options say what to add to the facts that describe a program.
type Options struct {
	Components bool // scc/2, for the atoms on positive cycles
	Steps      bool // a last argument 0, the number of the only step
}

// Write writes the facts for a program in aspif.
func Write(ctx context.Context, w io.Writer, text string, options Options) error {
	f, err := aspif.Read(ctx, &source.File{Name: "<ground program>", Text: text})
	if err != nil {
		return err
	}
	r := &reifier{
		out: bufio.NewWriter(w), meter: limit.NewMeter(ctx), closing: ").\n",
		atomTuples: map[string]int{}, literalTuples: map[string]int{}, weightedTuples: map[string]int{},
	}
	if options.Steps {
		r.closing = ",0).\n"
	}
	err = limit.Catch(func() {
		r.program(&f.Program)
		for _, atom := range f.Project {
			r.fact("project(%d", atom)
		}
		for _, output := range f.Outputs {
			r.fact("output(%s,%d", output.Name, r.literals(output.Condition...))
		}
		if options.Components {
			r.components(&f.Program)
		}
	})
	if err != nil {
		return err
	}
	return r.out.Flush()
}

type reifier struct {
	out     *bufio.Writer
	meter   *limit.Meter
	closing string
	// Equal tuples share a number. The keys are their sorted members.
	atomTuples, literalTuples, weightedTuples map[string]int
	key                                       []byte
}

// fact writes a fact, given up to its closing bracket.
func (r *reifier) fact(format string, args ...any) {
	r.meter.Spend(1)
	fmt.Fprintf(r.out, format, args...)
	if _, err := r.out.WriteString(r.closing); err != nil {
		limit.Abort(err)
	}
}

func (r *reifier) program(p *aspif.Program) {
	for rule := range p.Rules() {
		kind, head := "disjunction", r.set("atom_tuple", r.atomTuples, rule.Head)
		if rule.Choice {
			kind = "choice"
		}
		if rule.Weights == nil {
			r.fact("rule(%s(%d),normal(%d)", kind, head, r.literals(rule.Body...))
		} else {
			r.fact("rule(%s(%d),sum(%d,%d)", kind, head, r.weighted(rule.Body, rule.Weights), rule.Bound)
		}
	}
	for _, level := range p.Minimize {
		r.fact("minimize(%d,%d", level.Priority, r.weighted(level.Lits, level.Weights))
	}
	for _, edge := range p.Edges {
		r.fact("edge(%d,%d,%d", edge.From, edge.To, r.literals(edge.Condition))
	}
	for _, h := range p.Heuristics {
		condition := slices.DeleteFunc([]aspif.Lit{h.Condition}, func(l aspif.Lit) bool { return l == 0 })
		r.fact("heuristic(%d,%s,%d,%d,%d", h.Atom, h.Modifier, h.Bias, h.Priority, r.literals(condition...))
	}
}

func (r *reifier) literals(lits ...aspif.Lit) int {
	return r.set("literal_tuple", r.literalTuples, lits)
}

// set returns the number of a tuple, and writes its facts if it is new.
func (r *reifier) set(predicate string, numbers map[string]int, lits []aspif.Lit) int {
	members := slices.Compact(slices.Sorted(slices.Values(lits)))
	r.key = r.key[:0]
	for _, l := range members {
		r.key = binary.AppendVarint(r.key, int64(l))
	}
	number, isNew := r.open(predicate, numbers)
	for i := 0; isNew && i < len(members); i++ {
		r.fact("%s(%d,%d", predicate, number, members[i])
	}
	return number
}

// weighted is set with weights. Those of a repeated literal are summed, as equal facts would count once.
func (r *reifier) weighted(lits []aspif.Lit, weights []int64) int {
	sums := make(map[aspif.Lit]int64, len(lits))
	for i, l := range lits {
		sums[l] += weights[i]
	}
	members := slices.Compact(slices.Sorted(slices.Values(lits)))
	r.key = r.key[:0]
	for _, l := range members {
		r.key = binary.AppendVarint(binary.AppendVarint(r.key, int64(l)), sums[l])
	}
	number, isNew := r.open("weighted_literal_tuple", r.weightedTuples)
	for i := 0; isNew && i < len(members); i++ {
		r.fact("weighted_literal_tuple(%d,%d,%d", number, members[i], sums[members[i]])
	}
	return number
}

// open numbers the tuple in r.key, and declares it if it is new.
func (r *reifier) open(predicate string, numbers map[string]int) (number int, isNew bool) {
	if number, known := numbers[string(r.key)]; known {
		return number, false
	}
	number = len(numbers)
	numbers[string(r.key)] = number
	r.fact("%s(%d", predicate, number)
	return number, true
}

// components writes the components of the positive dependencies that have more than one atom.
// Each rule is a node between its head and its body, which keeps the graph linear in size.
func (r *reifier) components(p *aspif.Program) {
	nodes := int(p.Atoms) + 1 + p.Len()
	successors := multimap.Build(nodes, func(add func(from, to int32)) {
		node := p.Atoms
		for rule := range p.Rules() {
			r.meter.Spend(1)
			node++
			for _, atom := range rule.Head {
				add(int32(atom), node)
			}
			for _, l := range rule.Body {
				if l > 0 {
					add(node, int32(l))
				}
			}
		}
	})
	component, count := scc.Components(nodes, successors.Get)
	atoms := component[1 : p.Atoms+1]
	sizes := make([]int, count)
	for _, c := range atoms {
		sizes[c]++
	}
	for i, c := range atoms {
		if sizes[c] > 1 {
			r.fact("scc(%d,%d", c, i+1)
		}
	}
}
