package transform

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/scc"
)

// A transitive rule finds a path once for each of its nodes. Taking one step at a time finds it once:
//
//	p(X,Y) :- e(X,Y).     p(X,Z) :- p(X,Y), p(Y,Z).
//
// becomes
//
//	s(X,Y) :- e(X,Y).     p(X,Y) :- s(X,Y).     p(X,Z) :- p(X,Y), s(Y,Z).
//
// A rule that makes p symmetric moves to s too, since the closure of a symmetric relation is symmetric.

func (w *Workbench) inSteps([]*ir.Rule) Replacements {
	replaced := Replacements{}
	for _, c := range w.graph.Components {
		transitive := transitiveRule(c)
		if transitive == nil {
			continue
		}
		pred, given := c.Preds[0], w.db.Relation(c.Preds[0])
		step := w.db.AddHelper(given.Arity())
		w.db.Tables[step].Give(&facts.Rows{Values: given.Values(), Count: given.Len()})
		for _, rule := range c.Rules {
			replaced[rule] = []*ir.Rule{renamed(rule, pred, step)}
		}
		replaced[transitive.Rule] = transitive.inSteps(step)
	}
	return replaced
}

func renamed(rule *ir.Rule, from, to ir.Pred) *ir.Rule {
	changed := rule.WithBody(slices.Clone(rule.Body))
	changed.Head = []ir.HeadAtom{{Atom: ir.Atom{Pred: to, Args: rule.Head[0].Args}}}
	for i := range changed.Body {
		if l := &changed.Body[i]; l.Binds() && l.Pred == from {
			l.Pred = to
		}
	}
	return changed
}

// A composition is a rule p(K,X,Z) :- p(K,X,Y), p(K,Y,Z), where each letter stands for some columns.
type composition struct {
	*ir.Rule
	second int   // where p(K,Y,Z) is in the body
	mirror []int // for each column of X the one of Z, and the reverse; for one of K, itself
}

// transitiveRule returns the composition of a component that is otherwise recursive only by being symmetric.
func transitiveRule(c *scc.Component) *composition {
	if !c.Recursive || len(c.Preds) != 1 || c.Guess != nil || c.Hinted(ast.HintLazy) || c.Hinted(ast.HintGround) {
		return nil
	}
	recursive := slices.DeleteFunc(slices.Clone(c.Rules), func(r *ir.Rule) bool {
		return !r.Reads(func(pred ir.Pred) bool { return pred == c.Preds[0] })
	})
	i := slices.IndexFunc(recursive, func(r *ir.Rule) bool { return len(r.Body) > 1 })
	if i < 0 {
		return nil
	}
	found := composes(recursive[i])
	if found == nil || slices.ContainsFunc(slices.Delete(recursive, i, i+1), func(r *ir.Rule) bool { return !found.isMirroredBy(r) }) {
		return nil
	}
	return found
}

func composes(rule *ir.Rule) *composition {
	var atoms []int
	var tests []ir.Literal
	for i, l := range rule.Body {
		switch {
		case l.Binds() && l.Pred == rule.Head[0].Pred:
			atoms = append(atoms, i)
		case l.Kind == ir.Comparison && l.Relation == term.NotEqual && distinctVars(l.Atom) != nil:
			tests = append(tests, l)
		default:
			return nil
		}
	}
	head := distinctVars(rule.Head[0].Atom)
	if len(atoms) != 2 || head == nil {
		return nil
	}
	first, second := distinctVars(rule.Body[atoms[0]].Atom), distinctVars(rule.Body[atoms[1]].Atom)
	if first == nil || second == nil {
		return nil
	}
	c := &composition{Rule: rule, second: atoms[1], mirror: make([]int, len(head))}
	var keys []ir.Var
	for column, v := range head {
		switch {
		case first[column] == v && second[column] == v:
			c.mirror[column], keys = column, append(keys, v)
		case first[column] == v && !slices.Contains(head, second[column]):
			c.mirror[column] = slices.Index(first, second[column])
		case second[column] == v && !slices.Contains(head, first[column]):
			c.mirror[column] = slices.Index(second, first[column])
		default:
			return nil
		}
	}
	// Tests that X, Y and Z differ do no harm, because a shortest path repeats no node.
	harmful := func(l ir.Literal) bool {
		return len(head)-len(keys) != 2 || slices.Contains(keys, l.Args[0].Var) || slices.Contains(keys, l.Args[1].Var)
	}
	if slices.Contains(c.mirror, -1) || slices.ContainsFunc(tests, harmful) {
		return nil
	}
	return c
}

// isMirroredBy reports whether a recursive rule is p(K,Y,X) :- p(K,X,Y).
func (c *composition) isMirroredBy(rule *ir.Rule) bool {
	head, body := distinctVars(rule.Head[0].Atom), distinctVars(rule.Body[0].Atom)
	mirrored := func(v ir.Var, column int) bool { return v == body[column] }
	return len(rule.Body) == 1 && body != nil && slices.EqualFunc(head, c.mirror, mirrored)
}

func (c *composition) inSteps(step ir.Pred) []*ir.Rule {
	head := distinctVars(c.Head[0].Atom)
	longer := c.WithBody(slices.Clone(c.Body))
	longer.Body[c.second] = ir.Literal{Atom: ir.Atom{Pred: step, Args: c.Body[c.second].Args}}
	return []*ir.Rule{c.Define(c.Head[0].Pred, head, []ir.Literal{ir.Holds(step, head)}), longer}
}
