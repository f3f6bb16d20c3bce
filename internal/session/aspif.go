package session

import (
	"context"
	"slices"
	"strings"

	"github.com/aspjit/aspjit/grammar"
	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/lang/rewrite"
)

// A program in aspif is ground already. By itself it is compiled to no rules and one predicate,
// for the terms that it shows, and each session's grounder adopts it as it is.
type aspifInput struct {
	ground.Given
	pos source.Pos
}

const aspifShown ir.Pred = 0

// IsAspif reports whether an input is a ground program rather than rules.
func IsAspif(input grammar.Input) bool {
	const headerBytes = 256 // in any encoding
	start, _ := grammar.Decode(context.Background(), input.Data[:min(len(input.Data), headerBytes)])
	return aspif.Starts(start)
}

// compileAspif is Compile for inputs of which one is aspif.
func compileAspif(ctx context.Context, inputs []grammar.Input, options grammar.Options,
	constants map[string]string, functions ir.Functions) (*Program, error) {
	at := slices.IndexFunc(inputs, IsAspif)
	text, err := grammar.Decode(ctx, inputs[at].Data)
	if err != nil {
		return nil, err
	}
	if !strings.Contains(text, "\n") {
		text = strings.ReplaceAll(text, "\r", "\n") // the line ends of old Macs
	}
	file := &source.File{Name: inputs[at].Name, Text: text}
	given, others := &aspifInput{pos: file.Range(0, 0).Start()}, slices.Concat(inputs[:at], inputs[at+1:])
	if inputs[at].Lazy || slices.ContainsFunc(others, IsAspif) {
		return nil, given.refuse("be lazy, or be combined with another such program")
	}
	read, err := aspif.Read(ctx, file)
	if err != nil {
		return nil, err
	}
	if len(others) == 0 && options.MoreFacts == nil {
		return given.alone(ctx, read)
	}
	tree, err := grammar.Parse(ctx, others, options)
	if err != nil {
		return nil, err
	}
	if err := limit.Catch(func() { splice(tree, read, given.pos, limit.NewMeter(ctx)) }); err != nil {
		return nil, err
	}
	return compileTree(ctx, tree, others, constants, rewrite.Options{Functions: functions, Warn: options.Warn})
}

// alone returns the program that is just a ground one.
func (in *aspifInput) alone(ctx context.Context, read *aspif.File) (*Program, error) {
	terms := term.NewTable()
	in.Program, in.Project = read.Program, read.Project
	in.Program.NewAtom() // without atoms it would pass for a program that needs no search
	if err := limit.Catch(func() { in.show(read.Outputs, terms, limit.NewMeter(ctx)) }); err != nil {
		return nil, err
	}
	shown := ir.Predicate{Signature: facts.Signature{Name: "#show", Arity: 1}, Role: ir.ShowTerms, Shown: true}
	p := newProgram(&ir.Program{Preds: []ir.Predicate{aspifShown: shown}, Terms: terms, HasProject: read.Project != nil})
	p.aspif = in
	return p, nil
}

// refuse returns the error for what only rules allow, or nil if the program is not aspif.
func (in *aspifInput) refuse(what string) error {
	if in == nil {
		return nil
	}
	return source.Errorf(in.pos, "this is a ground program in aspif, which cannot %s", what)
}

// show gives each name one atom that is true where any of its conditions is.
func (in *aspifInput) show(outputs []aspif.Output, terms *term.Table, meter *limit.Meter) {
	scanner, rows := grammar.NewTermScanner(terms), make(map[term.Value]int, len(outputs))
	for _, output := range outputs {
		meter.Spend(1)
		name, atom := termNamed(output.Name, terms, scanner), in.atomFor(output.Condition)
		row, repeated := rows[name]
		switch {
		case !repeated:
			rows[name], in.Terms, in.Atoms = len(in.Terms), append(in.Terms, name), append(in.Atoms, atom)
		case atom == ground.Always || in.Atoms[row] == ground.Always:
			in.Atoms[row] = ground.Always
		default:
			either := in.Program.NewAtom()
			in.Program.Add(aspif.Rule{Head: []aspif.Atom{either}, Body: []aspif.Lit{in.Atoms[row]}})
			in.Program.Add(aspif.Rule{Head: []aspif.Atom{either}, Body: []aspif.Lit{atom}})
			in.Atoms[row] = either
		}
	}
}

func (in *aspifInput) atomFor(condition []aspif.Lit) aspif.Atom {
	switch {
	case len(condition) == 0:
		return ground.Always
	case len(condition) == 1 && condition[0] > 0:
		return condition[0]
	}
	return in.Program.Define(condition)
}

// termNamed returns the term that is shown for a name, which aspif lets be any text.
func termNamed(name string, terms *term.Table, scanner *grammar.TermScanner) term.Value {
	if !strings.Contains(name, "%") { // which the scanner could take for a comment
		if value, ok := scanner.Scan(name); ok {
			return value
		}
	}
	// Without brackets, commas and quotes, a word cannot be mistaken for a term with parts.
	word := strings.TrimPrefix(name, "-")
	if word != "" && !strings.ContainsAny(word[:1], "-#!0123456789") && !strings.ContainsAny(word, `(),"`) {
		return terms.Constant(word, word != name)
	}
	if value, ok := scanner.Scan(name); ok && terms.Format(value) == name {
		return value
	}
	if tree, err := grammar.ParseTerm(terms, "", name); err == nil {
		if value, err := rewrite.Evaluate(terms, nil, tree); err == nil && terms.Format(value) == name {
			return value
		}
	}
	return terms.String(name)
}
