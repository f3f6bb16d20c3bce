package aspjit

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/aspjit/aspjit/grammar"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/rewrite"
)

// A Term is a ground term or atom. Terms can be compared with == and used as map keys.
// The zero Term is invalid, and so is one built with a name that clingo's language does not allow.
// Giving an invalid term as a fact is an error.
type Term struct {
	text string // as clingo prints it, or invalid followed by the reason
}

const invalid = "!"

// Kind classifies terms.
type Kind int

const (
	KindInvalid  Kind = iota
	KindInfimum       // #inf
	KindInt           // a 64-bit integer
	KindString        // a quoted string
	KindFunc          // a constant, a function, an atom or a tuple
	KindSupremum      // #sup
)

// Int returns the integer n.
func Int[N ~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint8 | ~uint16 | ~uint32](n N) Term {
	return Term{strconv.FormatInt(int64(n), 10)}
}

// String returns the string with contents s.
func String(s string) Term { return Term{string(term.AppendQuoted(nil, s))} }

// Func returns the atom or function name(args), or without arguments the constant name.
// A name that starts with "-" is classically negated, and the empty name makes a tuple.
func Func(name string, args ...Term) Term {
	bare := strings.TrimPrefix(name, "-")
	if bare != "" && !grammar.IsName(bare) {
		return Term{fmt.Sprintf("%s%q is not a name: names start with a lower-case letter, and other text needs aspjit.String",
			invalid, name)}
	}
	if bare != "" && len(args) == 0 {
		return Term{name}
	}
	text := append(append(make([]byte, 0, 64), name...), '(')
	for i, arg := range args {
		if arg.Kind() == KindInvalid {
			return arg
		}
		text = append(text, arg.text...)
		if i < len(args)-1 || bare == "" && len(args) == 1 {
			text = append(text, ',')
		}
	}
	return Term{string(append(text, ')'))}
}

// ParseTerm reads a ground term or atom, such as `edge(1,"a")`.
func ParseTerm(text string) (Term, error) {
	terms := term.NewTable()
	if v, ok := grammar.NewTermScanner(terms).Scan(text); ok {
		return Term{terms.Format(v)}, nil
	}
	tree, err := grammar.ParseTerm(terms, "<term>", text)
	if err != nil {
		return Term{}, publicError(err)
	}
	v, err := rewrite.Evaluate(terms, nil, tree)
	if err != nil {
		return Term{}, publicError(err)
	}
	return Term{terms.Format(v)}, nil
}

// Kind returns the kind of t.
func (t Term) Kind() Kind {
	bare := strings.TrimPrefix(t.text, "-")
	switch {
	case bare == "" || strings.HasPrefix(bare, invalid):
		return KindInvalid
	case bare[0] == '"':
		return KindString
	case '0' <= bare[0] && bare[0] <= '9':
		return KindInt
	case bare == "#inf":
		return KindInfimum
	case bare == "#sup":
		return KindSupremum
	}
	return KindFunc
}

// Int returns the value of an integer, and 0 for any other term.
func (t Term) Int() int64 {
	if t.Kind() != KindInt {
		return 0
	}
	n, _ := strconv.ParseInt(t.text, 10, 64)
	return n
}

// Text returns the contents of a string, and "" for any other term.
func (t Term) Text() string {
	if t.Kind() != KindString {
		return ""
	}
	return unquote(t.text)
}

// Name returns the name of a constant, function or atom as [Func] takes it, and "" for any other term.
func (t Term) Name() string {
	if t.Kind() != KindFunc {
		return ""
	}
	name, _, _ := strings.Cut(t.text, "(")
	return name
}

// Args returns the arguments of a function, atom or tuple.
func (t Term) Args() []Term {
	if t.Kind() != KindFunc {
		return nil
	}
	var args []Term
	depth, start := 0, 0
	for at := 0; at < len(t.text); {
		token := nextToken(t.text[at:])
		if depth == 1 && (token == "," || token == ")") && at > start {
			args = append(args, Term{t.text[start:at]})
		}
		at += len(token)
		if token == ")" {
			depth--
		} else if opens(token) {
			depth++
		}
		if depth == 1 && (token == "," || opens(token)) {
			start = at
		}
	}
	return args
}

// String returns t as it is written in a program.
func (t Term) String() string {
	if t.Kind() == KindInvalid {
		return "<invalid term>"
	}
	return t.text
}

func (t Term) check() error {
	if t.text == "" {
		return &Error{Message: "the zero Term is not a term"}
	} else if t.Kind() == KindInvalid {
		return &Error{Message: t.text[len(invalid):]}
	}
	return nil
}

func (t Term) checkAtom() error {
	if err := t.check(); err != nil || strings.TrimPrefix(t.Name(), "-") != "" {
		return err
	}
	return &Error{Message: t.text + " is not an atom: an atom has a name, as in p or p(1)"}
}
