package explain

import (
	"slices"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
	"github.com/aspjit/aspjit/scc"
)

// A Model is an answer set in full, of which questions can be asked.
type Model struct {
	Machine *closures.Machine
	Program *ir.Program // whose Terms are the machine's
	Graph   *scc.Graph
	DB      *ground.Database
	True    func(ir.Pred) *join.Relation
	// Unstable is set if the atoms may be no answer set. Then only WhyNot can be asked, and it derives no atom.
	Unstable bool

	proofs map[ir.Pred]*proofs
	steps  int
	seen   map[atomRow]bool
}

type atomRow struct {
	pred ir.Pred
	row  int
}

// proofs holds the atoms of a predicate in the order of their proof: the facts, then one derivation for each.
type proofs struct {
	atoms       *join.Relation
	facts       int
	derivations []derivation
}

type derivation struct {
	Instance
	step int // all that it uses from its own component has a smaller one
}

// prove derives the atoms of a component again, from the reduct, and records how.
func (m *Model) prove(pred ir.Pred) *proofs {
	if m.proofs[pred] != nil {
		return m.proofs[pred]
	}
	if m.proofs == nil {
		m.proofs = map[ir.Pred]*proofs{}
	}
	c := m.Graph.Of(pred)
	if c == nil {
		m.proofs[pred] = &proofs{atoms: m.True(pred), facts: m.True(pred).Len()}
		return m.proofs[pred]
	}
	for _, p := range c.Preds {
		table := m.DB.Tables[p]
		m.proofs[p] = &proofs{atoms: join.NewRelation(table.Arity, m.Machine.Guard), facts: table.Given}
		m.proofs[p].atoms.AppendAll(table.Relation.Values()[:table.Given*table.Arity], table.Given)
		m.assumeExternals(p)
	}
	unproven := func(p ir.Pred) bool { return m.proofs[p].atoms.Len() < m.True(p).Len() }
	// Head cycles and aggregates that are not monotone can be stable without a step-by-step
	// derivation. Only then are they taken on trust, and only as far as needed.
	for strictness := strict; strictness <= trusting && slices.ContainsFunc(c.Preds, unproven); {
		before := m.steps
		m.Machine.NewFixpoint(closures.Source{Relation: m.provenOrTrue}, m.reduct(c, strictness)).Run()
		if m.steps == before {
			strictness++
		} else {
			strictness = strict
		}
	}
	return m.proofs[pred]
}

// external returns the declaration that gives an atom its truth value, if one does.
func (m *Model) external(pred ir.Pred, tuple []term.Value) (ground.External, bool) {
	table := m.DB.Tables[pred]
	if row := table.Relation.Find(tuple); row >= 0 {
		return m.DB.External(table.Atom(row))
	}
	return ground.External{}, false
}

// assumeExternals takes the true external atoms as proven. The condition of their declaration need not hold.
func (m *Model) assumeExternals(pred ir.Pred) {
	p, atoms := m.proofs[pred], m.True(pred)
	for row := range atoms.Len() {
		if e, ok := m.external(pred, atoms.Row(row)); ok {
			p.atoms.Append(atoms.Row(row))
			p.derivations = append(p.derivations, derivation{Instance: Instance{Rule: e.Declaration.WithBody(nil)}})
		}
	}
}

const (
	strict = iota
	sharingHeads
	trusting
)

// proven is the number under which the proven part of a predicate is known to the rules of a reduct.
func (m *Model) proven(pred ir.Pred) ir.Pred { return pred + ir.Pred(len(m.Program.Preds)) }

func (m *Model) provenOrTrue(pred ir.Pred) *join.Relation {
	if original := pred - m.proven(0); original >= 0 {
		return m.proofs[original].atoms
	}
	return m.True(pred)
}

// reduct returns a job for each head atom of a component. Positive atoms of the
// component must be proven, whereas everything else is read from the model.
func (m *Model) reduct(c *scc.Component, strictness int) []closures.Job {
	var jobs []closures.Job
	for _, rule := range c.Rules {
		if rule.Kind == ir.External {
			continue
		}
		for i, h := range rule.Head {
			shown := rule.WithBody(slices.Concat(rule.Body, h.Condition))
			// The head must be true, and under "not not" it binds nothing and gives no support.
			needed := shown.WithBody([]ir.Literal{{Sign: ast.NotNot, Atom: h.Atom}})
			needed.Kind, needed.Head = ir.Normal, []ir.HeadAtom{{Atom: ir.Atom{Pred: m.proven(h.Pred), Args: h.Args}}}
			for _, l := range shown.Body {
				if l.Kind == ir.AggregateLiteral {
					needed.Body = append(needed.Body, l)
				}
				if l.Kind != ir.AggregateLiteral || strictness < trusting && l.Sign == ast.Positive {
					needed.Body = append(needed.Body, m.overProven(c, l))
				}
			}
			for k, other := range rule.Head {
				if k != i && strictness == strict && len(other.Condition) == 0 {
					needed.Body = append(needed.Body, ir.Literal{Sign: ast.Not, Atom: other.Atom})
				}
			}
			jobs = append(jobs, m.record(rule, shown, needed, m.proofs[h.Pred]))
		}
	}
	return jobs
}

func (m *Model) overProven(c *scc.Component, l ir.Literal) ir.Literal {
	if l.Binds() && m.Graph.Of(l.Pred) == c {
		l.Pred = m.proven(l.Pred)
	}
	if l.Kind != ir.AggregateLiteral {
		return l
	}
	a := *l.Aggregate
	a.Elements, l.Aggregate = slices.Clone(a.Elements), &a
	for i := range a.Elements {
		e := &a.Elements[i]
		if e.Then != nil {
			then := m.overProven(c, *e.Then)
			e.Then = &then
			continue
		}
		e.Condition = slices.Clone(e.Condition)
		for k := range e.Condition {
			e.Condition[k] = m.overProven(c, e.Condition[k])
		}
	}
	return l
}

// record returns the job that adds what rule derives to p, as instances of shown, which is one head atom of whole.
func (m *Model) record(whole, shown, rule *ir.Rule, p *proofs) closures.Job {
	vars := ir.BodyVars(shown.Body)
	return closures.Job{Rule: rule, Compile: func(f *closures.Frame, access []join.Access) closures.Step {
		f.Quiet = true
		slots, tuple := f.Vars(vars), make([]term.Value, p.atoms.Arity())
		return f.Chain(f.PlanWith(rule.Body, access, vars), f.Step, f.WithTerms(rule.Head[0].Args, func(args closures.Slots) closures.Step {
			return func() bool {
				if p.atoms.Contains(args.Load(tuple)) {
					return false
				}
				if in := (Instance{shown, vars, slots.Load(make([]term.Value, len(vars)))}); !m.hasUndefinedDisjunct(whole, &in) {
					p.atoms.Insert(tuple)
					m.steps++
					p.derivations = append(p.derivations, derivation{in, m.steps})
				}
				return false
			}
		}))
	}}
}
