package output

import (
	"iter"
	"strings"

	"github.com/aspjit/aspjit"
)

// A Style is what the command line says about the output.
type Style struct {
	Format  Format
	Answers Which
	Terse   bool // only answers and the verdict
	Stats   bool
	Table   Table // what the format CSV prints

	// Only clingo's formats follow these:
	Costs         Which
	Affixes       *Affixes // nil for the format's own
	Separator     string   // between atoms and between costs; "" for a space
	HideAuxiliary bool     // atoms that start with an underscore
	Threads       int
}

// Affixes stand around each atom.
type Affixes struct{ Before, After string }

// A Format is a value of --outf, --jsonl or --csv.
type Format uint8

const (
	Text Format = iota
	Competition
	JSON
	JSONLines
	CSV
	Nothing
)

// Which says which answers are printed.
type Which uint8

const (
	All Which = iota
	Last
	None
)

func (w Which) yield() aspjit.Yield {
	return [...]aspjit.Yield{All: aspjit.YieldAtOnce, Last: aspjit.YieldLast, None: aspjit.YieldNone}[w]
}

// shown yields the text of each atom that is not hidden.
func (s *Style) shown(x witness) iter.Seq[string] {
	return func(yield func(string) bool) {
		for atom := range x.All() {
			text := atom.String()
			if hidden := s.HideAuxiliary && strings.HasPrefix(text, "_"); !hidden && !yield(text) {
				return
			}
		}
	}
}
