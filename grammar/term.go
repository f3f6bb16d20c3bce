package grammar

import (
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/antlr4-go/antlr/v4"

	"github.com/aspjit/aspjit/grammar/internal/parser"
	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
)

func tokenOf(leaf antlr.Tree) *token { return leaf.(antlr.TerminalNode).GetSymbol().(*token) }

func firstToken(node antlr.ParserRuleContext) *token { return node.GetStart().(*token) }

func lastToken(node antlr.ParserRuleContext) *token { return node.GetStop().(*token) }

func posOf(node antlr.ParserRuleContext) source.Pos {
	return firstToken(node).pos.Through(lastToken(node).pos)
}

// textOf returns node as it was written, but for legacy bytes in comments.
func (r *reader) textOf(node antlr.ParserRuleContext) string {
	return source.ValidText(r.text[firstToken(node).start:lastToken(node).end])
}

type binaryOperator struct {
	precedence int // 0 for a token that is no binary operator
	kind       ast.TermKind
	op         term.Operator
}

func binaryOperatorOf(t *token) binaryOperator {
	switch t.kind {
	case parser.ASPParserDOTS:
		return binaryOperator{precedence: 1, kind: ast.Interval}
	case parser.ASPParserXOR:
		return binaryOperator{2, ast.Binary, term.Xor}
	case parser.ASPParserOR:
		return binaryOperator{3, ast.Binary, term.Or}
	case parser.ASPParserAND:
		return binaryOperator{4, ast.Binary, term.And}
	case parser.ASPParserPLUS:
		return binaryOperator{5, ast.Binary, term.Add}
	case parser.ASPParserMINUS:
		return binaryOperator{5, ast.Binary, term.Subtract}
	case parser.ASPParserTIMES:
		return binaryOperator{6, ast.Binary, term.Multiply}
	case parser.ASPParserSLASH:
		return binaryOperator{6, ast.Binary, term.Divide}
	case parser.ASPParserBACKSLASH:
		return binaryOperator{6, ast.Binary, term.Remainder}
	case parser.ASPParserPOWER:
		return binaryOperator{7, ast.Binary, term.Power}
	}
	return binaryOperator{}
}

func (r *reader) term(node parser.ITermContext) ast.Term {
	t, _ := r.fold(node.GetChildren(), 0)
	return t
}

// terms returns the terms among the children of node.
func (r *reader) terms(node antlr.Tree) []ast.Term {
	children := node.GetChildren()
	if len(children) == 0 {
		return nil
	}
	terms := make([]ast.Term, 0, (len(children)+1)/2)
	for _, child := range children {
		if child, ok := child.(*parser.TermContext); ok {
			terms = append(terms, r.term(child))
		}
	}
	return terms
}

// fold reads operands and operators from chain for as long as they bind tighter than floor.
func (r *reader) fold(chain []antlr.Tree, floor int) (left ast.Term, rest []antlr.Tree) {
	left, rest = r.operand(chain[0].(*parser.OperandContext)), chain[1:]
	for len(rest) > 0 {
		operator := binaryOperatorOf(tokenOf(rest[0]))
		if operator.precedence <= floor {
			break
		}
		rightFloor := operator.precedence
		if operator.op == term.Power {
			rightFloor--
		}
		var right ast.Term
		right, rest = r.fold(rest[1:], rightFloor)
		left = ast.Term{Kind: operator.kind, Op: operator.op, Args: []ast.Term{left, right}, Pos: left.Pos.Through(right.Pos)}
	}
	return left, rest
}

func (r *reader) operand(node *parser.OperandContext) ast.Term {
	r.meter.Spend(1)
	children := node.GetChildren()
	prefixes := 0
	for tokenOf(children[prefixes]).isOperator() {
		prefixes++
	}
	var t ast.Term
	head := tokenOf(children[prefixes])
	if head.kind == parser.ASPParserNUMBER && prefixes > 0 && tokenOf(children[prefixes-1]).kind == parser.ASPParserMINUS {
		// The sign belongs to the literal, or the smallest integer could not be written.
		prefixes--
		t = r.integer(number(head, true), tokenOf(children[prefixes]).pos.Through(head.pos))
	} else {
		t = r.primary(head, children[prefixes+1:])
	}
	for ; prefixes > 0; prefixes-- {
		prefix, op := tokenOf(children[prefixes-1]), term.Minus
		if prefix.kind == parser.ASPParserTILDE {
			op = term.Complement
		}
		t = unary(op, t, prefix.pos.Through(lastToken(node).pos))
	}
	return t
}

