package table

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/aspjit/aspjit/internal/base/source"
)

// doubts gathers the signs that a table, though it can be read, does not say what its author meant.
type doubts struct {
	*layout
	columns []columnDoubts
	rows    int
	repeat  *cell  // the start of the first row that repeats the header
	last    []cell // the last row
}

type columnDoubts struct {
	name           string
	strings, words int // words are the strings that are no codes
	firstWord      cell
	firstNumber    cell // with empty text if there is none
}

func newDoubts(l *layout, columns []int) *doubts {
	d := &doubts{layout: l}
	for _, column := range columns {
		d.columns = append(d.columns, columnDoubts{name: l.header[column].text})
	}
	return d
}

func (d *doubts) noteString(argument int, c cell) {
	column := &d.columns[argument]
	column.strings++
	if isCode(c.text) {
		return
	}
	if column.words++; column.words == 1 {
		column.firstWord = c
	}
	if column.firstNumber.text == "" && looksLikeNumber(c.text) {
		column.firstNumber = c
	}
}

func (d *doubts) noteRow(row []cell) {
	d.rows++
	d.last = append(d.last[:0], row...)
	if d.repeat == nil && slices.EqualFunc(row, d.header, func(a, b cell) bool { return a.text == b.text }) {
		d.repeat = &cell{at: row[0].at}
	}
}

const totalLabel = `^(?i:(?:grand )?(?:totals?|totale|totaal|sum|summe|somme|suma|gesamt|итого|合計|合计)):?$`

func isNumber(c cell) bool {
	_, plain := plainInteger(c.text)
	return plain || looksLikeNumber(c.text)
}

func (d *doubts) report(warn func(source.Warning)) {
	warnf := func(c cell, format string, args ...any) {
		warn(source.Warning{Pos: d.body.place(c.at), Class: source.Other, Message: fmt.Sprintf(format, args...)})
	}
	if i := slices.IndexFunc(d.header, isNumber); i >= 0 {
		warnf(d.header[i],
			"this row is taken as the header and gives no fact, though %s looks like data; if it is, add a row of column names above it",
			quote(d.header[i].text))
	}
	if d.repeat != nil {
		warnf(*d.repeat, "this row repeats the header, and becomes a fact like any other; delete it if files were joined here")
	}
	for _, c := range d.columns {
		if c.firstNumber.text != "" {
			warnf(c.firstNumber, "%s in the column %s is read as a string, because only a plain integer such as -1200 is a number; "+
				"to compute with it, save the column without grouping or units, and scale decimals by naming it as in %s",
				quote(c.firstNumber.text), quote(c.name), quote(c.name+"*100"))
		} else if c.words > 0 && d.rows-c.strings >= c.words {
			warnf(c.firstWord,
				"%s is a string among the integers of the column %s; it is greater than all of them, and arithmetic on it is undefined",
				quote(c.firstWord.text), quote(c.name))
		}
	}
	if first, _ := filled(d.last); slices.ContainsFunc(d.last, isNumber) && regexp.MustCompile(totalLabel).MatchString(d.last[first].text) {
		warnf(d.last[first], "this row becomes a fact like any other; delete it if it only sums up the table")
	}
}

// isCode recognises digits that stay a string on purpose, as 007 does.
func isCode(text string) bool { return allDigits(text) && text[0] == '0' }

// formattedNumber matches a number with a sign, brackets, a currency, grouping, a fraction, an exponent or a percent sign.
// It is compiled when first needed, which spares every start of a process half a millisecond.
var formattedNumber = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^[-+−(']?(?:\p{Sc}\p{Zs}?-?)?` +
		`(?:(?:\p{Nd}+|\p{Nd}{1,3}(?:[,.'’\p{Zs}]\p{Nd}{2,3})*[,.'’\p{Zs}]\p{Nd}{3})(?:[.,]\p{Nd}+)?|[.,]\p{Nd}+)` +
		`(?:[eE][-+]\p{Nd}+)?(?:\p{Zs}?[%\p{Sc}])?[-)]?$`)
})

// looksLikeNumber reports whether a cell that is no plain integer was probably meant as a number.
func looksLikeNumber(text string) bool {
	// The expression is slow, so words, codes, dates and times are ruled out first.
	if text == "" || isCode(text) || strings.Count(text, "-") > 1 {
		return false
	}
	for i := range len(text) {
		if small := text[i] | 0x20; 'a' <= small && small <= 'z' && (small != 'e' || i == 0) || text[i] == ':' || text[i] == '/' {
			return false
		}
	}
	return formattedNumber().MatchString(text)
}
