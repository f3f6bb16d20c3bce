package grammar

import (
	"context"
	"math"
	"strings"

	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
)

const (
	maxFactDepth = MaxDepth / 4 // deeper facts are left to the parser, which enforces the limit
	maxDigits    = 19           // any number this long fits in a uint64
)

// A factScanner reads ground facts such as -p(1,"a",f(b,-2);3) without building a tree.
// It never reports a mistake: whatever it is unsure of, it declines.
type factScanner struct {
	text    string
	program *ast.Program
	places  *locator
	meter   *limit.Meter

	offset    int  // of the next token
	next      byte // its first byte, or 0 at the end
	name      string
	negated   bool
	values    []term.Value // the arguments of the fact, then those of its open functions
	rowEnds   []int        // where each alternative of a pool ends in values
	unescaped []byte
	rows      *facts.Rows // the last that were added to
}

// scan reads the statement at start if it is a fact, and returns its end.
func (s *factScanner) scan(start int) (end int, ok bool) {
	s.advance(start)
	s.values, s.rowEnds = s.values[:0], s.rowEnds[:0]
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
	if hasArguments && !s.accept(')') || s.next != '.' || strings.HasPrefix(s.text[s.offset:], "..") {
		return 0, false
	}
	return s.offset + 1, true
}

// A TermScanner reads ground terms without arithmetic, many times faster than [ParseTerm].
type TermScanner struct{ scanner factScanner }

// NewTermScanner returns a scanner that adds to terms.
func NewTermScanner(terms *term.Table) *TermScanner {
	return &TermScanner{factScanner{program: &ast.Program{Terms: terms}, meter: limit.NewMeter(context.Background())}}
}

// Scan returns the term that text is. Like the scanner of facts, it declines whatever it is unsure of.
func (t *TermScanner) Scan(text string) (term.Value, bool) {
	s := &t.scanner
	s.text, s.values = text, s.values[:0]
	s.advance(0)
	found := s.readTerm(0)
	if !found || s.offset < len(text) {
		return term.None, false
	}
	return s.values[0], true
}

// store adds the fact that was scanned at start to the program.
func (s *factScanner) store(start int) {
	from := 0
	for _, to := range s.rowEnds {
		s.meter.Spend(1)
		signature := facts.Signature{Name: s.name, Arity: to - from, Negated: s.negated}
		if s.rows == nil || s.rows.Signature != signature {
			s.rows = s.program.Facts.Of(signature, s.places.at(start))
		}
		s.rows.Add(s.values[from:to])
		from = to
	}
}

// advance moves to the first token at or after i.
func (s *factScanner) advance(i int) {
	if i < len(s.text) && mayStartBlank(s.text[i]) {
		i = skipBlanks(s.text, i, s.meter)
	}
	s.offset, s.next = i, 0
	if i < len(s.text) {
		s.next = s.text[i]
	}
}

func (s *factScanner) accept(c byte) bool {
	if s.next != c {
		return false
	}
	s.advance(s.offset + 1)
	return true
}

// readName returns "" if the next token is not a name.
func (s *factScanner) readName() string {
	name := nameAt(s.text, s.offset)
	if name != "" {
		s.advance(s.offset + len(name))
	}
	return name
}

// readArguments pushes a possibly empty list of terms.
func (s *factScanner) readArguments(depth int) bool {
	if s.next == ')' || s.next == ';' {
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
	s.meter.Spend(1)
	negated := s.accept('-')
	switch {
	case isDigit(s.next):
		return s.readNumber(negated)
	case s.next == '"':
		return !negated && s.readString()
	case depth > maxFactDepth:
		return false
	case s.accept('('):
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
	n, i := uint64(0), start
	for ; i < len(text) && isDigit(text[i]); i++ {
		n = 10*n + uint64(text[i]-'0')
	}
	if i-start > maxDigits || n > math.MaxInt64 || i-start > 1 && text[start] == '0' {
		return false
	}
	if negated {
		n = -n
	}
	s.advance(i)
	s.values = append(s.values, s.program.Terms.Int(int64(n)))
	return true
}

func (s *factScanner) readString() bool {
	contents, end, ok := unquote(s.text, s.offset, &s.unescaped)
	if ok {
		s.advance(end)
		s.values = append(s.values, s.program.Terms.String(contents))
	}
	return ok
}
