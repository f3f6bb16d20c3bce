package session

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/ground/split"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/transform"
	"github.com/aspjit/aspjit/join"
	"github.com/aspjit/aspjit/scc"
)

// A Plan is how a program would be run on some facts.
type Plan struct {
	engine   string // which one would start the search, and why
	rules    []plannedRule
	valued   map[*ir.Rule]int // the places in rules of those with valued atoms
	program  *ir.Program      // with a predicate for each helper
	advised  map[string]bool
	cutShort bool
}

type plannedRule struct {
	*ir.Rule
	layer   split.Layer
	reason  string
	size    float64
	atLeast bool     // the size is from a part of the atoms only
	details []string // the lines after the reason
}

// Plan splits the program and estimates each rule. It ends soon for any program, since it cuts short what is too large.
func (s *Session) Plan(ctx context.Context, load Loader) (*Plan, error) {
	plan := &Plan{program: &ir.Program{Terms: s.Machine.Terms}, valued: map[*ir.Rule]int{}, advised: map[string]bool{}}
	return plan, s.run(ctx, func() {
		limit.Check(s.program.aspif.refuse("be planned"))
		options := s.options.Split
		options.Sketch, s.Machine.Threads = true, 1 // where several threads are stopped differs from run to run
		program := s.withHeuristics(s.withAssumptions(s.singleProgram(load, false)))
		options.AssumeNumbers = !s.reused() && s.program.Steps == nil && s.mayAssumeNumbers(program)
		layers := s.ground(program, options)
		if plan.cutShort = layers.CutShort; !plan.cutShort {
			plan.engine = s.planEngine(layers)
		}
		partial := make([]bool, len(layers.Graph.Components))
		for _, c := range layers.Graph.Components {
			atLeast := slices.ContainsFunc(c.Reads, func(read *scc.Component) bool { return partial[read.Index] })
			grounded, whole := layers.Sample(c)
			partial[c.Index] = atLeast || !whole
			plan.add(layers, c, grounded, atLeast || !whole && c.Recursive)
		}
		slices.SortStableFunc(plan.rules, func(a, b plannedRule) int { return a.Origin.Index - b.Origin.Index })
	})
}

// add describes the rules of a component. grounded is what the last passes have made of them.
func (p *Plan) add(layers *split.Split, c *scc.Component, grounded []*ir.Rule, atLeast bool) {
	for _, table := range layers.Grounder.Tables[len(p.program.Preds):] {
		p.program.Preds = append(p.program.Preds, table.Predicate)
	}
	became, layer := descendants(grounded), layers.Decisions[c.Index].Layer
	for _, rule := range c.Rules {
		size, order := p.estimate(layers, rule)
		if slices.Contains(rule.Passes(), transform.Valued) {
			p.addValued(layers, rule, layer, size)
			continue
		}
		details, shrunk := p.details(layers, rule, order, became[rule])
		for _, advice := range layers.Advise(c, rule, cmp.Or(shrunk, size)) {
			// The parts of one statement often have the same to say.
			if said := rule.Origin.Pos.String() + advice; !p.advised[said] {
				p.advised[said], details = true, append(details, "large:  "+advice)
			}
		}
		p.rules = append(p.rules, plannedRule{rule, layer, layers.Reason(c, rule), size, atLeast, details})
	}
}

// addValued counts a rule that package numbers has made towards the one that it stands for, which is all that a user would know.
func (p *Plan) addValued(layers *split.Split, part *ir.Rule, layer split.Layer, size float64) {
	for part.Rewritten.Pass != transform.Valued {
		part = part.Rewritten.From
	}
	rule := part.Rewritten.From
	at, seen := p.valued[rule]
	if !seen {
		var names []string
		note := func(pred ir.Pred) {
			for _, column := range layers.Passes.Numbers.Valued(pred) {
				names = append(names, fmt.Sprintf("argument %d of %s", column+1, p.program.Preds[pred].Signature))
			}
		}
		for _, h := range rule.Head {
			note(h.Pred)
		}
		rule.VisitAtoms(func(atom *ir.Literal, _ bool) { note(atom.Pred) })
		at, p.valued[rule] = len(p.rules), len(p.rules)
		slices.Sort(names)
		passes := strings.Join(slices.Compact(part.Passes()), ", ")
		details := []string{"passes: " + passes, "valued: " + strings.Join(slices.Compact(names), ", ")}
		const reason = "its numbers are variables of the engine"
		p.rules = append(p.rules, plannedRule{Rule: rule, layer: split.Ground, reason: reason, details: details})
	}
	if layer == split.Lazy && len(rule.Head) == len(part.Head) {
		p.rules[at].layer, p.rules[at].reason = layer, "it reads single values, and is too large to ground"
	}
	if layer == split.Ground || layer == split.Lazy {
		p.rules[at].size += size
	}
}

