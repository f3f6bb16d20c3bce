package session

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/aspjit/aspjit/internal/ground/split"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
	"github.com/aspjit/aspjit/scc"
)

// A Plan is how a program would be run on some facts.
type Plan struct {
	rules   []plannedRule
	session *Session
}

type plannedRule struct {
	*ir.Rule
	layer   split.Layer
	reason  string
	size    float64
	atLeast bool // the size is from a part of the atoms only
	order   string
	how     string   // it was rewritten
	parts   []string // into these
}

// planRules bounds how much of the lazy layer is grounded for the sake of estimates.
const planRules = 300_000

// Plan splits the program and estimates each rule.
func (s *Session) Plan(ctx context.Context, load Loader) (*Plan, error) {
	plan := &Plan{session: s}
	return plan, s.run(ctx, func() {
		s.prepare(load)
		partial := make([]bool, len(s.Graph.Components))
		for _, c := range s.Graph.Components {
			d := s.Decisions[c.Index]
			partial[c.Index] = slices.ContainsFunc(c.Reads, func(read *scc.Component) bool { return partial[read.Index] })
			atLeast := partial[c.Index]
			if d.Layer >= split.Lazy && !c.IsConstraint() && !s.Within(planRules, func() { s.Ground(c.Rules) }) {
				partial[c.Index], atLeast = true, atLeast || c.Recursive
			}
			for _, rule := range c.Rules {
				planned := s.planRule(rule, d)
				planned.reason, planned.atLeast = s.Reason(c), atLeast
				plan.rules = append(plan.rules, planned)
			}
		}
		slices.SortStableFunc(plan.rules, func(a, b plannedRule) int { return a.Origin.Index - b.Origin.Index })
	})
}

func (s *Session) planRule(rule *ir.Rule, d split.Decision) plannedRule {
	estimate, order := s.Estimate(s.Source(), rule)
	planned := plannedRule{Rule: rule, layer: d.Layer, size: estimate.Instances + estimate.Elements, order: s.joinOrder(rule, order)}
	if rewriting, ok := d.Rewritten[rule]; ok {
		var size float64
		for _, part := range rewriting.Rules {
			estimate, order := s.Estimate(s.Source(), part)
			size += estimate.Instances + estimate.Elements
			planned.parts = append(planned.parts, s.joinOrder(part, order))
		}
		planned.how = fmt.Sprintf("%s, to about %.0f instances", rewriting.How, size)
	}
	return planned
}

func (s *Session) joinOrder(rule *ir.Rule, plan join.Plan) string {
	var steps []string
	for _, step := range plan.Steps {
		switch l := step.Literal; {
		case l.Text != "":
			steps = append(steps, strings.Join(strings.Fields(l.Text), " "))
		case !l.Reads(func(pred ir.Pred) bool { return s.Tables[pred].Role != ir.User }):
			steps = append(steps, s.program.FormatLiteral(rule, *l))
		case l.Kind == ir.AtomLiteral:
			var names []string
			for _, v := range l.AppendVars(nil) {
				names = append(names, cmp.Or(rule.Vars[v], "_"))
			}
			steps = append(steps, "["+strings.Join(names, ",")+"]")
		}
	}
	return strings.Join(steps, " -> ")
}

// WriteText writes a paragraph for each rule, in source order.
func (p *Plan) WriteText(w io.Writer) error {
	out := bufio.NewWriter(w)
	for i, rule := range p.rules {
		if i > 0 {
			fmt.Fprintln(out)
		}
		fmt.Fprintf(out, "%s: %-6s %s\n", rule.Origin.Pos, rule.layer, strings.Join(strings.Fields(rule.Origin.Text), " "))
		if i > 0 && p.rules[i-1].Origin == rule.Origin || i+1 < len(p.rules) && p.rules[i+1].Origin == rule.Origin {
			fmt.Fprintf(out, "  part:   %s\n", p.part(rule.Rule))
		}
		about := "about"
		if rule.atLeast {
			about = "more than"
		}
		fmt.Fprintf(out, "  size:   %s %.0f instances\n  reason: %s\n", about, rule.size, rule.reason)
		if rule.how == "" && rule.order != "" {
			fmt.Fprintf(out, "  join:   %s\n", rule.order)
		} else if rule.how != "" {
			fmt.Fprintf(out, "  shrunk: %s\n", rule.how)
		}
		for _, part := range rule.parts {
			fmt.Fprintf(out, "  join:   %s\n", part)
		}
	}
	return out.Flush()
}

// part says which part of its statement a rule is.
func (p *Plan) part(rule *ir.Rule) string {
	if len(rule.Head) == 0 {
		return "the constraint"
	}
	if table := p.session.Tables[rule.Head[0].Pred]; table.Role == ir.User {
		return "the rule for " + table.Signature.String()
	} else if table.Role == ir.Helper {
		return "a subquery"
	}
	return "the directive"
}

// WriteDot writes the dependency graph for Graphviz, coloured by layer.
func (p *Plan) WriteDot(w io.Writer) error {
	out := bufio.NewWriter(w)
	colours := [...]string{split.Fixed: "lightgrey", split.Ground: "lightblue", split.Lazy: "orange", split.Output: "palegreen"}
	lines := map[string]bool{}
	line := func(format string, first, second, third string) {
		if text := fmt.Sprintf(format, QuoteDot(first), second, third); !lines[text] {
			lines[text] = true
			fmt.Fprintf(out, "  %s;\n", text)
		}
	}
	// Helpers and directives have no name of their own, so their statement stands for them.
	tables, statements := p.session.Tables, map[ir.Pred]string{}
	name := func(pred ir.Pred) string {
		if tables[pred].Role == ir.User {
			return tables[pred].Signature.String()
		}
		return statements[pred]
	}
	for _, rule := range p.rules {
		for _, h := range rule.Head {
			statements[h.Pred] = rule.Origin.Pos.String()
		}
	}
	fmt.Fprintln(out, "digraph plan {\n  node [style=filled, fillcolor=lightgrey];")
	for _, rule := range p.rules {
		var targets []string
		for _, h := range rule.Head {
			if tables[h.Pred].Role == ir.User {
				targets = append(targets, name(h.Pred))
				line("%s [fillcolor=%s, tooltip=%s]", name(h.Pred), colours[rule.layer], rule.layer.String())
			}
		}
		if targets == nil {
			targets = []string{rule.Origin.Pos.String()}
			line("%s [shape=box, fillcolor=%s, tooltip=%s]", targets[0], colours[rule.layer], rule.layer.String())
		}
		rule.VisitAtoms(func(atom *ir.Literal, direct bool) {
			style := "dashed"
			if direct {
				style = "solid"
			}
			for _, target := range targets {
				if from := name(atom.Pred); from != "" && (from != target || tables[atom.Pred].Role == ir.User) {
					line("%s -> %s [style=%s]", from, QuoteDot(target), style)
				}
			}
		})
	}
	fmt.Fprintln(out, "}")
	return out.Flush()
}

// QuoteDot returns text as a string of Graphviz's language.
func QuoteDot(text string) string {
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`).Replace(text) + `"`
}
