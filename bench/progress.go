package main

import (
	"fmt"
	"io"
	"os"
)

const eraseLine = "\r\x1b[K"

// progress rewrites one line on a terminal, and adds a line for each step to a log.
type progress struct {
	out      io.Writer
	terminal bool
}

func newProgress(out io.Writer) progress {
	p := progress{out: out}
	if file, ok := out.(*os.File); ok {
		info, err := file.Stat()
		p.terminal = err == nil && info.Mode()&os.ModeCharDevice != 0
	}
	return p
}

func (p progress) show(text string) {
	if p.terminal {
		fmt.Fprint(p.out, eraseLine, text)
	} else {
		fmt.Fprintln(p.out, text)
	}
}

func (p progress) clear() {
	if p.terminal {
		fmt.Fprint(p.out, eraseLine)
	}
}
