// Package rewrite turns a syntax tree into the safe rules of package ir, with gringo's meaning.
//
// Constants are resolved first. Then each statement goes through three steps by itself:
//
//  1. Pools are multiplied out (pools.go).
//  2. Each alternative is lowered to draft rules (heads.go, directives.go, literals.go and the
//     files they call). Drafts share their parts and the statement's table of variables.
//  3. Each draft is finished (finish.go): arithmetic is lifted out of patterns, variables are
//     numbered afresh, safety is checked, and what turns out to be a fact is stored as one.
//
// What needs the whole program comes last: classical negation, #show, and undefined predicates.
package rewrite

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// Options adjust Program.
type Options struct {
	Constants map[string]ast.Term // take precedence over every #const
	Functions ir.Functions
	Warn      func(source.Warning) // may be nil
}

// Program rewrites p. It adds to p.Terms and leaves the rest of p as it is.
// The error is a source.Errors, or the cause of ctx's end.
func Program(ctx context.Context, p *ast.Program, options Options) (*ir.Program, error) {
	r := newRewriter(ctx, &ir.Program{Terms: p.Terms, ShowAll: true, Functions: options.Functions})
	r.onWarn = options.Warn
	r.out.Overridden, r.out.Ranks = slices.Sorted(maps.Keys(options.Constants)), len(p.Statements)
	return r.run(func() {
		r.defineConstants(p.Statements, options.Constants)
		r.adoptFacts(p.Facts.All, true)
		for i := range p.Statements {
			r.statement(i, &p.Statements[i])
		}
		r.declareParts(p)
		r.conclude(0)
	})
}

// conclude does what needs the whole program. The predicates before firstNew have had their turn.
func (r *rewriter) conclude(firstNew int) {
	r.forbidContradictions(firstNew)
	r.showByDefault()
	for pred, u := range r.usage {
		p := &r.out.Preds[pred]
		p.Read, p.Defined = p.Read || u.read, u.defined
	}
	if len(r.mistakes) == 0 && r.onWarn != nil {
		r.warnOfUndefined()
	}
}

func newRewriter(ctx context.Context, out *ir.Program) *rewriter {
	return &rewriter{
		ctx:         ctx,
		terms:       out.Terms,
		out:         out,
		preds:       map[facts.Signature]ir.Pred{},
		reported:    map[source.Error]bool{},
		names:       map[string]ir.Var{},
		projections: map[string]ir.Pred{},
	}
}

// run does work, which poll may cut short, and returns the program that it has made.
func (r *rewriter) run(work func()) (*ir.Program, error) {
	aborted := limit.Catch(work)
	if err := cmp.Or(context.Cause(r.ctx), r.errors().Err(), aborted); err != nil {
		return nil, err
	}
	return r.out, nil
}

// A rewriter is the state of one call of Program.
type rewriter struct {
	ctx   context.Context
	polls int

	terms  *term.Table
	out    *ir.Program
	preds  map[facts.Signature]ir.Pred
	usage  []usage // indexed by ir.Pred
	inStep bool    // facts are rules, because their predicates may have other atoms by now

	onWarn   func(source.Warning)
	mistakes []mistake
	reported map[source.Error]bool // pools and choices repeat parts of a statement

	// The rest belongs to the current statement.
	origin      *ir.Origin
	poolRoom    int // what is left of maxPoolGrowth
	projections map[string]ir.Pred
	vars        []variable        // indexed by the variables of drafts
	names       map[string]ir.Var // the named variables in scope
	declared    []string          // the keys of names, innermost last
}

func (r *rewriter) statement(index int, s *ast.Statement) {
	r.poll()
	r.begin(index, s)
	if r.declaration(s) {
		return
	}
	for alternative := range r.unpool(r.shiftNegatedHeads(*s)) {
		r.vars = r.vars[:0]
		scope := r.openScope()
		r.declareGlobals(alternative)
		body := r.body(alternative.Body)
		switch s.Kind {
		case ast.Rule:
			r.disjunction(alternative.Head, body)
		case ast.AggregateRule:
			r.headAggregate(alternative.Aggregate, body)
		default:
			r.directive(alternative, body)
		}
		r.closeScope(scope)
	}
}

func (r *rewriter) begin(index int, s *ast.Statement) {
	r.origin = &ir.Origin{Index: index, Pos: s.Pos, Text: s.Text, Hint: s.Hint}
	r.poolRoom = maxPoolGrowth + len(s.Text)
	clear(r.projections)
}

// pollInterval is the number of small steps between two looks at the context.
const pollInterval = 64

// poll aborts once further work is pointless.
func (r *rewriter) poll() {
	r.polls++
	if r.polls%pollInterval == 0 {
		limit.Check(r.ctx.Err())
	}
	if len(r.mistakes) >= source.MaxErrors {
		limit.Abort(r.errors())
	}
}

// A mistake is an error with the rank of its statement.
type mistake struct {
	statement int
	*source.Error
}

func (r *rewriter) isNews(e *source.Error) bool {
	known := r.reported[*e]
	r.reported[*e] = true
	return !known
}

func (r *rewriter) errorf(pos source.Pos, format string, args ...any) {
	if e := source.Errorf(pos, format, args...); r.isNews(e) {
		r.mistakes = append(r.mistakes, mistake{r.origin.Index, e})
	}
}

func (r *rewriter) warnf(pos source.Pos, class source.Class, format string, args ...any) {
	if r.onWarn == nil {
		return
	}
	if message := fmt.Sprintf(format, args...); r.isNews(&source.Error{Pos: pos, Message: message}) {
		r.onWarn(source.Warning{Pos: pos, Class: class, Message: message})
	}
}

func (r *rewriter) errors() source.Errors {
	slices.SortStableFunc(r.mistakes, func(a, b mistake) int {
		return cmp.Or(cmp.Compare(a.statement, b.statement),
			cmp.Compare(a.Pos.Line, b.Pos.Line), cmp.Compare(a.Pos.Column, b.Pos.Column))
	})
	var list source.Errors
	for _, m := range r.mistakes[:min(len(r.mistakes), source.MaxErrors)] {
		list = append(list, m.Error)
	}
	return list
}
