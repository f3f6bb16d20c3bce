package testcase

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/aspjit/aspjit/internal/testkit/reference"
)

func TestCheckTellsRightFromWrong(t *testing.T) {
	path := filepath.Join(t.TempDir(), "case.lp")
	if err := os.WriteFile(path, []byte("% answer: q p(\"a b\")\n% answer:\n% cost: 0 3\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	c, err := Load(path)
	if err != nil {
		t.Fatal(err)
	}
	answer := func(cost int64, shown ...string) reference.Answer {
		return reference.Answer{Shown: shown, Costs: map[int64]int64{1: cost}}
	}
	if err := c.Check([]reference.Answer{answer(3), answer(4, "q"), answer(3, `p("a b")`, "q")}); err != nil {
		t.Error(err)
	}
	for fault, answers := range map[string][]reference.Answer{
		"a missing answer":  {answer(3)},
		"a repeated answer": {answer(3), answer(3), answer(3, `p("a b")`, "q")},
		"another cost":      {answer(2), answer(2, `p("a b")`, "q")},
	} {
		if c.Check(answers) == nil {
			t.Errorf("%s passes", fault)
		}
	}
}
