package output

import (
	"bufio"
	"io"

	"github.com/aspjit/aspjit"
)

// A Table is a predicate with a name for each of its arguments.
type Table struct {
	Name    string
	Columns []string
}

// csv writes one predicate as a table, and the verdict elsewhere.
type csv struct {
	table   Table
	stderr  io.Writer
	verdict text
}

func (c csv) answer(w *bufio.Writer, answer *aspjit.Answer) {
	if c.table.Name != "" { // or else all tables go to files
		answer.WriteCSV(w, c.table.Name, c.table.Columns...)
	}
}

func (c csv) summary(w *bufio.Writer, s Summary) { jsonLines{c.stderr, c.verdict}.summary(w, s) }
