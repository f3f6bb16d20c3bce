// Package shrink cuts a program that shows a fault down to a small one that still does.
//
// It is delta debugging (Zeller and Hildebrandt, 2002) over the items of lists: lines, statements,
// literals, elements and arguments. It knows no grammar. A cut that spoils the program no longer shows the fault.
package shrink

import "strings"

// Program returns a part of text for which fails holds, and from which no single item can be cut.
func Program(text string, fails func(text string) bool) string {
	for before := ""; before != text; {
		before = text
		text = cutLists(text, lines, fails)
		text = cutLists(text, statements, fails)
		text = cutLists(text, items, fails)
	}
	return text
}

// A span is the bytes from <= i < to.
type span struct{ from, to int }

// cutLists tries to cut runs of the spans that find returns, long runs first.
func cutLists(text string, find func(text string) []span, fails func(string) bool) string {
	spans := find(text)
	for run := (len(spans) + 1) / 2; run > 0; run /= 2 {
		for i := 0; i+run <= len(spans); {
			from, to := spans[i].from, spans[i+run-1].to
			if from < to && fails(text[:from]+text[to:]) {
				text = text[:from] + text[to:]
				spans = find(text)
			} else {
				i += run
			}
		}
	}
	return text
}

func lines(text string) []span { return endingIn(text, "\n") }

func statements(text string) []span { return endingIn(strings.ReplaceAll(text, "\n", " "), ". ") }

func endingIn(text, end string) (spans []span) {
	from := 0
	for part := range strings.SplitAfterSeq(text, end) {
		spans = append(spans, span{from, from + len(part)})
		from += len(part)
	}
	return spans
}

// items returns, for each separator, the item before it and the item after it, each together with the separator.
func items(text string) (spans []span) {
	for i := range len(text) {
		if strings.IndexByte(",;|:", text[i]) >= 0 {
			spans = append(spans, span{itemEnd(text, i, -1, ")}]", "({[") + 1, i + 1}, span{i, itemEnd(text, i, 1, "({[", ")}]")})
		}
	}
	return spans
}

// itemEnd walks from a separator to the next one outside brackets, or to the end of the list.
func itemEnd(text string, at, step int, opening, closing string) int {
	depth := 0
	for at += step; 0 <= at && at < len(text); at += step {
		c, rest := text[at], text[at:]
		stops := strings.IndexByte(",;|:\n", c) >= 0 || strings.HasPrefix(rest, ". ") || strings.HasPrefix(rest, ".\n") ||
			strings.HasSuffix(text[:at+1], ":-") && step < 0
		switch {
		case depth == 0 && (stops || strings.IndexByte(closing, c) >= 0):
			return at
		case strings.IndexByte(opening, c) >= 0:
			depth++
		case strings.IndexByte(closing, c) >= 0:
			depth--
		}
	}
	return at
}
