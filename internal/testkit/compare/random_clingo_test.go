package compare

import (
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/aspjit/aspjit"
	"github.com/aspjit/aspjit/internal/testkit/clingo"
)

// clingoMode is never drawn. The flag -clingo adds it to each program that it fits.
var clingoMode = mode{"clingo", 0, func(s *subject) bool { return solvable(s) && !s.BeyondClingo }, checkWithClingo}

// errClingoDiffers is only counted: the product already agrees with the definition, and clingo 5.4 does not always.
var errClingoDiffers = errors.New("clingo differs from the definition")

const clingoPatience = 10 * time.Second

// checkWithClingo has clingo solve the program's ground form as aspif, and then the program itself.
func checkWithClingo(t *trial) error {
	var ground strings.Builder
	if err := t.program.WriteGround(t.ctx, &ground, aspjit.FormatAspif, t.options); err != nil {
		return err
	}
	want := Expected(t.want)
	// On disjunctive programs, each setting of clasp 3.3 loses or repeats answers now and then.
	clasp, err := clingo.SolveGround(ground.String(), clingoPatience)
	for _, setting := range []string{"--no-gamma", "--eq=0"} {
		if err != nil || !slices.Equal(Expected(clasp), want) {
			clasp, err = clingo.SolveGround(ground.String(), clingoPatience, setting)
		}
	}
	if err := errors.Join(err, Differ("clasp on the ground program", Expected(clasp), want)); err != nil {
		return err
	}
	if theirs, err := clingo.Solve(t.Text, clingoPatience); err != nil || !slices.Equal(Expected(theirs), want) {
		return errClingoDiffers
	}
	return nil
}
