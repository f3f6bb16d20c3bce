package ground

import (
	"fmt"
	"math"
	"slices"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// heuristic is the sink of a #heuristic statement. Its atom stands in the body, but is no part of the condition.
func (b *body) heuristic(rule *ir.Rule) closures.Step {
	h := rule.Head[0]
	table, tuple := b.Tables[h.Pred], make([]term.Value, len(h.Args))
	return b.frame.WithTerms(append(slices.Clip(h.Args), rule.Truth), func(slots closures.Slots) closures.Step {
		args, setting := slots[:len(tuple)], slots[len(tuple)]
		return func() bool {
			condition := b.collect().lits
			statement, ok := heuristicOf(b.machine.Terms, *setting)
			if !ok {
				b.machine.Notice(rule.Origin.Pos, func() string {
					return "this #heuristic is dropped: it needs an integer, a priority from 0, " +
						"and one of level, sign, true, false, init and factor"
				})
			} else if row := table.Relation.Find(args.Load(tuple)); row >= 0 && table.Atom(row) != Always {
				statement.Atom = table.Atom(row)
				if i := slices.Index(condition, statement.Atom); i >= 0 {
					condition = slices.Delete(condition, i, i+1)
				}
				statement.Condition = b.and(condition)
				b.Program.Heuristics, b.heuristicOrigins = append(b.Program.Heuristics, statement), append(b.heuristicOrigins, rule.Origin)
			}
			return false
		}
	})
}

// heuristicOf reads the tuple (bias, priority, modifier). Numbers beyond 32 bits count as the nearest within.
func heuristicOf(terms *term.Table, setting term.Value) (h aspif.Heuristic, ok bool) {
	_, args := terms.Split(setting)
	bias, okBias := terms.AsInt(args[0])
	priority, okPriority := terms.AsInt(args[1])
	h.Bias, h.Priority = int32(max(min(bias, math.MaxInt32), -math.MaxInt32)), int32(min(priority, math.MaxInt32))
	for name := terms.Brief(args[2]); h.Modifier <= aspif.ModifyFalse && h.Modifier.String() != name; {
		h.Modifier++
	}
	return h, okBias && okPriority && priority >= 0 && h.Modifier <= aspif.ModifyFalse
}

// HeuristicOrigin returns the statement that gave Program.Heuristics[i], or nil if that was read as it is.
func (g *Grounder) HeuristicOrigin(i int) *ir.Origin {
	if i >= len(g.heuristicOrigins) {
		return nil
	}
	return g.heuristicOrigins[i]
}

// writeHeuristics writes the last first, since among equals the first that is written counts.
func (t *textWriter) writeHeuristics() {
	for _, h := range slices.Backward(t.Program.Heuristics) {
		condition := ""
		if h.Condition != Always {
			condition = " : " + t.literal(h.Condition)
		}
		fmt.Fprintf(t.out, "#heuristic %s%s. [%d@%d,%s]\n", t.literal(h.Atom), condition, h.Bias, h.Priority, h.Modifier)
	}
}
