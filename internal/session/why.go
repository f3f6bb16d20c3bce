package session

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"sync"

	"github.com/aspjit/aspjit/explain"
	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/session/verify"
	"github.com/aspjit/aspjit/internal/session/why"
	"github.com/aspjit/aspjit/join"
)

// A Basis is the rules and facts that the answers of one search are answers of. It no longer depends on the session.
type Basis struct {
	program *Program
	script  script
	given   []*facts.Rows
	options Options // those that a question needs
}

// Basis returns what the search in hand is about. That is earlier, unless it is nil or of an earlier step.
func (s *Session) Basis(earlier *Basis) *Basis {
	if earlier != nil && len(earlier.script.steps) == len(s.script.steps) {
		return earlier
	}
	declared, steps := *s.script.declared, slices.Clone(s.script.steps)
	declared.Functions = maps.Clone(declared.Functions)
	if n := len(steps); n > 0 { // only the last step is still assigned to
		last := *steps[n-1]
		last.assigned, steps[n-1] = maps.Clone(last.assigned), &last
	}
	o := s.asked
	return &Basis{
		program: s.program, script: script{declared: &declared, steps: steps, single: s.script.single}, given: s.input.Facts.All,
		options: Options{Engine: o.Engine, Split: o.Split, Seed: o.Seed, Threads: o.Threads, ShowAll: o.ShowAll},
	}
}

// An Inquiry answers questions about one answer. It is safe for concurrent use.
// It works out the whole answer set when it is first asked, and keeps it for later questions.
type Inquiry struct {
	Shown *Atoms
	basis *Basis // nil if the answer was verified

	lock    sync.Mutex
	session *Session
	program *Program
	atoms   []term.Value  // those of Shown
	model   *verify.Model // nil until it is worked out
}

// Inquire returns the inquiry about an answer that was found on a basis.
func (b *Basis) Inquire(answer Answer) *Inquiry { return &Inquiry{Shown: answer.Shown, basis: b} }

// begin makes a session of the basis, with the terms that there were when the answer was found.
func (q *Inquiry) begin() error {
	s, terms := q.basis.program.NewSession(q.basis.options), thawed(q.Shown.Terms)
	declared := *q.basis.script.declared
	declared.Terms, s.Machine.Terms, s.input.Terms, s.Machine.Functions = terms, terms, terms, declared.Functions
	s.script, s.input.Facts.All = q.basis.script, q.basis.given
	s.script.declared, s.script.preds = &declared, newProgram(&declared).preds
	if single := s.script.single; single != nil {
		rules := *single.Program
		rules.Terms = terms
		s.script.single = single.sibling(&rules)
	}
	rules, err := s.equivalent()
	if err != nil {
		return err
	}
	q.session, q.program = s, s.program.sibling(rules)
	for _, group := range q.Shown.Groups {
		for i := range group.Count {
			if args := group.Values[i*group.Arity:][:group.Arity]; group.Functor == term.None {
				q.atoms = append(q.atoms, args[0])
			} else {
				q.atoms = append(q.atoms, terms.Function(group.Functor, args))
			}
		}
	}
	return nil
}

var errNoAnswerSet = errors.New("aspjit: only an answer set can be explained, and these atoms are none")

// An Asker reads a question.
type Asker func(*ir.Program) *why.Question

// A Reporter takes an explanation, with the table of its terms. Both are valid only during the call.
type Reporter func(*term.Table, *explain.Node)

// Why explains an atom by the answer alone.
func (q *Inquiry) Why(ctx context.Context, ask Asker, report Reporter) error {
	return q.serve(ctx, func(s *Session) { report(s.Machine.Terms, ask(s.withFacts(q.program)).Explain(q.model)) }, nil)
}

// WhyNot is Why, but for a false atom it also searches for the best answer that has it.
// If that is stopped, it reports what it has found so far, and returns the error.
func (q *Inquiry) WhyNot(ctx context.Context, options Options, ask Asker, report Reporter) error {
	var node *explain.Node
	var contrast *why.Contrast
	search := func(s *Session) {
		own := s.asked
		defer s.Configure(own)
		options.ShowAll, options.Warn = own.ShowAll, nil
		s.Configure(options)
		program := s.withFacts(s.withAssumptions(q.program))
		question := ask(program)
		if node = question.Explain(q.model); node.Kind == explain.Absent {
			contrast = why.NewContrast(s.Machine, program, question, sideSolver{s})
			contrast.Search(q.model)
		}
	}
	return q.serve(ctx, search, func(s *Session) {
		if contrast != nil {
			why.AddTo(node, contrast.Node(q.model))
		}
		if node != nil {
			report(s.Machine.Terms, node)
		}
	})
}

// serve does work on the whole answer set. Then it concludes, unless that is nil, and has a moment for it even if work was stopped.
func (q *Inquiry) serve(ctx context.Context, work, conclude func(*Session)) error {
	q.lock.Lock()
	defer q.lock.Unlock()
	if q.session == nil {
		if err := cmp.Or(q.basis.program.aspif.refuse("be explained"), q.begin()); err != nil {
			return err
		}
	}
	s := q.session
	err := s.runAsWritten(ctx, func() {
		if q.model == nil {
			q.model = q.wholeAnswer()
		}
		work(s)
	})
	if conclude == nil || err != nil && !errors.As(err, new(*Stopped)) {
		return err
	}
	if err != nil {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(context.WithoutCancel(ctx), lastAnswerGrace)
		defer cancel()
	}
	return cmp.Or(err, s.runAsWritten(ctx, func() { conclude(s) }))
}

func (q *Inquiry) wholeAnswer() *verify.Model {
	s := q.session
	hidden := verify.Atoms{}
	for _, group := range q.Shown.Hidden {
		pred := q.program.preds[group.Signature]
		hidden[pred] = join.NewRelation(group.Arity, s.Machine.Guard)
		hidden[pred].AppendAll(group.Values, group.Count)
	}
	model := verify.Verify(s.Machine, s.withFacts(q.program), q.atoms, hidden, sideSolver{s}).Model
	if model == nil {
		limit.Abort(errNoAnswerSet)
	}
	return model
}
