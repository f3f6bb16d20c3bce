package table

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/aspjit/aspjit/internal/base/source"
)

const (
	saveAsUTF8 = `save it as "CSV UTF-8"`
	// A noBreakSpace is read as a space: nobody can see that it keeps a cell from matching a string in the program.
	noBreakSpace = '\u00a0'
)

// decode returns a table as valid UTF-8. What is neither Unicode nor damaged is taken for Windows-1252.
func decode(name string, data []byte, tick func()) (*source.File, error) {
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) || bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")) {
		return nil, source.Errorf(place(&source.File{Name: name}, 0), "this is a workbook or an archive, not text; %s", saveAsUTF8)
	}
	file := &source.File{Name: name, Text: source.Decode(data, tick)}
	if at := strings.IndexByte(file.Text, 0); at >= 0 {
		return nil, source.Errorf(place(file, at), "the file has a zero byte, so it is not text; %s", saveAsUTF8)
	}
	if utf8.ValidString(file.Text) {
		file.Text = strings.ReplaceAll(file.Text, string(noBreakSpace), " ")
		return file, nil
	}
	stray, wide := -1, false
	for at, c := range file.Text {
		if c != utf8.RuneError || strings.HasPrefix(file.Text[at:], string(utf8.RuneError)) {
			wide = wide || c >= utf8.RuneSelf
		} else if stray < 0 {
			stray = at
		}
	}
	if wide || source.MarkedAsUnicode(data) {
		return nil, source.Errorf(place(file, stray),
			"this is no Unicode character, though the rest of the file looks like Unicode: "+
				"it is damaged, mixes encodings or has another code page than Windows-1252; %s", saveAsUTF8)
	}
	return fromWindows1252(file, tick)
}

func fromWindows1252(file *source.File, tick func()) (*source.File, error) {
	text := make([]byte, 0, len(file.Text)+len(file.Text)/8)
	for at := range len(file.Text) {
		c := charmap.Windows1252.DecodeByte(file.Text[at])
		if c >= utf8.RuneSelf {
			tick()
			if !plausible(file.Text[:at], c, file.Text[at+1:]) {
				return nil, source.Errorf(place(file, at),
					"the file is not UTF-8, and in Windows-1252 the byte 0x%X would be an unlikely %q here, "+
						"so its code page is unknown; %s",
					file.Text[at], c, saveAsUTF8)
			}
		}
		if c == noBreakSpace {
			c = ' '
		}
		text = utf8.AppendRune(text, c)
	}
	return &source.File{Name: file.Name, Text: string(text)}, nil
}

// plausible reports whether Western text can have c between these bytes. Other scripts show as runs of
// accented letters, and the letters of the DOS and Mac code pages as signs or capitals inside a word.
func plausible(before string, c rune, after string) bool {
	const longestRun = 3 // as in Icelandic "þýð"
	run := 0
	for run < min(len(after), longestRun) && after[run] >= 0xc0 {
		run++
	}
	if c == utf8.RuneError || unicode.IsLetter(c) && run == longestRun {
		return false
	}
	isSmall := func(b byte) bool { return 'a' <= b && b <= 'z' }
	followsSmall, precedesSmall := before != "" && isSmall(before[len(before)-1]), after != "" && isSmall(after[0])
	followsLetter := before != "" && isSmall(before[len(before)-1]|0x20)
	switch {
	case unicode.IsUpper(c):
		return !followsSmall && !(followsLetter && precedesSmall)
	case strings.ContainsRune("‚ƒ„ˆ˜", c):
		return !followsLetter
	}
	return !followsLetter || !precedesSmall || unicode.IsLower(c) || strings.ContainsRune("‘’´–—…·×\u00a0\u00ad", c)
}

// place returns the position of an offset. It takes linear time, and so is for messages only.
func place(file *source.File, offset int) source.Pos {
	return file.Range(offset, offset).Start()
}
