package compare

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/aspjit/aspjit"
)

// The modes here hand the same program over in another way.

// recompile makes the trial run another text with the same answers, without the audit.
func (t *trial) recompile(text string) error {
	p, err := aspjit.Compile(t.ctx, text)
	if err == nil {
		t.program = Tuned(p, t.tuning)
	}
	return err
}

func checkGroundText(t *trial) error {
	var ground strings.Builder
	if err := t.program.WriteGround(t.ctx, &ground, aspjit.FormatText, t.options); err != nil {
		return err
	}
	if err := t.recompile(ground.String()); err != nil {
		return err
	}
	return checkEnumeration(t)
}

// checkHints marks random rules as lazy or ground. Only a constraint can be lazy whatever else is marked.
func checkHints(t *trial) error {
	lines := strings.Split(t.Text, "\n")
	for i, line := range lines {
		if strings.HasPrefix(line, ":-") && t.random.IntN(2) == 0 {
			lines[i] = "%@lazy\n" + line
		} else if strings.Contains(line, ":-") && t.random.IntN(3) == 0 {
			lines[i] = "%@ground\n" + line
		}
	}
	if err := t.recompile(strings.Join(lines, "\n")); err != nil {
		return err
	}
	return checkEnumeration(t)
}

// factsLine matches a line of facts over small integers.
var factsLine = regexp.MustCompile(`(?m)^([a-z]+\([-0-9,]+\)\. ?)+$`)

// factsApart compiles the rules alone, and returns the facts.
func (t *trial) factsApart() (facts []string, err error) {
	facts = strings.Fields(strings.Join(factsLine.FindAllString(t.Text, -1), " "))
	return facts, t.recompile(factsLine.ReplaceAllString(t.Text, ""))
}

func checkFactsApart(t *trial) error {
	facts, err := t.factsApart()
	if err != nil {
		return err
	}
	t.facts = []aspjit.Facts{aspjit.Text(strings.Join(facts, " "))}
	return checkEnumeration(t)
}

// checkEval first evaluates on some of the facts, because a call reuses the plans and indexes of those before it.
func checkEval(t *trial) error {
	facts, err := t.factsApart()
	if err != nil {
		return err
	}
	some := slices.DeleteFunc(slices.Clone(facts), func(string) bool { return t.random.IntN(3) == 0 })
	// Without some facts, a guard may be missing and a term overflow. That must not spoil the next call either.
	t.program.Eval(t.ctx, aspjit.Text(strings.Join(some, " ")))
	result, err := t.program.Eval(t.ctx, aspjit.Text(strings.Join(facts, " ")))
	switch {
	case err != nil:
		return err
	case (len(result.Violations) > 0) != (len(t.want) == 0):
		return fmt.Errorf("the violations are %v, and there are %d answers", result.Violations, len(t.want))
	case len(t.want) == 0:
		return nil
	}
	return Differ("atoms", slices.Sorted(slices.Values(ShownIn(&aspjit.Answer{Atoms: result.Atoms}))), t.atoms[0])
}
