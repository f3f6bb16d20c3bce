// Command aspjit solves answer set programs. It is a thin client of package aspjit.
package main

import (
	"context"
	"errors"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
)

// A process is the surroundings of one command, so that tests can supply their own.
type process struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	terminal       bool // standard error is one
	// owned is set if the command has the process to itself, and may tune the runtime and exit.
	owned bool
}

var errInterrupted = errors.New("interrupted")

func main() {
	ctx, cancel := context.WithCancelCause(context.Background())
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		<-signals
		signal.Stop(signals) // a second one ends the process at once
		cancel(errInterrupted)
	}()
	args := os.Args[1:]
	if strings.TrimSuffix(filepath.Base(os.Args[0]), ".exe") == "clingo" {
		args = append([]string{"run", "--clingo-exit-codes"}, args...)
	}
	p := &process{stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr, terminal: isTerminal(os.Stderr), owned: true}
	os.Exit(p.execute(ctx, args))
}

func isTerminal(file *os.File) bool {
	info, err := file.Stat()
	return err == nil && info.Mode()&os.ModeCharDevice != 0 && os.Getenv("TERM") != "dumb"
}
