package grammar

import (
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
			meant := escaped(text[i+1:])
			if meant == 0 {
				return "", i, false
			}
			out = append(append(out, text[copied:i]...), meant)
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

// escaped returns what a backslash before rest stands for, or 0.
func escaped(rest string) byte {
	switch {
	case rest == "":
		return 0
	case rest[0] == '"' || rest[0] == '\\':
		return rest[0]
	case rest[0] == 'n':
		return '\n'
	}
	return 0
}
