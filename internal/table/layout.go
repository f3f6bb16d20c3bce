package table

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/aspjit/aspjit/internal/base/source"
)

// sampledRows is how many rows decide the separator and the header.
const sampledRows = 200

// A layout is one way to read a file.
type layout struct {
	header []cell
	named  []int   // the columns that have a name, which are the arguments
	body   scanner // just after the header
	score  int     // how many sampled rows of several cells fit
	doubt  error   // why the layout cannot be trusted even if it is the best
}

var separatorLine = regexp.MustCompile(`\A"?(?i:sep)=([\t -!#-~])"?[,;\t ]*(?:\n|\z)`)

// findLayout takes the separator that a sep= line names, or else the one under which most rows fit their header.
func findLayout(file *source.File) (*layout, error) {
	if match := separatorLine.FindStringSubmatch(file.Text); match != nil {
		l := tryLayout(scanner{file: file, separator: match[1][0], at: len(match[0])})
		return l, l.doubt
	}
	var layouts []*layout
	for _, separator := range []byte("\t,;|") {
		layouts = append(layouts, tryLayout(scanner{file: file, separator: separator}))
	}
	slices.SortStableFunc(layouts, func(a, b *layout) int { return b.score - a.score })
	best, second := layouts[0], layouts[1]
	switch {
	case best.score == 0:
		// One column. A comma in a row beyond the sample makes that row ragged, as it would within it.
		best = layouts[1]
	case best.score == second.score && best.body.separator != '\t': // a cell seldom has a tab
		return nil, source.Errorf(best.body.place(best.header[0].at),
			"both %q and %q could be the separator; say which in a first line such as sep=%[2]c",
			best.body.separator, second.body.separator)
	}
	return best, best.doubt
}

func tryLayout(s scanner) *layout {
	var rows [][]cell
	var ends []int
	for len(rows) < sampledRows && s.scan() {
		rows, ends = append(rows, slices.Clone(s.row)), append(ends, s.at)
	}
	if s.err != nil && len(rows) == 0 {
		return &layout{body: s, doubt: s.err}
	} else if len(rows) == 0 {
		return &layout{body: s, doubt: source.Errorf(s.place(0), "the table is empty; it needs at least a header, which names the columns")}
	}
	top := headerRow(rows)
	l := &layout{header: rows[top], body: scanner{file: s.file, separator: s.separator, at: ends[top]}}
	for column, c := range l.header {
		if c.text != "" {
			l.named = append(l.named, column)
		}
	}
	for _, row := range rows[top:] {
		if len(row) > 1 && (len(l.named) == 1 || l.fits(row)) {
			l.score++
		}
	}
	// Some writers put an empty line after every row. A gap after the first alone sets off a title.
	gap := func(row int) bool { return s.place(rows[row+1][0].at).Line > s.place(ends[row]).Line }
	if len(l.named) == 1 && len(rows) > top+2 && gap(top) && !gap(top+1) {
		l.doubt = source.Errorf(s.place(l.header[0].at),
			"in a table of one column, this row could be the header or a title above it; "+
				"delete the title, or the empty row below the header")
	}
	if top == 1 && len(rows) > 2 && len(rows[0]) == 1 && (!gap(0) || gap(1)) && readsAsOneColumn(s.file.Text, rows[1:]) {
		l.doubt = source.Errorf(s.place(rows[0][0].at), "this row could be a title, or the header of one column whose cells contain %q; "+
			"delete it if it is a title, and otherwise put the cells below it in quotes", s.separator)
	}
	return l
}

// readsAsOneColumn reports whether rows could be phrases such as "Curie, Marie": a space follows
// each comma or semicolon, and no column has a name above integers, which would show the first row to be a header.
func readsAsOneColumn(text string, rows [][]cell) bool {
	isInteger := func(row []cell, column int) bool {
		if column >= len(row) {
			return false
		}
		_, ok := plainInteger(row[column].text)
		return ok
	}
	for column := range rows[0] {
		if !isInteger(rows[0], column) && !slices.ContainsFunc(rows[1:], func(row []cell) bool { return !isInteger(row, column) }) {
			return false
		}
	}
	return !slices.ContainsFunc(rows, func(row []cell) bool {
		return slices.ContainsFunc(row[1:], func(c cell) bool { return !followsPunctuation(text, c) })
	})
}

// followsPunctuation reports whether a cell stands without quotes after a comma or a semicolon, and a space.
func followsPunctuation(text string, c cell) bool {
	before := strings.TrimRight(text[:c.at], " ")
	rest := text[len(before):]
	opensQuote := strings.HasPrefix(strings.TrimLeft(rest, " "), `"`)
	return strings.ContainsAny(before[len(before)-1:], ",;") && strings.HasPrefix(rest, " ") && !opensQuote
}

// headerRow skips the title: the rows of one cell that stand above the first row of several.
func headerRow(rows [][]cell) int {
	isWide := func(row []cell) bool { _, count := filled(row); return count > 1 }
	top := slices.IndexFunc(rows, isWide)
	if top <= 0 {
		return 0
	}
	// A single cell over the second of two columns is a header whose first name is missing.
	left, width := filled(rows[top])
	if above, _ := filled(rows[top-1]); width == 2 && above > left {
		return top - 1
	}
	// If the rows below are mostly single cells too, the table has one column, and the wide row is ragged.
	single := 0
	for _, row := range rows[top+1:] {
		if len(row) == 1 {
			single++
		}
	}
	if len(rows[0]) == 1 && 2*single >= len(rows[top+1:]) {
		return 0
	}
	return top
}

// choose returns the columns with these names in any letter case, or without names all that have one.
func (l *layout) choose(names []string) ([]int, error) {
	if len(names) == 0 {
		return l.named, nil
	}
	var columns []int
	for _, name := range names {
		differs := func(column int) bool { return !strings.EqualFold(l.header[column].text, name) }
		matches := slices.DeleteFunc(slices.Clone(l.named), differs)
		switch {
		case len(matches) == 0:
			return nil, source.Errorf(l.body.place(l.header[0].at), "the header has no column %s", quote(name))
		case len(matches) > 1:
			return nil, source.Errorf(l.body.place(l.header[matches[1]].at), "the header has more than one column %s", quote(name))
		}
		columns = append(columns, matches[0])
	}
	return columns, nil
}

// fits reports whether a row has a cell under each name of the header, and nothing elsewhere.
func (l *layout) fits(row []cell) bool {
	return len(row) > l.named[len(l.named)-1] && l.stray(row) < 0
}

// stray returns the first column in which a row has text and the header has none, or -1.
func (l *layout) stray(row []cell) int {
	for column, c := range row {
		if c.text != "" && (column >= len(l.header) || l.header[column].text == "") {
			return column
		}
	}
	return -1
}

// ragged says why a row does not fit.
func (l *layout) ragged(row []cell) error {
	s := l.body
	line := s.place(l.header[0].at).Line
	sizes := fmt.Sprintf("this row has %s, but the header on line %d has %d", cells(len(row)), line, len(l.header))
	switch column := l.stray(row); {
	case column < 0:
		return source.Errorf(s.place(row[0].at), "%s; add the missing %q, or delete the row if it is a note", sizes, s.separator)
	case column >= len(l.header):
		return source.Errorf(s.place(row[column].at), "%s; a cell that contains %q must stand in quotes", sizes, s.separator)
	default:
		return source.Errorf(s.place(row[column].at),
			"column %d has no name in the header on line %d; give it one, or delete that line if it is a title", column+1, line)
	}
}

func cells(count int) string {
	if count == 1 {
		return "1 cell"
	}
	return fmt.Sprintf("%d cells", count)
}
