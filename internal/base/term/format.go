package term

import (
	"math"
	"strconv"
	"strings"
)

// Format returns v as it is written in a program.
func (t *Table) Format(v Value) string { return string(t.Append(nil, v)) }

// Brief is Format for a message, and cuts a long term short. Terms share their parts, so one can be exponentially long.
func (t *Table) Brief(v Value) string {
	const longest = 200
	functor, args := t.Split(v)
	text := t.appendUpTo(nil, functor, args, longest)
	if len(text) <= longest {
		return string(text)
	}
	return strings.ToValidUTF8(string(text[:longest]), "") + "..."
}

// Append appends v as it is written in a program.
func (t *Table) Append(out []byte, v Value) []byte {
	if v.Small() {
		return strconv.AppendInt(out, int64(v), 10)
	}
	functor, args := t.Split(v)
	return t.AppendFunction(out, functor, args)
}

// AppendFunction appends functor applied to args, without interning the result.
func (t *Table) AppendFunction(out []byte, functor Value, args []Value) []byte {
	return t.appendUpTo(out, functor, args, math.MaxInt)
}

// appendUpTo is AppendFunction, but stops when out has passed a length.
func (t *Table) appendUpTo(out []byte, functor Value, args []Value, length int) []byte {
	// Terms built at run time can be millions deep, so the stack is explicit.
	type open struct {
		rest      []Value
		singleton bool
	}
	stack := make([]open, 0, 8)
	for len(out) <= length {
		if len(args) > 0 {
			if t.Negated(functor) {
				out = append(out, '-')
			}
			name := t.Text(functor)
			out = append(append(out, name...), '(')
			stack = append(stack, open{args[1:], name == "" && len(args) == 1})
			functor, args = t.Split(args[0])
			continue
		}
		out = t.appendLeaf(out, functor)
		for len(stack) > 0 && len(stack[len(stack)-1].rest) == 0 {
			if stack[len(stack)-1].singleton {
				out = append(out, ',')
			}
			out, stack = append(out, ')'), stack[:len(stack)-1]
		}
		if len(stack) == 0 {
			return out
		}
		top := &stack[len(stack)-1]
		out = append(out, ',')
		functor, args = t.Split(top.rest[0])
		top.rest = top.rest[1:]
	}
	return out
}

func (t *Table) appendLeaf(out []byte, v Value) []byte {
	switch t.Kind(v) {
	case Integer:
		n, _ := t.AsInt(v)
		return strconv.AppendInt(out, n, 10)
	case String:
		return AppendQuoted(out, t.Text(v))
	case Infimum:
		return append(out, "#inf"...)
	case Supremum:
		return append(out, "#sup"...)
	}
	if t.Negated(v) {
		out = append(out, '-')
	}
	if name := t.Text(v); name != "" {
		return append(out, name...)
	}
	return append(out, "()"...)
}

// AppendQuoted appends s as a string literal.
func AppendQuoted(out []byte, s string) []byte {
	out = append(out, '"')
	for i := range len(s) {
		switch c := s[i]; c {
		case '"', '\\':
			out = append(out, '\\', c)
		case '\n':
			out = append(out, '\\', 'n')
		default:
			out = append(out, c)
		}
	}
	return append(out, '"')
}
