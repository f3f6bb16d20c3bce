package compare

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"runtime/debug"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"github.com/aspjit/aspjit"
	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/testkit/audit"
	"github.com/aspjit/aspjit/internal/testkit/randprog"
	"github.com/aspjit/aspjit/internal/testkit/reference"
	"github.com/aspjit/aspjit/internal/testkit/shrink"
)

const (
	// trialPatience tells a hang from a busy machine.
	trialPatience = time.Minute
	// Without propagators a large program can take any time, so such a trial is given up after checksPatience.
	checksPatience = time.Second
	// mostAnswers is how many answers a large program may have.
	mostAnswers = 300
	// mostAudited is how many answers each clause is tested against.
	mostAudited = 12
)

// A subject is a program with its known answers.
type subject struct {
	randprog.Program
	compiled  *aspjit.Program
	ground    *reference.Program // nil if the program is large
	want      []reference.Answer
	atoms     [][]string // of each answer set, in any order of the sets
	overflows bool       // the right result is an error
}

func newSubject(program randprog.Program) (s *subject, err error) {
	s = &subject{Program: program}
	if s.compiled, err = aspjit.Compile(context.Background(), s.Text); err != nil {
		return nil, err
	}
	var whole []reference.Answer
	steps := reference.Steps
	if s.Mutant {
		steps = mutantSteps
	}
	if s.Large {
		if s.want, err = plainAnswers(s.Text, false); err == nil && strings.Contains(s.Text, "#show") {
			whole, err = plainAnswers(s.Text, true)
		}
	} else if s.ground, err = reference.GroundWithin(s.Text, steps); err == nil {
		s.want, err = s.ground.Answers()
	}
	if whole == nil {
		whole = s.want
	}
	for _, answer := range whole {
		s.atoms = append(s.atoms, answer.Atoms)
	}
	if s.overflows = errors.Is(err, reference.ErrOverflow); s.overflows {
		return s, nil
	}
	planted := slices.Sorted(slices.Values(s.Planted))
	if err == nil && s.Planted != nil && !slices.ContainsFunc(s.want, func(a reference.Answer) bool { return slices.Equal(a.Shown, planted) }) {
		return nil, fmt.Errorf("the planted answer %v is missing", planted)
	}
	return s, err
}

// plainAnswers stands in for the reference solver: the product, on the lines in
// reverse, with all rules grounded as written. It takes what is shown for all atoms.
func plainAnswers(text string, showAll bool) (answers []reference.Answer, err error) {
	lines, plain := strings.Split(text, "\n"), *tuning.Default()
	slices.Reverse(lines)
	plain.PassesOff = tuning.AllPasses
	ctx, cancel := context.WithTimeout(context.Background(), trialPatience)
	defer cancel()
	p, err := aspjit.Compile(ctx, strings.Join(lines, "\n"))
	if err != nil {
		return nil, err
	}
	options := aspjit.Options{Lazy: aspjit.LazyNone, Solver: aspjit.SolverNative, Threads: 1, OptMode: aspjit.Enumerate, ShowAll: showAll}
	for answer, err := range Tuned(p, &plain).Solve(ctx, options) {
		if err != nil {
			return nil, err
		}
		shown, costs := slices.Sorted(slices.Values(ShownIn(answer))), map[int64]int64{}
		for i, cost := range answer.Costs {
			costs[int64(-i)] = cost
		}
		if answers = append(answers, reference.Answer{Atoms: shown, Shown: shown, Projected: shown, Costs: costs}); len(answers) > mostAnswers {
			return nil, reference.ErrTooLarge
		}
	}
	return answers, nil
}

// A setting is all that is drawn for one trial.
type setting struct {
	mode    mode
	options aspjit.Options // those that must not change a result
	tuning  *tuning.Tuning
	// The audit is left out now and then, because it hides what an engine offers beyond sat.Engine.
	audited, checksOnly bool
	auditedClauses      *atomic.Int64
}

func drawSettings(seed uint64, s *subject) (settings []setting) {
	var tickets []mode
	for _, m := range modes {
		if m.fits(s) && (*onlyMode == "" || m.name == *onlyMode) {
			tickets = append(tickets, slices.Repeat([]mode{m}, m.weight)...)
		}
	}
	for i := 0; i < *trialCount && len(tickets) > 0; i++ {
		random := rand.New(rand.NewPCG(seed, uint64(1+i)))
		drawn := drawSetting(random, oneOf(random, tickets...))
		if s.Valued && i > 0 {
			valued := *drawn.tuning
			valued.Numbers.Large, valued.PassesOff = 0, 0
			drawn.tuning, drawn.options.Lazy, drawn.options.Solver = &valued, aspjit.LazyAuto, aspjit.SolverAuto
		}
		settings = append(settings, drawn)
	}
	if *withClingo && clingoMode.fits(s) {
		settings = append(settings, drawSetting(rand.New(rand.NewPCG(seed, 0)), clingoMode))
	}
	return settings
}

