package aspjit

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"io"

	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/session"
	"github.com/aspjit/aspjit/internal/table"
)

// A Table is a CSV file as a spreadsheet saves it. Its first row is the header, and each other row
// is a fact with one argument for each column. A plain integer is an integer, and any other cell a string.
//
// A Table is [Facts] for one call, or in [Compiler.Tables] a part of the program.
type Table struct {
	Predicate string // the name of the facts, as [Func] takes it
	// Columns, if any, are the names in the header of the columns to take, in the order of the arguments.
	// "Price*100" takes the decimal numbers of the column Price times 100. It is an error if that gives no integer.
	Columns []string
	Name    string // the name of the file, for messages
	Data    []byte // must not be changed afterwards
}

func (t Table) addTo(in *session.Input) error {
	return t.read(table.Reader{Terms: in.Terms, Facts: &in.Facts, Guard: in.Guard, Warn: in.Warn})
}

// tableReader returns a function that adds the compiler's tables to a program.
func (c Compiler) tableReader(ctx context.Context) func(*term.Table, *facts.Set) error {
	return func(terms *term.Table, into *facts.Set) error {
		reader := table.Reader{Terms: terms, Facts: into, Guard: new(limit.Guard), Warn: internalWarn(c.Warn)}
		defer reader.Guard.Watch(ctx)()
		return limit.Catch(func() {
			for _, t := range c.Tables {
				limit.Check(t.read(reader))
			}
		})
	}
}

func (t Table) read(r table.Reader) error {
	if err := Func(t.Predicate).checkAtom(); err != nil {
		const wanted = "a table needs the name of a predicate, which starts with a lower-case letter, and not "
		return &Error{Position: Position{File: t.Name}, Message: wanted + String(t.Predicate).text}
	}
	return r.Read(signature(t.Predicate, 0), t.Columns, cmp.Or(t.Name, "<table "+t.Predicate+">"), t.Data)
}

// WriteCSV writes the atoms of one predicate as a table in UTF-8. The columns are its header, and their number is the arity.
//
// A string is written without its quotes, and any other term as in a program.
// Text that a spreadsheet would take for a formula gets an apostrophe before it.
func (a Atoms) WriteCSV(w io.Writer, name string, columns ...string) error {
	if len(columns) == 0 {
		return errors.New("aspjit: a table needs at least one column")
	}
	out := bufio.NewWriter(w)
	var line []byte
	endLine := func() {
		line[len(line)-1] = '\n'
		out.Write(line) // Flush reports a failure
		line = line[:0]
	}
	for _, column := range columns {
		line = append(table.AppendCell(line, column), ',')
	}
	endLine()
	for _, group := range a.find(session.Group{Signature: signature(name, len(columns))}) {
		for i, v := range group.Values[:group.Count*group.Arity] {
			line = append(appendCell(line, a.set.Terms, v), ',')
			if (i+1)%group.Arity == 0 {
				endLine()
			}
		}
	}
	return out.Flush()
}

func appendCell(line []byte, terms *term.Table, v term.Value) []byte {
	switch terms.Kind(v) {
	case term.Integer:
		return terms.Append(line, v)
	case term.String:
		return table.AppendCell(line, terms.Text(v))
	}
	return table.AppendCell(line, terms.Format(v))
}
