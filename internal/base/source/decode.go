package source

import (
	"bytes"
	"encoding/binary"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
	"unsafe"
)

const (
	byteOrderMark = "\uFEFF"
	controlZ      = "\x1a" // DOS tools end files with it
	sniffedBytes  = 4096
)

// Decode returns data as UTF-8 with "\n" line ends, in place where it can, and calls tick for each small piece of work.
// Bytes of a legacy code page stay as they are, because only the reader knows what they may mean.
func Decode(data []byte, tick func()) string {
	if width, order := wideEncoding(data); order != nil {
		data = narrow(data, width, order, tick)
	}
	text := unsafe.String(unsafe.SliceData(data), len(data))
	text = strings.TrimPrefix(text, byteOrderMark)
	if trimmed := strings.TrimRight(text, "\r\n"); strings.HasSuffix(trimmed, controlZ) {
		text = strings.TrimRight(trimmed, controlZ)
	}
	return unifyLineEnds(text, tick)
}

// MarkedAsUnicode reports whether data shows its encoding, so that a stray byte in it is damage and not a code page.
func MarkedAsUnicode(data []byte) bool {
	_, order := wideEncoding(data)
	return order != nil || bytes.HasPrefix(data, []byte(byteOrderMark))
}

// wideEncoding recognises UTF-16 and UTF-32. The order is nil for anything else.
func wideEncoding(data []byte) (width int, order binary.ByteOrder) {
	switch {
	case bytes.HasPrefix(data, []byte{0xff, 0xfe, 0, 0}):
		return 4, binary.LittleEndian
	case bytes.HasPrefix(data, []byte{0, 0, 0xfe, 0xff}):
		return 4, binary.BigEndian
	case bytes.HasPrefix(data, []byte{0xff, 0xfe}):
		return 2, binary.LittleEndian
	case bytes.HasPrefix(data, []byte{0xfe, 0xff}):
		return 2, binary.BigEndian
	case len(data) < 2 || len(data)%2 != 0:
		return 0, nil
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
		return 2, binary.LittleEndian
	case data[0] == 0 && zeros[0] > 2*zeros[1]:
		return 2, binary.BigEndian
	}
	return 0, nil
}

// narrow converts UTF-16 or UTF-32 to UTF-8. What is no character becomes a byte that is
// not UTF-8 either, and so is refused outside comments.
func narrow(data []byte, width int, order binary.ByteOrder, tick func()) []byte {
	const broken = 0xff
	out := make([]byte, 0, len(data)/width)
	for len(data) >= width {
		tick()
		c := rune(order.Uint16(data))
		if width == 4 {
			c = rune(order.Uint32(data))
		}
		data = data[width:]
		if width == 2 && utf16.IsSurrogate(c) && len(data) >= width {
			if pair := utf16.DecodeRune(c, rune(order.Uint16(data))); pair != utf8.RuneError {
				c, data = pair, data[width:]
			}
		}
		if utf8.ValidRune(c) {
			out = utf8.AppendRune(out, c)
		} else {
			out = append(out, broken)
		}
	}
	if len(data) > 0 && string(data) != controlZ {
		out = append(out, broken)
	}
	return out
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
