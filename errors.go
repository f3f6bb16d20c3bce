package aspjit

import (
	"context"
	"errors"
	"fmt"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/session"
)

// A Position is a place in a program. Lines and columns start at 1, and
// columns count characters. The zero Position is no place.
type Position struct {
	File   string `json:"file"`
	Line   int    `json:"line"`
	Column int    `json:"column"`
}

func (p Position) String() string {
	if p.Line == 0 {
		return p.File
	}
	return fmt.Sprintf("%s:%d:%d", p.File, p.Line, p.Column)
}

func position(pos source.Pos) Position {
	if pos.File == nil {
		return Position{}
	}
	return Position{pos.File.Name, int(pos.Line), int(pos.Column)}
}

func end(pos source.Pos) Position {
	if pos.EndLine == 0 {
		return Position{}
	}
	return Position{pos.File.Name, int(pos.EndLine), int(pos.EndColumn)}
}

// A Rule is a statement as the user wrote it.
type Rule struct {
	Position Position `json:"position"`
	Text     string   `json:"text"`
}

func publicRule(origin *ir.Origin) Rule { return Rule{position(origin.Pos), origin.Text} }

// An Error is a mistake in a program or in its facts.
type Error struct {
	Position Position
	Message  string
	Line     string // the text of the line that Position is on
	// End is the place just after the mistake, or the zero Position if that is unknown.
	End Position
	// Syntax reports that the text does not follow the grammar.
	Syntax bool
}

func (e *Error) Error() string {
	if e.Position == (Position{}) {
		return e.Message
	}
	return e.Position.String() + ": " + e.Message
}

// A Warning points at something that is allowed but probably not meant.
type Warning struct {
	Position Position
	Message  string
	Line     string // the text of the line that Position is on
	// Class is the name that clingo's -W has for it: "atom-undefined",
	// "file-included", "operation-undefined", "global-variable" or "other".
	Class string
	// End is as in [Error].
	End Position
}

func internalWarn(warn func(Warning)) func(source.Warning) {
	if warn == nil {
		return nil
	}
	return func(w source.Warning) {
		warn(Warning{position(w.Pos), w.Message, w.Pos.LineText(), string(w.Class), end(w.Pos)})
	}
}

// A StoppedError says what was going on when a context ended a call.
type StoppedError struct {
	Cause error // the cause of the context, or ErrMemoryLimit
	// Rule is the rule that was being evaluated or grounded, if any.
	Rule Rule
	// Predicate is what that rule was adding to, such as "reach/2", and Atoms is its size.
	Predicate string
	Atoms     int
}

func (e *StoppedError) Error() string {
	switch {
	case e.Predicate != "":
		return fmt.Sprintf("%v in the rule at %s, when %s had grown to %d atoms", e.Cause, e.Rule.Position, e.Predicate, e.Atoms)
	case e.Rule != Rule{}:
		return fmt.Sprintf("%v in the rule at %s", e.Cause, e.Rule.Position)
	}
	return e.Cause.Error()
}

// Unwrap returns the cause.
func (e *StoppedError) Unwrap() error { return e.Cause }

// ErrMemoryLimit is the cause of a stop by [WithMemoryLimit] or [WithMemoryBudget].
var ErrMemoryLimit = limit.ErrMemory

// WithMemoryLimit returns a context that ends when the whole process would hold more than bytes.
// Under it, lazy rules are also grounded only as far as memory allows. Call cancel to release it.
func WithMemoryLimit(parent context.Context, bytes int64) (ctx context.Context, cancel context.CancelFunc) {
	return limit.WithMemory(parent, bytes)
}

// WithMemoryBudget returns a context under which calls stop with [ErrMemoryLimit] when they themselves hold more than about so
// many bytes, whatever the rest of the process holds. It counts relations, indexes and ground rules, but not what a search learns.
func WithMemoryBudget(parent context.Context, bytes int64) context.Context {
	return limit.WithOwnMemory(parent, bytes)
}

func publicError(err error) error {
	switch err := err.(type) {
	case *source.Error:
		return &Error{position(err.Pos), err.Message, err.Pos.LineText(), end(err.Pos), err.Syntax}
	case *closures.CallError:
		return callError{publicError(err.Mistake), err.Cause}
	case source.Errors:
		all := make([]error, len(err))
		for i, e := range err {
			all[i] = publicError(e)
		}
		return errors.Join(all...)
	case *session.Stopped:
		stop := &StoppedError{Cause: err.Cause, Predicate: err.Predicate, Atoms: err.Size}
		if err.Rule != nil {
			stop.Rule = publicRule(err.Rule)
		}
		return stop
	}
	return err
}
