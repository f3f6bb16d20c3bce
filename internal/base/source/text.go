package source

import "unicode/utf8"

// LegacyNoBreakSpace is the byte for a non-breaking space in Latin-1 and the Windows code pages, and its code point.
const LegacyNoBreakSpace = 0xa0

// ValidText replaces each byte of text that is not UTF-8 by one character, so columns still hold.
func ValidText(text string) string {
	if utf8.ValidString(text) {
		return text
	}
	runes := make([]rune, 0, len(text))
	for i, r := range text {
		if text[i] == LegacyNoBreakSpace {
			r = LegacyNoBreakSpace // it counts as a blank, and has to stay one
		}
		runes = append(runes, r)
	}
	return string(runes)
}

// Nearest returns the first of the candidates that word is most likely a misspelling of, or "".
func Nearest(word string, candidates []string) string {
	const lettersPerSlip, maxSlips = 3, 3
	nearest, limit := "", min(len(word)/lettersPerSlip, maxSlips)
	for _, candidate := range candidates {
		if max(len(word)-len(candidate), len(candidate)-len(word)) > limit {
			continue
		}
		if distance := editDistance(word, candidate); distance <= limit {
			nearest, limit = candidate, distance-1
		}
	}
	return nearest
}

// editDistance counts insertions, deletions, replacements and swaps of neighbours.
func editDistance(a, b string) int {
	older, previous, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		older, previous, row = previous, row, older
		row[0] = i + 1
		for j := range len(b) {
			replace := previous[j]
			if a[i] != b[j] {
				replace++
			}
			row[j+1] = min(replace, previous[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
