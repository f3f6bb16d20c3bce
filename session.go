package aspjit

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/session"
)

// A Session is a solver that stays alive. It can be given more rules and facts, have its external atoms set, and be asked
// again and again, and it keeps what it has grounded and learned. It is for one goroutine, and needs no closing.
//
// As in clingo, adding only collects statements in the parts of the program, and [Session.Ground] makes a step of some parts.
// A rule sees the atoms of its own step and of earlier ones. No two steps may define the same atom, unless it is external,
// or no search has come between them; then they become one step.
// Facts that come and go are best declared #external, since setting those grounds nothing.
type Session struct {
	inner    *session.Session
	compiler Compiler
	options  Options
	busy     bool
}

// NewSession returns a session that has the parts of the program, and has grounded none. The options hold until
// [Session.Solve] is given others. If those need another grounding, as consequences or ShowAll do, the session makes it.
func (p *Program) NewSession(options Options) (*Session, error) {
	internal, err := options.internal()
	if err != nil {
		return nil, err
	}
	return &Session{inner: p.compiled().NewLiveSession(internal), compiler: p.compiler(), options: options}, nil
}

var errBusy = errors.New("aspjit: the session is in the middle of another call")

// call runs work, unless it comes from within another call.
func (s *Session) call(work func() error) error {
	if s.busy {
		return errBusy
	}
	s.busy = true
	defer func() { s.busy = false }()
	return publicError(work())
}

// Add reads more of the program, as the [Compiler] of the session's program would. Statements go to the base part, unless
// a #program directive names another. Mistakes of syntax are found here, and all others by [Session.Ground].
func (s *Session) Add(ctx context.Context, sources ...Source) error {
	inputs, options := s.compiler.parsing(ctx, sources)
	options.Warn = internalWarn(s.options.Warn)
	return s.call(func() error { return s.inner.Add(ctx, inputs, options) })
}

// AddFacts adds facts to the next step, whichever parts that has.
func (s *Session) AddFacts(ctx context.Context, facts ...Facts) error {
	return s.call(func() error { return s.inner.AddFacts(ctx, loader(facts)) })
}

// Define lets the parts that are grounded from now on call a function as @name(...). A lazy rule calls it
// during a search. It is called at most once for the same arguments. If a name is defined again, earlier steps keep the old function.
func (s *Session) Define(name string, f Function) {
	if f != nil {
		s.inner.Define(name, f.onValues)
	}
}

// A Part is the statements under "#program Name(...)", with a value for each of its parameters.
type Part struct {
	Name string
	Args []Term
}

// Ground makes the next step of some parts, or with none given of the base part. All statements
// of a part are grounded, even if they have been before. After an error, the session is as it was.
func (s *Session) Ground(ctx context.Context, parts ...Part) error {
	if len(parts) == 0 {
		parts = []Part{{Name: "base"}}
	}
	return s.call(func() error {
		internal := make([]session.Part, len(parts))
		for i, part := range parts {
			internal[i].Name = part.Name
			for _, arg := range part.Args {
				if err := arg.check(); err != nil {
					return err
				}
				internal[i].Args = append(internal[i].Args, arg.in(s.inner.Machine.Terms))
			}
		}
		if s.options.Progress != nil {
			defer watch(s.inner, s.options.Progress)()
		}
		return s.inner.Ground(ctx, internal)
	})
}

// A Truth is the value of an external atom.
type Truth int

const (
	False    Truth = iota
	True           // it holds in every answer
	Free           // it may hold or not, as if it were chosen
	Released       // it is false for good, and no longer external
)

// ErrNotExternal is the error of [Session.Assign] for an atom that no step has declared external,
// or that has been released or defined since.
var ErrNotExternal = session.ErrNotExternal

// Assign sets an external atom for the searches to come.
func (s *Session) Assign(ctx context.Context, atom Term, truth Truth) error {
	err := atom.checkAtom()
	value := choose(&err, truth, "false", "true", "free", "release")
	if err != nil {
		return err
	}
	err = s.call(func() error { return s.inner.Assign(ctx, atom.in(s.inner.Machine.Terms), value) })
	if errors.Is(err, ErrNotExternal) {
		return fmt.Errorf("aspjit: cannot assign %s: %w", atom, err)
	}
	return err
}

// Solve returns the answer sets of the steps so far, as [Program.Solve] does. The search begins where the last one ended.
// The session can be used again once the loop over the answers is left, also after an error or a cancellation.
func (s *Session) Solve(ctx context.Context, options Options) iter.Seq2[*Answer, error] {
	within := func(work func(*session.Session) error) error {
		return s.call(func() error {
			internal, err := options.internal()
			if err != nil {
				return err
			}
			s.options = options
			s.inner.Configure(internal)
			return options.reporting(s.inner, work)
		})
	}
	return answersOf(options, within, func(inner *session.Session, yield func(session.Answer) bool) error {
		return inner.Search(ctx, yield)
	})
}

// Program returns the single program that has the answer sets which the session has now. That can be
// planned, explained and written, and verifies answers. It is an error if a step defines an external atom of an earlier one.
func (s *Session) Program() (p *Program, err error) {
	compiled, err := s.inner.Equivalent()
	if err != nil {
		return nil, publicError(err)
	}
	return newProgram(compiled, s.compiler), nil
}

// Constant returns the value that #const or [Compiler.Constants] gives to a name, or the zero Term if it has none.
func (s *Session) Constant(ctx context.Context, name string) (value Term, err error) {
	err = s.call(func() error {
		v, err := s.inner.Constant(ctx, name)
		if v != term.None {
			value = Term{s.inner.Machine.Terms.Format(v)}
		}
		return err
	})
	return value, err
}

// A PossibleAtom is an atom that grounding has not ruled out.
type PossibleAtom struct {
	Atom           Term
	Fact, External bool
}

// Predicates returns the predicates that the program defines so far, such as "edge/2" and "-open/1".
func (s *Session) Predicates() (predicates []string) {
	for _, signature := range s.inner.Signatures() {
		predicates = append(predicates, signature.String())
	}
	return predicates
}

// PossibleAtoms returns the atoms of one of the [Session.Predicates]. To that end it grounds the predicate in full, however large it is.
func (s *Session) PossibleAtoms(ctx context.Context, predicate string) (atoms []PossibleAtom, err error) {
	signatures := s.inner.Signatures()
	at := slices.IndexFunc(signatures, func(signature facts.Signature) bool { return signature.String() == predicate })
	if at < 0 {
		return nil, nil
	}
	err = s.call(func() error {
		possible, err := s.inner.Possible(ctx, signatures[at])
		for _, p := range possible {
			atoms = append(atoms, PossibleAtom{Term{p.Text}, p.Fact, p.External})
		}
		return err
	})
	return atoms, err
}
