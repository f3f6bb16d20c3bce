package verify

import (
	"maps"
	"slices"
	"strconv"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/explain"
	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
	"github.com/aspjit/aspjit/scc"
)

// Atoms are the true atoms of some predicates.
type Atoms map[ir.Pred]*join.Relation

// Preds returns the predicates in ascending order.
func (a Atoms) Preds() []ir.Pred { return slices.Sorted(maps.Keys(a)) }

// A Model is the true atoms of all predicates. Hidden ones are derived when they are first needed.
type Model struct {
	machine *closures.Machine
	solver  Solver

	written *scc.Graph
	db      *ground.Database // the facts, and the values of the external atoms
	// graph has the written rules, but with rules for the externals, and without directives that only steer a search.
	graph *scc.Graph
	preds []ir.Predicate // those of the program, and then helpers

	atoms  []*join.Relation // by predicate; nil until it is known
	stated []bool           // by predicate: its atoms were given, not derived
	hidden *scc.Graph       // the rules that give the other predicates from the stated ones
	open   []bool           // by component of hidden: it takes a search

	question *ir.Atom  // what is being explained, if anything
	partial  []ir.Pred // those that have only the atoms that the program and the question ask for
}

func newModel(machine *closures.Machine, program *ir.Program, solver Solver) *Model {
	m := &Model{machine: machine, solver: solver, written: scc.Analyse(program), preds: slices.Clone(program.Preds)}
	m.db = ground.NewDatabase(program.Preds, machine.Guard)
	m.atoms, m.stated = make([]*join.Relation, len(m.preds)), make([]bool, len(m.preds))
	rules := slices.DeleteFunc(slices.Clone(program.Rules), func(r *ir.Rule) bool { return r.Kind > ir.Disjunction })
	m.graph = m.analyse(append(rules, m.externalRules()...))
	return m
}

// program returns some rules with all the predicates so far.
func (m *Model) program(rules []*ir.Rule) *ir.Program {
	written := m.written.Program
	return &ir.Program{
		Preds: slices.Clone(m.preds), Rules: rules, Terms: m.machine.Terms, Constants: written.Constants, Functions: written.Functions,
	}
}

func (m *Model) analyse(rules []*ir.Rule) *scc.Graph { return scc.Analyse(m.program(rules)) }

// addHelper adds a predicate for the verifier's own use. It is stated, and has no atoms yet.
func (m *Model) addHelper(arity int) ir.Pred {
	signature := facts.Signature{Name: "#v" + strconv.Itoa(len(m.preds)), Arity: arity}
	m.preds = append(m.preds, ir.Predicate{Signature: signature, Role: ir.Helper})
	m.atoms, m.stated = append(m.atoms, join.NewRelation(arity, m.machine.Guard)), append(m.stated, true)
	return ir.Pred(len(m.preds) - 1)
}

func (m *Model) isStated(pred ir.Pred) bool { return m.stated[pred] }
func (m *Model) isEdges(pred ir.Pred) bool  { return m.preds[pred].Role == ir.Edges }

// facts returns a new relation with the facts of a predicate.
func (m *Model) facts(pred ir.Pred) *join.Relation {
	relation := join.NewRelation(m.preds[pred].Arity, m.machine.Guard)
	if rows := m.preds[pred].Facts; rows != nil {
		relation.InsertAll(rows.Values, rows.Count)
	}
	return relation
}

// True returns all true atoms of a predicate.
func (m *Model) True(pred ir.Pred) *join.Relation {
	if m.atoms[pred] == nil || slices.Contains(m.partial, pred) {
		_, all := m.anyAtom(pred, nil)
		m.ask(all)
	}
	return m.Needed(pred)
}

// ask makes an atom the question, and forgets the part of its predicate that was derived for another.
func (m *Model) ask(question ir.Atom) {
	if at := slices.Index(m.partial, question.Pred); at >= 0 {
		m.atoms[question.Pred], m.partial = nil, slices.Delete(m.partial, at, at+1)
	}
	m.question = &question
}

// Needed returns the true atoms of a predicate, or at least those that a rule or the question can read.
func (m *Model) Needed(pred ir.Pred) *join.Relation {
	if m.atoms[pred] == nil {
		if c := m.hidden.Of(pred); c != nil {
			m.derive(c)
		} else {
			m.atoms[pred] = m.facts(pred)
		}
	}
	return m.atoms[pred]
}

// run evaluates jobs to their fixpoint. What they read is derived first, since fixpoints do not nest.
func (m *Model) run(jobs ...closures.Job) {
	for _, job := range jobs {
		m.deriveReads(job.Rule)
	}
	m.machine.NewFixpoint(closures.Source{Relation: m.Needed}, jobs).Run()
}

func (m *Model) deriveReads(rule *ir.Rule) {
	rule.VisitAtoms(func(atom *ir.Literal, _ bool) { m.Needed(atom.Pred) })
}

