package grammar

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/source"
)

const (
	byteOrderMark  = '\uFEFF'
	zeroWidthSpace = '\u200B'
	wordJoiner     = '\u2060'
)

// mayStartBlank is a quick test that rules out most first bytes.
func mayStartBlank(c byte) bool { return c <= ' ' || c == '%' || c == '#' || c >= utf8.RuneSelf }

// skipBlanks returns the offset of the first token at or after i.
func skipBlanks(text string, i int, meter *limit.Meter) int {
	for i < len(text) && mayStartBlank(text[i]) {
		end := blankEnd(text, i)
		if end == i {
			break
		}
		meter.Spend(1)
		i = end
	}
	return i
}

// blankEnd returns the end of the one blank or comment at i, or i if there is none.
// A block comment that is never closed counts as none, and so reaches the parser.
func blankEnd(text string, i int) int {
	if i == len(text) {
		return i
	}
	switch c := text[i]; {
	case c == ' ' || '\t' <= c && c <= '\r':
		return i + 1
	case c == '%' && strings.HasPrefix(text[i:], "%*"):
		return blockCommentEnd(text, i)
	case c == '%' || c == '#' && strings.HasPrefix(text[i:], "#!"):
		return lineEnd(text, i)
	case c == source.LegacyNoBreakSpace:
		return i + 1
	case c >= utf8.RuneSelf:
		c, size := utf8.DecodeRuneInString(text[i:])
		if unicode.IsSpace(c) || c == byteOrderMark || c == zeroWidthSpace || c == wordJoiner {
			return i + size
		}
	}
	return i
}

// blockCommentEnd follows gringo: block comments nest, and a line comment inside one hides
// the rest of its line, even a closing *%.
func blockCommentEnd(text string, start int) int {
	depth := 0
	for i := start; ; {
		next := strings.IndexByte(text[i:], '%')
		if next < 0 {
			return start
		}
		switch i += next; {
		case next > 0 && text[i-1] == '*':
			i++
			if depth--; depth == 0 {
				return i
			}
		case strings.HasPrefix(text[i:], "%*"):
			i += 2
			depth++
		default:
			i = lineEnd(text, i)
		}
	}
}

func lineEnd(text string, i int) int {
	if n := strings.IndexByte(text[i:], '\n'); n >= 0 {
		return i + n
	}
	return len(text)
}
