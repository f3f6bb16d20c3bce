package upkeep

import (
	"fmt"
	"slices"

	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
)

// addFlat adds a rule without aggregates that vary, in the form that triggers need:
// the arguments of each atom that varies are constants and distinct variables.
func (d *Design) addFlat(rule *ir.Rule) {
	rule = d.prejoined(rule)
	flat := rule.WithBody(nil)
	for _, l := range rule.Body {
		if d.reads(&l) {
			if l.Binds() && !ir.Plain(l.Args) {
				l.Atom = d.view(rule, l.Atom)
			}
			l.Args, l.Lenient = distinctArgs(flat, l.Args), false
		}
		flat.Body = append(flat.Body, l)
	}
	d.rules = append(d.rules, flat)
}

// distinctArgs adds an equation to a rule for each argument that is neither a constant nor a variable of its own.
func distinctArgs(rule *ir.Rule, args []ir.Term) []ir.Term {
	args = slices.Clone(args)
	for i, arg := range args {
		if arg.Kind > ir.Variable || arg.Kind == ir.Variable && slices.ContainsFunc(args[:i], arg.Same) {
			args[i] = ir.VarTerm(rule.Equate(args[i : i+1])[0])
		}
	}
	return args
}

// view returns an atom with the leaves of a pattern as its arguments, so that each can be indexed:
//
//	holds(level(K,L),T)   =>   view(K,L,T)   with   view(A,B,C) :- holds(V,C), V = level(A,B).
func (d *Design) view(from *ir.Rule, atom ir.Atom) ir.Atom {
	rule := &ir.Rule{Origin: from.Origin}
	var leaves []ir.Term
	var columns []ir.Var
	pattern := MapLeaves(atom.Args, func(leaf ir.Term) ir.Term {
		leaves, columns = append(leaves, leaf), append(columns, rule.NewVar())
		return ir.VarTerm(columns[len(columns)-1])
	})
	name := fmt.Sprint(atom.Pred, pattern)
	if _, known := d.views[name]; !known {
		d.views[name] = d.Helper(len(columns), true)
		source := ir.Literal{Atom: ir.Atom{Pred: atom.Pred, Args: distinctArgs(rule, pattern)}}
		d.rules = append(d.rules, rule.Define(d.views[name], columns, append(rule.Body, source)))
	}
	return ir.Atom{Pred: d.views[name], Args: leaves}
}

// MapLeaves returns terms with the same functions, and with what change gives for all that is no function, from left to right.
func MapLeaves(terms []ir.Term, change func(leaf ir.Term) ir.Term) []ir.Term {
	mapped := make([]ir.Term, len(terms))
	for i, t := range terms {
		if t.Kind == ir.Function {
			mapped[i] = ir.Term{Kind: ir.Function, Value: t.Value, Args: MapLeaves(t.Args, change)}
		} else {
			mapped[i] = change(t)
		}
	}
	return mapped
}

// prejoined works out once what fixed literals say by way of variables that nothing else in the rule has:
//
//	clash(A,B) :- takes(S,A), takes(S,B), on(A,P), on(B,P).   =>   clash(A,B) :- both(A,B), on(A,P), on(B,P).
func (d *Design) prejoined(rule *ir.Rule) *ir.Rule {
	for _, v := range ir.BodyVars(rule.Body) {
		part, rest, shared := Private(rule.Body, v, rule.HeadVars(), d.Varies)
		if !slices.ContainsFunc(part, func(l ir.Literal) bool { return l.Binds() }) {
			continue
		}
		if pred := d.Helper(len(shared), false); d.Try(rule.Define(pred, shared, part)) {
			d.machine.Guard.Tuning().Around.Prejoined.Taken()
			rule = rule.WithBody(append(rest, ir.Holds(pred, shared)))
		}
	}
	return rule
}

// Private splits a body into the fixed literals that a variable ties together, and the rest. It also returns the variables that the
// part shares with the rest or with those outside. The part is nil unless the variable is its own and it can be evaluated by itself.
func Private(body []ir.Literal, v ir.Var, outside []ir.Var, varies func(ir.Pred) bool) (part, rest []ir.Literal, shared []ir.Var) {
	for i := range body {
		if body[i].Reads(varies) {
			outside = body[i].AppendVars(slices.Clip(outside))
		}
	}
	if slices.Contains(outside, v) {
		return nil, nil, nil
	}
	rest = slices.Clone(body)
	for own := []ir.Var{v}; len(own) > 0; own = own[1:] {
		rest = slices.DeleteFunc(rest, func(l ir.Literal) bool {
			if !l.Mentions(own[0]) {
				return false
			}
			part = append(part, l)
			own = append(own, slices.DeleteFunc(l.AppendVars(nil), func(v ir.Var) bool { return slices.Contains(outside, v) })...)
			return true
		})
	}
	if len(join.SafeOrder(part)) < len(part) {
		return nil, nil, nil
	}
	return part, rest, slices.DeleteFunc(ir.BodyVars(part), func(v ir.Var) bool { return !slices.Contains(outside, v) })
}
