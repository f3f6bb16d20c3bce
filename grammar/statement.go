package grammar

import (
	"math"

	"github.com/antlr4-go/antlr/v4"

	"github.com/aspjit/aspjit/grammar/internal/parser"
	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
)

// statement adds what tree says to the program.
func (r *reader) statement(tree parser.IStatementContext) {
	node := tree.GetChild(0).(antlr.ParserRuleContext)
	s := ast.Statement{Pos: posOf(node), Text: r.textOf(node)}
	switch node := node.(type) {
	case *parser.ClauseContext:
		s.Kind = ast.Rule
		if head := node.Head(); head != nil {
			r.head(head, &s)
		}
		s.Body = r.body(node.Body())
		r.add(s)
	case *parser.WeakConstraintContext:
		s.Kind, s.Body, s.Terms = ast.Minimize, r.body(node.Body()), r.weight(node.Weight())
		r.add(s)
	case *parser.OptimizeContext:
		r.optimize(node, s)
	case *parser.ShowContext:
		r.show(node, s)
	case *parser.ProjectContext:
		r.project(node, s)
	case *parser.DefinedContext:
		r.defined(node, s)
	case *parser.ConstantContext:
		r.constant(node, s)
	case *parser.ExternalContext:
		r.external(node, s)
	case *parser.EdgeContext:
		for _, pair := range node.AllPair() {
			s.Kind, s.Terms, s.Body = ast.Edge, r.terms(pair), r.body(node.Body())
			r.add(s)
		}
	case *parser.HeuristicContext:
		r.heuristic(node, s)
	case *parser.IncludeContext:
		if node.STRING() == nil {
			r.includeBuiltIn(s.Pos, node.NAME().GetText())
		} else {
			r.include(s.Pos, stringContents(tokenOf(node.STRING())))
		}
	case *parser.PartContext:
		r.beginPart(node)
	}
}

func (r *reader) includeBuiltIn(pos source.Pos, name string) {
	switch {
	case name != "incmode":
		fail(pos, "#include <%s> is not supported; only <incmode> is", name)
	case r.program.Incmode != nil:
		r.warnRepeated(pos, "<incmode>")
	default:
		r.program.Incmode = &pos
	}
}

func (r *reader) beginPart(node *parser.PartContext) {
	names := node.AllNAME()
	if r.part = nil; names[0].GetText() == "base" && len(names) == 1 {
		return
	}
	r.part = &ast.Part{Name: names[0].GetText()}
	for _, parameter := range names[1:] {
		r.part.Parameters = append(r.part.Parameters, parameter.GetText())
	}
	r.program.Parts = append(r.program.Parts, r.part)
}

// add keeps s in its part, or in the base part if it is of a kind that clingo applies wherever it stands.
func (r *reader) add(s ast.Statement) {
	if r.part != nil && !s.Global() {
		r.part.Statements = append(r.part.Statements, s)
		return
	}
	// Statements are large, and append alone would copy each five times.
	r.program.Statements = append(limit.Grow(nil, r.program.Statements, 1), s)
}

// weight returns the weight, the priority and the tuple.
func (r *reader) weight(node parser.IWeightContext) []ast.Term {
	terms := r.terms(node)
	if len(terms) == 1 {
		terms = append(terms, r.integer(0, posOf(node)))
	}
	if tuple := node.Terms(); tuple != nil {
		terms = append(terms, r.terms(tuple)...)
	}
	return terms
}

func (r *reader) optimize(node *parser.OptimizeContext, s ast.Statement) {
	for _, cost := range node.AllCost() {
		s.Kind, s.Terms, s.Body = ast.Minimize, r.weight(cost.Weight()), r.condition(cost.Condition())
		if firstToken(node).kind == parser.ASPParserMAXIMIZE {
			s.Terms[0] = unary(term.Minus, s.Terms[0], s.Terms[0].Pos)
		}
		r.add(s)
	}
}

