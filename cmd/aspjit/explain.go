package main

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/aspjit/aspjit"
)

// lastWords is how long an answer may take to be explained after the search for a better one was stopped.
const lastWords = 250 * time.Millisecond

// A question is one call of explain.
type question struct {
	*job
	program *aspjit.Program
	options aspjit.Options
}

func (j *job) explain(ctx context.Context) (err error) {
	var given aspjit.Terms
	s, q := j.settings, question{job: j}
	if s.Answer != "" && s.Why+s.WhyNot == "" {
		return errors.New("--answer needs --why or --why-not; to check an answer, use aspjit verify")
	} else if s.Answer != "" {
		if given, err = j.readAnswer(ctx, s.Answer); err != nil {
			return err
		}
	}
	if q.program, q.options, err = j.compile(ctx); err != nil {
		return err
	}
	var explanation *aspjit.Explanation
	switch {
	case s.Why+s.WhyNot == "":
		explanation, err = q.program.WhyUnsatisfiable(ctx, q.options)
	case s.Answer != "":
		explanation, err = q.aboutGiven(ctx, given)
	default:
		explanation, err = q.aboutFound(ctx)
	}
	if j.console.close(); explanation == nil {
		return err
	}
	if present := explanation.Text != "" && explanation.Kind != "absent"; s.WhyNot != "" && present {
		j.console.notice(explanation.Text + " is in the answer set, so here is why")
	} else if s.Why != "" && explanation.Kind == "absent" {
		j.console.notice(explanation.Text + " is not in the answer set, so here is why not")
	}
	return cmp.Or(explanation.Write(j.stdout, cmp.Or(s.Format, aspjit.FormatText)), err)
}

func (q question) aboutGiven(ctx context.Context, atoms aspjit.Terms) (*aspjit.Explanation, error) {
	verdict, err := q.program.Verify(ctx, q.options, atoms)
	if err != nil {
		return nil, err
	}
	if !verdict.Valid {
		q.console.notice("this is not an answer of the program, so it cannot be explained")
		return nil, q.writeVerdict(verdict)
	}
	return q.about(ctx, verdict.Answer)
}

func (q question) about(ctx context.Context, answer *aspjit.Answer) (*aspjit.Explanation, error) {
	if q.settings.Why != "" {
		return answer.Why(ctx, q.settings.Why)
	}
	return answer.WhyNot(ctx, q.options, q.settings.WhyNot)
}

// aboutFound explains the answer that run would end on.
func (q question) aboutFound(ctx context.Context) (*aspjit.Explanation, error) {
	options := q.options
	options.EnumMode, options.Project, options.Yield = aspjit.AnswerSets, false, aspjit.YieldLast
	if options.Limit <= 0 && options.OptMode == aspjit.AllOptimal {
		options.OptMode = aspjit.Optimize
	}
	if options.Limit == 0 {
		options.Limit = aspjit.FirstOrBest
	}
	if q.settings.WhyNot != "" && options.Limit == aspjit.FirstOrBest {
		return q.contrastWithBest(ctx, options)
	}
	answer, err := q.lastAnswer(ctx, options)
	return q.conclude(ctx, answer, err)
}

// contrastWithBest first asks whether the atom is possible at all, because that needs no optimum, which may never be proven.
// Under a time limit, the search for the optimum then leaves half of the time to the search for an answer with the atom.
func (q question) contrastWithBest(ctx context.Context, options aspjit.Options) (*aspjit.Explanation, error) {
	once := options
	once.Limit = 1
	first, err := q.lastAnswer(ctx, once)
	if err != nil || first == nil || len(first.Costs) == 0 {
		return q.conclude(ctx, first, err)
	}
	once.OptMode, options.Warn = aspjit.IgnoreCosts, nil
	e, err := first.WhyNot(ctx, once, q.settings.WhyNot)
	if err != nil || len(e.Because) > 0 && e.Because[0].Kind == "impossible" {
		return e, err
	}
	share := ctx
	if deadline, limited := ctx.Deadline(); limited {
		var cancel context.CancelFunc
		share, cancel = context.WithTimeoutCause(ctx, time.Until(deadline)/2, errTimeLimit)
		defer cancel()
	}
	best, err := q.lastAnswer(share, options)
	return q.conclude(ctx, cmp.Or(best, first), err)
}

func (q question) lastAnswer(ctx context.Context, options aspjit.Options) (last *aspjit.Answer, err error) {
	for answer, failure := range q.program.Solve(ctx, options) {
		last, err = cmp.Or(answer, last), failure
	}
	return last, err
}

// conclude explains the outcome of a search, even if that was stopped.
func (q question) conclude(ctx context.Context, answer *aspjit.Answer, err error) (*aspjit.Explanation, error) {
	switch {
	case answer == nil && err == nil:
		return q.program.WhyUnsatisfiable(ctx, q.options)
	case answer == nil || err != nil && stopOf(err) == "":
		return nil, err
	case err != nil:
		q.console.notice("the search was stopped, so this is about the best answer so far")
	}
	if ctx.Err() != nil {
		grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), lastWords)
		defer cancel()
		explanation, _ := answer.Why(grace, q.settings.Why+q.settings.WhyNot)
		return explanation, cmp.Or(err, context.Cause(ctx))
	}
	explanation, failure := q.about(ctx, answer)
	return explanation, cmp.Or(failure, err)
}