// primary builds an operand without its prefixes from its first token and the rest of it.
func (r *reader) primary(head *token, rest []antlr.Tree) ast.Term {
	t := ast.Term{Kind: ast.Atomic, Pos: head.pos}
	switch head.kind {
	case parser.ASPParserNUMBER:
		t.Value = r.program.Terms.Int(number(head, false))
	case parser.ASPParserSTRING:
		t.Value = r.program.Terms.String(stringContents(head))
	case parser.ASPParserINFIMUM:
		t.Value = term.Inf
	case parser.ASPParserSUPREMUM:
		t.Value = term.Sup
	case parser.ASPParserVARIABLE:
		t.Kind, t.Name = ast.Variable, head.GetText()
	case parser.ASPParserAT:
		return asCall(r.primary(tokenOf(rest[0]), rest[1:]), head.pos)
	case parser.ASPParserNAME:
		if len(rest) > 0 {
			return r.pool(head, rest[1:])
		}
		t.Kind, t.Name = ast.Function, head.GetText()
	default:
		return r.pool(head, rest)
	}
	return t
}

// asCall turns the function, or the pool of functions, that follows an @ into calls.
func asCall(t ast.Term, at source.Pos) ast.Term {
	t.Pos = at.Through(t.Pos)
	if t.Kind != ast.Pool {
		t.Kind = ast.Call
		return t
	}
	for i, alternative := range t.Args {
		t.Args[i] = asCall(alternative, at)
	}
	return t
}

// pool builds the alternatives in list, each of which is followed by a separator or a closer.
func (r *reader) pool(head *token, list []antlr.Tree) ast.Term {
	pos := head.pos.Through(tokenOf(list[len(list)-1]).pos)
	if len(list) == 2 {
		return r.alternative(head, list[0], pos)
	}
	pool := ast.Term{Kind: ast.Pool, Args: make([]ast.Term, len(list)/2), Pos: pos}
	for i := range pool.Args {
		pool.Args[i] = r.alternative(head, list[2*i], pos)
	}
	return pool
}

func (r *reader) alternative(head *token, node antlr.Tree, pos source.Pos) ast.Term {
	r.meter.Spend(1)
	switch node := node.(type) {
	case *parser.TermContext:
		return unary(term.Absolute, r.term(node), pos)
	case *parser.TupleContext:
		return r.tuple(node, pos)
	}
	return ast.Term{Kind: ast.Function, Name: head.GetText(), Args: r.terms(node), Pos: pos}
}

func (r *reader) tuple(node *parser.TupleContext, pos source.Pos) ast.Term {
	children := node.GetChildren()
	for i, child := range children {
		// (,) is another way to write ().
		if _, isComma := child.(antlr.TerminalNode); isComma && i%2 == 0 && len(children) > 1 {
			failSyntax(tokenOf(child).pos, "expected a term before this comma")
		}
	}
	args := r.terms(node)
	if len(args) == 1 && len(children) == 1 {
		return args[0]
	}
	return ast.Term{Kind: ast.Function, Args: args, Pos: pos}
}

// atom builds a term that must have the form of an atom.
func (r *reader) atom(node parser.ITermContext) ast.Term {
	children := node.GetChild(0).GetChildren()
	head := tokenOf(children[0])
	if head.kind == parser.ASPParserMINUS {
		head = tokenOf(children[1])
	}
	switch {
	case node.GetChildCount() == 1 && head.kind == parser.ASPParserNAME:
	case node.GetChildCount() == 1 && head.kind == parser.ASPParserVARIABLE:
		failSyntax(head.pos, "%s", upperCaseName(head))
	case head.kind == parser.ASPParserNUMBER && isFraction(head):
		failSyntax(head.pos, noFractions)
	default:
		failSyntax(posOf(node), "expected an atom or a comparison, but %s is only a term", quote(r.textOf(node)))
	}
	return r.term(node)
}

func unary(op term.Operator, operand ast.Term, pos source.Pos) ast.Term {
	return ast.Term{Kind: ast.Unary, Op: op, Args: []ast.Term{operand}, Pos: pos}
}

func (r *reader) integer(n int64, pos source.Pos) ast.Term {
	return ast.Term{Kind: ast.Atomic, Value: r.program.Terms.Int(n), Pos: pos}
}

func number(t *token, negated bool) int64 {
	n, err := strconv.ParseUint(t.GetText(), 0, 64)
	switch {
	case err == nil && negated && n <= -math.MinInt64:
		return int64(-n)
	case err != nil || n > math.MaxInt64:
		fail(t.pos, "the number %s does not fit in 64 bits", quote(t.GetText()))
	}
	return int64(n)
}

func stringContents(t *token) string {
	text := t.GetText()
	contents, fault, ok := unquote(text, 0, new([]byte))
	if ok {
		return contents
	}
	pos := t.pos.Start()
	pos.Column += int32(utf8.RuneCountInString(text[:fault]))
	if strings.HasPrefix(text[fault:], `\`) {
		fail(pos, `a string knows only the escapes \", \\ and \n; write \\ for a backslash`)
	}
	fail(pos, "this string has the byte 0x%02X, which is not UTF-8; %s", text[fault], saveAsUTF8)
	return ""
}
