package aspjit_test

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/aspjit/aspjit"
	"github.com/aspjit/aspjit/internal/testkit/reference"
)

// checkWhy asks about a true atom and about one that may be false, and has the reference solver bear out each step.
func checkWhy(t *trial) error {
	t.options.ShowAll, t.options.Limit = true, aspjit.FirstOrBest
	t.options.Workers = 1 // several may find another answer first each time
	answers, err := t.solve()
	if err != nil || len(answers) == 0 {
		return cmp.Or(err, errors.New("no answer"))
	}
	atoms, optimised := slices.Sorted(slices.Values(shownIn(answers[len(answers)-1]))), len(answers[0].Costs) > 0
	for _, among := range [][]string{atoms, t.ground.Atoms()} {
		if len(among) == 0 {
			continue
		}
		// Facts come first in the reference's list, and are dull.
		text := among[max(t.random.IntN(len(among)), t.random.IntN(len(among)))]
		atom, err := aspjit.ParseTerm(text)
		if err != nil {
			return err
		}
		e, err := t.program.Why(t.ctx, t.options, atom)
		if err != nil {
			return err
		}
		if e.Text != text || strings.Contains(e.String(), "#h") || strings.Contains(e.String(), "_V") {
			return fmt.Errorf("the explanation of %s names something else:\n%s", text, e)
		}
		// Of several optimal answers, Why may end on another one than Solve.
		fits := func(optimum reference.Answer) bool { return checkExplanation(t.ground, optimum.Atoms, e) == nil }
		if err := checkExplanation(t.ground, atoms, e); err != nil && !(optimised && slices.ContainsFunc(reference.Optimal(t.want), fits)) {
			return fmt.Errorf("about %s in %v: %w\n%s", text, atoms, err, e)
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
	return s.Place == placeOf(e) && !slices.ContainsFunc(e.Bindings, func(b aspjit.Binding) bool {
		value, bound := s.Bindings[b.Variable]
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
		return slices.ContainsFunc(e.Because, func(child *aspjit.Explanation) bool { return child.Kind == "not-chosen" && placeOf(child) == rule })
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

// checkConflict has the reference solver confirm that the constraints conflict, and that none can be spared.
func checkConflict(t *trial) error {
	e, err := t.program.WhyUnsatisfiable(t.ctx, t.options)
	if err != nil {
		return err
	}
	var out strings.Builder
	if err := e.Write(&out, aspjit.FormatJSON); err != nil || !json.Valid([]byte(out.String())) {
		return cmp.Or(err, fmt.Errorf("%s is no JSON", &out))
	}
	var constraints []reference.Place
	for i := 0; e.Kind == "conflict" && i < len(e.Because); i++ {
		constraints = append(constraints, placeOf(e.Because[i]))
	}
	if satisfiable, _ := t.ground.SatisfiableWith(constraints); satisfiable || e.Kind != "conflict" && e.Kind != "rule-conflict" {
		return fmt.Errorf("no conflict:\n%s", e)
	}
	for i := range constraints {
		// An error says that the reference solver gave up.
		if satisfiable, err := t.ground.SatisfiableWith(slices.Concat(constraints[:i], constraints[i+1:])); !satisfiable && err == nil {
			return fmt.Errorf("not minimal:\n%s", e)
		}
	}
	return nil
}
