package grammar

import (
	"github.com/antlr4-go/antlr/v4"

	"github.com/aspjit/aspjit/grammar/internal/parser"
	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
)

// A place is where a literal stands, which decides the aggregates that it may be.
type place uint8

const (
	inBody place = iota
	asHead
	inDisjunction
	inCondition // or before one
)

// groups calls add for each literal of a head or a body. The condition is nil if it has none.
func groups(list []parser.IGroupContext, add func(parser.ILiteralContext, parser.IConditionContext)) {
	for _, group := range list {
		literals := group.Literals().AllLiteral()
		last := len(literals) - 1
		for _, literal := range literals[:last] {
			add(literal, nil)
		}
		add(literals[last], group.Condition())
	}
}

func (r *reader) body(node parser.IBodyContext) []ast.Literal {
	if node == nil {
		return nil
	}
	list := node.AllGroup()
	size := 0
	for _, group := range list {
		size += (group.Literals().GetChildCount() + 1) / 2
	}
	body := make([]ast.Literal, 0, size)
	groups(list, func(literal parser.ILiteralContext, condition parser.IConditionContext) {
		if condition == nil {
			body = append(body, r.literal(literal, inBody))
			return
		}
		body = append(body, ast.Literal{
			Kind:     ast.Conditional,
			Elements: []ast.Element{r.conditional(literal, condition, inCondition)},
			Pos:      posOf(literal),
			Text:     source.ValidText(r.text[firstToken(literal).start:lastToken(condition).end]),
		})
	})
	return body
}

// head sets the kind and the head of rule.
func (r *reader) head(node parser.IHeadContext, rule *ast.Statement) {
	groups(node.AllGroup(), func(literal parser.ILiteralContext, condition parser.IConditionContext) {
		alone := firstToken(literal) == firstToken(node) && lastToken(literal) == lastToken(node)
		if !alone || literal.Aggregate() == nil {
			rule.Head = append(rule.Head, r.conditional(literal, condition, inDisjunction))
			return
		}
		aggregate := r.literal(literal, asHead)
		if aggregate.Sign != ast.Positive {
			failSyntax(aggregate.Pos, "an aggregate in a head cannot be negated")
		}
		rule.Kind, rule.Aggregate = ast.AggregateRule, &aggregate
	})
}

func (r *reader) conditional(node parser.ILiteralContext, condition parser.IConditionContext, where place) ast.Element {
	literal := r.literal(node, where)
	return ast.Element{Literal: &literal, Condition: r.condition(condition)}
}

func (r *reader) condition(node parser.IConditionContext) []ast.Literal {
	if node == nil || node.Literals() == nil {
		return nil
	}
	nodes := node.Literals().AllLiteral()
	literals := make([]ast.Literal, len(nodes))
	for i, literal := range nodes {
		literals[i] = r.literal(literal, inCondition)
	}
	return literals
}

func (r *reader) literal(node parser.ILiteralContext, where place) ast.Literal {
	r.meter.Spend(1)
	literal := ast.Literal{Pos: posOf(node), Text: r.textOf(node)}
	parts := node.GetChildren()
	for isToken(parts[0], parser.ASPParserNOT) {
		literal.Sign++
		parts = parts[1:]
	}
	aggregate, isAggregate := parts[len(parts)-1].(*parser.AggregateContext)
	switch {
	case isAggregate && where == inDisjunction:
		failSyntax(literal.Pos, "an aggregate or a choice must be the whole head; is a period missing?")
	case isAggregate && where == inCondition:
		failSyntax(literal.Pos, "an aggregate cannot be part of a conditional literal or of another aggregate")
	case isAggregate:
		if len(parts) > 1 {
			left := ast.Guard{Relation: term.GreaterEqual, Term: r.term(parts[0].(*parser.TermContext))}
			if relation := node.Relation(0); relation != nil {
				left.Relation = relationOf(relation).Flip()
			}
			literal.Guards = append(literal.Guards, left)
		}
		r.aggregate(aggregate, where, &literal)
	case isToken(parts[0], parser.ASPParserTRUE):
		literal.Kind = ast.True
	case isToken(parts[0], parser.ASPParserFALSE):
		literal.Kind = ast.False
	case len(parts) == 1:
		literal.Kind, literal.Term = ast.Atom, r.atom(parts[0].(*parser.TermContext))
	default:
		literal.Kind, literal.Term = ast.Comparison, r.term(parts[0].(*parser.TermContext))
		for links := parts[1:]; len(links) > 0; links = links[2:] {
			relation := relationOf(links[0].(*parser.RelationContext))
			literal.Guards = append(literal.Guards, ast.Guard{Relation: relation, Term: r.term(links[1].(*parser.TermContext))})
		}
	}
	return literal
}

func isToken(node antlr.Tree, kind int) bool {
	leaf, ok := node.(*antlr.TerminalNodeImpl)
	return ok && leaf.GetSymbol().GetTokenType() == kind
}

func relationOf(node parser.IRelationContext) term.Relation {
	return [...]term.Relation{
		parser.ASPParserEQUAL: term.Equal, parser.ASPParserNOT_EQUAL: term.NotEqual,
		parser.ASPParserLESS: term.Less, parser.ASPParserLESS_EQUAL: term.LessEqual,
		parser.ASPParserGREATER: term.Greater, parser.ASPParserGREATER_EQUAL: term.GreaterEqual,
	}[firstToken(node).kind]
}

// aggregate fills in all of literal but its sign and its left guard.
func (r *reader) aggregate(node *parser.AggregateContext, where place, literal *ast.Literal) {
	literal.Kind, literal.Function = ast.Aggregate, functionOf(firstToken(node))
	relation := term.LessEqual
	for _, child := range node.GetChildren() {
		switch child := child.(type) {
		case *parser.ConditionalContext:
			literal.Elements = append(literal.Elements, r.conditional(child.Literal(), child.Condition(), inCondition))
		case *parser.ElementContext:
			literal.Elements = append(literal.Elements, r.element(child, where))
		case *parser.RelationContext:
			relation = relationOf(child)
		case *parser.TermContext:
			literal.Guards = append(literal.Guards, ast.Guard{Relation: relation, Term: r.term(child)})
		}
	}
}

func functionOf(t *token) ast.AggregateFunction {
	return [...]ast.AggregateFunction{
		parser.ASPParserLBRACE: ast.Braces, parser.ASPParserCOUNT: ast.Count,
		parser.ASPParserSUM: ast.Sum, parser.ASPParserSUM_PLUS: ast.SumPlus,
		parser.ASPParserMIN: ast.Min, parser.ASPParserMAX: ast.Max,
	}[t.kind]
}

func (r *reader) element(node *parser.ElementContext, where place) ast.Element {
	var element ast.Element
	if tuple := node.Terms(); tuple != nil {
		element.Tuple = r.terms(tuple)
	}
	first, second := node.Condition(0), node.Condition(1)
	if where == inBody {
		if second != nil {
			failSyntax(posOf(second), "an aggregate element in a body has the form 'terms : condition'; separate conditions with commas")
		}
		element.Condition = r.condition(first)
		return element
	}
	literals := r.condition(first)
	if len(literals) != 1 {
		failSyntax(posOf(node), "an aggregate element in a head has the form 'terms : atom' or 'terms : atom : condition'")
	}
	element.Literal, element.Condition = &literals[0], r.condition(second)
	return element
}