func (r *reader) show(node *parser.ShowContext, s ast.Statement) {
	if node.Term() == nil {
		s.Kind = ast.ShowNothing
	} else if signature, ok := signatureOf(node.Term()); ok && node.COLON() == nil {
		s.Kind, s.Signature = ast.ShowSignature, signature
	} else {
		s.Kind, s.Terms, s.Body = ast.ShowTerm, r.terms(node), r.body(node.Body())
	}
	r.add(s)
}

func (r *reader) project(node *parser.ProjectContext, s ast.Statement) {
	if signature, ok := signatureOf(node.Term()); ok && node.COLON() == nil {
		s.Kind, s.Signature = ast.ProjectSignature, signature
	} else {
		s.Kind, s.Terms, s.Body = ast.ProjectAtom, []ast.Term{r.atom(node.Term())}, r.body(node.Body())
	}
	r.add(s)
}

func (r *reader) defined(node *parser.DefinedContext, s ast.Statement) {
	signature, ok := signatureOf(node.Term())
	if !ok {
		failSyntax(posOf(node.Term()), "#defined takes a name and a number of arguments, as in edge/2")
	}
	s.Kind, s.Signature = ast.Defined, signature
	r.add(s)
}

// signatureOf recognises a term written as p/1 or -p/1.
func signatureOf(node parser.ITermContext) (facts.Signature, bool) {
	parts := node.GetChildren()
	if len(parts) != 3 || !isToken(parts[1], parser.ASPParserSLASH) {
		return facts.Signature{}, false
	}
	name, arity := parts[0].GetChildren(), parts[2].GetChildren()
	negated := isToken(name[0], parser.ASPParserMINUS)
	if negated {
		name = name[1:]
	}
	if len(name) != 1 || !isToken(name[0], parser.ASPParserNAME) || !isToken(arity[0], parser.ASPParserNUMBER) {
		return facts.Signature{}, false
	}
	n := number(tokenOf(arity[0]), false)
	if n > math.MaxInt32 {
		fail(tokenOf(arity[0]).pos, "no predicate can have %d arguments", n)
	}
	return facts.Signature{Name: tokenOf(name[0]).GetText(), Arity: int(n), Negated: negated}, true
}

func (r *reader) constant(node *parser.ConstantContext, s ast.Statement) {
	s.Kind, s.Name, s.Terms = ast.Const, node.NAME(0).GetText(), r.terms(node)
	requireSingleValue(&s.Terms[0])
	if mode := node.NAME(1); mode != nil {
		s.Override = mode.GetText() == "override"
		if !s.Override && mode.GetText() != "default" {
			failSyntax(tokenOf(mode).pos, "expected 'default' or 'override', but found %s", quote(mode.GetText()))
		}
	}
	r.add(s)
}

func requireSingleValue(t *ast.Term) {
	switch t.Kind {
	case ast.Variable:
		failSyntax(t.Pos, "a constant cannot contain the variable %s", quote(t.Name))
	case ast.Interval, ast.Pool:
		failSyntax(t.Pos, "a constant has one value, so it cannot contain an interval or a pool")
	case ast.Call:
		fail(t.Pos, "a constant has one value, so it cannot contain the call of %s; derive a fact from the call instead", quote("@"+t.Name))
	}
	for i := range t.Args {
		requireSingleValue(&t.Args[i])
	}
}

func (r *reader) external(node *parser.ExternalContext, s ast.Statement) {
	truth := ast.Term{Kind: ast.Function, Name: "false", Pos: s.Pos}
	s.Kind, s.Terms, s.Body = ast.External, []ast.Term{r.atom(node.Term(0)), truth}, r.body(node.Body())
	if given := node.Term(1); given != nil {
		s.Terms[1] = r.term(given)
	}
	r.add(s)
}

func (r *reader) heuristic(node *parser.HeuristicContext, s ast.Statement) {
	s.Kind, s.Terms, s.Body = ast.Heuristic, []ast.Term{r.atom(node.Term())}, r.body(node.Body())
	if s.Terms = append(s.Terms, r.weight(node.Weight())...); len(s.Terms) != 4 {
		failSyntax(posOf(node.Weight()), "%s", formOf(firstToken(node)))
	}
	r.add(s)
}
