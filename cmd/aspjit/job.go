package main

import (
	"context"
	"errors"
	"syscall"
	"time"

	"github.com/aspjit/aspjit"
	"github.com/aspjit/aspjit/cmd/aspjit/internal/flags"
	"github.com/aspjit/aspjit/cmd/aspjit/internal/output"
)

// A job is one command on its way to an exit status.
type job struct {
	*process
	settings    *flags.Settings
	work        func(context.Context) error // nil if reading the command line was all
	console     *console
	clingoCodes bool
	start       time.Time
	report      aspjit.Report
	faulted     bool // a command that checks has found something
}

// Exit statuses.
const (
	exitVerdict = 0
	exitStopped = 1
	exitFaulted = 1
	exitInput   = 2

	clingoStopped     = 1
	clingoSatisfiable = 10
	clingoExhausted   = 20
	clingoMemory      = 33
	clingoError       = 65
	clingoUsage       = 1
	clingoNotRun      = 128
	gringoError       = 1
)

// finish reports an error, if there is one, and returns the exit status.
func (j *job) finish(err error) int {
	j.console.close()
	if errors.Is(err, syscall.EPIPE) {
		return exitStopped // the reader has seen enough
	}
	j.console.fail(err)
	if j.faulted && err == nil {
		return exitFaulted
	}
	return j.status(j.report, err)
}

func (j *job) status(report aspjit.Report, err error) int {
	if status, special := j.linkStatus(err); special {
		return status
	}
	stop := stopOf(err)
	switch {
	case !j.clingoCodes && stop != "":
		return exitStopped
	case !j.clingoCodes && err != nil:
		return exitInput
	case !j.clingoCodes:
		return exitVerdict
	case stop == output.MemoryLimit:
		return clingoMemory
	case err != nil && stop == "":
		return clingoError
	}
	status := 0
	if report.Answers > 0 && !report.Unsatisfiable {
		status += clingoSatisfiable
	}
	if stop != "" && stop != output.SolveLimit {
		status += clingoStopped
	} else if report.Exhausted && stop == "" {
		status += clingoExhausted
	}
	return status
}
