package numbers

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/sat"
)

// Every solution of the variables is an answer set. The proofs are needed only for the converse, that none is lost.
// So where the alternative is a huge grounding, a caller who wants one answer, or ever better ones, may go ahead without
// them. The model is then partial: its answers are right, but running out of them shows nothing.

// Partial reports whether the model may lack some answer sets of the program.
func (m *Model) Partial() bool { return m != nil && (m.builder.partial || m.builder.unproven != nil) }

// ProveComplete goes on with the proofs that were put off, and reports whether a partial model lacks no answer set after all.
func (m *Model) ProveComplete() bool {
	b := m.builder
	return !b.partial && !slices.ContainsFunc(b.unproven, func(g goal) bool { return b.search(g, true) != sat.Unsatisfiable })
}

// assume makes the model partial, or else refuses the nodes that would need that.
func (b *builder) assume(why cause, nodes []node) {
	if !b.selection.assumes {
		refuse(why, nodes...)
	}
	b.tuning.Assumed.Taken()
	b.partial = true
}

// assumeDoubts excludes the answers in which a guard stops a best value that its key would have needed.
func (b *builder) assumeDoubts() {
	if b.roundabout != nil {
		b.assume(cutOff, b.roundabout)
	}
	doubts := b.db.Tables[b.doubts]
	for row := range doubts.Relation.Len() {
		b.guard.Poll()
		stop, matched := doubts.Relation.Row(row)[0], doubts.Relation.Row(row)[1]
		b.inHand = matched
		stopped := b.formula(stop)
		// The bounds are those of paths without a repeated key. Round a cycle that keeps improving, a value gets to any guard.
		if (stopped != ground.Never || b.improving) && !b.partial {
			b.assume(cutOff, b.recursiveBest())
		}
		if stopped != ground.Never {
			if lost := b.and(doubts.Atom(row), stopped, not(b.formula(matched))); lost == ground.Always {
				b.program.Add(aspif.Rule{})
			} else if lost != ground.Never {
				b.program.Add(aspif.Rule{Body: []aspif.Lit{lost}})
			}
		}
	}
}

func (b *builder) recursiveBest() (nodes []node) {
	for _, n := range b.recursiveNodes() {
		if b.best[n.pred] != 0 {
			nodes = append(nodes, n)
		}
	}
	return nodes
}

// gapsOf returns the integers that are not in a set, and that lie beyond its first one in some direction.
func (b *builder) gapsOf(set term.Value, direction int64) (gaps integers) {
	parts := b.integersOf(set).parts
	if len(parts) > 0 && direction < 0 {
		gaps.parts = append(gaps.parts, interval{-far, parts[0].low - 1})
	}
	for i := 1; i < len(parts); i++ {
		gaps.parts = append(gaps.parts, interval{parts[i-1].high + 1, parts[i].low - 1})
	}
	if len(parts) > 0 && direction > 0 {
		gaps.parts = append(gaps.parts, interval{parts[len(parts)-1].high + 1, far})
	}
	return gaps
}
