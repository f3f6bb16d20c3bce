package aspif

import (
	"fmt"
	"strings"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/source"
)

// A carriage return is a blank, which serves CRLF and leaves one within a name as it is.
const blanks = " \t\r"

func isBlank(c byte) bool { return c == ' ' || c == '\t' || c == '\r' }

// A scanner reads the words of an aspif text. It aborts at a mistake, with the place of the latest word.
type scanner struct {
	file       *source.File
	text       string
	start, end int // of the latest word; the next one is sought from end
}

// word returns the next word of the line, or "" at its end.
func (s *scanner) word() string {
	text, i := s.text, s.end
	for i < len(text) && isBlank(text[i]) {
		i++
	}
	s.start = i
	for i < len(text) && !isBlank(text[i]) && text[i] != '\n' {
		i++
	}
	s.end = i
	return text[s.start:i]
}

// number reads an integer between two bounds, which must fit in 32 bits.
func (s *scanner) number(what string, least, most int64) int64 {
	digits, negative := strings.CutPrefix(s.word(), "-")
	var n int64
	for i := range len(digits) {
		digit := digits[i] - '0'
		if digit > 9 || n > 1<<32 {
			s.expected(what)
		}
		n = 10*n + int64(digit)
	}
	if negative {
		n = -n
	}
	if digits == "" || n < least || n > most {
		s.expected(what)
	}
	return n
}

// name reads a blank and then length bytes, which may be blanks too.
func (s *scanner) name(length int) string {
	rest := s.text[s.end:]
	if length >= len(rest) || rest[0] == '\n' || rest[0] == '\r' || strings.Contains(rest[1:1+length], "\n") {
		s.fail("the line ends before a name of %d bytes does", length)
	}
	if after := rest[1+length:]; length > 0 && after != "" && !strings.Contains(blanks+"\n", after[:1]) {
		s.fail("the name is longer than %d bytes", length)
	}
	s.end += 1 + length
	return rest[1 : 1+length]
}

func (s *scanner) endLine() {
	if extra := s.word(); extra != "" {
		s.expected("the end of the line")
	}
}

func (s *scanner) skipLine() {
	rest, _, _ := strings.Cut(s.text[s.end:], "\n")
	s.end += len(rest)
}

func (s *scanner) skipEmptyLines() {
	for s.end < len(s.text) && (s.text[s.end] == '\n' || isBlank(s.text[s.end])) {
		s.end++
	}
}

func (s *scanner) atEnd() bool { return s.end == len(s.text) }

func (s *scanner) expected(what string) {
	switch {
	case s.start == len(s.text):
		s.fail("expected %s, but found the end of the file", what)
	case s.start == s.end:
		s.fail("expected %s, but found the end of the line", what)
	}
	s.fail("expected %s, but found %.40q", what, s.text[s.start:s.end])
}

func (s *scanner) fail(format string, args ...any) {
	limit.Abort(&source.Error{Pos: s.file.Range(s.start, s.end), Message: fmt.Sprintf(format, args...)})
}
