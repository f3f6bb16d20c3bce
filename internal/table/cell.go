package table

import (
	"strconv"
	"strings"
	"unicode"
)

// plainInteger reads a cell that is exactly how aspjit prints some integer, so that no two cells give the same term.
func plainInteger(text string) (int64, bool) {
	digits := strings.TrimPrefix(text, "-")
	if !allDigits(digits) || digits[0] == '0' && text != "0" {
		return 0, false
	}
	n, err := strconv.ParseInt(text, 10, 64)
	return n, err == nil
}

func allDigits(text string) bool {
	for i := range len(text) {
		if text[i] < '0' || text[i] > '9' {
			return false
		}
	}
	return text != ""
}

// AppendCell appends text as a cell of a comma-separated row that no spreadsheet takes for a formula.
//
// An apostrophe goes before a sign that would start one. A spreadsheet that expects semicolons, bars or tabs
// does not honour the quotes, so each of those, and each line, counts as the start of a cell as well.
func AppendCell(out []byte, text string) []byte {
	quoted := text == "" || strings.ContainsAny(text, "\",;|\t\r\n")
	if quoted {
		out = append(out, '"')
	}
	atStart := true
	for _, c := range strings.ToValidUTF8(text, "\uFFFD") {
		if atStart && strings.ContainsRune("=+-@＝＋－＠", c) {
			out = append(out, '\'')
		} else if c == '"' {
			out = append(out, '"')
		}
		out = append(out, string(c)...)
		atStart = strings.ContainsRune(";|\t\r\n", c) || atStart && (c == '"' || c == ' ' || !unicode.IsPrint(c))
	}
	if quoted {
		out = append(out, '"')
	}
	return out
}
