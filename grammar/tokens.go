package grammar

import (
	"strings"
	"unicode/utf8"

	"github.com/antlr4-go/antlr/v4"

	"github.com/aspjit/aspjit/grammar/internal/parser"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/source"
)

// The three types in this file stand in for ANTLR's own, which copy the whole file and keep all
// its tokens. Each embeds the interface that it serves and defines only the methods that a
// lexer without actions and an LL(1) parser call.

// A charStream feeds bytes to the lexer.
type charStream struct {
	antlr.CharStream
	text   string
	offset int
	meter  *limit.Meter
}

// LA gives all bytes beyond ASCII as DEL, which the grammar treats alike,
// because the lexer caches its transitions only for ASCII.
func (c *charStream) LA(k int) int {
	if i := c.offset + k - 1; i < len(c.text) {
		return int(min(c.text[i], utf8.RuneSelf-1))
	}
	return antlr.TokenEOF
}

func (c *charStream) Consume() {
	c.meter.Spend(1)
	c.offset++
}

func (c *charStream) Index() int      { return c.offset }
func (c *charStream) Seek(offset int) { c.offset = offset }
func (c *charStream) Mark() int       { return 0 }
func (c *charStream) Release(int)     {}

type token struct {
	antlr.Token
	kind       int
	start, end int
	pos        source.Pos
}

func (t *token) GetTokenType() int { return t.kind }
func (t *token) GetText() string   { return t.pos.File.Text[t.start:t.end] }

// A tokenStream feeds one statement to the parser, and then the end of input.
type tokenStream struct {
	antlr.TokenStream
	chars   charStream
	lexer   antlr.ILexerATNSimulator
	places  *locator
	nesting nesting

	first, previous, current *token
	spare                    []token           // allocated in batches
	reused                   [tokenBatch]token // the first batch of every statement
	abandoned                bool              // the rest of the file is not worth reading
}

const tokenBatch = 128

func newTokenStream(text string, places *locator, meter *limit.Meter) *tokenStream {
	s := &tokenStream{chars: charStream{text: text, meter: meter}, places: places}
	s.lexer = parser.NewASPLexer(&s.chars).Interpreter
	return s
}

// start begins a statement at offset.
func (s *tokenStream) start(offset int) {
	s.nesting.reset()
	s.spare = s.reused[:]
	s.previous = s.newToken(antlr.TokenInvalidType, offset, offset)
	s.current = s.lex()
	s.first = s.current
}

func (s *tokenStream) LA(int) int { return s.current.kind }

func (s *tokenStream) LT(k int) antlr.Token {
	if k < 0 {
		return s.previous
	}
	return s.current
}

func (s *tokenStream) Consume() {
	if s.nesting.add(s.current) > MaxDepth {
		s.abandoned = true
		fail(s.current.pos, "this term is nested more than %d levels deep, counting brackets and operators", MaxDepth)
	}
	if t := s.current; t.kind == parser.ASPParserRBRACKET || t.kind == parser.ASPParserDOT && !s.follows("[") {
		s.previous, s.current = t, s.newToken(antlr.TokenEOF, t.end, t.end)
	} else {
		s.advance()
	}
}

func (s *tokenStream) advance() {
	s.previous = s.current
	s.current = s.lex()
}

// follows reports whether the text after the last token that was lexed starts with prefix.
func (s *tokenStream) follows(prefix string) bool { return strings.HasPrefix(s.ahead(), prefix) }

func (s *tokenStream) ahead() string {
	return s.chars.text[skipBlanks(s.chars.text, s.chars.offset, s.chars.meter):]
}

// lex returns the token after s.previous.
func (s *tokenStream) lex() *token {
	text := s.chars.text
	start := skipBlanks(text, s.previous.end, s.chars.meter)
	s.chars.offset = start
	if start == len(text) {
		return s.newToken(antlr.TokenEOF, start, start)
	}
	kind := s.lexer.Match(&s.chars, antlr.LexerDefaultMode)
	switch {
	case kind == parser.ASPParserBAR && !s.afterOperand():
		kind = parser.ASPParserOPEN_BAR
	case kind == parser.ASPParserUNKNOWN_CHARACTER:
		_, size := utf8.DecodeRuneInString(text[start:])
		s.chars.offset = start + size
	}
	return s.newToken(kind, start, s.chars.offset)
}

func (s *tokenStream) newToken(kind, start, end int) *token {
	if len(s.spare) == 0 {
		s.spare = make([]token, tokenBatch)
	}
	t := &s.spare[0]
	s.spare = s.spare[1:]
	*t = token{kind: kind, start: start, end: end, pos: s.places.at(start).Over(s.chars.text[start:end])}
	return t
}

// skipRest returns the end of the statement, which after a mistake is a guess.
func (s *tokenStream) skipRest() int {
	text := s.chars.text
	for ; !s.abandoned; s.advance() {
		switch t := s.current; t.kind {
		case antlr.TokenEOF:
			return t.end
		case parser.ASPParserDOT:
			isDecimalPoint := t.end < len(text) && isDigit(text[t.end])
			if !isDecimalPoint && !s.follows("[") {
				return t.end
			}
		case parser.ASPParserRBRACKET:
			// Unless the brackets were meant as a list, they end the statement.
			if ahead := s.ahead(); ahead == "" || !strings.Contains(".,;|)]}", ahead[:1]) {
				return t.end
			}
		case parser.ASPParserUNCLOSED_STRING:
			if strings.HasSuffix(strings.TrimSpace(t.GetText()), ".") {
				return t.end
			}
		case parser.ASPParserUNKNOWN_CHARACTER:
			s.abandoned = t.GetText() == "%" || t.GetText() == "\x00" // an open comment, or no text at all
		case parser.ASPParserUNKNOWN_KEYWORD:
			if t.GetText() == "#script" {
				_, after, _ := strings.Cut(text[t.end:], "#end")
				t.end = len(text) - len(after)
			}
		}
	}
	return len(text)
}

// afterOperand reports whether s.previous can end a term or a literal.
func (s *tokenStream) afterOperand() bool {
	switch s.previous.kind {
	case parser.ASPParserRPAREN, parser.ASPParserTRUE, parser.ASPParserFALSE:
		return true
	case parser.ASPParserBAR:
		return s.previous == s.nesting.lastCloser // and not the "or" of a disjunction
	}
	return s.previous.isLeaf()
}

func (t *token) isLeaf() bool {
	switch t.kind {
	case parser.ASPParserNAME, parser.ASPParserVARIABLE, parser.ASPParserNUMBER, parser.ASPParserSTRING,
		parser.ASPParserINFIMUM, parser.ASPParserSUPREMUM:
		return true
	}
	return false
}

func (t *token) isOperator() bool {
	return t.kind == parser.ASPParserTILDE || binaryOperatorOf(t).precedence > 0
}
