package explain

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
)

// mostAttempts is how many failing instances are shown for one rule.
const mostAttempts = 3

// WhyNot says, for each rule that could derive a false atom, which literal fails.
func (m *Model) WhyNot(pred ir.Pred, tuple []term.Value) *Node {
	atom := ir.Atom{Pred: pred}
	for _, v := range tuple {
		atom.Args = append(atom.Args, ir.ConstTerm(v))
	}
	return &Node{Kind: Absent, Text: m.atomText(pred, tuple), Children: m.WhyNone(atom)}
}

// WhyNone returns the children of WhyNot for all atoms that fit a pattern, whose variables each occur once. None may be true.
func (m *Model) WhyNone(pattern ir.Atom) []*Node {
	m.seen = map[atomRow]bool{}
	nodes, exists := m.falseExternals(pattern)
	if c := m.Graph.Of(pattern.Pred); c != nil {
		for _, rule := range c.Rules {
			for _, h := range rule.Head {
				// A declaration is worth reading only if the atom does not exist. Otherwise it is named already, or a rule overrides it.
				if h.Pred == pattern.Pred && slices.EqualFunc(h.Args, pattern.Args, m.mayEqual) && !(rule.Kind == ir.External && exists) {
					nodes = append(nodes, m.attempt(rule, h, pattern.Args)...)
				}
			}
		}
	}
	return nodes
}

func (m *Model) mayEqual(a, b ir.Term) bool { return ir.MayEqual(m.Machine.Terms, a, b) }

// falseExternals returns the declarations of the first atoms that fit a pattern, and whether grounding has found any such atom.
func (m *Model) falseExternals(pattern ir.Atom) (nodes []*Node, exists bool) {
	possible := m.DB.Relation(pattern.Pred)
	fits := func(v term.Value, t ir.Term) bool { return m.mayEqual(ir.ConstTerm(v), t) }
	for row := 0; row < possible.Len() && len(nodes) < mostAttempts; row++ {
		tuple := possible.Row(row)
		if !slices.EqualFunc(tuple, pattern.Args, fits) {
			continue
		}
		exists = true
		if e, ok := m.external(pattern.Pred, tuple); ok && e.Truth == "free" {
			nodes = append(nodes, &Node{Kind: NotChosen, Instance: &Instance{Rule: e.Declaration}})
		} else if ok {
			text := m.atomText(pattern.Pred, tuple)
			nodes = append(nodes, &Node{Kind: ExternalFalse, Text: text, Instance: &Instance{Rule: e.Declaration}})
		}
	}
	return nodes, exists
}

// equate adds to a rule that its terms fit patterns. It compares as far inside as it can, since that binds variables early.
func equate(rule *ir.Rule, terms, patterns []ir.Term) {
	for i, pattern := range patterns {
		if pattern.Kind == ir.Function && terms[i].Kind == ir.Function {
			equate(rule, terms[i].Args, pattern.Args)
		} else if pattern.Kind != ir.Variable {
			rule.Body = append(rule.Body, ir.Compare(terms[i], term.Equal, renamed(rule, pattern)))
		}
	}
}

// renamed returns a pattern over new variables of a rule.
func renamed(rule *ir.Rule, pattern ir.Term) ir.Term {
	if pattern.Kind == ir.Variable {
		return ir.VarTerm(rule.NewVar())
	}
	pattern.Args = slices.Clone(pattern.Args)
	for i, arg := range pattern.Args {
		pattern.Args[i] = renamed(rule, arg)
	}
	return pattern
}

// attempt reads the body as a person would, from left to right, and finds
// the first literal that no instance of those before it gets past.
func (m *Model) attempt(whole *ir.Rule, head ir.HeadAtom, patterns []ir.Term) []*Node {
	rule := whole.WithBody(slices.Concat(whole.Body, head.Condition))
	slices.SortStableFunc(rule.Body, bySource)
	equate(rule, head.Args, patterns)
	// What was generated, such as the match with the head, comes as early as it can.
	slices.SortStableFunc(rule.Body, func(a, b ir.Literal) int { return min(len(a.Text), 1) - min(len(b.Text), 1) })
	body := join.SafeOrder(rule.Body)
	reached := m.instances(rule, nil)
	for n := range body {
		next := m.instances(rule, body[:n+1])
		if len(next) > 0 {
			reached = next
			continue
		}
		if !slices.ContainsFunc(body[:n+1], func(l ir.Literal) bool { return l.Text != "" }) {
			if body[n].Binds() {
				return m.attemptDisjunct(body[n].Pred)
			}
			return nil // the head does not fit
		}
		return m.blocked(reached, body[:n+1])
	}
	node := &Node{Kind: Blocked, Instance: reached[0], Text: "the arithmetic of the head"}
	m.extend(&Instance{Rule: rule}, body, func(in *Instance) bool {
		if !m.hasUndefinedDisjunct(whole, in) {
			node = &Node{Kind: NotChosen, Instance: in}
		}
		return node.Kind == NotChosen
	})
	return []*Node{node}
}

