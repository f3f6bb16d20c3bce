package lazy

import (
	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/base/multimap"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/join"
)

// Most scans of a trigger follow only true atoms, and of the possible ones few are. So such a scan
// has an index of the true rows, which follows the trail: a stack for each key, since the last in is the first undone.
type trueRows struct {
	lits    []sat.Lit
	groupOf []int32   // by row
	groups  [][]int32 // by the row of their key
}

// scanTrue compiles a scan that sets *row to each true row that has its key.
func (t *trigger) scanTrue(f *closures.Frame, step *join.Step, row *term.Value, next closures.Step) closures.Step {
	relation, keys, key := step.Relation, join.NewRelation(len(step.Key), f.Guard), make([]term.Value, len(step.Key))
	index := &trueRows{lits: t.world.Lits(step.Literal.Pred), groupOf: make([]int32, relation.Len())}
	for r, lit := range index.lits {
		f.Guard.Poll()
		for i, column := range step.Key {
			key[i] = relation.Row(r)[column]
		}
		group, fresh := keys.Insert(key)
		if index.groupOf[r] = int32(group); fresh {
			index.groups = append(index.groups, nil)
		}
		if lit == sat.True {
			index.groups[group] = append(index.groups[group], int32(r))
		}
	}
	t.indexes = append(t.indexes, index)
	var known []ir.Term
	slots := make(closures.Slots, len(step.Columns))
	for column, arg := range step.Columns {
		if len(known) < len(step.Key) && step.Key[len(known)] == column {
			known, slots[column] = append(known, arg), f.Slot()
		} else {
			slots[column] = f.Var(arg.Var)
		}
	}
	return f.WithTerms(known, func(values closures.Slots) closures.Step {
		return func() bool {
			group := keys.Find(values.Load(key))
			if group < 0 {
				return false
			}
			f.Work += int64(len(index.groups[group])) + 1
			for _, r := range index.groups[group] {
				slots.Store(relation.Row(int(r)))
				if *row = term.Value(r); next() {
					return true
				}
			}
			return false
		}
	})
}

// A truth keeps indexes of true rows in step with the trail.
type truth struct {
	indexes []*trueRows
	rowsOf  multimap.Map[watch] // by literal; a watch names an index in place of a trigger
	lits    int
	pushes  []push
	read    int // how much of the trail
}

func newTruth(triggers []*trigger) *truth {
	t := new(truth)
	for _, trigger := range triggers {
		t.indexes = append(t.indexes, trigger.indexes...)
	}
	for _, index := range t.indexes {
		for _, lit := range index.lits {
			t.lits = max(t.lits, int(lit)+1)
		}
	}
	t.rowsOf = multimap.Build(t.lits, func(add func(int32, watch)) {
		for i, index := range t.indexes {
			for row, lit := range index.lits {
				if lit != sat.True {
					add(int32(lit), watch{int32(i), int32(row)})
				}
			}
		}
	})
	return t
}

func (t *truth) follow(trail []sat.Lit) {
	for ; t.read < len(trail); t.read++ {
		if int(trail[t.read]) >= t.lits {
			continue
		}
		for _, w := range t.rowsOf.Get(int32(trail[t.read])) {
			index := t.indexes[w.trigger]
			group := &index.groups[index.groupOf[w.row]]
			*group, t.pushes = append(*group, w.row), append(t.pushes, push{t.read, group})
		}
	}
}

func (t *truth) undo(n int) {
	for t.read = min(t.read, n); len(t.pushes) > 0 && t.pushes[len(t.pushes)-1].at >= n; t.pushes = t.pushes[:len(t.pushes)-1] {
		group := t.pushes[len(t.pushes)-1].group
		*group = (*group)[:len(*group)-1]
	}
}

// A push is a group that the literal at some place on the trail has added to.
type push struct {
	at    int
	group *[]int32
}
