package explain

import (
	"slices"
	"strings"
	"testing"

	"github.com/aspjit/aspjit/closures"
	limits "github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/testkit/testprog"
	"github.com/aspjit/aspjit/join"
	"github.com/aspjit/aspjit/scc"
)

// A fixture is a Candidate that is put together without a search. The guesses of its
// program are grounded, and have the atoms that the test lists. All other rules are evaluated on those.
type fixture struct {
	Model
	atoms     int32
	names     map[aspif.Atom]string
	chosen    []string
	relations []*join.Relation
	fixpoints map[*scc.Component]*closures.Fixpoint
}

func newFixture(t *testing.T, tuned *tuning.Tuning, text, chosen string) *fixture {
	p, guard := testprog.Compile(t, text), limits.NewGuard(tuned)
	f := &fixture{names: map[aspif.Atom]string{}, chosen: strings.Fields(chosen), fixpoints: map[*scc.Component]*closures.Fixpoint{}}
	f.Model = Model{Machine: &closures.Machine{Terms: p.Terms, Guard: guard}, Program: p, Graph: scc.Analyse(p), DB: ground.NewDatabase(p.Preds, guard), True: f.True}
	grounder := ground.New(f.Machine, f.DB)
	for _, c := range f.Graph.Components {
		if c.Guess != nil {
			grounder.Ground(c.Rules)
			continue
		}
		for _, pred := range c.Preds {
			f.DB.Tables[pred].Deferred = true
		}
	}
	grounder.Finish(p.Rules)
	f.atoms = grounder.Program.Atoms
	for pred, table := range f.DB.Tables {
		f.relations = append(f.relations, join.NewRelation(table.Arity, guard))
		for row := range table.Relation.Len() {
			atom, tuple := table.Atom(row), table.Relation.Row(row)
			if f.names[atom] = f.atomText(ir.Pred(pred), tuple); atom == ground.Always || f.Holds(atom) {
				f.relations[pred].Append(tuple)
			}
		}
	}
	for _, c := range f.Graph.Components {
		if c.Guess == nil && !c.IsConstraint() {
			f.fixpoints[c] = f.Machine.NewFixpoint(closures.Source{Relation: f.True}, closures.Insertions(c.Rules))
			f.fixpoints[c].Run()
		}
	}
	return f
}

func (f *fixture) Holds(l aspif.Lit) bool {
	return slices.Contains(f.chosen, f.names[max(l, -l)]) == (l > 0)
}

func (f *fixture) True(pred ir.Pred) *join.Relation { return f.relations[pred] }

func (f *fixture) Definition(pred ir.Pred) ([]*ir.Rule, *closures.Fixpoint) {
	if !f.DB.Deferred(pred) {
		return nil, nil
	}
	c := f.Graph.Of(pred)
	return slices.DeleteFunc(slices.Clone(c.Rules), func(r *ir.Rule) bool { return r.Head[0].Pred != pred }), f.fixpoints[c]
}

// ask explains an atom whose arguments are small integers.
func (f *fixture) ask(t *testing.T, signature string, args ...term.Value) *Node {
	pred := testprog.Pred(t, f.Program, signature)
	if f.True(pred).Contains(args) {
		return f.Why(pred, args)
	}
	return f.WhyNot(pred, args)
}
