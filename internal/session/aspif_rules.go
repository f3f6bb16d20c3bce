package session

import (
	"slices"
	"strings"

	"github.com/aspjit/aspjit/grammar"
	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// A ground program that stands beside rules or tables becomes statements of the same syntax tree.
// As in clingo, the rules see each atom that it shows under the name of an atom, and whatever it shows stays shown.

// nameless is the predicate of the atoms without a name, and marks the tuples and nodes of the ground program. No user can write it.
const nameless = "#aspif"

// A splicer adds the statements of a ground program to a syntax tree.
type splicer struct {
	tree  *ast.Program
	pos   source.Pos
	meter *limit.Meter
	names map[aspif.Atom]ast.Term
}

// splice adds a ground program to a tree. It aborts on cancellation.
func splice(tree *ast.Program, file *aspif.File, pos source.Pos, meter *limit.Meter) {
	s := &splicer{tree: tree, pos: pos, meter: meter, names: map[aspif.Atom]ast.Term{}}
	s.outputs(file.Outputs)
	// An atom that heads no rule is false, which is no reason for a warning.
	s.add(ast.Statement{Kind: ast.Defined, Signature: facts.Signature{Name: nameless, Arity: 1}})
	for rule := range file.Program.Rules() {
		s.rule(rule)
	}
	for _, level := range file.Program.Minimize {
		s.directive(ast.Minimize, nil, s.number(0), s.number(level.Priority)) // the priority is there even if nothing can cost
		for i, l := range level.Lits {
			s.directive(ast.Minimize, []aspif.Lit{l}, s.number(level.Weights[i]), s.number(level.Priority), s.marked(int64(i)))
		}
	}
	for _, e := range file.Program.Edges {
		s.directive(ast.Edge, []aspif.Lit{e.Condition}, s.marked(int64(e.From)), s.marked(int64(e.To)))
	}
	for _, h := range file.Program.Heuristics {
		condition := slices.DeleteFunc([]aspif.Lit{h.Condition}, func(l aspif.Lit) bool { return l == 0 })
		modifier := ast.Term{Kind: ast.Atomic, Value: tree.Terms.Constant(h.Modifier.String(), false), Pos: pos}
		s.directive(ast.Heuristic, condition, s.atom(h.Atom), s.number(int64(h.Bias)), s.number(int64(h.Priority)), modifier)
	}
	for _, atom := range file.Project {
		s.directive(ast.ProjectAtom, nil, s.atom(atom))
	}
}

// hideNameless makes the atoms without a name helpers, which no answer shows.
func hideNameless(rules *ir.Program) {
	for i := range rules.Preds {
		if p := &rules.Preds[i]; p.Name == nameless {
			p.Role, p.Shown = ir.Helper, false
		}
	}
}

// outputs names the atoms. A name that is not simply that of one atom is derived from its conditions.
func (s *splicer) outputs(outputs []aspif.Output) {
	terms := s.tree.Terms
	scanner, values, uses := grammar.NewTermScanner(terms), make([]term.Value, len(outputs)), map[term.Value]int{}
	for i, output := range outputs {
		s.meter.Spend(1)
		values[i] = termNamed(output.Name, terms, scanner)
		uses[values[i]]++
	}
	var derived []int
	for i, output := range outputs {
		name, isAtom := s.asAtom(values[i])
		if !isAtom {
			continue
		}
		if c := output.Condition; len(c) == 1 && c[0] > 0 && uses[values[i]] == 1 && !s.isNamed(c[0]) {
			s.names[c[0]] = name
		} else {
			derived = append(derived, i)
		}
	}
	for _, i := range derived {
		name, _ := s.asAtom(values[i])
		head := []ast.Element{{Literal: &ast.Literal{Term: name, Pos: s.pos}}}
		s.add(ast.Statement{Kind: ast.Rule, Head: head, Body: s.literals(outputs[i].Condition)})
	}
	for i, output := range outputs {
		s.directive(ast.ShowTerm, output.Condition, ast.Term{Kind: ast.Atomic, Value: values[i], Pos: s.pos})
	}
}

func (s *splicer) isNamed(atom aspif.Atom) bool { _, named := s.names[atom]; return named }

// asAtom returns a term as an atom, if it has the form of one.
func (s *splicer) asAtom(v term.Value) (ast.Term, bool) {
	terms := s.tree.Terms
	functor, args := terms.Split(v)
	if terms.Kind(functor) != term.Constant || terms.Text(functor) == "" || strings.HasPrefix(terms.Text(functor), "#") {
		return ast.Term{}, false
	}
	atom := ast.Term{Kind: ast.Function, Name: terms.Text(functor), Pos: s.pos}
	for _, arg := range args {
		atom.Args = append(atom.Args, ast.Term{Kind: ast.Atomic, Value: arg, Pos: s.pos})
	}
	if terms.Negated(functor) {
		atom = ast.Term{Kind: ast.Unary, Op: term.Minus, Args: []ast.Term{atom}, Pos: s.pos}
	}
	return atom, true
}

func (s *splicer) rule(rule aspif.Rule) {
	statement := ast.Statement{Kind: ast.Rule, Body: s.literals(rule.Body)}
	if rule.Weights != nil {
		sum := ast.Literal{Kind: ast.Aggregate, Function: ast.Sum, Pos: s.pos}
		sum.Guards = []ast.Guard{{Relation: term.GreaterEqual, Term: s.number(rule.Bound)}}
		for i, l := range statement.Body {
			tuple := []ast.Term{s.number(rule.Weights[i]), s.number(int64(i))}
			sum.Elements = append(sum.Elements, ast.Element{Tuple: tuple, Condition: []ast.Literal{l}})
		}
		statement.Body = []ast.Literal{sum}
	}
	for _, head := range s.literals(rule.Head) {
		statement.Head = append(statement.Head, ast.Element{Literal: &head})
	}
	if rule.Choice {
		statement.Aggregate = &ast.Literal{Kind: ast.Aggregate, Function: ast.Braces, Elements: statement.Head, Pos: s.pos}
		statement.Kind, statement.Head = ast.AggregateRule, nil
	}
	s.add(statement)
}

func (s *splicer) directive(kind ast.StatementKind, condition []aspif.Lit, terms ...ast.Term) {
	s.add(ast.Statement{Kind: kind, Terms: terms, Body: s.literals(condition)})
}

func (s *splicer) add(statement ast.Statement) {
	s.meter.Spend(1 + len(statement.Body))
	statement.Pos, statement.Text = s.pos, "(a statement in aspif)"
	s.tree.Statements = append(s.tree.Statements, statement)
}

func (s *splicer) literals(lits []aspif.Lit) []ast.Literal {
	literals := make([]ast.Literal, len(lits))
	for i, l := range lits {
		if literals[i] = (ast.Literal{Term: s.atom(max(l, -l)), Pos: s.pos}); l < 0 {
			literals[i].Sign = ast.Not
		}
	}
	return literals
}

func (s *splicer) atom(atom aspif.Atom) ast.Term {
	if name, named := s.names[atom]; named {
		return name
	}
	return s.marked(int64(atom))
}

func (s *splicer) marked(n int64) ast.Term {
	return ast.Term{Kind: ast.Function, Name: nameless, Args: []ast.Term{s.number(n)}, Pos: s.pos}
}

func (s *splicer) number(n int64) ast.Term {
	return ast.Term{Kind: ast.Atomic, Value: s.tree.Terms.Int(n), Pos: s.pos}
}
