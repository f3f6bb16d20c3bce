package grammar

import (
	"strings"
	"unicode/utf8"

	"github.com/aspjit/aspjit/internal/ast"
	"github.com/aspjit/aspjit/internal/facts"
	"github.com/aspjit/aspjit/internal/term"
)

const (
	maxFactDepth  = MaxDepth / 4 // deeper facts are left to the parser, which enforces the limit
	maxSafeDigits = 18           // longer numbers may overflow, and are left to the parser too
)

// A factScanner reads ground facts such as -p(1,"a",f(b,-2);3) without building a tree.
// It never reports a mistake: whatever it is unsure of, it declines.
type factScanner struct {
	text    string
	program *ast.Program
	places  *locator
	watch   *watch

	offset    int
	name      string
	negated   bool
	values    []term.Value // the arguments of the fact, then those of its open functions
	rowEnds   []int        // where each alternative of a pool ends in values
	unescaped []byte
	rows      *facts.Rows // the last that were added to
}

// scan reads the statement at start if it is a fact, and returns its end.
func (s *factScanner) scan(start int) (end int, ok bool) {
	s.offset, s.values, s.rowEnds = start, s.values[:0], s.rowEnds[:0]
	s.negated = s.accept('-')
	if s.name = s.readName(); s.name == "" {
		return 0, false
	}
	hasArguments := s.accept('(')
	for more := true; more; more = hasArguments && s.accept(';') {
		if hasArguments && !s.readArguments(1) {
			return 0, false
		}
		s.rowEnds = append(s.rowEnds, len(s.values))
	}
	if hasArguments && !s.accept(')') || !s.accept('.') || strings.HasPrefix(s.text[s.offset:], ".") {
		return 0, false
	}
	return s.offset, true
}

// store adds the fact that was scanned at start to the program.
func (s *factScanner) store(start int) {
	from := 0
	for _, to := range s.rowEnds {
		s.watch.tick()
		signature := facts.Signature{Name: s.name, Arity: to - from, Negated: s.negated}
		if s.rows == nil || s.rows.Signature != signature {
			s.rows = s.program.Facts.Of(signature, s.places.at(start))
		}
		s.rows.Add(s.values[from:to])
		from = to
	}
}

// peek moves to the next token and returns its first byte, or 0 at the end.
func (s *factScanner) peek() byte {
	if s.offset < len(s.text) {
		// No blank or comment starts in this range.
		if c := s.text[s.offset]; '%' < c && c < utf8.RuneSelf {
			return c
		}
	}
	return s.peekAfterBlanks()
}

func (s *factScanner) peekAfterBlanks() byte {
	if s.offset = skipBlanks(s.text, s.offset, s.watch); s.offset == len(s.text) {
		return 0
	}
	return s.text[s.offset]
}

func (s *factScanner) accept(c byte) bool {
	if s.peek() != c {
		return false
	}
	s.offset++
	return true
}

// readName returns "" if the next token is not a name.
func (s *factScanner) readName() string {
	s.peek()
	text, start := s.text, s.offset
	i := start
	for i < len(text) && (text[i] == '_' || text[i] == '\'') {
		i++
	}
	if i == len(text) || text[i] < 'a' || text[i] > 'z' {
		return ""
	}
	s.offset = nameEnd(text, i)
	if name := text[start:s.offset]; name != "not" {
		return name
	}
	return ""
}

// readArguments pushes a possibly empty list of terms.
func (s *factScanner) readArguments(depth int) bool {
	if c := s.peek(); c == ')' || c == ';' {
		return true
	}
	for s.readTerm(depth) {
		if !s.accept(',') {
			return true
		}
	}
	return false
}

// readTerm pushes one term.
func (s *factScanner) readTerm(depth int) bool {
	s.watch.tick()
	c := s.peek()
	negated := c == '-'
	if negated {
		s.offset++
		c = s.peek()
	}
	switch {
	case isDigit(c):
		return s.readNumber(negated)
	case c == '"':
		return !negated && s.readString()
	case depth > maxFactDepth:
		return false
	case c == '(':
		s.offset++
		return !negated && s.readTuple(depth+1)
	}
	name := s.readName()
	if name == "" {
		return false
	}
	base := len(s.values)
	if s.accept('(') && !(s.readArguments(depth+1) && s.accept(')')) {
		return false
	}
	s.reduce(s.program.Terms.Constant(name, negated), base)
	return true
}

// readTuple pushes the term whose opening parenthesis has been read.
func (s *factScanner) readTuple(depth int) bool {
	base, comma := len(s.values), true
	for !s.accept(')') {
		if !comma || !s.readTerm(depth) {
			return false
		}
		comma = s.accept(',')
	}
	if comma || len(s.values) != base+1 {
		s.reduce(term.Unit, base)
	}
	return true
}

// reduce replaces the values from base on by functor applied to them.
func (s *factScanner) reduce(functor term.Value, base int) {
	s.values = append(s.values[:base], s.program.Terms.Function(functor, s.values[base:]))
}

func (s *factScanner) readNumber(negated bool) bool {
	text, start := s.text, s.offset
	n, i := int64(0), start
	for ; i < len(text) && isDigit(text[i]); i++ {
		n = 10*n + int64(text[i]-'0')
	}
	if i-start > maxSafeDigits || i-start > 1 && text[start] == '0' {
		return false
	}
	if negated {
		n = -n
	}
	s.offset, s.values = i, append(s.values, s.program.Terms.Int(n))
	return true
}

func (s *factScanner) readString() bool {
	contents, end, ok := unquote(s.text, s.offset, &s.unescaped)
	if ok {
		s.offset, s.values = end, append(s.values, s.program.Terms.String(contents))
	}
	return ok
}
