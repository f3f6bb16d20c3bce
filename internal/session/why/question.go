package why

import (
	"slices"

	"github.com/aspjit/aspjit/grammar"
	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/lang/rewrite"
)

// A Question is about an atom or a shown term, in which "_" stands for any term.
type Question struct {
	text     string
	readings []reading // as an atom of a predicate, and as a shown term, where the program has those
}

// A reading is an atom, and the constraint whose body is that atom.
type reading struct {
	atom ir.Atom
	rule *ir.Rule
}

// ParseQuestion reads a question, and replaces the program's constants in it.
func ParseQuestion(program *ir.Program, text string) *Question {
	tree, err := grammar.ParseTerm(program.Terms, "<question>", text)
	limit.Check(err)
	rule := &ir.Rule{Kind: ir.Constraint, Origin: &ir.Origin{Text: text, Implied: true}}
	return newQuestion(program, rule, pattern(program, rule, tree, true))
}

// QuestionAbout returns the question about a ground term.
func QuestionAbout(program *ir.Program, v term.Value) *Question {
	return newQuestion(program, &ir.Rule{Kind: ir.Constraint, Origin: &ir.Origin{Implied: true}}, ir.ConstTerm(v))
}

func newQuestion(program *ir.Program, rule *ir.Rule, t ir.Term) *Question {
	terms, q := program.Terms, new(Question)
	functor, args := t.Value, t.Args
	if t.Kind == ir.Const {
		var values []term.Value
		functor, values = terms.Split(t.Value)
		for _, v := range values {
			args = append(args, ir.ConstTerm(v))
		}
	}
	read := func(args []ir.Term, fits func(ir.Predicate) bool) {
		if pred := slices.IndexFunc(program.Preds, fits); pred >= 0 {
			atom := ir.Atom{Pred: ir.Pred(pred), Args: args}
			q.readings = append(q.readings, reading{atom, with(rule, ir.Literal{Atom: atom})})
		}
	}
	if t.Kind != ir.Variable && terms.Kind(functor) == term.Constant {
		signature := facts.Signature{Name: terms.Text(functor), Arity: len(args), Negated: terms.Negated(functor)}
		read(args, func(p ir.Predicate) bool { return p.Role == ir.User && p.Signature == signature })
	}
	read([]ir.Term{t}, func(p ir.Predicate) bool { return p.Role == ir.ShowTerms && p.Shown })
	q.text = format(terms, t)
	return q
}

// pattern turns a term into one over new variables of a rule. The name of an atom is never a constant.
func pattern(program *ir.Program, rule *ir.Rule, t ast.Term, isAtom bool) ir.Term {
	terms := program.Terms
	switch {
	case !hasVariable(t):
		if !isAtom { // Evaluate takes its term for an atom
			t = ast.Term{Kind: ast.Function, Name: "f", Args: []ast.Term{t}}
		}
		v, err := rewrite.Evaluate(terms, program.Constants, t)
		limit.Check(err)
		if _, args := terms.Split(v); !isAtom {
			v = args[0]
		}
		return ir.ConstTerm(v)
	case t.Kind == ast.Variable && t.Name == "_":
		return ir.VarTerm(rule.NewVar())
	case t.Kind == ast.Variable:
		limit.Abort(source.Errorf(t.Pos, "%s is a variable: write _ for any term", t.Name))
	case t.Kind == ast.Function:
		function := ir.Term{Kind: ir.Function, Value: terms.Constant(t.Name, false)}
		for _, arg := range t.Args {
			function.Args = append(function.Args, pattern(program, rule, arg, false))
		}
		return function
	case t.Kind == ast.Unary && t.Op == term.Minus && t.Args[0].Kind == ast.Function:
		function := pattern(program, rule, t.Args[0], isAtom)
		function.Value = terms.Constant(t.Args[0].Name, true)
		return function
	}
	limit.Abort(source.Errorf(t.Pos, "in a question, _ can only be a whole argument, and no other variable can stand"))
	return ir.Term{}
}

func hasVariable(t ast.Term) bool {
	return t.Kind == ast.Variable || slices.ContainsFunc(t.Args, hasVariable)
}

func format(terms *term.Table, pattern ir.Term) string {
	switch pattern.Kind {
	case ir.Const:
		return terms.Format(pattern.Value)
	case ir.Variable:
		return "_"
	}
	text, separator := terms.Text(pattern.Value), "("
	if terms.Negated(pattern.Value) {
		text = "-" + text
	}
	for _, arg := range pattern.Args {
		text, separator = text+separator+format(terms, arg), ","
	}
	if pattern.Value == term.Unit && len(pattern.Args) == 1 {
		text += ","
	}
	return text + ")"
}

// assumed returns the program with the constraint that some atom which fits the question is true.
func (q *Question) assumed(program *ir.Program) extension {
	e := extend(program, program.Rules)
	holds, origin := e.add(0, nil), &ir.Origin{Index: -1, Text: q.text, Implied: true}
	for _, reading := range q.readings {
		e.Rules = append(e.Rules, reading.rule.Define(holds, nil, reading.rule.Body))
	}
	e.Rules = append(e.Rules, &ir.Rule{Kind: ir.Constraint, Body: []ir.Literal{ir.Holds(holds, nil).Negate()}, Origin: origin})
	return e
}
