package session

import "github.com/aspjit/aspjit/internal/base/term"

// copier returns a function that gives, for terms of another table, the same terms in t.
func copier(t, other *term.Table) func([]term.Value) []term.Value {
	copies := map[term.Value]term.Value{}
	var copyAll func([]term.Value) []term.Value
	copyOne := func(v term.Value) term.Value {
		switch other.Kind(v) {
		case term.Infimum, term.Supremum:
			return v
		case term.String:
			return t.String(other.Text(v))
		case term.Constant, term.Function:
			_, args := other.Split(v)
			return t.Function(t.Constant(other.Text(v), other.Negated(v)), copyAll(args))
		}
		n, _ := other.AsInt(v)
		return t.Int(n)
	}
	copyAll = func(values []term.Value) []term.Value {
		result := make([]term.Value, len(values))
		for i, v := range values {
			copied, known := copies[v]
			if v.Small() {
				copied = v
			} else if !known {
				copied = copyOne(v)
				copies[v] = copied
			}
			result[i] = copied
		}
		return result
	}
	return copyAll
}

// thawed returns a table that can grow, and in which each term of a snapshot has the same value.
func thawed(snapshot *term.Table) *term.Table {
	terms, inOrder := term.NewTable(), make([]term.Value, snapshot.Len())
	for i := range inOrder {
		inOrder[i] = term.Inf + term.Value(i) // the first of every table
	}
	copier(terms, snapshot)(inOrder)
	return terms
}
