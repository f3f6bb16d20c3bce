package join

import (
	"encoding/binary"
	"slices"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// A View is the rows of a relation that match a pattern, with one column for each leaf
// of the pattern that matters. It turns p(f(X,a),X,_) into the plain atom v(X,a), which
// can be indexed. Constants stay columns, so that patterns of one shape share a view.
type View struct {
	Relation *Relation

	source  *Relation
	terms   *term.Table
	pattern []patternNode
	merges  bool    // several rows of the source can give one row
	origins []Value // for each row, the first row of the source that gave it
	seen    Version
	tuple   []Value
}

// A patternNode is one term of a pattern, in prefix order.
type patternNode struct {
	kind    nodeKind
	functor Value
	n       int // the arity to descend into, or the column to keep or compare with
}

type nodeKind uint8

const (
	keep nodeKind = iota
	drop
	repeat
	descend
	open // keep, and match the same term against the next node
)

// flatten returns the pattern of args and the terms that its columns stand for.
// A variable that shapes has a function term for is matched against that too.
func flatten(args []ir.Term, shapes equations, matters func(ir.Var) bool) (pattern []patternNode, columns []ir.Term) {
	var opened []ir.Var
	var walk func(args []ir.Term)
	walk = func(args []ir.Term) {
		for _, arg := range args {
			node := patternNode{kind: keep, n: len(columns)}
			switch {
			case arg.Kind == ir.Function:
				node = patternNode{descend, arg.Value, len(arg.Args)}
			case arg.Kind > ir.Function, arg.Kind == ir.Variable && !matters(arg.Var):
				node = patternNode{kind: drop}
			case arg.Kind == ir.Variable:
				if i := slices.IndexFunc(columns, func(t ir.Term) bool { return t.Kind == ir.Variable && t.Var == arg.Var }); i >= 0 {
					node = patternNode{kind: repeat, n: i}
				}
			}
			pattern = append(pattern, node)
			if node.kind == keep {
				columns = append(columns, arg)
			}
			if node.kind == descend {
				walk(arg.Args)
			} else if node.kind == keep && arg.Kind == ir.Variable {
				if shape, ok := shapes.shape(arg.Var, &opened); ok {
					pattern[len(pattern)-1].kind = open
					walk([]ir.Term{shape})
				}
			}
		}
	}
	walk(args)
	return pattern, columns
}

func (r *Relation) view(terms *term.Table, pattern []patternNode, columns int) *View {
	var name []byte
	for _, node := range pattern {
		name = binary.AppendUvarint(binary.AppendUvarint(append(name, byte(node.kind)), uint64(node.functor)), uint64(node.n))
	}
	v := r.views[string(name)]
	if v == nil {
		v = &View{
			Relation: NewRelation(columns, r.guard), source: r, terms: terms, pattern: pattern, tuple: make([]Value, columns),
			merges: slices.ContainsFunc(pattern, func(node patternNode) bool { return node.kind == drop }),
		}
		if r.views == nil {
			r.views = map[string]*View{}
		}
		r.views[string(name)] = v
	}
	return v
}

// Refresh takes in the rows that were added to the source since the last call.
func (v *View) Refresh() {
	r := v.source
	from, restart := r.catchUp(&v.seen)
	if restart {
		v.Relation.Clear()
		v.origins = v.origins[:0]
	}
	for row := from; row < r.count; row++ {
		if row%pollRows == 0 {
			r.guard.Poll()
		}
		if v.match(0, r.Row(row)) < 0 {
			continue
		}
		if !v.merges {
			v.Relation.Append(v.tuple)
		} else if _, fresh := v.Relation.Insert(v.tuple); !fresh {
			continue
		}
		v.origins = append(limit.Grow(r.guard, v.origins, 1), Value(row))
	}
	v.seen = r.Version()
}

// match matches values against the pattern from node at. It returns the next node, or -1.
func (v *View) match(at int, values []Value) int {
	for i, value := range values {
		node := &v.pattern[at]
		at++
		switch node.kind {
		case keep:
			v.tuple[node.n] = value
		case open:
			v.tuple[node.n] = value
			if at = v.match(at, values[i:i+1]); at < 0 {
				return -1
			}
		case repeat:
			if v.tuple[node.n] != value {
				return -1
			}
		case descend:
			functor, args := v.terms.Split(value)
			if functor != node.functor || len(args) != node.n {
				return -1
			}
			if at = v.match(at, args); at < 0 {
				return -1
			}
		}
	}
	return at
}

// Origin returns the row of the source that a row of the view came from.
func (v *View) Origin(row Value) Value { return v.origins[row] }

// Window translates a window on the source into one on the view.
func (v *View) Window(w Window) Window {
	from, _ := slices.BinarySearch(v.origins, Value(w.From))
	to, _ := slices.BinarySearch(v.origins, Value(w.To))
	return Window{from, to}
}
