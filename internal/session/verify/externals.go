package verify

import (
	"slices"

	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/scc"
)

// externalRules returns a normal rule for the true atoms of each #external, and a choice for the free ones.
//
// The language defines externals by grounding: a declaration counts wherever its body can hold, unless a rule for the
// atom can apply. So this is the one place that grounds, and it grounds only what the declarations depend on.
func (m *Model) externalRules() (rules []*ir.Rule) {
	declares := func(c *scc.Component) bool {
		return slices.ContainsFunc(c.Rules, func(r *ir.Rule) bool { return r.Kind == ir.External })
	}
	g := ground.New(m.machine, m.db)
	for i, needed := range m.written.Below(declares) {
		if needed {
			g.Ground(m.written.Components[i].Rules)
		}
	}
	g.Finish(nil)
	type setting struct {
		declaration *ir.Rule
		truth       string
	}
	helpers := map[setting]ir.Pred{}
	for pred, table := range m.db.Tables {
		for row, atom := range table.Atoms {
			e, declared := m.db.External(atom)
			if !declared || e.Truth != "true" && e.Truth != "free" {
				continue
			}
			helper, known := helpers[setting{e.Declaration, e.Truth}]
			if !known {
				helper = m.addHelper(table.Arity)
				helpers[setting{e.Declaration, e.Truth}] = helper
				rule, head := m.anyAtom(ir.Pred(pred), e.Declaration.Origin)
				if rule = withHead(only(rule, helper, head.Args), head.Pred, head.Args); e.Truth == "free" {
					rule.Kind = ir.Choice
				}
				rules = append(rules, rule)
			}
			m.atoms[helper].Append(table.Relation.Row(row))
		}
	}
	return rules
}
