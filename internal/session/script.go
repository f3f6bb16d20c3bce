package session

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strconv"

	"github.com/aspjit/aspjit/grammar"
	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/ground/split"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/lang/rewrite"
)

// A script is all that a session has been told: the parts that it has, and the steps in which it was to ground them.
// Groundings and engines are made from it, and can be made again.
type script struct {
	// declared has the predicates and constants of all steps, the facts of the first, and no rule.
	declared *ir.Program
	preds    map[facts.Signature]ir.Pred
	steps    []*step
	searched int      // how many steps there were at the last search
	single   *Program // the steps as one program, if that is at hand

	// These wait for the next step.
	globals []ast.Statement
	input   []*facts.Rows
	// These wait for a step that has the base part: the facts of added text, and those of the compiled program.
	facts, given []*facts.Rows
}

// A step is one call of Ground.
type step struct {
	rules    []*ir.Rule            // with the heuristics
	preds    int                   // how many predicates there were after it
	assigned map[term.Value]string // the external atoms that were set before the next step
}

// A Part names a part of the program, with a value for each parameter.
type Part struct {
	Name string
	Args []term.Value
}

func (p Part) isBase() bool { return p.Name == "base" && len(p.Args) == 0 }

// NewLiveSession returns a session that can be given more and asked again. Nothing is grounded yet, not even the base part.
func (p *Program) NewLiveSession(options Options) *Session {
	s := p.NewSession(options)
	s.live = true
	s.beginScript()
	return s
}

func (s *Session) beginScript() {
	declared := *s.program.Program
	declared.Preds, declared.Parts = slices.Clone(declared.Preds), slices.Clip(declared.Parts)
	declared.Rules, declared.Heuristics = nil, nil
	declared.Terms, declared.Functions = s.Machine.Terms, ir.Functions{}
	declared.Redefined = maps.Clone(declared.Redefined)
	maps.Copy(declared.Functions, s.program.Functions)
	s.script, s.Machine.Functions = script{declared: &declared, preds: maps.Clone(s.program.preds)}, declared.Functions
	for i := range declared.Preds {
		if p := &declared.Preds[i]; p.Facts != nil {
			s.script.given, p.Facts = append(s.script.given, p.Facts), nil
		}
	}
}

// Define gives a function to the steps to come. Earlier steps may be grounded again, so they keep the definition that they had.
func (s *Session) Define(name string, f func(context.Context, *term.Table, []term.Value) ([]term.Value, error)) {
	declared := s.script.declared
	if declared.Functions[name] != nil {
		if declared.Redefined == nil {
			declared.Redefined = map[string]string{}
		}
		declared.Redefined[name] = name + "#" + strconv.Itoa(len(declared.Functions))
		declared.Functions[declared.Redefined[name]] = f
	}
	// The base part was compiled before the session began, and calls the plain name.
	if declared.Functions[name] == nil || len(s.script.steps) == 0 {
		declared.Functions[name] = f
	}
}

// Add reads more statements into the parts of the program. It grounds nothing.
func (s *Session) Add(ctx context.Context, inputs []grammar.Input, options grammar.Options) error {
	if i := slices.IndexFunc(inputs, IsAspif); i >= 0 {
		return source.Errorf(source.Pos{}, "%s is a ground program in aspif, which cannot be added to another", inputs[i].Name)
	}
	tree, err := grammar.ParseInto(ctx, s.Machine.Terms, inputs, options)
	if err := cmp.Or(err, s.program.aspif.refuse("be added to")); err != nil {
		return err
	}
	if tree.Incmode != nil {
		s.warn("#include <incmode> has no effect here: it is the caller who grounds the steps")
	}
	script, base := &s.script, &ast.Part{Name: "base"}
	for _, statement := range tree.Statements {
		if statement.Global() {
			script.globals = append(script.globals, statement)
		} else {
			base.Statements = append(base.Statements, statement)
		}
	}
	for _, part := range append([]*ast.Part{base}, tree.Parts...) {
		script.declared.Parts = append(script.declared.Parts, rewrite.NewPart(script.declared, part))
	}
	script.facts = append(script.facts, tree.Facts.All...)
	return nil
}

// AddFacts adds facts to the next step. It grounds nothing.
func (s *Session) AddFacts(ctx context.Context, load Loader) error {
	return s.run(ctx, func() { s.addFacts(load) })
}

func (s *Session) addFacts(load Loader) {
	given := s.readInput(load)
	if len(given) > 0 {
		limit.Check(s.program.aspif.refuse("take facts"))
	}
	s.script.input = append(s.script.input, given...)
}

// readInput runs a loader under the constants so far.
func (s *Session) readInput(load Loader) []*facts.Rows {
	input := Input{Terms: s.Machine.Terms, Guard: s.Machine.Guard, Warn: s.options.Warn}
	input.load(s.ctx, &Program{Program: s.withGlobals()}, load)
	return input.Facts.All
}

// withGlobals returns the declarations, with those that wait for the next step.
func (s *Session) withGlobals() *ir.Program {
	if len(s.script.globals) == 0 {
		return s.script.declared
	}
	declared, err := rewrite.Step(s.ctx, s.script.declared, rewrite.Addition{Globals: s.script.globals})
	limit.Check(err)
	return declared
}

// Constant returns the value that a constant has been given, or term.None.
func (s *Session) Constant(ctx context.Context, name string) (value term.Value, err error) {
	value = term.None
	err = s.run(ctx, func() {
		if v, given := s.withGlobals().Constants[s.Machine.Terms.Constant(name, false)]; given {
			value = v
		}
	})
	return value, err
}

