package randprog

import (
	"errors"
	"strings"
	"testing"

	"github.com/aspjit/aspjit/internal/testkit/reference"
)

const sample = 400

func TestSeedDecidesTheProgram(t *testing.T) {
	if first, again := Generate(7), Generate(7); first != again || first == Generate(8) {
		t.Error("programs must be equal exactly if their seeds are")
	}
}

func TestProgramsAreSafeSmallAndMostlySatisfiable(t *testing.T) {
	var tooLarge, unsatisfiable, several int
	for seed := range uint64(sample) {
		text := Generate(seed)
		switch answers, err := reference.Solve(text); {
		case errors.Is(err, reference.ErrTooLarge):
			tooLarge++
		case err != nil:
			t.Fatalf("seed %d: %v\n%s", seed, err, text)
		case len(answers) == 0:
			unsatisfiable++
		case len(answers) > 1:
			several++
		}
	}
	if tooLarge > sample/100 || unsatisfiable > sample/5 || several < sample/2 {
		t.Errorf("of %d programs, %d are too large, %d have no answer and %d have several", sample, tooLarge, unsatisfiable, several)
	}
}

func TestProgramsCoverTheLanguage(t *testing.T) {
	var all strings.Builder
	for seed := range uint64(sample) {
		all.WriteString(Generate(seed))
	}
	for _, construct := range strings.Fields(`#count #sum+ #min #max #const #show. #external #project #edge #defined
		#heuristic #minimize #maximize :~ #true #false #inf #sup -p .. | ** " (_`) {
		if !strings.Contains(all.String(), construct) {
			t.Errorf("no program has %s", construct)
		}
	}
}
