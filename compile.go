package aspjit

import (
	"cmp"
	"context"
	"io/fs"
	"path"
	"path/filepath"

	"github.com/aspjit/aspjit/grammar"
	"github.com/aspjit/aspjit/internal/session"
	"github.com/aspjit/aspjit/internal/session/handle"
)

// A Program is a compiled encoding. It is safe for concurrent use.
type Program handle.Program[Compiler]

// newProgram wraps a compiled program. The compiler is for what a session adds.
func newProgram(compiled *session.Program, c Compiler) *Program {
	return (*Program)(handle.New(compiled, c))
}

func (p *Program) compiled() *session.Program { return (*handle.Program[Compiler])(p).Compiled() }

func (p *Program) compiler() Compiler { return (*handle.Program[Compiler])(p).Compiler() }

// Compile compiles a program that includes no files. Its positions name the file "<program>".
func Compile(ctx context.Context, text string) (*Program, error) {
	return Compiler{}.Compile(ctx, Source{Name: "<program>", Data: []byte(text)})
}

// MustCompile is like [Compile] but panics on an error. It is for programs that are part of the Go source.
func MustCompile(text string) *Program {
	p, err := Compile(context.Background(), text)
	if err != nil {
		panic("aspjit: " + err.Error())
	}
	return p
}

// CompileFS compiles the named files of fsys, and what they include from it, as one program.
func CompileFS(ctx context.Context, fsys fs.FS, names ...string) (*Program, error) {
	c := Compiler{ReadFile: func(name string) ([]byte, error) { return fs.ReadFile(fsys, path.Clean(filepath.ToSlash(name))) }}
	sources := make([]Source, len(names))
	for i, name := range names {
		data, err := c.ReadFile(name)
		if err != nil {
			return nil, err
		}
		sources[i] = Source{Name: name, Data: data}
	}
	return c.Compile(ctx, sources...)
}

// A Source is one file of a program, as it was saved.
type Source struct {
	Name string
	Data []byte // must not be changed afterwards
	// Lazy asks that the rules of this file are never grounded. It is an error if they cannot be lazy.
	Lazy bool
}

// A Compiler compiles programs with settings other than the defaults.
type Compiler struct {
	// Constants override #const statements. The values are terms, such as "3" or "f(a,b)".
	Constants map[string]string
	// Tables are facts that are part of the program, as if a source stated them.
	Tables []Table
	// Functions are what rules can call as @name(...), by their names without the @.
	Functions map[string]Function
	// ReadFile reads the files that #include names. If it is nil, #include is refused.
	ReadFile func(name string) ([]byte, error)
	// IncludePath lists folders in which #include looks last, as clingo does in those of CLINGOPATH.
	IncludePath []string
	// ShowCosts shows each tuple of the objective as _criteria(Priority,Weight,Tuple) and
	// leaves nothing to optimise, as clingo's --rewrite-minimize does for meta-programs.
	ShowCosts bool
	// Identify returns the same string for all names of one file, so that it
	// is read only once. If it is nil, names are compared after cleaning.
	Identify func(name string) string
	// Warn receives warnings, such as for a predicate that nothing defines.
	Warn func(Warning)
}

// Compile compiles sources as one program. One of them may be a ground program in aspif, whose shown atoms
// the others can read. By itself it can be solved and written, but takes no facts and has no plan or explanations.
func (c Compiler) Compile(ctx context.Context, sources ...Source) (*Program, error) {
	inputs, options := c.parsing(ctx, sources)
	compiled, err := session.Compile(ctx, inputs, options, c.Constants, internalFunctions(c.Functions))
	if err != nil {
		return nil, publicError(err)
	}
	return newProgram(compiled, Compiler{ReadFile: c.ReadFile, IncludePath: c.IncludePath, Identify: c.Identify}), nil
}

// parsing returns what the parser needs to read sources.
func (c Compiler) parsing(ctx context.Context, sources []Source) ([]grammar.Input, grammar.Options) {
	inputs := make([]grammar.Input, len(sources))
	for i, s := range sources {
		inputs[i] = grammar.Input(s)
	}
	if c.Identify == nil {
		c.Identify = filepath.Clean
	}
	options := grammar.Options{Key: c.Identify, ShowCosts: c.ShowCosts, Warn: internalWarn(c.Warn)}
	if len(c.Tables) > 0 {
		options.MoreFacts = c.tableReader(ctx)
	}
	if c.ReadFile != nil {
		options.Include = c.include
	}
	return inputs, options
}

// include looks beside the including file, and then, as clingo does, at the name as it stands and along the IncludePath.
func (c Compiler) include(from, name string) (grammar.Input, string, error) {
	places := []string{name}
	if !filepath.IsAbs(name) {
		places = []string{filepath.Join(filepath.Dir(from), name), name}
		for _, folder := range c.IncludePath {
			places = append(places, filepath.Join(folder, name))
		}
	}
	var first error
	for _, place := range places {
		data, err := c.ReadFile(place)
		if err == nil {
			return grammar.Input{Name: place, Data: data}, c.Identify(place), nil
		}
		first = cmp.Or(first, err)
	}
	return grammar.Input{Name: places[0]}, c.Identify(places[0]), first
}
