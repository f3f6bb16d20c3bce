package grammar

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/aspjit/aspjit/grammar/internal/parser"
	"github.com/aspjit/aspjit/internal/base/source"
)

// These cures are for the way in which a file was typed or saved, so each is given once a file.
const (
	saveAsUTF8        = "save the file as UTF-8"
	useStraightQuotes = `use straight double quotes (") throughout`
	useASCIINames     = "respell such names, or make them strings in double quotes"
)

// repeatsCure reports whether err would tell the user what an earlier error already has.
func repeatsCure(err *source.Error, earlier source.Errors) bool {
	for _, cure := range []string{saveAsUTF8, useStraightQuotes, useASCIINames} {
		if strings.HasSuffix(err.Message, cure) {
			return slices.ContainsFunc(earlier, func(e *source.Error) bool {
				return e.Pos.File == err.Pos.File && strings.HasSuffix(e.Message, cure)
			})
		}
	}
	return false
}

// strayToken explains a token that fits nowhere, and is "" for any other.
func strayToken(t *token) string {
	switch t.kind {
	case parser.ASPParserUNCLOSED_STRING:
		return `this string has no closing '"' on its line; write \n for a line break`
	case parser.ASPParserUNKNOWN_KEYWORD:
		return unknownKeyword(t.GetText())
	case parser.ASPParserUNKNOWN_CHARACTER:
		return unknownCharacter(t.GetText())
	}
	return ""
}

func unknownKeyword(word string) string {
	switch word {
	case "#script":
		return "#script is not supported here; run a program with Python in it as: python -m aspjit FILE"
	case "#theory":
		return "#theory is not supported, nor are theory atoms"
	case "#disjoint":
		return "#disjoint is not supported, nor are CSP constraints"
	case "#hide":
		return "#hide is from gringo 3; name what you want to see with #show"
	case "#":
		return "expected a directive right after '#'; a comment starts with '%'"
	}
	keywords := strings.Fields(`#const #count #defined #edge #external #false #heuristic #include #inf #infimum
		#max #maximize #min #minimize #program #project #show #sum #sup #supremum #true`)
	if nearest := source.Nearest(strings.ToLower(word), keywords); nearest != "" {
		return fmt.Sprintf("unknown directive %s; did you mean %s?", quote(word), quote(nearest))
	}
	return fmt.Sprintf("unknown directive %s", quote(word))
}

func unknownCharacter(text string) string {
	c, size := utf8.DecodeRuneInString(text)
	switch {
	case c == '%':
		return "this comment has no closing '*%'; comments nest, and a lone '%' inside one hides the rest of its line"
	case c == '$':
		return "CSP constraints, written with '$', are not supported"
	case c == '!':
		return "write 'not' for negation, not '!'"
	case c == '\'' || c == '`':
		return useDoubleQuotes
	case c == 0:
		return "this is not a text file: it has a zero byte; " + saveAsUTF8
	case c == utf8.RuneError && size == 1 && 0x91 <= text[0] && text[0] <= 0x94: // in the Windows code pages
		return "curly quotes do not make a string; " + useStraightQuotes
	case c == utf8.RuneError && size == 1:
		return fmt.Sprintf("the byte 0x%02X is not UTF-8; use only ASCII in names, and %s", text[0], saveAsUTF8)
	case unicode.Is(unicode.Quotation_Mark, c):
		return fmt.Sprintf("the curly quote %c does not make a string; %s", c, useStraightQuotes)
	case unicode.Is(unicode.Dash, c):
		return fmt.Sprintf("%q is a typographic dash; write '-'", c)
	case unicode.IsLetter(c) || unicode.IsMark(c):
		return fmt.Sprintf("names can have only ASCII letters, not %q; %s", c, useASCIINames)
	case c >= utf8.RuneSelf:
		return fmt.Sprintf("unexpected character %q (%U); use only ASCII outside strings and comments", c, c)
	}
	return fmt.Sprintf("unexpected character %q", c)
}