// descendants returns for each rule those of parts that passes have made from it.
func descendants(parts []*ir.Rule) map[*ir.Rule][]*ir.Rule {
	became := map[*ir.Rule][]*ir.Rule{}
	for _, part := range parts {
		for r := part; r.Rewritten != nil; r = r.Rewritten.From {
			became[r.Rewritten.From] = append(became[r.Rewritten.From], part)
		}
	}
	return became
}

// details says which passes have changed a rule into what parts, and how it is joined.
// If they have shrunk it, it also returns the size of the parts.
func (p *Plan) details(layers *split.Split, rule *ir.Rule, order string, parts []*ir.Rule) (lines []string, shrunk float64) {
	passes := rule.Passes()
	for _, part := range parts {
		passes = append(passes, slices.DeleteFunc(part.Passes(), func(name string) bool { return slices.Contains(passes, name) })...)
	}
	if passes != nil {
		lines = append(lines, "passes: "+strings.Join(slices.Compact(passes), ", "))
	}
	if rule.Rewritten != nil {
		lines = append(lines, "as:     "+p.program.FormatRule(p.program.Named(rule)))
	}
	if !slices.ContainsFunc(parts, layers.Passes.Shrunk) {
		return append(lines, "join:   "+order), 0
	}
	how, total, joins := "decomposed", 0.0, []string{}
	if slices.Contains(passes, transform.AtMostOne) {
		how = "as an at-most-one constraint"
	}
	for _, part := range parts {
		size, order := p.estimate(layers, part)
		total, joins = total+size, append(joins, "join:   "+order)
	}
	return append(append(lines, fmt.Sprintf("shrunk: %s, to about %.0f instances", how, total)), joins...), max(total, 1)
}

// estimate returns the number of instances of a rule, and its join order in the user's words.
func (p *Plan) estimate(layers *split.Split, rule *ir.Rule) (size float64, order string) {
	estimate, plan := layers.Machine.Estimate(layers.Grounder.Source(), rule)
	if rule.Kind == ir.Normal && !rule.Reads(layers.Grounder.Varies) {
		plan = layers.Machine.InsertionPlan(layers.Grounder.Source(), rule)
	}
	named := p.program.Named(rule)
	var steps []string
	for _, step := range plan.Steps {
		if text := p.literal(rule, named, step.Literal); text != "" {
			steps = append(steps, p.withStrategy(rule, named, step, text))
		}
	}
	return estimate.Instances + estimate.Elements, strings.Join(steps, " -> ")
}

// literal returns a literal of a rule in the user's words, or "" if there are none. named is the rule with a name for each variable.
func (p *Plan) literal(rule, named *ir.Rule, l *ir.Literal) string {
	switch {
	case l.Text != "":
		return strings.Join(strings.Fields(l.Text), " ")
	case l.Kind != ir.AtomLiteral && l.Kind != ir.AggregateLiteral && l.Args[0].Kind == ir.Variable && rule.Vars[l.Args[0].Var] == "":
		return named.Vars[l.Args[0].Var]
	case !l.Reads(func(pred ir.Pred) bool { return !p.program.Preds[pred].Named() }):
		return p.program.FormatLiteral(named, *l)
	case l.Kind == ir.AtomLiteral:
		return "[" + namesOf(named, l.AppendVars(nil)) + "]"
	}
	return ""
}

func (p *Plan) withStrategy(rule, named *ir.Rule, step join.Step, text string) string {
	inner := slices.DeleteFunc(ir.AppendVars(nil, step.Columns...), step.Literal.Mentions)
	if len(inner) > 0 {
		text += " with " + namesOf(named, inner)
	}
	for _, rival := range step.Rivals {
		text += " or " + p.literal(rule, named, rival[0].Literal)
	}
	if step.Kind == join.Aggregate && step.Bounds != nil {
		text += " within bounds"
	}
	if step.Cut != nil {
		text = "once for " + cmp.Or(namesOf(named, step.Cut.Vars), "all") + ": " + text
	}
	return text
}

func namesOf(named *ir.Rule, vars []ir.Var) string {
	names := make([]string, len(vars))
	for i, v := range vars {
		names[i] = named.Vars[v]
	}
	return strings.Join(names, ",")
}
