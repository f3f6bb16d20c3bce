package grammar

import (
	"strings"

	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/lang/ast"
)

// A ruleScanner reads ground rules such as p(1) :- q(a,"b"), not r(f(2)), which other programs write by the hundred
// thousand. It builds the tree that the parser would, in a fraction of the time, and declines whatever else it meets.
type ruleScanner struct {
	*factScanner
	places locator
	end    int // of the last token
}

// scanRule reads the statement at start if it is such a rule. It moves the scanner's locator only if so.
func (s *factScanner) scanRule(start int) (rule ast.Statement, end int, ok bool) {
	r := ruleScanner{factScanner: s, places: *s.places}
	r.advance(start)
	rule.Pos = r.places.at(start)
	if r.next != ':' {
		head, ok := r.literal()
		if !ok || head.Sign != ast.Positive {
			return rule, 0, false
		}
		rule.Head = []ast.Element{{Literal: &head}}
	}
	if !strings.HasPrefix(r.text[r.offset:], ":-") {
		return rule, 0, false
	}
	const usualLength = 4
	body := make([]ast.Literal, 0, usualLength)
	r.advance(r.offset + len(":-"))
	for more := true; more; more = r.accept(',') {
		l, ok := r.literal()
		if !ok {
			return rule, 0, false
		}
		body = append(body, l)
	}
	r.end = r.offset + 1
	if strings.HasPrefix(r.text[r.offset:], "..") || !r.accept('.') || r.next == '[' {
		return rule, 0, false
	}
	rule.Kind, rule.Body = ast.Rule, append([]ast.Literal(nil), body...)
	rule.Pos, rule.Text = r.upTo(rule.Pos), source.ValidText(r.text[start:r.end])
	*s.places = r.places
	return rule, r.end, true
}

// upTo returns the place from a start to the end of the last token.
func (r *ruleScanner) upTo(start source.Pos) source.Pos {
	end := r.places.at(r.end)
	start.EndLine, start.EndColumn = end.Line, end.Column
	return start
}

func (r *ruleScanner) literal() (l ast.Literal, ok bool) {
	r.meter.Spend(1)
	start := r.offset
	l.Pos = r.places.at(start)
	if strings.HasPrefix(r.text[start:], "not ") {
		l.Sign = ast.Not
		r.advance(start + len("not "))
	}
	if l.Term, ok = r.function(1); ok {
		l.Pos, l.Text = r.upTo(l.Pos), source.ValidText(r.text[start:r.end])
	}
	return l, ok
}

func (r *ruleScanner) function(depth int) (t ast.Term, ok bool) {
	start := r.offset
	t.Kind, t.Pos, t.Name = ast.Function, r.places.at(start), r.readName()
	if t.Name == "" || depth > maxFactDepth {
		return t, false
	}
	r.end = start + len(t.Name)
	for more := r.accept('('); more; {
		arg, ok := r.term(depth)
		t.Args = append(t.Args, arg)
		more = r.accept(',')
		r.end = r.offset + 1
		if !ok || !more && !r.accept(')') {
			return t, false
		}
	}
	t.Pos = r.upTo(t.Pos)
	return t, true
}

func (r *ruleScanner) term(depth int) (t ast.Term, ok bool) {
	r.meter.Spend(1)
	start := r.offset
	r.values = r.values[:0]
	switch {
	case isDigit(r.next):
		for r.end = start; r.end < len(r.text) && isDigit(r.text[r.end]); {
			r.end++
		}
		ok = r.readNumber(false)
	case r.next == '"':
		_, r.end, _ = unquote(r.text, start, &r.unescaped)
		ok = r.readString()
	default:
		return r.function(depth + 1)
	}
	if ok {
		t = ast.Term{Kind: ast.Atomic, Value: r.values[0], Pos: r.upTo(r.places.at(start))}
	}
	return t, ok
}
