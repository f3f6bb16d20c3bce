// Package source holds program text, places in it, and messages about those places.
package source

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// A File is decoded program text: UTF-8 with "\n" line ends. Comments may hold other bytes.
type File struct {
	Name string
	Text string
}

// A Pos is a place in a file. Lines and columns start at 1, and columns count characters.
// The zero Pos is no place.
type Pos struct {
	File         *File
	Line, Column int32
	// The place just after what stands there. It is zero if that is unknown.
	EndLine, EndColumn int32
}

// Range returns the place of the bytes from start to end, which are on one line. It reads the file up to there.
func (f *File) Range(start, end int) Pos {
	before := f.Text[:start]
	line, column := strings.Count(before, "\n")+1, utf8.RuneCountInString(before[strings.LastIndexByte(before, '\n')+1:])+1
	return Pos{File: f, Line: int32(line), Column: int32(column)}.Over(f.Text[start:end])
}

// Start returns p without its end.
func (p Pos) Start() Pos { return Pos{File: p.File, Line: p.Line, Column: p.Column} }

// Over returns the place of text that starts at p and stays on its line.
func (p Pos) Over(text string) Pos {
	p.EndLine, p.EndColumn = p.Line, p.Column+int32(utf8.RuneCountInString(text))
	return p
}

// Through returns the place that starts with p and ends with last.
func (p Pos) Through(last Pos) Pos {
	p.EndLine, p.EndColumn = last.EndLine, last.EndColumn
	return p
}

func (p Pos) String() string {
	if p.File == nil {
		return ""
	}
	return fmt.Sprintf("%s:%d:%d", p.File.Name, p.Line, p.Column)
}

// LineText returns the line that p is on, without its line end.
func (p Pos) LineText() string {
	if p.File == nil {
		return ""
	}
	rest := p.File.Text
	for range p.Line - 1 {
		_, rest, _ = strings.Cut(rest, "\n")
	}
	line, _, _ := strings.Cut(rest, "\n")
	return ValidText(line)
}

// An Error is a mistake at a place. Its message is one line of plain words.
type Error struct {
	Pos     Pos
	Message string
	Syntax  bool // the text does not follow the grammar
}

// Errorf returns an Error with a formatted message.
func Errorf(pos Pos, format string, args ...any) *Error {
	return &Error{Pos: pos, Message: fmt.Sprintf(format, args...)}
}

func (e *Error) Error() string {
	if e.Pos.File == nil {
		return e.Message
	}
	return e.Pos.String() + ": " + e.Message
}

// MaxErrors is how many mistakes one run reports before it gives up.
const MaxErrors = 20

// Errors is a non-empty list of mistakes in source order.
type Errors []*Error

func (list Errors) Error() string {
	lines := make([]string, len(list))
	for i, e := range list {
		lines[i] = e.Error()
	}
	return strings.Join(lines, "\n")
}

// Err returns the list as an error, or nil if it is empty.
func (list Errors) Err() error {
	if len(list) == 0 {
		return nil
	}
	return list
}

// A Warning points at something legal that is probably a mistake.
type Warning struct {
	Pos     Pos
	Class   Class
	Message string
}

// Class names a kind of warning, as clingo's -W option does.
type Class string

const (
	AtomUndefined      Class = "atom-undefined"
	FileIncluded       Class = "file-included"
	OperationUndefined Class = "operation-undefined"
	GlobalVariable     Class = "global-variable"
	Other              Class = "other"
)
