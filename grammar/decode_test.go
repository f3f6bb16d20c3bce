package grammar

import (
	"encoding/binary"
	"strings"
	"testing"
	"unicode/utf16"
)

func inUTF16(text string, order binary.AppendByteOrder) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return string(data)
}

func inUTF32(text string, order binary.AppendByteOrder) string {
	var data []byte
	for _, c := range text {
		data = order.AppendUint32(data, uint32(c))
	}
	return string(data)
}

func TestSavedForms(t *testing.T) {
	const clean = "% 説明 note\np(\"größe\u00a0😀\", 1).\nq(X) :- % note\n p(X, \"“é”\").\n"
	const mark = "\uFEFF"
	replace := func(old, new string) string { return strings.ReplaceAll(clean, old, new) }
	want := mustParse(t, clean)
	for name, text := range map[string]string{
		"mark":                mark + clean,
		"joined files":        replace("\nq", "\n"+mark+"q") + mark,
		"UTF-16LE":            inUTF16(mark+replace("\n", "\r\n"), binary.LittleEndian),
		"UTF-16BE":            inUTF16(mark+clean, binary.BigEndian),
		"UTF-16LE, no mark":   inUTF16(clean, binary.LittleEndian),
		"UTF-16BE, no mark":   inUTF16(clean, binary.BigEndian),
		"UTF-16 with Ctrl-Z":  inUTF16(mark+clean, binary.LittleEndian) + "\x1a",
		"UTF-32LE":            inUTF32(mark+clean, binary.LittleEndian),
		"UTF-32BE":            inUTF32(mark+clean, binary.BigEndian),
		"CRLF":                replace("\n", "\r\n"),
		"CR":                  replace("\n", "\r"),
		"no last newline":     strings.TrimSuffix(clean, "\n"),
		"Ctrl-Z":              clean + "\x1a",
		"no-break spaces":     replace(" ", "\u00a0"),
		"legacy spaces":       replace(" ", "\xa0"),
		"other spaces":        replace(" ", "\u2003\u3000\u200b\f"),
		"legacy in a comment": replace("note", "caf\xe9 \x93"),
		"legacy in a block":   clean + "%* \xff\xfe *%",
	} {
		got := mustParse(t, text)
		if format(got) != format(want) || got.Statements[0].Pos.Line != want.Statements[0].Pos.Line {
			t.Errorf("%s: got %s, with the rule at %v", name, format(got), got.Statements[0].Pos)
		}
	}
}

func TestAmbiguousBytesGetOneMessage(t *testing.T) {
	for text, want := range map[string]string{
		"p(\"caf\xe9\", \"\xe9\").": "test.lp:1:7: this string has the byte 0xE9, which is not UTF-8; save the file as UTF-8",
		"p(caf\xe9).":               "test.lp:1:6: the byte 0xE9 is not UTF-8",
		"p(\x93a\x94).":             "test.lp:1:3: curly quotes do not make a string",
		"p(“a. b”).":                "test.lp:1:3: the curly quote",
		"p(“a”).\nq(“b”).":          "test.lp:1:3: the curly quote",
		"größe(1).\ngröße(2).":      "test.lp:1:3: names can have only ASCII letters",
		"a.\x00\x00\x00 b c. d e.":  "test.lp:1:3: this is not a text file",
	} {
		if list := errorsIn(t, text); len(list) != 1 || !strings.HasPrefix(list.Error(), want) {
			t.Errorf("%q: got %v, want only %s", text, list, want)
		}
	}
}
