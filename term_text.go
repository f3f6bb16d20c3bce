package aspjit

import (
	"encoding/json"
	"strings"

	"github.com/aspjit/aspjit/internal/base/term"
)

// The text of a valid Term is canonical, so it can be read without checks.
// Terms can be millions deep, so nothing here recurses.

// nextToken returns a comma, a closing bracket, a term without arguments, or a name with its opening bracket.
func nextToken(text string) string {
	switch text[0] {
	case ',', ')':
		return text[:1]
	case '"':
		end := 1
		for ; text[end] != '"'; end++ {
			if text[end] == '\\' {
				end++
			}
		}
		return text[:end+1]
	}
	for end := range len(text) {
		switch text[end] {
		case '(':
			return text[:end+1]
		case ',', ')':
			return text[:end]
		}
	}
	return text
}

func opens(token string) bool { return token[len(token)-1] == '(' }

func unquote(quoted string) string {
	contents := quoted[1 : len(quoted)-1]
	if !strings.Contains(contents, `\`) {
		return contents
	}
	return strings.NewReplacer(`\\`, `\`, `\"`, `"`, `\n`, "\n").Replace(contents)
}

func splitSign(name string) (bare string, negated bool) { return strings.CutPrefix(name, "-") }

// intern appends to values the terms in a list that is separated by commas.
func intern(values []term.Value, terms *term.Table, list string) []term.Value {
	starts := make([]int, 0, 8) // where the functor of each open function is in values
	for list != "" {
		token := nextToken(list)
		list = list[len(token):]
		switch {
		case token == ",":
		case token == ")":
			start := starts[len(starts)-1]
			values, starts = append(values[:start], terms.Function(values[start], values[start+1:])), starts[:len(starts)-1]
		case opens(token):
			starts = append(starts, len(values))
			values = append(values, terms.Constant(splitSign(token[:len(token)-1])))
		default:
			values = append(values, internLeaf(terms, Term{token}))
		}
	}
	return values
}

func internLeaf(terms *term.Table, t Term) term.Value {
	switch t.Kind() {
	case KindInt:
		return terms.Int(t.Int())
	case KindString:
		return terms.String(t.Text())
	case KindInfimum:
		return term.Inf
	case KindSupremum:
		return term.Sup
	}
	return terms.Constant(splitSign(t.text))
}

// MarshalJSON writes an integer as a number, a string as a string, and anything else as
// {"name": ..., "args": [...]}. The name is that of [Term.Name], or "#inf" or "#sup".
func (t Term) MarshalJSON() ([]byte, error) {
	if err := t.check(); err != nil {
		return nil, err
	}
	var out []byte
	for rest := t.text; rest != ""; {
		token := nextToken(rest)
		rest = rest[len(token):]
		switch leaf := (Term{token}); {
		case token == ",":
			if rest[0] != ')' {
				out = append(out, ',')
			}
		case token == ")":
			out = append(out, "]}"...)
		case leaf.Kind() == KindInt:
			out = append(out, token...)
		case leaf.Kind() == KindString:
			quoted, _ := json.Marshal(leaf.Text())
			out = append(out, quoted...)
		default:
			out = append(out, `{"name":"`+strings.TrimSuffix(token, "(")+`","args":[`...)
			if !opens(token) {
				out = append(out, "]}"...)
			}
		}
	}
	return out, nil
}
