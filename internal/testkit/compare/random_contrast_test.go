package compare

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/aspjit/aspjit"
	"github.com/aspjit/aspjit/internal/testkit/reference"
)

// checkContrast asks why an answer lacks an atom, and compares the contrast with the known answers that have it.
func checkContrast(t *trial) error {
	t.options.ShowAll = true
	answer, err := t.someAnswer()
	if err != nil {
		return err
	}
	atoms := slices.Sorted(slices.Values(ShownIn(answer)))
	absent := slices.DeleteFunc(slices.Clone(t.ground.Atoms()), func(atom string) bool { return slices.Contains(atoms, atom) })
	if len(absent) == 0 {
		return nil
	}
	question, fits := t.blurred(oneOf(t.random, absent...))
	e, err := answer.WhyNot(t.ctx, aspjit.Options{Lazy: t.options.Lazy, Solver: t.options.Solver, Seed: t.options.Seed}, question)
	if err != nil {
		return err
	}
	having := slices.DeleteFunc(slices.Clone(t.want), func(a reference.Answer) bool { return !slices.ContainsFunc(a.Atoms, fits) })
	switch {
	case slices.ContainsFunc(atoms, fits):
		err = checkExplanation(t.ground, atoms, e)
	case e.Kind != "absent" || len(e.Because) == 0 || (e.Because[0].Kind == "impossible") != (len(having) == 0):
		err = fmt.Errorf("%d answers have it", len(having))
	case len(having) == 0:
		err = checkImpossible(t.Text, question, e.Because[0])
	default:
		inHand := t.want[slices.IndexFunc(t.want, func(a reference.Answer) bool { return slices.Equal(a.Atoms, atoms) })]
		err = checkDifference(inHand, reference.Optimal(having), e.Because[0])
	}
	if err != nil {
		return fmt.Errorf("contrast for %s in %v: %w\n%s", question, atoms, err, e)
	}
	return nil
}

// blurred returns an atom, now and then with _ for one argument, and the test for the atoms that fit it.
func (t *trial) blurred(text string) (question string, fits func(string) bool) {
	atom, _ := aspjit.ParseTerm(text)
	if len(atom.Args()) == 0 || t.random.IntN(3) > 0 {
		return text, func(other string) bool { return other == text }
	}
	at := t.random.IntN(len(atom.Args()))
	blur := func(text string) string {
		other, _ := aspjit.ParseTerm(text)
		var args []string
		for i, arg := range other.Args() {
			if args = append(args, arg.String()); i == at {
				args[i] = "_"
			}
		}
		return other.Name() + "(" + strings.Join(args, ",") + ")"
	}
	question = blur(text)
	return question, func(other string) bool { return strings.HasPrefix(other, atom.Name()+"(") && blur(other) == question }
}

// checkImpossible confirms that what a contrast names is enough to exclude the atom.
func checkImpossible(program, question string, e *aspjit.Explanation) error {
	ground, err := reference.Ground(program + "\nasked_for :- " + question + ". odd_loop :- not odd_loop, not asked_for.")
	if err != nil {
		return nil // it is beyond the reference solver
	}
	return checkInstances(ground, e)
}

// checkDifference confirms the extra cost, and that the changes lead to one of the best answers.
func checkDifference(inHand reference.Answer, best []reference.Answer, e *aspjit.Explanation) error {
	costs := maps.Clone(inHand.Costs)
	for i, extra := range e.Costs {
		costs[e.Priorities[i]] += extra
	}
	maps.DeleteFunc(costs, func(_, cost int64) bool { return cost == 0 })
	kind := []string{"cheaper", "as-good", "costlier"}[1+slices.Compare(e.Costs, make([]int64, len(e.Costs)))]
	if !maps.Equal(costs, best[0].Costs) || e.Kind != kind || e.Unproven {
		return fmt.Errorf("the best answer with it costs %v, and the one in hand %v", best[0].Costs, inHand.Costs)
	}
	changed := inHand.Atoms
	for _, change := range e.Because {
		if change.Kind == "omitted" {
			return nil
		} else if slices.Contains(changed, change.Text) != (change.Kind == "removed") {
			return fmt.Errorf("%s cannot be %s", change.Text, change.Kind)
		}
		changed = toggled(changed, change.Text)
	}
	if !slices.ContainsFunc(best, func(a reference.Answer) bool { return slices.Equal(a.Atoms, changed) }) {
		return fmt.Errorf("%v is none of the best answers with it", changed)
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
	if e.Kind != "conflict" && e.Kind != "rule-conflict" || len(e.Because) == 0 {
		return fmt.Errorf("no conflict:\n%s", e)
	}
	if err := cmp.Or(checkInstances(t.ground, e), checkPlaces(t.Text, e)); err != nil {
		return fmt.Errorf("%w:\n%s", err, e)
	}
	for i := 0; e.Kind == "conflict" && i < len(e.Because); i++ {
		others := slices.Concat(e.Because[:i], e.Because[i+1:])
		// An error says that the reference solver gave up.
		satisfiable, err := t.ground.SatisfiableWith(func(c reference.Constraint) bool {
			return c.IsBound || slices.ContainsFunc(others, func(other *aspjit.Explanation) bool { return placeOf(other) == c.Place })
		})
		if !satisfiable && err == nil {
			return fmt.Errorf("not minimal:\n%s", e)
		}
	}
	return nil
}

// checkInstances confirms that there is no answer if just the named instances of constraints and bounds stay.
func checkInstances(ground *reference.Program, e *aspjit.Explanation) error {
	satisfiable, _ := ground.SatisfiableWith(func(c reference.Constraint) bool {
		fits := func(in *aspjit.Explanation) bool { return in.Kind == "omitted" || fitsBindings(c.Bindings, in) }
		return slices.ContainsFunc(slices.Concat(e.Because, e.Given), func(part *aspjit.Explanation) bool {
			named := part.Kind == "constraint" && placeOf(part) == c.Place
			return named && (len(part.Because) == 0 || slices.ContainsFunc(part.Because, fits))
		})
	})
	if satisfiable {
		return errors.New("the instances do not conflict")
	}
	return nil
}

// checkPlaces confirms that each statement of a conflict stands where it is said to.
func checkPlaces(program string, e *aspjit.Explanation) error {
	lines := strings.Split(program, "\n")
	for _, part := range slices.Concat(e.Because, e.Given) {
		written := regexp.MustCompile(`(?m)(^|\.) *` + regexp.QuoteMeta(part.Text) + `\.`)
		if part.Kind == "source" && part.Rule.Text == "" && !written.MatchString(program) {
			continue // a rule whose body is plainly true has become a fact
		}
		start, _, _ := strings.Cut(part.Rule.Text, "@") // the reference may have been given the text without calls
		if at := part.Rule.Position; part.Kind != "omitted" && !strings.Contains(part.Rule.Text, "implied by") &&
			(at.Line == 0 || !strings.HasPrefix(strings.Join(lines[at.Line-1:], "\n")[at.Column-1:], start)) {
			return fmt.Errorf("misplaced: %q at %v", part.Rule.Text, at)
		}
	}
	return nil
}
