package aspjit

import (
	"context"
	"fmt"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// A Function is Go code that rules call as @name(args); see [Compiler.Functions]. Like an
// interval, the call stands for each of the terms that it returns, of which there may be none.
//
// One run, such as a Solve or an Eval, calls it at most once for the same arguments, on the goroutine
// and with the context of that run. It may be called with values that the rest of its rule excludes.
// An error or a panic matters only for an instance that is not excluded. It then ends the run
// with an error in which [errors.As] finds an [*Error] at the call, and [errors.Is] the function's own.
type Function func(ctx context.Context, args ...Term) ([]Term, error)

func internalFunctions(functions map[string]Function) ir.Functions {
	internal := ir.Functions{}
	for name, f := range functions {
		if f != nil {
			internal[name] = f.onValues
		}
	}
	return internal
}

func (f Function) onValues(ctx context.Context, terms *term.Table, values []term.Value) ([]term.Value, error) {
	args := make([]Term, len(values))
	for i, v := range values {
		args[i] = Term{terms.Format(v)}
	}
	results, err := f.recovering(ctx, args)
	if err != nil {
		return nil, err
	}
	interned := make([]term.Value, 0, len(results))
	for _, result := range results {
		if err := result.check(); err != nil {
			return nil, fmt.Errorf("it returned an invalid term: %s", err.Error())
		}
		interned = intern(interned, terms, result.text)
	}
	return interned, nil
}

func (f Function) recovering(ctx context.Context, args []Term) (results []Term, err error) {
	defer func() {
		switch p := recover().(type) {
		case nil:
		case error:
			err = fmt.Errorf("panic: %w", p)
		default:
			err = fmt.Errorf("panic: %v", p)
		}
	}()
	return f(ctx, args...)
}

// A callError is a mistake that a function's error has caused.
type callError struct{ mistake, cause error }

func (e callError) Error() string   { return e.mistake.Error() }
func (e callError) Unwrap() []error { return []error{e.mistake, e.cause} }
