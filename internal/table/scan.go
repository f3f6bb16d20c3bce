package table

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/aspjit/aspjit/internal/base/source"
)

type cell struct {
	text string // without its quotes and the blanks around it
	at   int    // its offset in the file
}

// A scanner cuts text into rows. encoding/csv cannot stand in for it: that either refuses the quote in
// a typed cell such as 5" disk, or lets a quote that is never closed swallow the rest of the file.
type scanner struct {
	file      *source.File
	separator byte
	at        int
	row       []cell // reused by each scan
	err       *source.Error
}

// scan reads the next row that is not empty. It returns false at the end, or after setting err.
func (s *scanner) scan() bool {
	text := s.file.Text
	for s.at < len(text) {
		s.row = s.row[:0]
		for more := true; more; s.at++ {
			s.row = append(s.row, s.scanCell())
			if s.err != nil {
				return false
			}
			more = s.at < len(text) && text[s.at] == s.separator
		}
		if _, count := filled(s.row); count > 0 {
			return true
		}
	}
	return false
}

// scanCell moves to the separator or line end after a cell.
func (s *scanner) scanCell() cell {
	text, start := s.file.Text, s.at
	s.skipToEndOfCell()
	content := trim(text[start:s.at])
	if !strings.HasPrefix(content, `"`) {
		return cell{content, start}
	}
	opening := start + strings.IndexByte(text[start:], '"')
	for s.at = opening + 1; ; s.at++ {
		length := strings.IndexByte(text[s.at:], '"')
		if length < 0 {
			s.err = source.Errorf(s.place(opening), "this quote is never closed")
			return cell{}
		}
		s.at += length + 1
		if !strings.HasPrefix(text[s.at:], `"`) {
			break
		}
	}
	closed := s.at
	if s.skipToEndOfCell(); trim(text[closed:s.at]) != "" {
		s.err = source.Errorf(s.place(opening),
			`the cell that this quote opens goes on after its closing quote; `+
				`put the whole cell in quotes, and write "" for each quote inside it`)
	}
	return cell{trim(strings.ReplaceAll(text[opening+1:closed-1], `""`, `"`)), start}
}

func (s *scanner) skipToEndOfCell() {
	text, at, separator := s.file.Text, s.at, s.separator
	for at < len(text) && text[at] != separator && text[at] != '\n' {
		at++
	}
	s.at = at
}

func (s *scanner) place(offset int) source.Pos { return place(s.file, offset) }

// trim removes what cannot be seen in a cell from its ends.
func trim(text string) string {
	visible := func(b byte) bool { return ' ' < b && b < utf8.RuneSelf }
	if text == "" || visible(text[0]) && visible(text[len(text)-1]) {
		return text
	}
	const zeroWidthSpace, byteOrderMark = '\u200B', '\uFEFF'
	return strings.TrimFunc(text, func(c rune) bool { return unicode.IsSpace(c) || c == zeroWidthSpace || c == byteOrderMark })
}

// filled returns the column of the first cell that is not empty, and the number of such cells.
func filled(row []cell) (first, count int) {
	for i := len(row) - 1; i >= 0; i-- {
		if row[i].text != "" {
			first, count = i, count+1
		}
	}
	return first, count
}
