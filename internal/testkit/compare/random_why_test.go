package compare

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/aspjit/aspjit"
	"github.com/aspjit/aspjit/internal/testkit/reference"
)

// someAnswer returns one of the first few answers.
func (t *trial) someAnswer() (*aspjit.Answer, error) {
	t.options.OptMode, t.options.Limit = aspjit.Enumerate, 4
	answers, err := t.solve()
	if err != nil || len(answers) == 0 {
		return nil, cmp.Or(err, errors.New("no answer"))
	}
	return oneOf(t.random, answers...), nil
}

// checkWhy asks an answer about some atoms, true or false, and has the reference solver bear out each step.
// Where the answer hides atoms, one and the same answer set must show it and bear out all explanations.
func checkWhy(t *trial) error {
	showsTerms := slices.ContainsFunc(t.want, func(a reference.Answer) bool {
		return slices.ContainsFunc(a.Shown, func(shown string) bool { return !slices.Contains(a.Atoms, shown) })
	})
	t.options.ShowAll, t.options.KeepHidden = showsTerms || t.random.IntN(4) == 0, t.random.IntN(2) == 0
	answer, err := t.someAnswer()
	if err != nil {
		return err
	}
	shown := slices.Sorted(slices.Values(ShownIn(answer)))
	candidates := slices.DeleteFunc(slices.Clone(t.want), func(a reference.Answer) bool {
		return t.options.ShowAll && !slices.Equal(shown, a.Atoms) || !t.options.ShowAll && !slices.Equal(shown, a.Shown)
	})
	if t.options.KeepHidden && !t.options.ShowAll { // then it is the very answer set, and so it has the same costs
		candidates = slices.DeleteFunc(candidates, func(a reference.Answer) bool {
			return among([]*aspjit.Answer{answer}, Expected([]reference.Answer{a})) != nil
		})
	}
	for _, among := range [][]string{candidates[0].Atoms, t.ground.Atoms()} {
		if len(among) == 0 {
			continue
		}
		// Facts come first in the reference's list, and are dull.
		text := among[max(t.random.IntN(len(among)), t.random.IntN(len(among)))]
		e, err := answer.Why(t.ctx, text)
		if err != nil {
			return err
		}
		if e.Text != text || strings.Contains(e.String(), "#h") || strings.Contains(e.String(), "_V") {
			return fmt.Errorf("the explanation of %s names something else:\n%s", text, e)
		}
		candidates = slices.DeleteFunc(candidates, func(a reference.Answer) bool {
			err = checkExplanation(t.ground, a.Atoms, e)
			return err != nil
		})
		if len(candidates) == 0 {
			return fmt.Errorf("about %s in %v: %w\n%s", text, shown, err, e)
		}
	}
	return nil
}

func checkExplanation(ground *reference.Program, answer []string, e *aspjit.Explanation) error {
	check := derivationCheck{ground, answer, map[string]bool{}}
	if slices.Contains(answer, e.Text) {
		return check.presence(e)
	}
	return check.absence(e)
}

type derivationCheck struct {
	ground    *reference.Program
	atoms     []string // the answer
	explained map[string]bool
}

func placeOf(e *aspjit.Explanation) reference.Place {
	return reference.Place{Line: e.Rule.Position.Line, Column: e.Rule.Position.Column}
}

// isInstance reports whether a support is an instance of the rule that e names, with its bindings.
func isInstance(s reference.Support, e *aspjit.Explanation) bool {
	return s.Place == placeOf(e) && fitsBindings(s.Bindings, e)
}

func fitsBindings(bindings map[string]string, e *aspjit.Explanation) bool {
	return !slices.ContainsFunc(e.Bindings, func(b aspjit.Binding) bool {
		value, bound := bindings[b.Variable]
		return bound && value != b.Value.String()
	})
}

// presence checks a derivation. It has no circle, because only an atom whose explanation is complete may be repeated.
func (c derivationCheck) presence(e *aspjit.Explanation) error {
	for _, child := range e.Because {
		if err := c.presence(child); err != nil {
			return err
		}
	}
	var bearsOut func(reference.Support) bool
	switch e.Kind {
	case "holds", "omitted":
		return nil
	case "repeated":
		bearsOut = func(reference.Support) bool { return c.explained[e.Text] }
	case "fact":
		bearsOut = func(s reference.Support) bool { return !s.External && len(s.Premises) == 0 }
	case "external":
		bearsOut = func(s reference.Support) bool { return s.External }
	case "derived", "chosen":
		bearsOut = func(s reference.Support) bool {
			return isInstance(s, e) && !slices.ContainsFunc(s.Premises, func(premise string) bool { return !c.explained[premise] })
		}
	}
	if bearsOut == nil || !slices.Contains(c.atoms, e.Text) || !slices.ContainsFunc(c.ground.Supports(e.Text, c.atoms), bearsOut) {
		return fmt.Errorf("%s is not %s in this way", e.Text, e.Kind)
	}
	c.explained[e.Text] = true
	return nil
}

// absence checks that a rule is called blocked only if it is, and that no rule whose body holds is left out.
func (c derivationCheck) absence(e *aspjit.Explanation) error {
	if e.Kind != "absent" {
		return errors.New("the atom is false")
	}
	supports := c.ground.Supports(e.Text, c.atoms)
	// A rule is listed once for each atom of its head that fits.
	allows := func(rule reference.Place) bool {
		return slices.ContainsFunc(e.Because, func(c *aspjit.Explanation) bool { return c.Kind == "not-chosen" && placeOf(c) == rule })
	}
	for _, child := range e.Because {
		applies := slices.ContainsFunc(supports, func(s reference.Support) bool { return isInstance(s, child) })
		if strings.HasPrefix(child.Rule.Text, "#external") {
			// The reference solver has a choice for a free external, and no rule for a false one.
			if slices.ContainsFunc(supports, func(s reference.Support) bool { return s.External }) != (child.Kind == "not-chosen") {
				return fmt.Errorf("%s is not %s", child.Rule.Text, child.Kind)
			}
		} else if child.Kind == "blocked" && applies && !allows(placeOf(child)) || child.Kind == "not-chosen" && !applies {
			return fmt.Errorf("%s is not %s", child.Rule.Text, child.Kind)
		}
		for _, obstacle := range child.Because {
			if err := c.presence(obstacle); err != nil {
				return err
			}
		}
	}
	for _, s := range supports {
		if !s.External && !allows(s.Place) {
			return fmt.Errorf("the rule at %v is left out", s.Place)
		}
	}
	return nil
}
