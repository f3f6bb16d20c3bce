package why

import (
	"cmp"
	"slices"
	"strings"

	"github.com/aspjit/aspjit/explain"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
)

const (
	// mostFacts is how many atoms are traced to their statements for one literal, and mostSources how many statements are named.
	mostFacts   = 30
	mostSources = 60
)

// sources names the statements behind the instances of a conflict: those that give the certain atoms
// in their bodies and conditions, and for an atom and its classical negation also the rules for both.
func (c *Conflict) sources(suspects []suspect) []*explain.Node {
	t := tracer{Conflict: c, place: c.solver.Places(c.program), given: map[*ir.Origin][]string{}}
	for _, s := range suspects {
		if s.untested {
			continue
		}
		rule := s.rules[0]
		t.traceCondition(s, nil, rule.Body)
		for _, l := range rule.Body {
			for i := 0; l.Kind == ir.AggregateLiteral && i < len(l.Aggregate.Elements); i++ {
				t.traceCondition(s, rule.Body, l.Aggregate.Elements[i].Condition)
			}
		}
		if rule.Origin.Implied {
			t.traceRules(s)
		}
	}
	slices.SortStableFunc(t.origins, func(a, b *ir.Origin) int {
		return cmp.Or(cmp.Compare(fileOf(a), fileOf(b)), cmp.Compare(a.Pos.Line, b.Pos.Line), cmp.Compare(a.Pos.Column, b.Pos.Column))
	})
	var nodes []*explain.Node
	for _, origin := range t.origins {
		node := &explain.Node{Kind: explain.Source, Text: strings.Join(t.given[origin], " ")}
		if origin != t.nowhere() {
			node.Instance = &explain.Instance{Rule: &ir.Rule{Origin: origin}}
		}
		nodes = append(nodes, node)
	}
	if t.abridged && len(nodes) <= mostSources {
		nodes = append(nodes, &explain.Node{Kind: explain.Omitted, Text: "more facts"})
	}
	return abridged(nodes, mostSources, "facts")
}

func fileOf(origin *ir.Origin) string {
	if origin.Pos.File == nil {
		return ""
	}
	return origin.Pos.File.Name
}

// A tracer collects statements, with the atoms that each gives.
type tracer struct {
	*Conflict
	place    func(Atom) *ir.Origin
	origins  []*ir.Origin
	given    map[*ir.Origin][]string
	noFile   ir.Origin // stands for the facts that a caller has passed
	abridged bool
}

func (t *tracer) nowhere() *ir.Origin { return &t.noFile }

func (t *tracer) add(origin *ir.Origin, atom Atom) {
	if strings.HasPrefix(t.program.Preds[atom.Pred].Name, "#") {
		return // the verifier's own, which no user has written
	}
	if origin == nil {
		origin = t.nowhere()
	}
	if t.given[origin] == nil {
		t.origins = append(t.origins, origin)
	}
	if text := t.certain.Text(atom.Pred, atom.Args); !slices.Contains(t.given[origin], text) {
		t.given[origin] = append(t.given[origin], text)
	}
}

// traceCondition traces the true atoms of each certain literal in a condition, under the instances of a suspect.
// Those of a negated literal count too, since they are what keeps an element out of an aggregate.
func (t *tracer) traceCondition(s suspect, body, condition []ir.Literal) {
	known := t.lister.certainPart(slices.Concat(body, slices.DeleteFunc(slices.Clone(condition), isNegatedAtom)))
	for _, l := range t.lister.certainPart(condition) {
		if l.Kind != ir.AtomLiteral || t.program.Preds[l.Pred].Role != ir.User || !s.determines(l) {
			continue
		}
		atoms := join.NewRelation(len(l.Args), t.machine.Guard)
		if !l.Binds() {
			l.Sign = ast.NotNot
		}
		for i := 0; i < len(s.rows) && atoms.Len() <= mostFacts; i++ {
			query := s.rules[0].WithBody(join.SafeOrder(slices.Concat(equations(s.vars, s.rows[i]), known, []ir.Literal{l})))
			bound := ir.BodyVars(query.Body)
			if slices.ContainsFunc(l.AppendVars(nil), func(v ir.Var) bool { return !slices.Contains(bound, v) }) {
				break
			}
			for _, args := range t.certain.Instances(query, l.Args, mostFacts+1) {
				atoms.Insert(args)
			}
		}
		t.abridged = t.abridged || atoms.Len() > mostFacts
		for row := range min(atoms.Len(), mostFacts) {
			t.traceAtom(Atom{l.Pred, atoms.Row(row)})
		}
	}
}

// determines reports whether the rows of a suspect single out the atoms of a literal: it has no variable of the body that they leave open.
func (s suspect) determines(l ir.Literal) bool {
	open := slices.DeleteFunc(explain.NamedVars(s.rules[0]), func(v ir.Var) bool { return slices.Contains(s.vars, v) })
	return !slices.ContainsFunc(open, l.Mentions)
}

func isNegatedAtom(l ir.Literal) bool { return l.Kind == ir.AtomLiteral && l.Sign == ast.Not }

func equations(vars []ir.Var, values []term.Value) (literals []ir.Literal) {
	for i, v := range vars {
		literals = append(literals, ir.Compare(ir.VarTerm(v), term.Equal, ir.ConstTerm(values[i])))
	}
	return literals
}

// traceAtom traces a certain atom to the fact, or else to the rule that derives it.
func (t *tracer) traceAtom(atom Atom) {
	if t.isFact(atom) {
		t.add(t.place(atom), atom)
	} else if in := t.certain.InstanceFor(atom.Pred, atom.Args); in != nil {
		t.add(in.Rule.Origin, atom)
	}
}

func (t *tracer) isFact(atom Atom) bool {
	rows := t.program.Preds[atom.Pred].Facts
	for i := 0; rows != nil && i < rows.Count; i++ {
		if slices.Equal(rows.Values[i*rows.Arity:][:rows.Arity], atom.Args) {
			return true
		}
	}
	return false
}

// traceRules traces the atoms that are not certain in the constraint between a predicate and its classical negation.
func (t *tracer) traceRules(s suspect) {
	for _, l := range s.rules[0].Body {
		if !t.certain.IsOpen(l.Pred) || len(s.vars) < len(l.Args) {
			continue
		}
		for _, row := range s.rows[:min(len(s.rows), mostFacts)] {
			atom := Atom{l.Pred, row}
			if t.isFact(atom) {
				t.traceAtom(atom)
				continue
			}
			for _, rule := range t.graph.Of(l.Pred).Rules {
				if slices.ContainsFunc(rule.Head, func(h ir.HeadAtom) bool { return t.mayGive(h.Atom, atom) }) {
					t.add(rule.Origin, atom)
				}
			}
		}
	}
}

func (t *tracer) mayGive(head ir.Atom, atom Atom) bool {
	return head.Pred == atom.Pred && slices.EqualFunc(head.Args, atom.Args, func(arg ir.Term, v term.Value) bool {
		return ir.MayEqual(t.machine.Terms, arg, ir.ConstTerm(v))
	})
}
