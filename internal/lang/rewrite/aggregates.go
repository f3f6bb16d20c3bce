package rewrite

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// bodyAggregate lowers an aggregate in a body.
func (r *rewriter) bodyAggregate(l *ast.Literal, body *conjunction) {
	set := newElementSet(l, r.guards(l, body))
	for e := range r.unpoolElements(l.Elements) {
		if condition := r.condition(e.Condition); l.Function == ast.Braces {
			r.addLiteral(set, e.Literal, nil, condition)
		} else if tuple, ok := r.tuple(l, e, &condition); ok {
			set.add(literalClass{}, tuple, condition)
		}
	}
	body.add(set.literal(l.Sign))
}

// headAggregate lowers a choice or an aggregate in a head:
//
//	1 { p(X) : q(X); a } 2 :- b.   =>   { p(X) } :- b, q(X).   { a } :- b.
//	                                    :- b, not 1 #count { 0,X : q(X), p(X); 1 : a } 2.
//
// Nothing is chosen where a guard or a tuple is undefined.
func (r *rewriter) headAggregate(l *ast.Literal, body conjunction) {
	set := newElementSet(l, r.guards(l, &body))
	for i, guard := range set.guards {
		set.guards[i].Term = r.liftAll([]ir.Term{guard.Term}, isOperation, &body)[0]
	}
	bounded, covered := len(l.Guards) > 0, len(l.Elements) > 0
	for e := range r.unpoolElements(l.Elements) {
		condition := r.condition(e.Condition)
		tuple, ok := r.tuple(l, e, &condition)
		tuple = r.liftAll(tuple, isOperation, &condition)
		switch {
		case !ok:
			covered = false
		case isPositiveAtom(e.Literal):
			atom := r.headAtom(e.Literal.Term, &condition)
			r.emit(ir.Rule{Kind: ir.Choice, Head: []ir.HeadAtom{{Atom: atom}}, Body: body.with(condition...)})
			if !bounded && len(tuple) > 0 {
				r.checkSafety(tuple, body.with(condition...))
			}
			set.addAtom(ir.Literal{Atom: atom, Pos: e.Literal.Pos, Text: e.Literal.Text}, tuple, condition)
		default:
			r.refuseAnonymous(e.Literal)
			r.addLiteral(set, e.Literal, tuple, condition)
			covered = false
		}
	}
	if bounded {
		r.emit(ir.Rule{Kind: ir.Constraint, Body: body.with(set.literal(ast.Not))})
	} else if !covered {
		// The choice rules have not checked the safety of every variable.
		r.checkSafety(nil, body.with(set.literal(ast.Not)))
	}
}

func (r *rewriter) guards(l *ast.Literal, body *conjunction) []ir.Guard {
	if len(l.Guards) == 0 {
		return []ir.Guard{{Relation: term.GreaterEqual, Term: ir.ConstTerm(term.Inf)}}
	}
	guards := make([]ir.Guard, len(l.Guards))
	for i, guard := range l.Guards {
		guards[i] = ir.Guard{Relation: guard.Relation, Term: r.term(guard.Term, body)}
	}
	return guards
}

// tuple lowers the tuple of e, and reports whether the aggregate l has a use for it.
func (r *rewriter) tuple(l *ast.Literal, e ast.Element, condition *conjunction) ([]ir.Term, bool) {
	if len(e.Tuple) == 0 && l.Function != ast.Count && l.Function != ast.Braces {
		r.warnf(l.Pos, source.OperationUndefined, "an element with an empty tuple has no weight and is ignored")
		return nil, false
	}
	for _, t := range e.Tuple {
		walk(t, func(t ast.Term) {
			if v, known := r.names[t.Name]; known && t.Kind == ast.Variable && r.vars[v].global {
				r.warnf(t.Pos, source.GlobalVariable, "variable %s in this tuple also occurs outside the aggregate, "+
					"so it has one value for all elements; rename it if it should range over them", t.Name)
			}
		})
	}
	return r.termList(e.Tuple, condition), true
}

// An elementSet collects the elements of an aggregate. Braces count literals, so their tuples are
// the literals' arguments, after a tag if there is more than one class of literal:
//
//	{ p(X) : q(X); p(3); not p(3) }   =>   #count { 0,X : q(X), p(X); 0,3 : p(3); 1,3 : not p(3) }
type elementSet struct {
	written  *ast.Literal
	guards   []ir.Guard
	elements []ir.Element
	tags     []term.Value // of each element
	classes  map[literalClass]term.Value
}

// A literalClass holds the literals that are the same if their arguments are.
type literalClass struct {
	pred       ir.Pred
	sign       ast.Sign
	comparison int // from 1: as in gringo, no two comparisons are the same literal
}

func newElementSet(written *ast.Literal, guards []ir.Guard) *elementSet {
	return &elementSet{written: written, guards: guards, classes: map[literalClass]term.Value{}}
}

func (s *elementSet) add(class literalClass, tuple []ir.Term, condition conjunction) {
	tag, known := s.classes[class]
	if !known {
		tag = term.Value(len(s.classes))
		s.classes[class] = tag
	}
	s.tags = append(s.tags, tag)
	s.elements = append(s.elements, ir.Element{Tuple: tuple, Condition: condition})
}

// addAtom adds the element "tuple : l : condition". Braces have no tuple.
func (s *elementSet) addAtom(l ir.Literal, tuple []ir.Term, condition conjunction) {
	var class literalClass
	if s.written.Function == ast.Braces {
		class, tuple = literalClass{pred: l.Pred, sign: l.Sign}, l.Args
	}
	s.add(class, tuple, condition.with(l))
}

// addLiteral is like addAtom for any literal that is only read.
func (r *rewriter) addLiteral(s *elementSet, l *ast.Literal, tuple []ir.Term, condition conjunction) {
	if l.Kind == ast.Atom {
		atom := r.atomLiteral(l, &condition)
		s.addAtom(atom, tuple, condition)
		return
	}
	links := r.comparisons(l, &condition)
	var class literalClass
	if s.written.Function == ast.Braces {
		class.comparison, tuple = len(s.elements)+1, []ir.Term{links[0].Args[0]}
		for _, link := range links {
			tuple = append(tuple, link.Args[1])
		}
	}
	if l.Sign != ast.Not {
		s.add(class, tuple, condition.with(links...))
		return
	}
	for _, link := range links {
		s.add(class, tuple, condition.with(link))
	}
}

// literal returns the aggregate. Nothing may be added afterwards.
func (s *elementSet) literal(sign ast.Sign) ir.Literal {
	if len(s.classes) > 1 {
		for i, e := range s.elements {
			s.elements[i].Tuple = slices.Concat([]ir.Term{ir.ConstTerm(s.tags[i])}, e.Tuple)
		}
	}
	function := [...]ir.AggregateFunction{
		ast.Braces: ir.Count, ast.Count: ir.Count, ast.Sum: ir.Sum, ast.SumPlus: ir.SumPlus, ast.Min: ir.Min, ast.Max: ir.Max,
	}[s.written.Function]
	aggregate := &ir.Aggregate{Function: function, Guards: s.guards, Elements: s.elements}
	return ir.Literal{Kind: ir.AggregateLiteral, Sign: sign, Aggregate: aggregate, Pos: s.written.Pos, Text: s.written.Text}
}
