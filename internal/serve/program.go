package serve

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"path/filepath"
	"slices"

	"github.com/aspjit/aspjit"
)

// configure replaces the settings. Those for the compiler count from the next open.
func (s *Server) configure(_ context.Context, t *task) error {
	settings := s.host.Settings
	if s.host.Configure == nil && len(t.Flags) > 0 {
		return refusal("this server takes no flags")
	} else if s.host.Configure != nil {
		var err error
		settings, err = s.host.Configure(t.Flags, func(text string) { s.warn(aspjit.Warning{Class: "other", Message: text}) })
		if err != nil {
			return requestError(err.Error())
		}
	}
	s.settings, t.result.Flags, t.result.Files = settings, settings.Flags, settings.Files
	return nil
}

func (s *Server) options() aspjit.Options {
	options := s.settings.Options
	options.Warn, options.KeepHidden = s.warn, s.hidden
	return options
}

// open replaces the program. After an error it is empty.
func (s *Server) open(ctx context.Context, t *task) error {
	s.program, s.session, s.scripts, s.search, s.hidden = aspjit.MustCompile(""), nil, nil, nil, t.Hidden
	if t.Scripts {
		s.scripts = &scripts{server: s, called: map[string]bool{}}
	}
	sources, err := s.read(t.Sources, s.scripts)
	if err != nil {
		return err
	}
	program, err := s.scripts.compile(ctx, s.compiler(t), append(sources, s.settings.Sources...))
	if err == nil {
		s.program = program
	}
	return err
}

func (s *Server) compiler(t *task) aspjit.Compiler {
	compiler := s.settings.Compiler
	compiler.Warn, compiler.Tables = s.warn, slices.Concat(compiler.Tables, tablesOf(t))
	if readFile := compiler.ReadFile; readFile != nil {
		compiler.ReadFile = func(name string) ([]byte, error) { return readFile(s.pathOf(name)) }
	}
	if identify := compiler.Identify; identify != nil {
		compiler.Identify = func(name string) string { return identify(s.pathOf(name)) }
	}
	return compiler
}

func (s *Server) pathOf(name string) string {
	if s.directory == "" || filepath.IsAbs(name) {
		return name
	}
	return s.directory + string(filepath.Separator) + name // not cleaned, since ".." may follow a link
}

func tablesOf(t *task) (tables []aspjit.Table) {
	for _, table := range t.Tables {
		name, data := cmp.Or(table.Name, table.Predicate+".csv"), append(table.Base64, table.Text...)
		tables = append(tables, aspjit.Table{Predicate: table.Predicate, Columns: table.Columns, Name: name, Data: data})
	}
	return tables
}

// read returns the sources of a request, without the blocks that go to scripts.
func (s *Server) read(given []Source, scripts *scripts) (sources []aspjit.Source, err error) {
	for _, source := range given {
		var data []byte
		if source.Text != nil {
			data = []byte(*source.Text)
		} else if data, err = s.readFile(source.Name); err != nil {
			return nil, err
		}
		sources = append(sources, aspjit.Source{Name: source.Name, Data: scripts.extract(source.Name, data)})
	}
	return sources, nil
}

func (s *Server) readFile(name string) ([]byte, error) {
	if s.settings.Compiler.ReadFile == nil {
		return nil, refusal("this server reads no files, so the source %q needs a text", name)
	}
	data, err := s.settings.Compiler.ReadFile(s.pathOf(name))
	if pathErr := (*fs.PathError)(nil); errors.As(err, &pathErr) {
		err = &aspjit.Error{Position: aspjit.Position{File: name}, Message: "cannot read this file: " + pathErr.Err.Error()}
	}
	return data, err
}

// live returns the session. From its first use on, only what has been grounded counts.
func (s *Server) live() (session *aspjit.Session, err error) {
	if s.session == nil {
		s.session, err = s.program.NewSession(s.options())
	}
	return s.session, err
}

func (s *Server) add(ctx context.Context, t *task) error {
	session, err := s.live()
	if err != nil {
		return err
	}
	atoms, err := parseTerms(t.Facts)
	if err != nil {
		return err
	}
	sources, err := s.read(t.Sources, s.scripts)
	if err == nil && len(sources) > 0 {
		err = session.Add(ctx, sources...)
	}
	facts := []aspjit.Facts{atoms}
	for _, table := range tablesOf(t) {
		facts = append(facts, table)
	}
	if err == nil && len(atoms)+len(t.Tables) > 0 {
		err = session.AddFacts(ctx, facts...)
	}
	return err
}

func (s *Server) ground(ctx context.Context, t *task) error {
	session, err := s.live()
	if err != nil {
		return err
	}
	parts := make([]aspjit.Part, len(t.Parts))
	for i, part := range t.Parts {
		if parts[i].Args, err = parseTerms(part.Args); err != nil {
			return err
		}
		parts[i].Name = part.Name
	}
	for name, f := range s.scripts.functions(t.ID) {
		session.Define(name, f)
	}
	return session.Ground(ctx, parts...)
}

func (s *Server) assign(ctx context.Context, t *task) error {
	truths := map[string]aspjit.Truth{"false": aspjit.False, "true": aspjit.True, "free": aspjit.Free, "released": aspjit.Released}
	truth, known := truths[t.Truth]
	if !known {
		return refusal(`the truth %q is not "true", "false", "free" or "released"`, t.Truth)
	}
	atom, err := aspjit.ParseTerm(t.Atom)
	if err != nil {
		return err
	}
	session, err := s.live()
	if err != nil {
		return err
	}
	return session.Assign(ctx, atom, truth)
}

// whole returns the single program that has the answers which a search would find now.
func (s *Server) whole() (*aspjit.Program, error) {
	if s.session == nil {
		return s.program, nil
	}
	return s.session.Program()
}

// idle returns a session that has grounded what a search would see, and that is not searching.
func (s *Server) idle(ctx context.Context) (*aspjit.Session, error) {
	if s.session != nil && !s.searching() {
		return s.session, nil
	} else if s.twin != nil && s.searching() {
		return s.twin, nil
	}
	program, err := s.whole()
	if err != nil {
		return nil, err
	}
	twin, err := program.NewSession(s.sideOptions())
	if err == nil {
		err = twin.Ground(ctx)
	}
	if err == nil && s.searching() {
		s.twin = twin
	}
	return twin, err
}

func (s *Server) constant(ctx context.Context, t *task) error {
	session := s.session
	if session == nil || s.searching() {
		program, err := s.whole()
		if err == nil {
			session, err = program.NewSession(s.sideOptions())
		}
		if err != nil {
			return err
		}
	}
	value, err := session.Constant(ctx, t.Name)
	if value != (aspjit.Term{}) {
		t.result.Text = value.String()
	}
	return err
}

func (s *Server) predicates(ctx context.Context, t *task) error {
	session, err := s.idle(ctx)
	if err == nil {
		t.result.Predicates = session.Predicates()
	}
	return err
}

func (s *Server) possible(ctx context.Context, t *task) error {
	session, err := s.idle(ctx)
	if err != nil {
		return err
	}
	atoms, err := session.PossibleAtoms(ctx, t.Name)
	for _, atom := range atoms {
		t.result.Possible = append(t.result.Possible, PossibleAtom{atom.Atom.String(), atom.Fact, atom.External})
	}
	return err
}

func parseTerms(texts []string) (terms aspjit.Terms, err error) {
	terms = make(aspjit.Terms, len(texts))
	for i, text := range texts {
		if terms[i], err = aspjit.ParseTerm(text); err != nil {
			return nil, refusal("%.60q is not a ground term: %v", text, err)
		}
	}
	return terms, nil
}
