package closures

import (
	"slices"

	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
)

// readers are the tasks that read a growing relation. Programs that other programs wrote can have
// thousands of rules such as "p(2) :- p(1).", so those with constants wake only for rows that have them.
type readers struct {
	always []*task
	keyed  []*keyedReaders
}

// keyedReaders are the readers that have constants in the same columns.
type keyedReaders struct {
	columns []int
	keys    *join.Relation
	tasks   [][]*task // by the row of their key
	key     []Value
}

func (r *readers) add(t *task, args []ir.Term) {
	var columns []int
	var key []Value
	for column, arg := range args {
		if arg.Kind == ir.Const {
			columns, key = append(columns, column), append(key, arg.Value)
		}
	}
	if columns == nil || len(r.always) < t.machine.tuning().FewReaders {
		r.always = append(r.always, t)
		return
	}
	t.machine.tuning().WokenByKey.Taken()
	i := slices.IndexFunc(r.keyed, func(k *keyedReaders) bool { return slices.Equal(k.columns, columns) })
	if i < 0 {
		i = len(r.keyed)
		r.keyed = append(r.keyed, &keyedReaders{columns: columns, keys: join.NewRelation(len(key), t.machine.Guard), key: key})
	}
	k := r.keyed[i]
	row, fresh := k.keys.Insert(key)
	if fresh {
		k.tasks = append(k.tasks, nil)
	}
	k.tasks[row] = append(k.tasks[row], t)
}

// visit calls wake, perhaps repeatedly, for each reader that the rows from the given one on may concern.
func (r *readers) visit(relation *join.Relation, from int, wake func(*task)) {
	for _, t := range r.always {
		wake(t)
	}
	for _, k := range r.keyed {
		last := -1
		for row := from; row < relation.Len(); row++ {
			for i, column := range k.columns {
				k.key[i] = relation.Row(row)[column]
			}
			if found := k.keys.Find(k.key); found >= 0 && found != last {
				last = found
				for _, t := range k.tasks[found] {
					wake(t)
				}
			}
		}
	}
}
