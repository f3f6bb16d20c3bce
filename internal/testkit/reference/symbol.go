package reference

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// Kinds are declared in the order of terms.
type symbolKind uint8

const (
	infimum symbolKind = iota
	integer
	constant
	text
	function
	supremum
	wildcard // the "_" of a negated atom
)

// A symbol is a ground term. A tuple is a function or constant without a name.
type symbol struct {
	kind    symbolKind
	negated bool
	number  int64
	name    string
	args    []symbol
}

func number(n int64) symbol { return symbol{kind: integer, number: n} }

func apply(name string, args []symbol) symbol {
	if len(args) == 0 {
		return symbol{kind: constant, name: name}
	}
	return symbol{kind: function, name: name, args: args}
}

func (s symbol) signed() bool { return s.kind == constant || s.kind == function }

func (s symbol) depth() int {
	deepest := 0
	for _, arg := range s.args {
		deepest = max(deepest, arg.depth())
	}
	return deepest + 1
}

func compare(a, b symbol) int {
	switch {
	case a.kind != b.kind:
		return cmp.Compare(a.kind, b.kind)
	case a.kind == integer:
		return cmp.Compare(a.number, b.number)
	case a.negated && !b.negated:
		return 1
	case b.negated && !a.negated:
		return -1
	}
	return cmp.Or(cmp.Compare(len(a.args), len(b.args)), cmp.Compare(a.name, b.name), slices.CompareFunc(a.args, b.args, compare))
}

func equal(a, b symbol) bool { return compare(a, b) == 0 }

// covers reports whether other is s with any terms in the place of its wildcards.
func (s symbol) covers(other symbol) bool {
	if s.kind == function {
		return s.name == other.name && s.negated == other.negated && slices.EqualFunc(s.args, other.args, symbol.covers)
	}
	return s.kind == wildcard || equal(s, other)
}

func (s symbol) hasWildcard() bool {
	return s.kind == wildcard || slices.ContainsFunc(s.args, symbol.hasWildcard)
}

func (s symbol) String() string {
	switch s.kind {
	case infimum:
		return "#inf"
	case supremum:
		return "#sup"
	case wildcard:
		return "_"
	case integer:
		return strconv.FormatInt(s.number, 10)
	case text:
		escaped := strings.ReplaceAll(strings.ReplaceAll(s.name, `\`, `\\`), `"`, `\"`)
		return `"` + strings.ReplaceAll(escaped, "\n", `\n`) + `"`
	}
	name := s.name
	if s.negated {
		name = "-" + name
	}
	if s.kind == constant && s.name != "" {
		return name
	}
	args := make([]string, len(s.args))
	for i, arg := range s.args {
		args[i] = arg.String()
	}
	if s.name == "" && len(args) == 1 {
		args = append(args, "")
	}
	return name + "(" + strings.Join(args, ",") + ")"
}
