package aspjit

import (
	"context"
	"errors"

	"github.com/aspjit/aspjit/explain"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/session"
	"github.com/aspjit/aspjit/internal/session/why"
)

// An Explanation is a statement about a program, with the statements that bear it out.
type Explanation struct {
	// Kind says what is stated about Text and Rule. A derivation has these kinds:
	//
	//	"fact"           Text is given
	//	"derived"        Rule derives Text from Because
	//	"chosen"         Rule allows Text, and the answer has it
	//	"external"       Text is external, and the answer has it
	//	"holds"          Text, a negated atom or an aggregate over Because, holds
	//	"repeated"       Text is explained earlier
	//	"omitted"        Text says what is left out
	//
	// A false atom has these. The first of its Because is the contrast, if one was asked for.
	//
	//	"absent"         Text is false; Because has the rules that could derive it
	//	"blocked"        the literal Text of Rule fails
	//	"not-chosen"     the body of Rule holds, but it does not force the atom
	//	"external-false" Text is external, and Rule declares it false
	//	"impossible"     no answer set has it; Because and Given are the conflict that excludes it
	//	"costlier"       the best answer that has it costs Costs more; Because is what changes
	//	"as-good"        that answer costs the same
	//	"cheaper"        that answer costs less, so the one in hand is not optimal
	//	"added"          the other answer has Text, and the one in hand does not
	//	"removed"        the other way round
	//
	// A program without an answer set has these:
	//
	//	"conflict"       the constraints in Because conflict, and none can be spared
	//	"unfinished"     they conflict, but the search for a smaller set was stopped
	//	"rule-conflict"  there is no answer even without constraints; Because has the rules that conflict
	//	"constraint"     Rule is part of a conflict; Because has its instances that take part
	//	"instance"       Bindings are such an instance of Rule
	//	"source"         Rule, which may be a fact, gives the atoms in Text
	//	"satisfiable"    the program has an answer set
	//
	// [Verdict] has the kinds of flaws.
	Kind     string         `json:"kind"`
	Text     string         `json:"text,omitempty"`
	Rule     Rule           `json:"rule,omitzero"`
	Bindings Bindings       `json:"bindings,omitempty"`
	Because  []*Explanation `json:"because,omitempty"`
	// Given is what a conflict needs besides Because: each bound of a choice, disjunction,
	// cycle through negation and #edge as a "constraint", and then the "source" of its facts.
	Given []*Explanation `json:"given,omitempty"`
	// Costs is how much more another answer costs at each of Priorities, highest first. For a maximum, it is how much less it gains.
	Costs      []int64 `json:"costs,omitempty"`
	Priorities []int64 `json:"priorities,omitempty"`
	// Unproven says that a search was stopped or given up: another answer may cost less, or a part of a conflict may be to spare.
	Unproven bool `json:"unproven,omitempty"`
}

// Why explains the truth of an atom in this answer. The atom is text, as in "works(3,last,_)": the program's constants
// are replaced in it, and _ stands for any term. It may be a hidden atom, or a term that #show shows.
//
// For the first true atom that fits, it returns a derivation down to facts and choices. If there is none,
// it returns the kind "absent", with the literal that fails in each rule that could derive one.
//
// Why evaluates the rules on the atoms of the answer, so it works at any size and needs no search. Only where hidden atoms
// are guessed, and [Options.KeepHidden] was not set, does the first question search for some that go with the shown ones.
func (a *Answer) Why(ctx context.Context, atom string) (*Explanation, error) {
	return a.why(ctx, asker(atom))
}

func (a *Answer) why(ctx context.Context, ask session.Asker) (e *Explanation, err error) {
	if a.inquiry == nil {
		return nil, errNotFound
	}
	err = a.inquiry.Why(ctx, ask, reportTo(&e))
	return e, publicError(err)
}

// WhyNot is [Answer.Why], but for a false atom it also searches, under options, for the best answer that has it.
// The first of Because then says that there is none and why, or what that answer costs and how it differs from this one.
// If ctx ends during that search, it returns what it has found so far together with the error.
func (a *Answer) WhyNot(ctx context.Context, options Options, atom string) (e *Explanation, err error) {
	if a.inquiry == nil {
		return nil, errNotFound
	}
	internal, err := options.internal()
	if err == nil {
		err = a.inquiry.WhyNot(ctx, internal, asker(atom), reportTo(&e))
	}
	return e, publicError(err)
}

// Whole returns all atoms of the answer set, whether or not they are shown, and apart from them the terms of #show statements.
// Without [Options.KeepHidden], guessed atoms that are hidden are those of some answer set that shows the same.
func (a *Answer) Whole(ctx context.Context) (atoms, terms Atoms, err error) {
	if a.inquiry == nil {
		return atoms, terms, errNotFound
	}
	all, shown, err := a.inquiry.Whole(ctx)
	return newAtoms(all), newAtoms(shown), publicError(err)
}

var errNotFound = errors.New("aspjit: only an answer that comes from Solve or Verify can be explained")

func asker(atom string) session.Asker {
	return func(program *ir.Program) *why.Question { return why.ParseQuestion(program, atom) }
}

func reportTo(e **Explanation) session.Reporter {
	return func(terms *term.Table, node *explain.Node) { *e = publicExplanation(terms, node) }
}

// Why is [Answer.Why] on the answer that [Program.Solve] ends on under options: the first, or the optimum.
// If there is no answer set, it returns what [Program.WhyUnsatisfiable] does.
func (p *Program) Why(ctx context.Context, options Options, atom Term, facts ...Facts) (*Explanation, error) {
	if err := atom.checkAtom(); err != nil {
		return nil, err
	}
	options.EnumMode, options.Project, options.Yield = AnswerSets, false, YieldLast
	if options.Limit <= 0 && options.OptMode == AllOptimal {
		options.OptMode = Optimize
	}
	if options.Limit == 0 {
		options.Limit = FirstOrBest
	}
	var last *Answer
	for answer, err := range p.Solve(ctx, options, facts...) {
		if err != nil {
			return nil, err
		}
		last = answer
	}
	if last == nil {
		return p.WhyUnsatisfiable(ctx, options, facts...)
	}
	return last.why(ctx, func(program *ir.Program) *why.Question {
		return why.QuestionAbout(program, intern(nil, program.Terms, atom.text)[0])
	})
}

// WhyUnsatisfiable finds a minimal set of constraints that leave no answer set, with their instances and the rules and facts
// that those need. If ctx ends after some conflict was found, it returns what it has so far together with the error.
func (p *Program) WhyUnsatisfiable(ctx context.Context, options Options, facts ...Facts) (e *Explanation, err error) {
	err = p.withSession(options, func(s *session.Session) error {
		node, err := s.WhyUnsatisfiable(ctx, loader(facts))
		if node != nil {
			e = publicExplanation(s.Machine.Terms, node)
		}
		return err
	})
	return e, err
}

func publicExplanation(terms *term.Table, node *explain.Node) *Explanation {
	e := &Explanation{Kind: string(node.Kind), Text: node.Text, Costs: node.Costs, Priorities: node.Priorities, Unproven: node.Unproven}
	if in := node.Instance; in != nil {
		e.Rule, e.Bindings = publicRule(in.Rule.Origin), bindingsOf(terms, in)
	}
	for _, child := range node.Children {
		e.Because = append(e.Because, publicExplanation(terms, child))
	}
	for _, given := range node.Given {
		e.Given = append(e.Given, publicExplanation(terms, given))
	}
	return e
}
