package serve

import (
	"cmp"
	"context"
	"strings"

	"github.com/aspjit/aspjit"
)

// usualDepth is how many levels of an explanation are sent unless the request says otherwise. Readers of JSON recurse.
const usualDepth = 100

// subject returns the answer that a request is about: one of the latest search, or one that it brings.
func (s *Server) subject(ctx context.Context, t *task) (*aspjit.Answer, error) {
	if t.Answer != 0 {
		return s.keptAnswer(t.Answer)
	}
	verdict, err := s.verdict(ctx, t)
	if err != nil {
		return nil, err
	} else if !verdict.Valid {
		return nil, refusal("these atoms are no answer of the program")
	}
	return verdict.Answer, nil
}

func (s *Server) wholeAnswer(ctx context.Context, t *task) error {
	answer, err := s.subject(ctx, t)
	if err == nil {
		t.result.Whole, err = wholeOf(ctx, answer)
	}
	return err
}

func wholeOf(ctx context.Context, answer *aspjit.Answer) (*Whole, error) {
	atoms, terms, err := answer.Whole(ctx)
	if err != nil {
		return nil, err
	} else if terms.Len() == 0 && atoms.Len() == answer.Len() {
		return &Whole{Shown: true}, nil
	}
	return &Whole{Atoms: textsOf(atoms), Terms: textsOf(terms)}, nil
}

func (s *Server) why(ctx context.Context, t *task) error {
	answer, err := s.subject(ctx, t)
	if err != nil {
		return err
	}
	return t.explained(answer.Why(ctx, t.Atom))
}

func (s *Server) whyNot(ctx context.Context, t *task) error {
	answer, err := s.subject(ctx, t)
	if err != nil {
		return err
	}
	return t.explained(answer.WhyNot(ctx, s.sideOptions(), t.Atom))
}

// quietOptions are for a second look at the program, whose warnings the client has had.
func (s *Server) quietOptions() aspjit.Options {
	options := s.options()
	options.Warn = nil
	return options
}

// sideOptions are for a search beside the session's. That may be paused inside gophersat, which has room for only one.
func (s *Server) sideOptions() aspjit.Options {
	options := s.quietOptions()
	options.Solver = aspjit.SolverNative
	return options
}

func (s *Server) conflict(ctx context.Context, t *task) error {
	program, err := s.whole()
	if err != nil {
		return err
	}
	options := s.sideOptions()
	if options.Assume, err = parseLiterals(t.Assume); err != nil {
		return err
	}
	return t.explained(program.WhyUnsatisfiable(ctx, options))
}

func (t *task) explained(e *aspjit.Explanation, err error) error {
	if e != nil {
		t.result.Reason = reasonOf(e, cmp.Or(t.Depth, usualDepth))
	}
	return err
}

func reasonOf(e *aspjit.Explanation, depth int) *Reason {
	alone := *e
	alone.Because, alone.Given = nil, nil
	r := &Reason{
		Kind: e.Kind, Text: e.Text, Rule: e.Rule, Bindings: e.Bindings.String(), Costs: decimals(e.Costs), Unproven: e.Unproven,
		Sentence: strings.TrimSuffix(alone.String(), "\n"), Because: []*Reason{}, Given: []*Reason{},
	}
	if depth <= 0 && len(e.Because) > 0 {
		r.Kind = "too-deep"
		return r
	}
	for _, child := range e.Because {
		r.Because = append(r.Because, reasonOf(child, depth-1))
	}
	for _, given := range e.Given {
		r.Given = append(r.Given, reasonOf(given, depth-1))
	}
	return r
}

func (s *Server) verdict(ctx context.Context, t *task) (*aspjit.Verdict, error) {
	atoms, err := parseTerms(t.Atoms)
	if err != nil {
		return nil, err
	}
	program, err := s.whole()
	if err != nil {
		return nil, err
	}
	return program.Verify(ctx, s.sideOptions(), atoms)
}

func (s *Server) verify(ctx context.Context, t *task) error {
	verdict, err := s.verdict(ctx, t)
	if err != nil {
		return err
	}
	t.result.Verdict = &Verdict{verdict.Valid, decimals(verdict.Costs), decimals(verdict.Priorities), []*Reason{}}
	for _, flaw := range verdict.Flaws {
		t.result.Verdict.Flaws = append(t.result.Verdict.Flaws, reasonOf(flaw, usualDepth))
	}
	return nil
}

func (s *Server) plan(ctx context.Context, t *task) error {
	program, err := s.whole()
	if err != nil {
		return err
	}
	var text strings.Builder
	err = program.WritePlan(ctx, &text, aspjit.FormatText, s.quietOptions())
	t.result.Text = text.String()
	return err
}

// vet sends the likely mistakes in the request's own sources as warnings.
func (s *Server) vet(ctx context.Context, t *task) error {
	sources, err := s.read(t.Sources, nil)
	if err != nil {
		return err
	}
	findings, err := s.compiler(t).Vet(ctx, sources...)
	for _, finding := range findings {
		s.warn(finding)
	}
	return err
}

// csv writes the atoms of one predicate as the command does.
func (s *Server) csv(ctx context.Context, t *task) error {
	rows, err := parseTerms(t.Atoms)
	if err != nil {
		return err
	}
	for i, atom := range rows {
		cells := cellsOf(atom)
		if len(cells) != len(t.Columns) {
			return refusal("%s does not have an argument for each of the %d columns", atom, len(t.Columns))
		}
		rows[i] = aspjit.Func("row", cells...)
	}
	result, err := aspjit.MustCompile("").Eval(ctx, rows)
	if err != nil {
		return err
	}
	var text strings.Builder
	err = result.WriteCSV(&text, "row", t.Columns...)
	t.result.Text = text.String()
	return err
}
