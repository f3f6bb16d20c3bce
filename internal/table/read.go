// Package table reads facts from tables as spreadsheets save them, and writes cells that are safe to open in one.
//
// Reading has four steps, each in its file: the bytes become text (text.go), the first rows show the
// separator and the header (layout.go), a scanner cuts rows into cells (scan.go), and a cell becomes
// an integer or a string (cell.go, scale.go). Where two readings are plausible, the result is an error or a
// warning (doubts.go) that names both, never a silent guess.
package table

import (
	"fmt"

	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/base/term"
)

// A Reader adds the rows of tables to a set of facts.
type Reader struct {
	Terms *term.Table
	Facts *facts.Set
	Guard *limit.Guard         // may abort the reading
	Warn  func(source.Warning) // may be nil
}

// Read adds a fact of predicate for each row below the header, and so gives it its arity.
// Its arguments are the columns with the given names, or without any all columns. A name may end in a factor, as in "Price*100".
func (r Reader) Read(predicate facts.Signature, names []string, filename string, data []byte) error {
	file, err := decode(filename, data, r.Guard.Poll)
	if err != nil {
		return err
	}
	l, err := findLayout(file)
	if err != nil {
		return err
	}
	names, scales := l.splitScales(names)
	columns, err := l.choose(names)
	if err != nil {
		return err
	}
	predicate.Arity = len(columns)
	rows := r.Facts.Of(predicate, l.body.place(l.header[0].at))
	args, found := make([]term.Value, len(columns)), newDoubts(l, columns)
	s := l.body
	for s.scan() {
		r.Guard.Poll()
		if !l.fits(s.row) {
			return l.ragged(s.row)
		}
		for i, column := range columns {
			c := s.row[column]
			n, ok := plainInteger(c.text)
			if len(scales) > 0 && scales[i] != nil {
				if n, ok, err = scales[i].apply(c); err != nil {
					return err
				}
			}
			if ok {
				args[i] = r.Terms.Int(n)
			} else {
				args[i] = r.Terms.String(c.text)
				found.noteString(i, c)
			}
		}
		rows.Add(args)
		found.noteRow(s.row)
	}
	if s.err != nil {
		return s.err
	}
	return r.judge(scales, found)
}

// judge says what only the whole table shows.
func (r Reader) judge(scales []*scale, found *doubts) error {
	for _, s := range scales {
		if s == nil {
			continue
		}
		if err := s.finish(r.Warn); err != nil {
			return err
		}
	}
	if r.Warn != nil {
		found.report(r.Warn)
	}
	return nil
}

// quote shows the start of a cell in a message.
func quote(text string) string { return fmt.Sprintf("%.40q", text) }
