package closures

import (
	"context"
	"slices"
	"strings"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// A rule is evaluated many times: for estimates, for each candidate, for nogoods and for explanations. They must
// all agree, so a machine makes each call once and keeps its outcome. The term f(...) is the key of the call @f(...).
// A failure is a doubt, as an overflow is, because the plan may make the call before the literals that guard it.

type outcome struct {
	results []Value // each once
	err     error
}

// A CallError is the failure of a function, at the place of its call.
type CallError struct {
	Mistake *source.Error
	Cause   error
}

func (e *CallError) Error() string { return e.Mistake.Error() }

func (m *Machine) call(key Value) outcome {
	m.needTerms() // which also keeps functions on the machine's goroutine
	if o, known := m.calls[key]; known || key == term.None {
		return o
	}
	ctx := m.Guard.Context()
	_, args := m.Terms.Split(key)
	results, err := m.Functions[m.Terms.Text(key)](ctx, m.Terms, args)
	if cause := context.Cause(ctx); cause != nil {
		limit.Abort(cause) // the function may have given up
	}
	slices.SortFunc(results, m.Terms.Compare)
	if m.calls == nil {
		m.calls = map[Value]outcome{}
	}
	o := outcome{slices.Compact(results), err}
	m.calls[key] = o
	return o
}

// countResults compiles the operation term.Results.
func (f *Frame) countResults(t ir.Term) expression {
	called, rest := f.expression(t.Args[0]), f.rest
	return func() Value {
		key := called()
		o := f.call(key)
		if o.err != nil && !f.Quiet {
			f.doubt(rest, func() error {
				defined := f.Terms.Text(key)
				name, _, _ := strings.Cut(defined, "#") // see ir.Program.Redefined
				call := strings.Replace(f.Terms.Brief(key), defined, name, 1)
				return &CallError{source.Errorf(t.Pos, "@%s failed: %v", call, o.err), o.err}
			})
		}
		return f.Terms.Int(int64(len(o.results)))
	}
}

// pickResult compiles the operation term.Result.
func (f *Frame) pickResult(t ir.Term) expression {
	called, number := f.expression(t.Args[0]), f.expression(t.Args[1])
	return func() Value {
		if results, n := f.call(called()).results, number(); 1 <= n && int(n) <= len(results) {
			return results[n-1]
		}
		return term.None
	}
}
