package respell

import (
	"fmt"
	"strings"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
)

// String returns the program in clingo's notation, a statement on each line.
func (p *Program) String() string {
	var out strings.Builder
	for _, s := range p.statements {
		out.WriteString([...]string{ast.HintLazy: "%@lazy\n", ast.HintGround: "%@ground\n"}[s.Hint] + p.statement(s) + "\n")
	}
	return out.String()
}

func (p *Program) statement(s ast.Statement) string {
	body := func(neck string) string {
		if len(s.Body) == 0 {
			return "."
		}
		return neck + joined(s.Body, "; ", p.literal) + "."
	}
	switch s.Kind {
	case ast.Rule:
		if len(s.Head) == 0 && len(s.Body) == 0 {
			return ":- #true."
		}
		return joined(s.Head, "; ", p.element) + body(" :- ")
	case ast.AggregateRule:
		return p.literal(*s.Aggregate) + body(" :- ")
	case ast.Minimize:
		tuple := append([]string{p.term(s.Terms[0]) + "@" + p.term(s.Terms[1])}, mapped(s.Terms[2:], p.term)...)
		return fmt.Sprintf(":~ %s. [%s]", joined(s.Body, "; ", p.literal), strings.Join(tuple, ","))
	case ast.ShowNothing:
		return "#show."
	case ast.ShowSignature:
		return "#show " + s.Signature.String() + "."
	case ast.ShowTerm:
		return "#show " + p.term(s.Terms[0]) + body(" : ")
	case ast.Edge:
		return "#edge (" + joined(s.Terms, ",", p.term) + ")" + body(" : ")
	}
	return s.Text // it has no atom
}

func (p *Program) literal(l ast.Literal) string {
	sign := strings.Repeat("not ", int(l.Sign))
	guard := func(g ast.Guard) string { return " " + g.Relation.String() + " " + p.term(g.Term) }
	switch l.Kind {
	case ast.True:
		return sign + "#true"
	case ast.False:
		return sign + "#false"
	case ast.Conditional:
		if e := l.Elements[0]; len(e.Condition) == 0 {
			return p.literal(*e.Literal) + " : #true"
		}
		return p.element(l.Elements[0])
	case ast.Aggregate:
		guards, left := l.Guards, ""
		if len(guards) == 2 {
			guards, left = guards[1:], p.term(guards[0].Term)+" "+guards[0].Relation.Flip().String()+" "
		}
		function := [...]string{ast.Count: "#count", ast.Sum: "#sum", ast.SumPlus: "#sum+", ast.Min: "#min", ast.Max: "#max"}[l.Function]
		element := func(e ast.Element) string {
			if l.Function != ast.Braces && (e.Literal != nil || len(e.Tuple) == 0) {
				rest := p.element(ast.Element{Literal: e.Literal, Condition: e.Condition})
				return joined(e.Tuple, ",", p.term) + " : " + strings.TrimPrefix(rest, " : ")
			}
			return p.element(e)
		}
		return sign + left + function + " { " + joined(l.Elements, "; ", element) + " }" + joined(guards, "", guard)
	}
	return sign + p.term(l.Term) + joined(l.Guards, "", guard)
}

func (p *Program) element(e ast.Element) string {
	text := joined(e.Tuple, ",", p.term)
	if e.Literal != nil {
		text = p.literal(*e.Literal)
	}
	if len(e.Condition) == 0 {
		return text
	}
	return text + " : " + joined(e.Condition, ", ", p.literal)
}

func (p *Program) term(t ast.Term) string {
	arguments := func(t ast.Term) string {
		if t.Name == "" && len(t.Args) == 1 {
			return p.term(t.Args[0]) + ","
		}
		return joined(t.Args, ",", p.term)
	}
	switch t.Kind {
	case ast.Atomic:
		if text := p.terms.Format(t.Value); !strings.HasPrefix(text, "-") {
			return text
		}
		return "(" + p.terms.Format(t.Value) + ")"
	case ast.Unary:
		if t.Op == term.Absolute {
			return "|" + p.term(t.Args[0]) + "|"
		}
		return t.Op.String() + p.term(t.Args[0])
	case ast.Binary:
		return "(" + joined(t.Args, " "+t.Op.String()+" ", p.operand) + ")"
	case ast.Interval:
		return "(" + joined(t.Args, "..", p.operand) + ")"
	case ast.Pool:
		return p.pool(t, arguments)
	case ast.Call:
		return "@" + t.Name + "(" + joined(t.Args, ",", p.term) + ")"
	case ast.Function:
		if t.Name == "" || len(t.Args) > 0 {
			return t.Name + "(" + arguments(t) + ")"
		}
	}
	return t.Name
}

func (p *Program) operand(t ast.Term) string {
	if t.Kind == ast.Unary {
		return "(" + p.term(t) + ")"
	}
	return p.term(t)
}

// pool writes the alternatives of one name within its parentheses, since an atom can have them in no other way.
func (p *Program) pool(t ast.Term, arguments func(ast.Term) string) string {
	for _, alternative := range t.Args {
		if alternative.Kind != ast.Function || alternative.Name == "" || alternative.Name != t.Args[0].Name {
			return "(" + joined(t.Args, ";", p.term) + ")"
		}
	}
	return t.Args[0].Name + "(" + joined(t.Args, ";", arguments) + ")"
}

func joined[T any](items []T, separator string, write func(T) string) string {
	return strings.Join(mapped(items, write), separator)
}

func mapped[From, To any](items []From, image func(From) To) (images []To) {
	for _, item := range items {
		images = append(images, image(item))
	}
	return images
}
