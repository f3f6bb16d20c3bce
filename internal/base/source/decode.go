package source

import (
	"bytes"
	"io"
	"strings"
	"unicode/utf8"
	"unsafe"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const (
	byteOrderMark = "\uFEFF"
	controlZ      = "\x1a" // DOS tools end files with it
	sniffedBytes  = 4096
)

// Decode returns data as UTF-8 with "\n" line ends, in place where it can, and calls tick for each small piece of work.
// Bytes of a legacy code page stay as they are, because only the reader knows what they may mean.
func Decode(data []byte, tick func()) string {
	return unifyLineEnds(DecodeCharacters(data, tick), tick)
}

// DecodeCharacters is Decode for a format in which a carriage return can be data.
func DecodeCharacters(data []byte, tick func()) string {
	if wide := wideEncoding(data); wide != nil {
		data = narrow(data, wide, tick)
	}
	text := unsafe.String(unsafe.SliceData(data), len(data))
	text = strings.TrimPrefix(text, byteOrderMark)
	if trimmed := strings.TrimRight(text, "\r\n"); strings.HasSuffix(trimmed, controlZ) {
		text = strings.TrimRight(trimmed, controlZ)
	}
	return text
}

// MarkedAsUnicode reports whether data shows its encoding, so that a stray byte in it is damage and not a code page.
func MarkedAsUnicode(data []byte) bool {
	return wideEncoding(data) != nil || bytes.HasPrefix(data, []byte(byteOrderMark))
}

// wideEncoding recognises UTF-16 and UTF-32. It returns nil for anything else.
func wideEncoding(data []byte) encoding.Encoding {
	switch {
	case bytes.HasPrefix(data, []byte{0xff, 0xfe, 0, 0}):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case bytes.HasPrefix(data, []byte{0, 0, 0xfe, 0xff}):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case bytes.HasPrefix(data, []byte{0xff, 0xfe}):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case bytes.HasPrefix(data, []byte{0xfe, 0xff}):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case len(data) < 2 || len(data)%2 != 0:
		return nil
	}
	// A program starts with an ASCII character, one half of which is zero in UTF-16.
	// Comments may be in any script, but then most zeros are still on the same side.
	var zeros [2]int
	for i, b := range data[:min(len(data), sniffedBytes)] {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case data[1] == 0 && zeros[1] > 2*zeros[0]:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case data[0] == 0 && zeros[0] > 2*zeros[1]:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// narrow converts UTF-16 or UTF-32 to UTF-8. What is no character becomes a byte that is
// not UTF-8 either, and so is refused outside comments.
func narrow(data []byte, wide encoding.Encoding, tick func()) []byte {
	const broken, piece = "\xff", 1 << 10
	if len(data)%2 != 0 {
		data = bytes.TrimSuffix(data, []byte(controlZ))
	}
	var out bytes.Buffer
	decoder := wide.NewDecoder().Reader(bytes.NewReader(data))
	for err := error(nil); err == nil; _, err = io.CopyN(&out, decoder, piece) {
		tick()
	}
	// The decoder writes U+FFFD for damage. If the file has that character itself, encoding the text again gives the file.
	if bytes.ContainsRune(out.Bytes(), utf8.RuneError) {
		if again, _ := wide.NewEncoder().Bytes(out.Bytes()); !bytes.Equal(again, data) {
			return bytes.ReplaceAll(out.Bytes(), []byte(string(utf8.RuneError)), []byte(broken))
		}
	}
	return out.Bytes()
}

func unifyLineEnds(text string, tick func()) string {
	line, rest, found := strings.Cut(text, "\r")
	if !found {
		return text
	}
	var out strings.Builder
	out.Grow(len(text))
	for found {
		tick()
		out.WriteString(line)
		out.WriteByte('\n')
		line, rest, found = strings.Cut(strings.TrimPrefix(rest, "\n"), "\r")
	}
	out.WriteString(line)
	return out.String()
}
