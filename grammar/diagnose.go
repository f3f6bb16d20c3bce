package grammar

import (
	"fmt"
	"strings"

	"github.com/antlr4-go/antlr/v4"

	"github.com/aspjit/aspjit/grammar/internal/parser"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/source"
)

// failFast is an error strategy that abandons the statement at the first token that does not fit.
type failFast struct {
	antlr.DefaultErrorStrategy
	tokens *tokenStream
}

func (f *failFast) Sync(antlr.Parser)        {}
func (f *failFast) ReportMatch(antlr.Parser) {}

func (f *failFast) RecoverInline(p antlr.Parser) antlr.Token {
	f.ReportError(p, nil)
	return nil // not reached
}

func (f *failFast) ReportError(p antlr.Parser, _ antlr.RecognitionException) {
	err := f.tokens.diagnose(p)
	err.Syntax = true
	limit.Abort(err)
}

// diagnose says in plain words why the parser cannot take the current token.
func (s *tokenStream) diagnose(p antlr.Parser) *source.Error {
	if message := strayToken(s.current); message != "" {
		return &source.Error{Pos: s.current.pos, Message: message}
	}
	if at, message := s.knownMistake(); message != "" {
		return &source.Error{Pos: at.pos, Message: message}
	}
	rule := p.GetParserRuleContext()
	for rule.GetParent() != nil {
		rule = rule.GetParent().(antlr.ParserRuleContext)
	}
	_, loneTerm := rule.(*parser.LoneTermContext)
	return s.unexpected(loneTerm)
}

const (
	noFractions     = "numbers are integers and cannot have a decimal point"
	useDoubleQuotes = `write strings in double quotes (")`
)

// knownMistake recognises what clingo has and aspjit has not, and habits from other languages.
func (s *tokenStream) knownMistake() (at *token, message string) {
	previous, t := s.previous, s.current
	rest := s.chars.text[t.start:]
	ahead := s.ahead()
	beforeName := nameEnd(ahead, 0) > 0 && !isDigit(ahead[0])
	touching := previous.end == t.start
	switch {
	case strings.HasPrefix(previous.GetText(), "'") && s.afterOperand(): // 'Ann is a variable
		return previous, useDoubleQuotes
	case t.kind == parser.ASPParserAND && previous.kind == parser.ASPParserAND:
		return previous, "write a comma for 'and'"
	case t.kind == parser.ASPParserAND && beforeName:
		return t, fmt.Sprintf("the theory atom %s is not supported", quote("&"+ahead[:nameEnd(ahead, 0)]))
	case strings.HasPrefix(rest, `\+`):
		return t, `write 'not' for negation, not '\+'`
	case previous.kind == parser.ASPParserBACKSLASH && t.kind == parser.ASPParserEQUAL:
		return previous, `write '!=' for inequality, not '\='`
	case previous.kind == parser.ASPParserEQUAL && touching && (t.kind == parser.ASPParserLESS || t.kind == parser.ASPParserGREATER):
		return previous, fmt.Sprintf("write '%s=', not '=%[1]s'", t.GetText())
	case strings.HasPrefix(rest, "//") || strings.HasPrefix(rest, "/*"):
		return t, "a comment starts with '%', or stands between '%*' and '*%'"
	case previous.kind == parser.ASPParserVARIABLE && t.kind == parser.ASPParserLPAREN:
		return previous, upperCaseName(previous)
	case previous.kind == parser.ASPParserCONST && t.kind == parser.ASPParserVARIABLE:
		return t, upperCaseName(t)
	case previous.kind == parser.ASPParserNUMBER && touching && t.kind == parser.ASPParserDOT && len(rest) > 1 && isDigit(rest[1]):
		return previous, noFractions
	case previous.kind == parser.ASPParserNUMBER && touching && t.kind == parser.ASPParserNUMBER && previous.GetText() == "0":
		return previous, "a number cannot start with 0"
	case previous.kind == parser.ASPParserNUMBER && touching && (t.kind == parser.ASPParserNAME || t.kind == parser.ASPParserVARIABLE):
		return previous, "a name cannot start with a digit; write '*' to multiply, or use a string"
	case t.kind == parser.ASPParserNAME && t.GetText() == "is" && s.afterOperand():
		return t, "write '=' to assign a value, not 'is'"
	case t.kind == parser.ASPParserNAME && t.GetText() == "v" && s.afterOperand() && beforeName:
		return t, "write ';' or '|' for a disjunction, not 'v'"
	case t.kind == parser.ASPParserLBRACKET && previous.kind != parser.ASPParserDOT && s.nesting.opener() != nil:
		return t, "there are no lists in square brackets; use a tuple such as (a,b)"
	}
	return nil, ""
}

