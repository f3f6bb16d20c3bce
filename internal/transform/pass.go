// Package transform rewrites rules into cheaper ones with the same answer sets.
//
// Every rewriting is a Pass in the list below, in a file of its own that opens with a rule before and after, and
// says why the answer sets stay the same. The user's predicates keep their numbers, and all atoms that are observed,
// so an answer can still be explained by the rules as they were written. A helper is defined by its rules alone, so it adds no answer.
package transform

import (
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// passes lists all rewritings. Those of one stage run in this order.
func passes() []Pass {
	return []Pass{
		{flatPredicates, Whole, (*Workbench).flatten},
		{"choices", Whole, (*Workbench).asChoices},
		{"negations in place", Whole, (*Workbench).unfoldNegations},
		{"forbidden predicates", Whole, (*Workbench).forbidden},
		{helpersInPlace, Whole, (*Workbench).unfoldHelpers},
		{"aggregates in place", Whole, (*Workbench).aggregatesInPlace},
		{"transitive steps", Whole, (*Workbench).inSteps},
		{factorsPass, Whole, (*Workbench).factorChoices},
		{"merged tuples", Whole, (*Workbench).mergeTuples},
		{"maxima", Whole, (*Workbench).restateMaxima},
		{Valued, Whole, (*Workbench).valueNumbers},
		{"guards", Whole, (*Workbench).guardRecursions},

		{"folding", Folding, (*Workbench).fold},

		{"excluded choices", Placing, (*Workbench).excludedChoices},
		{"magic sets", Placing, (*Workbench).magicSets},
		{inlining, Placing, (*Workbench).inline},
		{"best values", Placing, (*Workbench).bestValues},

		{AtMostOne, Shrinking, eachRule((*Workbench).atMostOne)},
		{"implied tests", Shrinking, eachRule((*Workbench).withoutImplied)},
		{"ladders", Shrinking, eachRule((*Workbench).ladder)},
		{"decomposition", Shrinking, eachRule((*Workbench).decompose)},

		{"lone variables", Grounding, (*Workbench).projectLoneVariables},

		{"unfolding", Checking, eachRule((*Workbench).directCopies)},
	}
}

// A need is that one pass runs before another. A test holds the list of passes to all needs.
type need struct{ first, then, why string }

func order() []need {
	return []need{
		{flatPredicates, "choices", "heads of different shapes then share no predicate"},
		{flatPredicates, "negations in place", "the cycle that is left is then that of one fluent"},
		{"choices", "forbidden predicates", "an opposite that is derived can be forbidden"},
		{"choices", factorsPass, "only choices are factored"},
		{"forbidden predicates", "aggregates in place", "a total that a fault compares is then read by a constraint"},
		{helpersInPlace, factorsPass, "the constraints then show their keys"},
		{"aggregates in place", "merged tuples", "the elements of a sum are then tuples"},
		{"transitive steps", factorsPass, "it changes predicates that factors evaluates"},
		{"merged tuples", Valued, "the size of the objective decides what is valued"},
		{"maxima", Valued, "only aggregates are variables"},
		{Valued, "guards", "a guard on a variable of the engine would only add a test"},
		{"magic sets", "best values", "that evaluates the component"},
		{AtMostOne, "decomposition", "a count is compared with the steps after it"},
		{"implied tests", "ladders", "the test would tie the parts together"},
	}
}

const (
	flatPredicates = "flat predicates"
	helpersInPlace = "helpers in place"
	factorsPass    = "factors"
)

// AtMostOne names the one shrinking pass that does not cut a body into parts.
const AtMostOne = "at-most-one"

// A Pass is one rewriting. Tests switch it off, and count its uses, by its name.
type Pass struct {
	Name  string
	Stage Stage
	Apply func(w *Workbench, rules []*ir.Rule) Replacements
}

// Replacements give the rules that stand for a rule. These must be new values.
type Replacements map[*ir.Rule][]*ir.Rule

// A Stage says when a pass runs, and on which rules.
type Stage uint8

const (
	// Whole passes get all rules, when the database holds just the facts.
	Whole Stage = iota
	// Folding passes get the rules of a component, in every mode and for any facts. They keep all atoms.
	Folding
	// Placing passes get the rules of a component before its layer is chosen, when the database holds what it reads.
	Placing
	// Shrinking passes get one large rule, when the database holds what it reads. See Workbench.Shrink.
	Shrinking
	// Grounding passes get the rules of a component just before they are grounded.
	Grounding
	// Checking passes get a lazy constraint, and may put others beside it that follow from it.
	Checking
)

// eachRule makes a pass of a function that returns nil for a rule that it leaves alone.
func eachRule(rewrite func(*Workbench, *ir.Rule) []*ir.Rule) func(*Workbench, []*ir.Rule) Replacements {
	return func(w *Workbench, rules []*ir.Rule) Replacements {
		replaced := Replacements{}
		for _, rule := range rules {
			if parts := rewrite(w, rule); parts != nil {
				replaced[rule] = parts
			}
		}
		return replaced
	}
}

// Apply runs the passes of a stage, each on what the one before has left.
func (w *Workbench) Apply(stage Stage, rules []*ir.Rule) []*ir.Rule {
	w.whole = stage == Whole
	defer func() { w.whole, w.known.keys = false, nil }()
	for _, pass := range w.passes[stage] {
		for round, changed := 0, true; changed && round < pass.rounds(); round++ {
			rules, changed = w.run(pass, rules)
		}
	}
	return rules
}

// run applies one pass, and brings the graph up to date.
func (w *Workbench) run(pass activePass, before []*ir.Rule) (rules []*ir.Rule, changed bool) {
	replaced := pass.Apply(w, before)
	if len(replaced) == 0 {
		return before, false
	}
	rules = make([]*ir.Rule, 0, len(before))
	for _, rule := range before {
		if parts, ok := replaced[rule]; ok {
			rules = append(rules, w.sign(pass, rule, parts)...)
		} else {
			rules = append(rules, rule)
		}
	}
	if pass.Stage == Whole {
		w.analyse(rules)
	} else if pass.Stage <= Placing && w.inHand != nil {
		w.graph.Revise(w.inHand, rules)
	}
	return rules, true
}

// rounds says how often a pass may run on its own output. Each round opens one layer of terms, or of helpers.
func (p Pass) rounds() int {
	if p.Name == flatPredicates || p.Name == helpersInPlace {
		return 8
	}
	return 1
}

// An activePass is a pass that is switched on.
type activePass struct {
	Pass
	path tuning.Path
}

// sign records that a pass has made parts out of a rule, and returns them.
func (w *Workbench) sign(p activePass, from *ir.Rule, parts []*ir.Rule) []*ir.Rule {
	p.path.Taken()
	for _, part := range parts {
		if w.machine.Guard.Tuning().Watched() {
			limit.Check(w.check(p.Name, from, part))
		}
		part.Rewritten = &ir.Rewriting{Pass: p.Name, From: from}
	}
	return parts
}
