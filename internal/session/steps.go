package session

import (
	"context"
	"math"
	"slices"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/solver/search"
)

// A program under #include <incmode> is a client of the session, as the same loop in a user's Go program would be.

// A stepper adds the steps of such a program.
type stepper struct {
	session     *Session
	least, most int64 // imin and imax
	stop        string
}

// solveInSteps is Solve under incmode. Answers are counted through all steps, and the rest of the outcome is that of the last.
func (s *Session) solveInSteps(ctx context.Context, load Loader, yield func(Answer) bool) error {
	var steps *stepper
	var earlier int64 // the answers of the steps that are over
	err := s.run(ctx, func() { steps = s.newStepper(load) })
	more := true
	for t := int64(0); err == nil && more && steps.goesOn(t); t++ {
		earlier, s.Outcome = earlier+s.Outcome.Answers, search.Outcome{}
		if err = s.run(ctx, func() { steps.add(t) }); err != nil {
			break
		}
		err = s.Search(ctx, func(answer Answer) bool {
			answer.Number += earlier
			more = yield(answer)
			return more
		})
		more = more && (s.AfterStep == nil || s.AfterStep())
	}
	s.EarlierAnswers = earlier
	return err
}

// add adds step t. Its query is true, and that of the step before is false for good.
func (st *stepper) add(t int64) {
	s, terms := st.session, st.session.Machine.Terms
	s.Machine.Guard.Poll()
	query := func(t int64) term.Value {
		return terms.Function(terms.Constant("query", false), []term.Value{terms.Int(t)})
	}
	args := []term.Value{terms.Int(t)}
	if t == 0 {
		s.addStep([]Part{{Name: "base"}, {"check", args}}, nil)
	} else {
		s.assign(query(t-1), "release")
		s.addStep([]Part{{"step", args}, {"check", args}}, nil)
	}
	s.assign(query(t), "true")
}

// lastStep returns the one program that stands for the steps up to the one on which a search ends.
// Without a search, it takes the fewest steps in which each part is grounded and that imin and imax allow.
func (s *Session) lastStep(load Loader, searching bool) *Program {
	options := s.asked
	options.Models, options.OptMode, options.EnumMode, options.Keep, options.Solving = 1, search.Ignore, search.Answers, KeepNone, nil
	stepping := s.program.NewSession(options)
	stepping.Machine.Terms = s.Machine.Terms
	if searching {
		limit.Check(unwrapStop(stepping.solveInSteps(s.ctx, load, func(Answer) bool { return true })))
	} else {
		limit.Check(unwrapStop(stepping.run(s.ctx, func() {
			steps := stepping.newStepper(load)
			for t := range min(max(steps.least, 2), steps.most) {
				steps.add(t)
			}
		})))
	}
	rules, err := stepping.equivalent()
	limit.Check(err)
	return s.program.sibling(rules)
}

func unwrapStop(err error) error {
	if stop, ok := err.(*Stopped); ok {
		return stop.Cause
	}
	return err
}

func (s *Session) newStepper(load Loader) *stepper {
	s.beginScript()
	s.addFacts(load)
	s.program.warnOfUnread(s.script.input, s.options.Warn)
	st := &stepper{session: s}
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
	value, given := st.session.program.Constants[st.session.Machine.Terms.Constant(name, false)]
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
	return st.stop != "UNSAT" && (!st.session.grounding.layers.Grounder.Inconsistent || st.most < math.MaxInt64)
}
