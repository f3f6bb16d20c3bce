package grammar

import "github.com/aspjit/aspjit/grammar/internal/parser"

// nesting follows the tokens that the parser has accepted, to bound the height of their tree
// before it is built.
type nesting struct {
	levels     []level // the statement, then each open bracket
	lastCloser *token
}

type level struct {
	opener    *token
	operators int // in the current term
	operand   int // the height of the current term's tallest operand
	tallest   int // the height of the tallest term so far
}

func (n *nesting) reset() { *n = nesting{levels: append(n.levels[:0], level{})} }

// opener returns the innermost open bracket, or nil.
func (n *nesting) opener() *token { return n.top().opener }

func (n *nesting) top() *level { return &n.levels[len(n.levels)-1] }

// add takes in t and returns the depth that the current term is known to reach.
func (n *nesting) add(t *token) int {
	switch top := n.top(); {
	case t.isLeaf():
	case closerOf(t) != "":
		n.levels = append(n.levels, level{opener: t})
	case t.isOperator():
		top.operators++
	case top.opener != nil && t.GetText() == closerOf(top.opener):
		height := top.tallest + 1
		n.levels, n.lastCloser = n.levels[:len(n.levels)-1], t
		n.top().operand = max(n.top().operand, height)
	default:
		top.operators, top.operand = 0, 0
	}
	top := n.top()
	top.tallest = max(top.tallest, top.operators+top.operand)
	return len(n.levels) - 1 + top.tallest
}

// closerOf returns the bracket that closes t, or "" if t opens none.
func closerOf(t *token) string {
	switch t.kind {
	case parser.ASPParserLPAREN:
		return ")"
	case parser.ASPParserLBRACE:
		return "}"
	case parser.ASPParserLBRACKET:
		return "]"
	case parser.ASPParserOPEN_BAR:
		return "|"
	}
	return ""
}
