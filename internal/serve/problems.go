package serve

import (
	"errors"
	"fmt"

	"github.com/aspjit/aspjit"
)

// A requestError is a mistake of the client's, and not of the program's.
type requestError string

func (e requestError) Error() string { return string(e) }

func refusal(format string, args ...any) error { return requestError(fmt.Sprintf(format, args...)) }

// problems returns each of the errors that err stands for.
func (s *Server) problems(err error) (all []Problem) {
	if err == nil {
		return nil
	}
	var failure *callFailure
	if joined, ok := err.(interface{ Unwrap() []error }); ok && !errors.As(err, &failure) {
		for _, err := range joined.Unwrap() {
			all = append(all, s.problems(err)...)
		}
		return all
	}
	p := Problem{Class: s.classOf(err), Message: err.Error()}
	var mistake *aspjit.Error
	var stopped *aspjit.StoppedError
	if errors.As(err, &mistake) {
		p.Position, p.End, p.Message = mistake.Position, mistake.End, mistake.Message
		if s.host.Mistake != nil {
			p.Clingo = s.host.Mistake(mistake)
		}
	} else if errors.As(err, &stopped) {
		p.Position = stopped.Rule.Position
	}
	if failure != nil {
		p.Class, p.Call = "function", failure.call
	}
	return []Problem{p}
}

func (s *Server) classOf(err error) string {
	var mistake *aspjit.Error
	switch {
	case errors.Is(err, errCancelled):
		return "cancelled"
	case errors.Is(err, aspjit.ErrMemoryLimit):
		return "memory"
	case errors.Is(err, errTimeLimit) || s.settings.Stopped != nil && s.settings.Stopped(err):
		return "limit"
	case errors.Is(err, aspjit.ErrNotExternal):
		return "not-external"
	case errors.As(err, new(requestError)):
		return "request"
	case errors.As(err, &mistake) && mistake.Syntax:
		return "syntax"
	}
	return "program"
}

func (s *Server) warn(w aspjit.Warning) {
	if s.settings.Silenced[w.Class] {
		return
	}
	p := &Problem{Class: w.Class, Message: w.Message, Position: w.Position, End: w.End}
	if s.host.Warning != nil {
		p.Clingo = s.host.Warning(w)
	}
	s.post(&Event{ID: s.current().ID, Warning: p}, false)
}
