package ir

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
)

// FormatRule returns r in clingo's notation. A variable without a name is written _V and its index.
func (p *Program) FormatRule(r *Rule) string {
	w := &writer{program: p, rule: r}
	opening, closing, neck := "", "", " :- "
	switch r.Kind {
	case Constraint:
		opening, neck = ":-", " "
	case Choice:
		opening, closing = "{ ", " }"
	case External:
		opening, neck = "#external ", " : "
	case Project:
		opening, neck = "#project ", " : "
	case Heuristic:
		opening, neck = "#heuristic ", " : "
	}
	w.WriteString(opening)
	list(w, r.Head, "; ", func(h HeadAtom) {
		w.atom(h.Atom)
		w.condition(" : ", h.Condition)
	})
	w.WriteString(closing)
	separator := neck
	for _, l := range r.Body {
		w.WriteString(separator)
		w.literal(l)
		separator = ", "
		if l.Kind == AggregateLiteral && l.Aggregate.Function == All {
			separator = "; " // a comma would continue the condition
		}
	}
	w.WriteString(".")
	if r.Kind == External || r.Kind == Heuristic {
		w.WriteString(" [")
		w.term(r.Truth)
		w.WriteString("]")
	}
	return w.String()
}

// FormatLiteral returns a literal of r as FormatRule writes it.
func (p *Program) FormatLiteral(r *Rule, l Literal) string {
	w := &writer{program: p, rule: r}
	w.literal(l)
	return w.String()
}

// Named returns r for people to read. A variable that the user did not write
// is named by the term that it stands for, whose literal is left out, or else "_".
func (p *Program) Named(r *Rule) *Rule {
	named := r.WithBody(nil)
	named.Vars = slices.Clone(r.Vars)
	for v, name := range r.Vars {
		named.Vars[v] = cmp.Or(name, "_")
	}
	for _, l := range r.Body {
		defines := l.Kind == Range || l.Kind == Comparison && l.Relation == term.Equal
		if !defines || l.Args[0].Kind != Variable || named.Vars[l.Args[0].Var] != "_" {
			named.Body = append(named.Body, l)
			continue
		}
		named.Vars[l.Args[0].Var] = strings.TrimPrefix(p.FormatLiteral(named, l), "_ = ")
	}
	return named
}

type writer struct {
	strings.Builder
	program *Program
	rule    *Rule
}

func list[T any](w *writer, items []T, separator string, write func(T)) {
	for i, item := range items {
		if i > 0 {
			w.WriteString(separator)
		}
		write(item)
	}
}

func (w *writer) condition(colon string, literals []Literal) {
	if len(literals) > 0 {
		w.WriteString(colon)
		list(w, literals, ", ", w.literal)
	}
}

func (w *writer) literal(l Literal) {
	w.WriteString([...]string{ast.Not: "not ", ast.NotNot: "not not "}[l.Sign])
	switch l.Kind {
	case AtomLiteral:
		w.atom(l.Atom)
	case Comparison:
		list(w, l.Args, " "+l.Relation.String()+" ", w.term)
	case Range:
		w.term(l.Args[0])
		w.WriteString(" = ")
		list(w, l.Args[1:], "..", w.term)
	case AggregateLiteral:
		w.aggregate(l.Aggregate)
	}
}

func (w *writer) aggregate(a *Aggregate) {
	if a.Function == All {
		w.literal(*a.Elements[0].Then)
		w.WriteString(" : ")
		w.conditionOrTrue(a.Elements[0].Condition)
		return
	}
	guards := a.Guards
	if len(guards) > 1 {
		w.term(guards[0].Term)
		w.WriteString(" " + guards[0].Relation.Flip().String() + " ")
		guards = guards[1:]
	}
	w.WriteString([...]string{Count: "#count", Sum: "#sum", SumPlus: "#sum+", Min: "#min", Max: "#max"}[a.Function])
	w.WriteString(" { ")
	list(w, a.Elements, "; ", func(e Element) {
		if len(e.Tuple) == 0 {
			w.WriteString(": ")
			w.conditionOrTrue(e.Condition)
			return
		}
		list(w, e.Tuple, ",", w.term)
		w.condition(" : ", e.Condition)
	})
	w.WriteString(" }")
	for _, guard := range guards {
		w.WriteString(" " + guard.Relation.String() + " ")
		w.term(guard.Term)
	}
}

func (w *writer) conditionOrTrue(literals []Literal) {
	if len(literals) == 0 {
		w.WriteString("#true")
	}
	w.condition("", literals)
}

func (w *writer) atom(a Atom) {
	p := &w.program.Preds[a.Pred]
	w.function(p.Name, p.Negated, a.Args)
}

func (w *writer) function(name string, negated bool, args []Term) {
	if negated {
		w.WriteString("-")
	}
	w.WriteString(name)
	if len(args) == 0 {
		return
	}
	w.WriteString("(")
	list(w, args, ",", w.term)
	if name == "" && len(args) == 1 {
		w.WriteString(",")
	}
	w.WriteString(")")
}

func (w *writer) term(t Term) {
	terms := w.program.Terms
	switch {
	case t.Kind == Const:
		w.WriteString(terms.Format(t.Value))
	case t.Kind == Variable && w.rule.Vars[t.Var] == "":
		w.WriteString("_V" + strconv.Itoa(int(t.Var)))
	case t.Kind == Variable:
		w.WriteString(w.rule.Vars[t.Var])
	case t.Kind == Function:
		w.function(terms.Text(t.Value), terms.Negated(t.Value), t.Args)
	case t.Op == term.Result:
		w.WriteString("@")
		w.term(t.Args[0])
	case t.Op == term.Results:
		w.WriteString("|@")
		w.term(t.Args[0])
		w.WriteString("|")
	case t.Kind == Binary:
		list(w, t.Args, t.Op.String(), w.operand)
	case t.Op == term.Absolute:
		w.WriteString("|")
		w.term(t.Args[0])
		w.WriteString("|")
	default:
		w.WriteString(t.Op.String())
		w.operand(t.Args[0])
	}
}

// operand puts nested operations in parentheses, so that nobody needs to know their precedence.
func (w *writer) operand(t Term) {
	if t.Kind != Binary {
		w.term(t)
		return
	}
	w.WriteString("(")
	w.term(t)
	w.WriteString(")")
}