// unexpected describes a misplaced token by what surrounds it.
func (s *tokenStream) unexpected(loneTerm bool) *source.Error {
	previous, t, opener := s.previous, s.current, s.nesting.opener()
	found := t.describe()
	complete := s.afterOperand() || previous.kind == parser.ASPParserRBRACE
	onLaterLine := t.kind == antlr.TokenEOF || t.pos.Line > previous.pos.Line
	inBraces := opener != nil && opener.kind == parser.ASPParserLBRACE
	fixedList := s.first.kind == parser.ASPParserPROGRAM || s.first.kind == parser.ASPParserEDGE && t.kind == parser.ASPParserRPAREN
	switch {
	case t == s.first && loneTerm:
		return source.Errorf(t.pos, "expected a term, but found %s", found)
	case t == s.first:
		return source.Errorf(t.pos, "a statement cannot start with %s", found)
	case opener != nil && len(s.nesting.levels) == 2 && fixedList:
		return s.malformedDirective()
	case opener != nil && complete && (t.endsList() || onLaterLine && !t.isLeaf()):
		return source.Errorf(opener.pos, "this %s has no closing '%s' before %s", quote(opener.GetText()), closerOf(opener), found)
	case opener == nil && t.isCloser():
		return source.Errorf(t.pos, "this %s closes nothing", found)
	case loneTerm && opener == nil && complete:
		return source.Errorf(t.pos, "expected the end of the term, but found %s", found)
	case t.kind == parser.ASPParserLBRACKET && s.first.kind == parser.ASPParserWEAK_IF:
		return source.Errorf(t.pos, "expected a period before the weight")
	case opener == nil && complete && onLaterLine && t.isLeaf() && t.pos.Column > s.first.pos.Column:
		return source.Errorf(endOf(previous), "missing comma or period at the end of the line")
	case opener == nil && complete && onLaterLine:
		return source.Errorf(endOf(previous), "missing period at the end of the statement")
	case previous.kind == parser.ASPParserDOT && t.kind == parser.ASPParserLBRACKET:
		return source.Errorf(t.pos, "this statement takes no square brackets; a weak constraint starts with ':~'")
	case previous.kind == parser.ASPParserDOT:
		return source.Errorf(t.pos, "missing square brackets; %s", formOf(s.first))
	case formOf(s.first) != "" && opener == nil && s.first.kind != parser.ASPParserWEAK_IF:
		return s.malformedDirective()
	case t.kind == parser.ASPParserIF && complete:
		return source.Errorf(t.pos, "a statement has only one ':-'; is a period missing before this one?")
	case t.kind == parser.ASPParserCOLON && complete && (opener == nil || inBraces):
		return source.Errorf(t.pos, "unexpected ':'; separate conditions with commas")
	case t.kind == parser.ASPParserCOMMA && complete && inBraces:
		return source.Errorf(t.pos, "separate the elements in braces with ';', not ','")
	case complete && opener != nil:
		return source.Errorf(t.pos, "expected a separator or '%s' before %s", closerOf(opener), found)
	case complete:
		return source.Errorf(t.pos, "expected a comma or a period before %s", found)
	}
	pos := t.pos
	if t.kind == antlr.TokenEOF {
		pos = endOf(previous)
	}
	return source.Errorf(pos, "expected %s after %s, but found %s", s.wanted(), quote(previous.GetText()), found)
}

