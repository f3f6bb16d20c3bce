package compare

import (
	"fmt"

	"github.com/aspjit/aspjit/internal/testkit/randprog"
)

func unrolled(s *subject) bool { return small(s) && !s.Mutant && randprog.InSteps(s.Text) != "" }

// checkSteps expects the last step under incmode to give what the unrolled program does,
// in one of the other modes. The earlier steps run in that mode too, on the same engine.
func checkSteps(t *trial) error {
	checks := []func(*trial) error{checkEnumeration, checkEnumeration, checkLimit, checkAllAtoms, checkProjection, checkConsequences}
	if costly(t.subject) {
		checks = append(checks, checkOptimization, checkOptimization, checkOptimization, checkOptimization, checkBound)
	}
	if varied(t.subject) {
		checks = append(checks, checkMinimal)
	}
	inSteps := *t.subject
	inSteps.Text = randprog.InSteps(t.Text) + "#program check(t)."
	t.subject = &inSteps
	if err := t.extend(""); err != nil {
		return err
	}
	if err := oneOf(t.random, checks...)(t); err != nil {
		return fmt.Errorf("%w\nin the last step of\n%s", err, t.Text)
	}
	return nil
}