// Instances returns different values of terms for which the body of a rule holds, up to most of them, in the order of terms.
func (m *Model) Instances(rule *ir.Rule, terms []ir.Term, most int) [][]term.Value {
	found, tuple := join.NewRelation(len(terms), m.machine.Guard), make([]term.Value, len(terms))
	query := &ir.Rule{Kind: ir.Constraint, Body: rule.Body, Vars: rule.Vars, Origin: rule.Origin}
	m.run(closures.Job{Rule: query, Compile: func(f *closures.Frame, access []join.Access) closures.Step {
		plan := f.PlanWith(query.Body, access, ir.AppendVars(nil, terms...))
		return f.Chain(plan, f.Step, f.WithTerms(terms, func(slots closures.Slots) closures.Step {
			return func() bool {
				found.Insert(slots.Load(tuple))
				return found.Len() >= most
			}
		}))
	}})
	return m.sortedRows(found)
}

func (m *Model) sortedRows(relation *join.Relation) [][]term.Value {
	values, arity, rows := relation.Sorted(m.machine.Terms), relation.Arity(), make([][]term.Value, relation.Len())
	for i := range rows {
		rows[i] = values[i*arity : (i+1)*arity]
	}
	return rows
}

// InstanceFor returns an instance of a rule whose body holds and which has a given atom in its head, or nil.
func (m *Model) InstanceFor(pred ir.Pred, tuple []term.Value) *explain.Instance {
	for _, rule := range m.graph.Of(pred).Rules {
		for _, h := range rule.Head {
			if h.Pred != pred {
				continue
			}
			matched := rule.WithBody(slices.Concat(rule.Body, h.Condition))
			for i, arg := range h.Args {
				matched.Body = append(matched.Body, ir.Compare(arg, term.Equal, ir.ConstTerm(tuple[i])))
			}
			vars := explain.NamedVars(matched)
			if found := m.Instances(matched, ir.VarTerms(vars), 1); len(found) > 0 {
				return &explain.Instance{Rule: rule, Vars: vars, Values: found[0]}
			}
		}
	}
	return nil
}

// Text returns an atom as an answer shows it.
func (m *Model) Text(pred ir.Pred, tuple []term.Value) string {
	p, terms := m.preds[pred], m.machine.Terms
	if p.Role == ir.ShowTerms {
		return terms.Format(tuple[0])
	}
	return string(terms.AppendFunction(nil, terms.Constant(p.Name, p.Negated), tuple))
}

// only returns a copy of a rule that applies only where pred holds of args. The new literal binds, so a join can start from it.
func only(rule *ir.Rule, pred ir.Pred, args []ir.Term) *ir.Rule {
	guarded, patterns := rule.WithBody(rule.Body), slices.Clone(args)
	for i, arg := range args {
		if !isPattern(arg) {
			patterns[i] = ir.VarTerm(guarded.Equate(args[i : i+1])[0])
		}
	}
	guarded.Body = append(guarded.Body, ir.Literal{Atom: ir.Atom{Pred: pred, Args: patterns}})
	return guarded
}

func isPattern(t ir.Term) bool {
	return t.Kind <= ir.Function && !slices.ContainsFunc(t.Args, func(arg ir.Term) bool { return !isPattern(arg) })
}

// withHead returns a copy of a rule that derives an atom.
func withHead(rule *ir.Rule, pred ir.Pred, args []ir.Term) *ir.Rule {
	derives := rule.WithBody(rule.Body)
	derives.Kind, derives.Head = ir.Normal, []ir.HeadAtom{{Atom: ir.Atom{Pred: pred, Args: args}}}
	return derives
}

// forbidding returns the constraint with the body of a rule and some more literals.
func forbidding(rule *ir.Rule, more ...ir.Literal) *ir.Rule {
	constraint := rule.WithBody(slices.Concat(rule.Body, more))
	constraint.Kind, constraint.Head = ir.Constraint, nil
	return constraint
}

func not(atom ir.Atom) ir.Literal { return ir.Literal{Sign: ast.Not, Atom: atom} }

// none returns the literal that says that a condition has no instance, where the variables of body are bound.
func none(body []ir.Literal, condition ...ir.Literal) ir.Literal {
	bound := ir.BodyVars(body)
	globals := slices.DeleteFunc(ir.BodyVars(condition), func(v ir.Var) bool { return !slices.Contains(bound, v) })
	return ir.Literal{Kind: ir.AggregateLiteral, Sign: ast.Not, Aggregate: &ir.Aggregate{
		Function: ir.Count, Globals: globals,
		Guards:   []ir.Guard{{Relation: term.Greater, Term: ir.ConstTerm(0)}},
		Elements: []ir.Element{{Condition: condition}},
	}}
}

// anyAtom returns a rule without head or body, and an atom of a predicate over new variables of that rule.
func (m *Model) anyAtom(pred ir.Pred, origin *ir.Origin) (*ir.Rule, ir.Atom) {
	rule, atom := &ir.Rule{Kind: ir.Constraint, Origin: origin}, ir.Atom{Pred: pred}
	for range m.preds[pred].Arity {
		atom.Args = append(atom.Args, ir.VarTerm(rule.NewVar()))
	}
	return rule, atom
}