func (s *tokenStream) malformedDirective() *source.Error {
	found := strings.TrimPrefix(s.current.describe(), "the ")
	return source.Errorf(s.current.pos, "unexpected %s; %s", found, formOf(s.first))
}

// wanted names what should follow a token that cannot end a term.
func (s *tokenStream) wanted() string {
	opener := s.nesting.opener()
	switch s.previous.kind {
	case parser.ASPParserCOUNT, parser.ASPParserSUM, parser.ASPParserSUM_PLUS, parser.ASPParserMIN, parser.ASPParserMAX:
		return "'{'"
	case parser.ASPParserIF, parser.ASPParserWEAK_IF, parser.ASPParserNOT, parser.ASPParserCOLON:
		return "a literal"
	case parser.ASPParserLBRACE:
		return "an element"
	case parser.ASPParserCOMMA, parser.ASPParserSEMICOLON, parser.ASPParserBAR:
		if opener == nil {
			return "a literal"
		}
		if opener.kind == parser.ASPParserLBRACE {
			return "a literal or a term"
		}
	}
	return "a term"
}

func (t *token) describe() string {
	if t.kind == antlr.TokenEOF {
		return "the end of the input"
	}
	return quote(t.GetText())
}

func (t *token) isCloser() bool {
	return t.kind == parser.ASPParserRPAREN || t.kind == parser.ASPParserRBRACE || t.kind == parser.ASPParserRBRACKET
}

// endsList reports whether t shows that the writer thought a bracket closed.
func (t *token) endsList() bool {
	return t.isCloser() || t.kind == parser.ASPParserDOT || t.kind == parser.ASPParserIF || t.kind == antlr.TokenEOF
}

func endOf(t *token) source.Pos {
	return source.Pos{File: t.pos.File, Line: t.pos.EndLine, Column: t.pos.EndColumn}
}

// formOf shows how to write the statement that starts with t, or is "" if its form is free.
func formOf(t *token) string {
	return map[int]string{
		parser.ASPParserWEAK_IF:   "write ':~ body. [weight@priority, terms]'",
		parser.ASPParserMINIMIZE:  "write '" + t.GetText() + " { weight@priority, terms : condition }.'",
		parser.ASPParserMAXIMIZE:  "write '" + t.GetText() + " { weight@priority, terms : condition }.'",
		parser.ASPParserCONST:     "write '#const name = term.'",
		parser.ASPParserSHOW:      "write '#show name/arity.' or '#show term : body.'",
		parser.ASPParserEDGE:      "write '#edge (from, to) : body.'",
		parser.ASPParserHEURISTIC: "write '#heuristic atom : body. [weight@priority, modifier]'",
		parser.ASPParserINCLUDE:   `write '#include "file".'`,
		parser.ASPParserPROGRAM:   "write '#program name.'",
	}[t.kind]
}

func upperCaseName(t *token) string {
	return fmt.Sprintf("%s is a variable; the name of a predicate, function or constant starts with a lower-case letter",
		quote(t.GetText()))
}

// isFraction reports whether the number t follows a period that ended the statement before
// only because it was meant as a decimal point.
func isFraction(t *token) bool {
	before, found := strings.CutSuffix(t.pos.File.Text[:t.start], ".")
	return found && before != "" && isDigit(before[len(before)-1])
}

const maxQuoted = 40 // characters

// quote returns the start of text in quotes, fit for a message of one line.
func quote(text string) string {
	shown := fmt.Sprintf("%.*s", maxQuoted, text)
	shown, _, _ = strings.Cut(shown, "\n")
	if len(shown) < len(text) {
		shown += "..."
	}
	return "'" + source.ValidText(shown) + "'"
}