// addStep rewrites parts as the next step.
func (s *Session) addStep(parts []Part, warn func(source.Warning)) {
	script, base := &s.script, slices.ContainsFunc(parts, Part.isBase)
	add := rewrite.Addition{Globals: script.globals, Given: script.input, First: len(script.steps) == 0, Warn: warn}
	for _, part := range parts {
		add.Parts = append(add.Parts, rewrite.Instances(script.declared.Parts, part.Name, part.Args...)...)
	}
	if base {
		add.Facts, add.Given = script.facts, slices.Concat(script.given, script.input)
	}
	added, err := rewrite.Step(s.ctx, script.declared, add)
	limit.Check(err)
	compiled := slices.DeleteFunc(slices.Concat(s.program.Rules, s.program.Heuristics), func(rule *ir.Rule) bool {
		return rule.Origin.Implied && !add.First || !rule.Origin.Implied && !base
	})
	next := &step{slices.Concat(compiled, added.Rules, added.Heuristics), len(added.Preds), map[term.Value]string{}}
	for pred := len(script.declared.Preds); pred < next.preds; pred++ {
		if added.Preds[pred].Role == ir.User {
			script.preds[added.Preds[pred].Signature] = ir.Pred(pred)
		}
	}
	added.Rules, added.Heuristics = nil, nil
	script.declared, script.steps, script.single = added, append(script.steps, next), nil
	script.globals, script.input = nil, nil
	if base {
		script.facts, script.given = nil, nil
	}
	s.Configure(s.asked)
}

// joinUnsearched makes one step of those since the last search, and reports whether there were several.
func (sc *script) joinUnsearched() bool {
	unsearched := sc.steps[sc.searched:]
	if len(unsearched) < 2 {
		return false
	}
	joined := &step{assigned: map[term.Value]string{}}
	for _, step := range unsearched {
		joined.rules, joined.preds = append(joined.rules, step.rules...), step.preds
		maps.Copy(joined.assigned, step.assigned)
	}
	sc.steps, sc.single = append(slices.Clip(sc.steps[:sc.searched]), joined), nil
	return true
}

// predOf returns the predicate and the arguments of an atom, if the steps so far have that predicate.
func (s *Session) predOf(atom term.Value) (pred ir.Pred, args []term.Value, known bool) {
	functor, args := s.Machine.Terms.Split(atom)
	pred, known = s.script.pred(signatureOf(s.Machine.Terms, functor, len(args)))
	return pred, args, known
}

func signatureOf(terms *term.Table, functor term.Value, arity int) facts.Signature {
	return facts.Signature{Name: terms.Text(functor), Arity: arity, Negated: terms.Negated(functor)}
}

func (sc *script) pred(signature facts.Signature) (ir.Pred, bool) {
	pred, known := sc.preds[signature]
	// A step that has failed leaves its names behind.
	return pred, known && int(pred) < len(sc.declared.Preds) && sc.declared.Preds[pred].Signature == signature
}

// merged returns the steps as one program, in which the external atoms are as they were declared.
func (s *Session) merged() (*Program, error) {
	if s.script.single == nil {
		steps := make([][]*ir.Rule, len(s.script.steps))
		for i, step := range s.script.steps {
			steps[i] = step.rules
		}
		rules, err := rewrite.Merge(s.script.declared, steps)
		if err != nil {
			return nil, err
		}
		single := s.program.sibling(rules)
		if err := split.CheckHints(single.Graph); err != nil {
			return nil, err
		}
		s.script.single = single
	}
	return s.script.single, nil
}

// sibling returns a program with other rules, which runs as p does.
func (p *Program) sibling(rules *ir.Program) *Program {
	other := newProgram(rules)
	other.tuning, other.audit, other.aspif = p.tuning, p.audit, p.aspif
	return other
}

// Equivalent returns the single program that has the answer sets which the session has now. It does not depend on the session.
func (s *Session) Equivalent() (*Program, error) {
	rules, err := s.equivalent()
	if err != nil {
		return nil, err
	}
	rules.Terms, rules.Functions, rules.Parts = rules.Terms.Clone(), maps.Clone(rules.Functions), nil
	rules.Redefined = maps.Clone(rules.Redefined)
	return s.program.sibling(rules), nil
}

// equivalent returns the merged steps, with a declaration for the value of each external atom that has been assigned.
func (s *Session) equivalent() (*ir.Program, error) {
	single, err := s.merged()
	if err != nil {
		return nil, err
	}
	rules, declarations := single.clone(), map[ir.Pred]*ir.Origin{}
	for _, rule := range rules.Rules {
		if rule.Kind == ir.External {
			declarations[rule.Head[0].Pred] = rule.Origin
		}
	}
	assigned := map[term.Value]string{}
	for _, step := range s.script.steps {
		maps.Copy(assigned, step.assigned)
	}
	for _, atom := range slices.Sorted(maps.Keys(assigned)) {
		if pred, args, known := s.predOf(atom); known && declarations[pred] != nil {
			truth := ir.ConstTerm(rules.Terms.Constant(assigned[atom], false))
			rules.Rules = append(rules.Rules, &ir.Rule{
				Kind: ir.External, Head: []ir.HeadAtom{{Atom: groundAtom(pred, args)}}, Truth: truth, Origin: declarations[pred],
			})
		}
	}
	return rules, nil
}

func groundAtom(pred ir.Pred, args []term.Value) ir.Atom {
	atom := ir.Atom{Pred: pred}
	for _, arg := range args {
		atom.Args = append(atom.Args, ir.ConstTerm(arg))
	}
	return atom
}