// attemptDisjunct is attempt for the disjunction in which a helper stands for an atom with a pool or an interval.
func (m *Model) attemptDisjunct(helper ir.Pred) []*Node {
	c := m.Graph.Of(helper)
	for i := 0; c != nil && i < len(c.Rules); i++ {
		for _, h := range c.Rules[i].Head {
			if h.Pred == helper && c.Rules[i].Kind == ir.Disjunction {
				return m.attempt(c.Rules[i], h, nil)
			}
		}
	}
	return nil
}

// hasUndefinedDisjunct reports whether an atom of the head has no value, which drops the whole instance.
func (m *Model) hasUndefinedDisjunct(rule *ir.Rule, in *Instance) (undefined bool) {
	if rule.Kind != ir.Disjunction || !slices.ContainsFunc(rule.Head, func(h ir.HeadAtom) bool { return !ir.Plain(h.Args) }) {
		return false
	}
	globals := &Instance{Rule: rule, Vars: ir.BodyVars(rule.Body)}
	for _, v := range globals.Vars {
		globals.Values = append(globals.Values, in.Values[slices.Index(in.Vars, v)])
	}
	for _, h := range rule.Head {
		m.extend(globals, h.Condition, func(element *Instance) bool {
			undefined = undefined || m.evaluate(element, h.Args) == nil
			return undefined
		})
	}
	return undefined
}

// instances returns the first few instances of a body.
func (m *Model) instances(rule *ir.Rule, body []ir.Literal) (found []*Instance) {
	m.extend(&Instance{Rule: rule}, body, func(in *Instance) bool {
		found = append(found, in)
		return len(found) > mostAttempts
	})
	return found
}

// extend calls done with each extension of an instance under which the literals hold, until it returns true.
func (m *Model) extend(in *Instance, literals []ir.Literal, done func(*Instance) bool) {
	added := slices.DeleteFunc(ir.BodyVars(literals), func(v ir.Var) bool { return slices.Contains(in.Vars, v) })
	f, vars := m.frameOf(in), slices.Concat(in.Vars, added)
	slots := f.Vars(vars)
	chain := f.Chain(f.Plan(literals, vars), f.Step, func() bool {
		return done(&Instance{in.Rule, vars, slots.Load(make([]term.Value, len(vars)))})
	})
	f.Prepare()
	chain()
}

// blocked returns a node for each instance that fails at the last literal of body.
func (m *Model) blocked(reached []*Instance, body []ir.Literal) []*Node {
	var nodes []*Node
	for i, in := range reached {
		if i == mostAttempts {
			return append(nodes, &Node{Kind: Omitted, Text: "more instances that fail at the same literal"})
		}
		l := &body[len(body)-1]
		node := &Node{Kind: Blocked, Instance: in, Text: m.describe(in, l)}
		if l.Text == "" && l.Kind != ir.AggregateLiteral {
			node.Text = "the match with " + writtenPart(body)
		}
		if l.Kind == ir.AtomLiteral && l.Sign == ast.Not {
			if tuple := m.evaluate(in, l.Args); tuple != nil {
				if node.Text = m.describe(m.computed(in, l)); !m.Unstable {
					node.Children = m.whyPremise(l.Pred, tuple, 0)
				}
			}
		}
		nodes = append(nodes, node)
	}
	return nodes
}

// writtenPart returns the user's literal that the last, generated one was split from.
func writtenPart(body []ir.Literal) string {
	generated := &body[len(body)-1]
	for _, l := range slices.Backward(body) {
		if l.Text != "" && slices.ContainsFunc(l.AppendVars(nil), generated.Mentions) {
			return l.Text
		}
	}
	return "the head"
}
