package grammar

import (
	"slices"
	"unicode/utf8"
	"unsafe"
)

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isLetter(c byte) bool { return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' }

// nameEnd returns the end of the run of name characters at i.
func nameEnd(text string, i int) int {
	for i < len(text) && (isLetter(text[i]) || isDigit(text[i]) || text[i] == '_' || text[i] == '\'') {
		i++
	}
	return i
}

// nameAt returns the name of a predicate, function or constant that starts at an offset, or "".
func nameAt(text string, start int) string {
	i := start
	for i < len(text) && (text[i] == '_' || text[i] == '\'') {
		i++
	}
	if i == len(text) || text[i] < 'a' || text[i] > 'z' {
		return ""
	}
	if name := text[start:nameEnd(text, i+1)]; name != "not" {
		return name
	}
	return ""
}

// IsName reports whether text can name a predicate, function or constant.
func IsName(text string) bool { return text != "" && nameAt(text, 0) == text }

// unquote reads the string literal at start. If it has escapes, its contents live in buffer
// and last until the next call. If it is malformed, end is the offset of the fault.
func unquote(text string, start int, buffer *[]byte) (contents string, end int, ok bool) {
	out, copied := (*buffer)[:0], start+1
	for i := copied; i < len(text); i++ {
		switch c := text[i]; {
		case c == '"' && len(out) == 0:
			return text[copied:i], i + 1, true
		case c == '"':
			*buffer = append(out, text[copied:i]...)
			return unsafe.String(&(*buffer)[0], len(*buffer)), i + 1, true
		case c == '\n':
			return "", i, false
		case c == '\\':
			escape := slices.Index([]string{`\"`, `\\`, `\n`}, text[i:min(i+2, len(text))])
			if escape < 0 {
				return "", i, false
			}
			out = append(append(out, text[copied:i]...), "\"\\\n"[escape])
			i++
			copied = i + 1
		case c >= utf8.RuneSelf:
			_, size := utf8.DecodeRuneInString(text[i:])
			if size == 1 {
				return "", i, false
			}
			i += size - 1
		}
	}
	return "", len(text), false
}
