package session

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/ground/split"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/lang/rewrite"
	"github.com/aspjit/aspjit/internal/lazy"
	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/solver/search"
	"github.com/aspjit/aspjit/internal/solver/translate"
	"github.com/aspjit/aspjit/scc"
)

// A stepper runs the pipeline once for each step of a program under #include <incmode>.
// One grounder and one engine serve all steps, and each phase handles only what is new.
type stepper struct {
	session     *Session
	program     *Program
	base        []*ir.Rule
	grounder    *ground.Steps
	engine      sat.Engine
	translation *translate.Steps

	least, most int64 // imin and imax
	stop        string
}

// solveInSteps is Solve under incmode. Answers are counted through all steps, and the rest of the outcome is that of the last.
func (s *Session) solveInSteps(ctx context.Context, load Loader, yield func(Answer) bool) error {
	var steps *stepper
	var earlier int64 // the answers of the steps that are over
	err := s.run(ctx, func() { steps = s.newStepper(s.loadFacts(load)) })
	more := true
	for t := int64(0); err == nil && more && steps.goesOn(t); t++ {
		earlier, s.Outcome = earlier+s.Outcome.Answers, search.Outcome{}
		answers := &answers{session: s, yield: func(answer Answer) bool {
			answer.Number += earlier
			more = yield(answer)
			return more
		}}
		err = s.run(ctx, func() { steps.solve(t, answers) })
		err = cmp.Or(err, answers.yieldLast(ctx, err != nil))
		more = more && (s.AfterStep == nil || s.AfterStep())
	}
	s.EarlierAnswers = earlier
	return err
}

func (s *Session) newStepper(program *Program) *stepper {
	s.options.Workers = 1
	if s.options.Engine == GophersatFirst {
		s.options.Engine = Native
	}
	st := &stepper{session: s, program: program, engine: s.newEngine(&split.Split{})}
	st.grounder, st.base = ground.NewSteps(s.newGrounder(program), program.Program)
	st.translation = translate.NewSteps(s.ctx, s.program.tuning, st.engine, s.newSideEngine)
	st.least, st.most, st.stop = st.number("imin", 0), st.number("imax", math.MaxInt64), "SAT"
	if value, given := st.constant("istop"); given {
		st.stop = ""
		if s.Machine.Terms.Kind(value) == term.String {
			st.stop = s.Machine.Terms.Text(value)
		}
		if !slices.Contains([]string{"SAT", "UNSAT", "UNKNOWN"}, st.stop) {
			s.warn(`istop is none of "SAT", "UNSAT" and "UNKNOWN", so only imax ends the steps`)
		}
	}
	return st
}

func (st *stepper) constant(name string) (term.Value, bool) {
	value, given := st.program.Constants[st.session.Machine.Terms.Constant(name, false)]
	return value, given && value != term.None
}

func (st *stepper) number(name string, otherwise int64) int64 {
	value, given := st.constant(name)
	if !given {
		return otherwise
	}
	n, ok := st.session.Machine.Terms.AsInt(value)
	if !ok {
		st.session.warn(name + " is not an integer, so it is ignored")
		return otherwise
	}
	return n
}

// goesOn reports whether there is a step t, given the outcome of the one before.
func (st *stepper) goesOn(t int64) bool {
	switch satisfiable := st.session.Outcome.Answers > 0; {
	case t >= st.most:
		return false
	case t == 0 || t < st.least:
		return true
	case satisfiable:
		return st.stop != "SAT"
	}
	// Once the facts violate a constraint, no step can have an answer. clingo would go on for ever.
	return st.stop != "UNSAT" && (!st.grounder.Inconsistent || st.most < math.MaxInt64)
}

func (st *stepper) solve(t int64, answers *answers) {
	s, g := st.session, st.grounder
	s.Machine.Guard.Poll()
	if g.Inconsistent {
		answers.begin(g.Grounder)
		s.Outcome.Exhausted = true
		return
	}
	s.Stats.enter(Grounding)
	rules := st.rulesOf(t)
	g.Begin(t, rules, st.translation.Known)
	layers := split.Extend(s.Machine, g.Grounder, scc.Analyse(rules), s.options.Split)
	step := g.End(t, rules.Steps.Pos)

	s.Stats.enter(Translating)
	answers.begin(g.Grounder)
	limit.Check(st.translation.Add(step))
	p := &problem{layers: layers, mapping: st.translation.Mapping, world: lazy.NewWorld(layers, st.translation.Lit)}

	s.Stats.enter(Searching)
	scope := search.NewScope(st.engine, p.literals(step.Assumptions))
	p.engine = scope
	st.engine.Advance()
	err := answers.search(p)
	scope.Close()
	limit.Check(err)
}

// rulesOf returns the rules that step t adds. The first has those of the base part.
func (st *stepper) rulesOf(t int64) *ir.Program {
	s := st.session
	rules, err := rewrite.Step(s.ctx, st.program.Program, s.Machine.Terms, t)
	limit.Check(err)
	if t == 0 {
		rules.Rules, rules.Heuristics = slices.Concat(st.base, rules.Rules), slices.Concat(st.program.Heuristics, rules.Heuristics)
	}
	if s.options.Heuristics {
		return withHeuristics(rules)
	}
	return rules
}

// refuseSteps returns an error if the program is solved in steps.
func (p *Program) refuseSteps() error {
	if p.Steps == nil {
		return nil
	}
	return source.Errorf(p.Steps.Pos, "a program with #include <incmode> can only be solved: it has no single plan, ground program, explanation or evaluation")
}

// refuseLazySteps returns an error for the first rule that asks to be lazy in a program that is solved in steps.
func (p *Program) refuseLazySteps() error {
	if p.Steps == nil {
		return nil
	}
	var origins []*ir.Origin
	for _, rule := range p.Rules {
		origins = append(origins, rule.Origin)
	}
	for _, s := range p.Steps.Statements {
		origins = append(origins, s.Origin)
	}
	if i := slices.IndexFunc(origins, func(o *ir.Origin) bool { return o.Hint == ast.HintLazy }); i >= 0 {
		return source.Errorf(origins[i].Pos, "this rule cannot be lazy: under #include <incmode> all rules are grounded")
	}
	return nil
}
