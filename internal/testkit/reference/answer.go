package reference

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// An Answer is what can be observed of one stable model.
type Answer struct {
	Atoms []string // all true atoms, sorted
	Shown []string // sorted and distinct
	// Projected is what --project tells apart: the true #project atoms if the program has such
	// a statement, and otherwise what is shown and does not start with an underscore.
	Projected []string
	Costs     map[int64]int64 // by priority, without zeros
}

// String gives what is shown and the costs, highest priority first.
func (a Answer) String() string {
	text := strings.Join(a.Shown, " ")
	for _, priority := range slices.Backward(slices.Sorted(maps.Keys(a.Costs))) {
		text += fmt.Sprintf(" [%d@%d]", a.Costs[priority], priority)
	}
	return text
}

// Canonical returns the answers as sorted strings, so that two lists can be compared.
func Canonical(answers []Answer) []string {
	lines := make([]string, len(answers))
	for i, answer := range answers {
		lines[i] = answer.String()
	}
	slices.Sort(lines)
	return lines
}

// Projections returns the distinct values of Projected as sorted strings.
func Projections(answers []Answer) []string {
	lines := make([]string, len(answers))
	for i, answer := range answers {
		lines[i] = strings.Join(answer.Projected, " ")
	}
	slices.Sort(lines)
	return slices.Compact(lines)
}

// Optimal returns the answers of lexicographically least cost.
func Optimal(answers []Answer) []Answer {
	if len(answers) == 0 {
		return nil
	}
	best := slices.MinFunc(answers, compareCosts)
	return slices.DeleteFunc(slices.Clone(answers), func(a Answer) bool { return compareCosts(a, best) != 0 })
}

func compareCosts(a, b Answer) int {
	priorities := slices.AppendSeq(slices.Collect(maps.Keys(a.Costs)), maps.Keys(b.Costs))
	slices.Sort(priorities)
	for _, priority := range slices.Backward(priorities) {
		if x, y := a.Costs[priority], b.Costs[priority]; x < y {
			return -1
		} else if x > y {
			return 1
		}
	}
	return 0
}

var printedSymbol = regexp.MustCompile(`(?:"(?:\\.|[^"\\])*"|[^\s"])+`)

// Symbols splits a printed answer into the form of Shown.
func Symbols(line string) []string {
	symbols := printedSymbol.FindAllString(line, -1)
	slices.Sort(symbols)
	return slices.Compact(symbols)
}
