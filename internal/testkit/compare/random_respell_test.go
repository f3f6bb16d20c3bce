package compare

import (
	"errors"
	"fmt"

	"github.com/aspjit/aspjit"
	"github.com/aspjit/aspjit/internal/testkit/respell"
)

// checkRespelling solves the program in another spelling, and expects the answers of the original.
func checkRespelling(t *trial) error {
	text, ways := t.Text, respell.Ways()
	for changes, order := 1+t.random.IntN(3), t.random.Perm(len(ways)); changes > 0 && len(order) > 0; order = order[1:] {
		respelt, changed, err := ways[order[0]].Apply(text)
		if errors.Is(err, respell.ErrUnsuited) {
			return checkEnumeration(t)
		} else if err != nil {
			return fmt.Errorf("%w\nin the respelling\n%s", err, text)
		} else if changed {
			text, changes = respelt, changes-1
		}
	}
	program, err := aspjit.Compile(t.ctx, text)
	if err == nil {
		t.program = Tuned(program, t.tuning)
		err = checkEnumeration(t)
	}
	if err != nil {
		return fmt.Errorf("%w\nin the respelling\n%s", err, text)
	}
	return nil
}
