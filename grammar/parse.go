// Package grammar turns program text into a syntax tree.
// It serves package aspjit and is not an offered API.
//
// A file is decoded once and then read a statement at a time. Each statement is first offered
// to a small scanner that stores ground facts as rows, because instances have millions of them,
// and then to one for ground rules. Everything else goes to the parser that ANTLR generates from ASPLexer.g4 and ASPParser.g4,
// and its parse tree is turned into nodes of package ast and dropped.
//
// A mistake abandons its statement by limit.Abort with a *source.Error, as cancellation abandons
// the whole run. Neither leaves the package.
package grammar

import (
	"cmp"
	"context"
	"fmt"

	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
)

// MaxDepth is how deeply terms, and included files, may nest. Each bracket counts as a level,
// and so does each operator in a chain such as 1+1+1, so passes over the tree may recurse.
const MaxDepth = 10_000

// An Input is a file as it was saved.
type Input struct {
	Name string
	Data []byte // must not change once it has been handed over
	Lazy bool   // the rules in it and in its includes get ast.HintLazy
}

// Options connect the parser to its surroundings.
type Options struct {
	// Include resolves `#include "path".` written in the file named from. It returns the file
	// and a key that is the same for every spelling of that file. Nil refuses includes.
	Include func(from, path string) (file Input, key string, err error)
	// Key returns the same key for a top-level input. Nil means the name.
	// Each file is read once, also when it is given twice or included by another.
	Key func(name string) string
	// MoreFacts, if set, adds the facts that come from elsewhere than program text.
	MoreFacts func(*term.Table, *facts.Set) error
	// ShowCosts turns the objective into shown terms, as clingo's --rewrite-minimize does.
	ShowCosts bool
	// Warn may be nil.
	Warn func(source.Warning)
}

// Parse reads inputs as one program. The error is a source.Errors, or the cause of ctx.
func Parse(ctx context.Context, inputs []Input, options Options) (*ast.Program, error) {
	return ParseInto(ctx, term.NewTable(), inputs, options)
}

// ParseInto is Parse with an existing table of terms.
func ParseInto(ctx context.Context, terms *term.Table, inputs []Input, options Options) (*ast.Program, error) {
	return newLoader(ctx, terms, options).load(inputs)
}

// ParseTerm reads text as one term. Errors are a source.Errors, located in a file called name.
func ParseTerm(terms *term.Table, name, text string) (ast.Term, error) {
	r := newLoader(context.Background(), terms, Options{}).newReader(Input{Name: name, Data: []byte(text)})
	var t ast.Term
	if err := attempt(func() { t = r.term(r.startParser().LoneTerm().Term()) }); err != nil {
		return ast.Term{}, source.Errors{err}
	}
	return t, nil
}

// Decode returns the text of a file in another language, read as programs are, but with its line ends as they stand.
// The error is the cause of ctx.
func Decode(ctx context.Context, data []byte) (text string, err error) {
	meter := limit.NewMeter(ctx)
	err = limit.Catch(func() { text = source.DecodeCharacters(data, func() { meter.Spend(1) }) })
	return text, err
}

// A loader holds what the files of one program share.
type loader struct {
	Options
	meter    *limit.Meter
	program  *ast.Program
	errors   source.Errors
	mistakes int             // including those not worth an error of their own
	seen     map[string]bool // keys of files
	nesting  int             // of includes

	parserOnly bool // bypasses the scanners, so that tests can compare the two
}

func newLoader(ctx context.Context, terms *term.Table, options Options) *loader {
	if options.Key == nil {
		options.Key = func(name string) string { return name }
	}
	if options.Warn == nil {
		options.Warn = func(source.Warning) {}
	}
	return &loader{Options: options, meter: limit.NewMeter(ctx), program: &ast.Program{Terms: terms}, seen: map[string]bool{}}
}

func (l *loader) load(inputs []Input) (*ast.Program, error) {
	err := limit.Catch(func() {
		l.meter.Spend(1) // the first step looks at the context
		for _, input := range l.distinct(inputs) {
			l.newReader(input).readAll()
		}
	})
	if err := cmp.Or(err, l.errors.Err()); err != nil {
		return nil, err
	}
	if l.ShowCosts {
		showCosts(l.program)
	}
	if l.MoreFacts != nil {
		err = l.MoreFacts(l.program.Terms, &l.program.Facts)
	}
	return l.program, err
}

// distinct drops repeated inputs and claims the others before any #include can.
func (l *loader) distinct(inputs []Input) []Input {
	var kept []Input
	index := map[string]int{}
	for _, input := range inputs {
		key := l.Key(input.Name)
		if i, repeated := index[key]; repeated {
			kept[i].Lazy = kept[i].Lazy || input.Lazy
			l.warnRepeated(source.Pos{}, input.Name)
			continue
		}
		index[key], l.seen[key] = len(kept), true
		kept = append(kept, input)
	}
	return kept
}

func (l *loader) warnRepeated(pos source.Pos, name string) {
	message := fmt.Sprintf("%s is already part of the program and is read only once", name)
	l.Warn(source.Warning{Pos: pos, Class: source.FileIncluded, Message: message})
}

func (l *loader) report(err *source.Error) {
	l.mistakes++
	if !repeatsCure(err, l.errors) {
		l.errors = append(l.errors, err)
	}
}

func (l *loader) gaveUp() bool { return l.mistakes >= source.MaxErrors }

// fail abandons the current statement.
func fail(pos source.Pos, format string, args ...any) {
	limit.Abort(source.Errorf(pos, format, args...))
}

// failSyntax is fail for text that the parser lets through, for the sake of a good message, but that is not in the language.
func failSyntax(pos source.Pos, format string, args ...any) {
	err := source.Errorf(pos, format, args...)
	err.Syntax = true
	limit.Abort(err)
}

// attempt runs f and returns the mistake that it failed with. A cancellation passes through.
func attempt(f func()) *source.Error {
	err := limit.Catch(f)
	mistake, ok := err.(*source.Error)
	if !ok {
		limit.Check(err)
	}
	return mistake
}
