// Solver is the playground's back end, which is compiled to WebAssembly and runs in a worker.
//
// It turns a request into a stream of events, through the offered API alone. It keeps nothing between
// requests: searches repeat exactly, so a question about the third answer finds that answer again.
// Nothing can interrupt a busy worker, so the page stops a run by ending the worker.
package main

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/aspjit/aspjit"
)

const (
	programName = "program.lp"
	// maxRows is how many atoms of one predicate the page gets.
	maxRows = 2000
	// maxDepth is how many levels of an explanation it gets. A worker has too little stack to encode them all.
	maxDepth = 50
)

// A job is a compiled request.
type job struct {
	request
	program *aspjit.Program
	emit    func(event)
}

func serve(ctx context.Context, r request, emit func(event)) {
	j := &job{request: r, emit: emit}
	if err := j.run(ctx); err != nil {
		j.fail(err)
	}
}

func (j *job) run(ctx context.Context) (err error) {
	compiler := aspjit.Compiler{Warn: j.warn}
	for _, t := range j.Tables {
		compiler.Tables = append(compiler.Tables, aspjit.Table{Predicate: t.Predicate, Name: t.Predicate + ".csv", Data: []byte(t.Text)})
	}
	j.program, err = compiler.Compile(ctx, aspjit.Source{Name: programName, Data: []byte(j.Program)})
	if err != nil {
		return err
	}
	switch j.Task {
	case "check":
		return nil
	case "solve":
		return j.solve(ctx)
	case "why":
		return j.why(ctx)
	case "plan":
		return j.plan(ctx)
	}
	return fmt.Errorf("unknown task %q", j.Task)
}

// solve finds Limit answers or runs an optimisation to its end, and explains a conflict.
func (j *job) solve(ctx context.Context) error {
	began := time.Now()
	var report aspjit.Report
	options := aspjit.Options{Yield: aspjit.YieldAtOnce, Report: &report, Warn: j.warn}
	if j.Limit == 1 {
		options.Limit = aspjit.FirstOrBest
	}
	for found, err := range j.program.Solve(ctx, options) {
		if err != nil {
			return err
		}
		j.emit(event{Answer: tabulate(found)})
		if j.Limit > 1 && len(found.Costs) == 0 && found.Number == j.Limit {
			break
		}
	}
	j.emit(event{Summary: &summary{report.Answers, report.Exhausted, report.OptimumProven, time.Since(began).Seconds()}})
	if report.Answers > 0 {
		return nil
	}
	return j.explained(j.program.WhyUnsatisfiable(ctx, aspjit.Options{}))
}

func (j *job) why(ctx context.Context) error {
	atom, err := aspjit.ParseTerm(j.Atom)
	if err != nil {
		return err
	}
	return j.explained(j.program.Why(ctx, aspjit.Options{Limit: j.Limit}, atom))
}

func (j *job) plan(ctx context.Context) error {
	var text strings.Builder
	err := j.program.WritePlan(ctx, &text, aspjit.FormatText, aspjit.Options{})
	j.emit(event{Plan: text.String()})
	return err
}

func (j *job) explained(e *aspjit.Explanation, err error) error {
	if e != nil {
		j.emit(event{Reason: reasonOf(e, maxDepth)})
	}
	return err
}

func reasonOf(e *aspjit.Explanation, depth int) *reason {
	if depth == 0 && len(e.Because) > 0 {
		return &reason{Kind: "too-deep", Text: e.Text, Because: []*reason{}}
	}
	r := &reason{Kind: e.Kind, Text: e.Text, Rule: e.Rule, Bindings: e.Bindings.String(), Because: []*reason{}}
	for _, child := range e.Because {
		r.Because = append(r.Because, reasonOf(child, depth-1))
	}
	return r
}

// tabulate groups the atoms of an answer, which come ordered by predicate.
func tabulate(found *aspjit.Answer) *answer {
	a := &answer{Number: found.Number, Costs: []string{}, Predicates: []*predicate{}}
	for _, cost := range found.Costs {
		a.Costs = append(a.Costs, strconv.FormatInt(cost, 10))
	}
	var p *predicate
	for atom := range found.All() {
		name, args := atom.Name(), atom.Args()
		if name == "" {
			args = []aspjit.Term{atom}
		}
		if p == nil || p.Name != name || p.Arity != len(args) {
			p = &predicate{Name: name, Arity: len(args)}
			a.Predicates = append(a.Predicates, p)
		}
		if p.Count++; p.Count <= maxRows {
			cells := make([]string, len(args))
			for i, arg := range args {
				cells[i] = arg.String()
			}
			p.Rows = append(p.Rows, row{atom.String(), cells})
		}
	}
	return a
}

func (j *job) warn(w aspjit.Warning) {
	j.emit(event{Problem: &problem{Position: w.Position, End: w.End, Message: w.Message, Warning: true}})
}

func (j *job) fail(err error) {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		for _, err := range joined.Unwrap() {
			j.fail(err)
		}
		return
	}
	p := &problem{Message: err.Error()}
	var mistake *aspjit.Error
	var stopped *aspjit.StoppedError
	if errors.As(err, &mistake) {
		p.Position, p.End, p.Message = mistake.Position, mistake.End, mistake.Message
	} else if errors.As(err, &stopped) {
		p.Position = stopped.Rule.Position
	}
	j.emit(event{Problem: p})
}