func drawSetting(random *rand.Rand, m mode) setting {
	drawn := setting{mode: m, tuning: tuning.Default(), options: aspjit.Options{
		Lazy:    oneOf(random, aspjit.LazyAuto, aspjit.LazyAuto, aspjit.LazyAuto, aspjit.LazyAll, aspjit.LazyAll, aspjit.LazyNone),
		Solver:  oneOf(random, aspjit.SolverAuto, aspjit.SolverGophersatFirst, aspjit.SolverGophersatFirst, aspjit.SolverGophersat),
		Threads: oneOf(random, 1, 2, 4),
		Seed:    random.Uint64N(1000),
		Workers: oneOf(random, 1, 1, 2, 3),
	}}
	drawn.audited = random.IntN(4) > 0
	drawn.checksOnly = drawn.audited && random.IntN(3) == 0
	if random.IntN(10) > 0 {
		drawn.tuning = tuning.Draw(random)
	}
	return drawn
}

func oneOf[T any](random *rand.Rand, options ...T) T { return options[random.IntN(len(options))] }

func (s setting) String() string {
	text := "mode " + s.mode.name + "\noptions:"
	for options, i := reflect.ValueOf(s.options), 0; i < options.NumField(); i++ {
		if !options.Field(i).IsZero() {
			text += fmt.Sprintf(" %s=%v", options.Type().Field(i).Name, options.Field(i))
		}
	}
	return fmt.Sprintf("%s audited=%v checksOnly=%v\ntuning: %v", text, s.audited, s.checksOnly, s.tuning)
}

// A trial is one subject in one setting. Its mode may change the options and draw more.
type trial struct {
	*subject
	ctx     context.Context
	program *aspjit.Program // tuned
	options aspjit.Options
	random  *rand.Rand
	tuning  *tuning.Tuning
	facts   []aspjit.Facts
	session *aspjit.Session // if it is set, it is asked in place of the program
}

var errGivenUp = errors.New("the trial takes too long")

func (s setting) run(on *subject) (err error) {
	defer func() {
		if problem := recover(); problem != nil {
			err = fmt.Errorf("panic: %v\n%s", problem, debug.Stack())
		}
	}()
	ctx, cancel := context.WithTimeout(context.Background(), trialPatience)
	defer cancel()
	// A respelling may put a helper into a constraint, which then has no propagator if all is lazy.
	unpropagated := s.checksOnly || s.options.Solver == aspjit.SolverGophersat || s.mode.name == "respell" && s.options.Lazy == aspjit.LazyAll
	if on.Large && unpropagated {
		ctx, cancel = context.WithTimeoutCause(ctx, checksPatience, errGivenUp)
		defer cancel()
	}
	t := &trial{on, ctx, Tuned(on.compiled, s.tuning), s.options, rand.New(rand.NewPCG(s.options.Seed, 0)), s.tuning, nil, nil}
	if !s.audited {
		return s.mode.check(t)
	}
	auditor := &audit.Auditor{ChecksOnly: s.checksOnly}
	for _, i := range t.random.Perm(len(on.atoms))[:min(len(on.atoms), mostAudited)] {
		auditor.Answers = append(auditor.Answers, on.atoms[i])
	}
	t.program = Audited(t.program, auditor.Wrap)
	err = s.mode.check(t)
	s.auditedClauses.Add(int64(auditor.Clauses))
	return err
}

// solve returns the answers in the order in which they came: under incmode, those of the last step.
func (t *trial) solve() (answers []*aspjit.Answer, err error) {
	t.options.Solving = func() { answers = nil }
	search := t.program.Solve(t.ctx, t.options, t.facts...)
	if t.session != nil {
		search = t.session.Solve(t.ctx, t.options)
	}
	for answer, err := range search {
		if err != nil {
			return nil, err
		}
		answers = append(answers, answer)
	}
	return answers, nil
}

// shrunk describes a failure by a small program, under a tuning that is as near to the default as can be.
func shrunk(original *subject, in setting, failure error) string {
	smallest, deadline := original, time.Now().Add(*shrinkTime)
	fails := func(s *subject, in setting) bool {
		err := in.run(s)
		if err == nil || kindOf(err) != kindOf(failure) {
			return false
		}
		smallest, failure = s, err
		return true
	}
	shrink.Program(original.Text, func(text string) bool {
		if time.Now().After(deadline) {
			return false
		}
		program := original.Program
		program.Text, program.Planted = text, nil
		s, err := newSubject(program)
		return err == nil && in.mode.fits(s) && fails(s, in)
	})
	plainer := *in.tuning
	in.tuning = &plainer
	restoreDefaults(reflect.ValueOf(in.tuning).Elem(), reflect.ValueOf(tuning.Default()).Elem(), func() bool {
		return time.Now().Before(deadline.Add(*shrinkTime)) && fails(smallest, in)
	})
	return fmt.Sprintf("%v\n%v\nin the program\n%s", in, failure, smallest.Text)
}

// kindOf keeps shrinking from drifting to another failure.
func kindOf(failure error) string {
	if mistake := (*aspjit.Error)(nil); errors.As(failure, &mistake) {
		return fmt.Sprintf("%.16s", mistake.Message)
	}
	word, _, _ := strings.Cut(failure.Error(), " ")
	return word
}

// restoreDefaults sets each number in a struct to its usual value, unless the failure then goes away.
func restoreDefaults(value, usual reflect.Value, fails func() bool) {
	switch {
	case !value.CanSet():
	case value.Kind() == reflect.Struct:
		for i := range value.NumField() {
			restoreDefaults(value.Field(i), usual.Field(i), fails)
		}
	case !value.Equal(usual):
		drawn := reflect.ValueOf(value.Interface())
		if value.Set(usual); !fails() {
			value.Set(drawn)
		}
	}
}
