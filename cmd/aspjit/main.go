// Command aspjit solves answer set programs. It is a thin client of package aspjit.
package main

import (
	"io"
	"os"

	"github.com/aspjit/aspjit/cmd/aspjit/internal/host"
)

// A process is the surroundings of one command, so that tests can supply their own.
type process struct {
	link           link
	stdin          io.Reader
	stdout, stderr io.Writer
	terminal       bool // standard error is one
	// owned is set if the command has the process to itself, and may tune the runtime.
	owned bool
}

func main() {
	ctx := host.UntilSignal()
	p := &process{
		link: linkOf(os.Args[0]), stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr,
		terminal: host.IsTerminal(os.Stderr), owned: true,
	}
	os.Exit(p.execute(ctx, os.Args[1:]))
}
