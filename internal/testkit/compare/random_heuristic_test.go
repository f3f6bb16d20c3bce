package compare

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/aspjit/aspjit"
	"github.com/aspjit/aspjit/internal/testkit/reference"
)

// These modes add #heuristic statements to a program of any family, so they meet every pass and every layer.

// varied asks for answers to choose from, and no heuristic that would interfere.
func varied(s *subject) bool {
	return solvable(s) && len(varyingAtoms(s.atoms)) > 0 && !strings.Contains(s.Text, "#heuristic")
}

// varyingAtoms returns those that are in some answer sets and not in all.
func varyingAtoms(answers [][]string) []string {
	count := map[string]int{}
	for _, atom := range slices.Concat(answers...) {
		count[atom]++
	}
	maps.DeleteFunc(count, func(_ string, n int) bool { return n == len(answers) })
	return slices.Sorted(maps.Keys(count))
}

// someVarying returns a few varying atoms, in a random order.
func (t *trial) someVarying() []string {
	atoms := varyingAtoms(t.atoms)
	t.random.Shuffle(len(atoms), func(i, j int) { atoms[i], atoms[j] = atoms[j], atoms[i] })
	return atoms[:1+t.random.IntN(min(len(atoms), 12))]
}

// candidates returns the known answers, without their costs, and perhaps has the trial show all atoms.
func (t *trial) candidates() (answers []reference.Answer) {
	t.options.OptMode, t.options.Heuristics, t.options.ShowAll = aspjit.IgnoreCosts, true, t.Large || t.random.IntN(2) == 0
	for i, atoms := range t.atoms {
		if answers = append(answers, reference.Answer{Atoms: atoms, Shown: atoms}); !t.options.ShowAll {
			answers[i].Shown = t.want[i].Shown
		}
	}
	return answers
}

// extend adds statements to the program of the trial.
func (t *trial) extend(statements string) error {
	extended, err := aspjit.Compile(t.ctx, t.Text+"\n"+statements)
	if err == nil {
		t.program = Tuned(extended, t.tuning)
	}
	return err
}

// checkMinimal expects of domRec one answer for each minimal set of atoms that go against their signs.
func checkMinimal(t *trial) error {
	candidates, wanted, statements := t.candidates(), map[string]bool{}, ""
	if t.options.EnumMode = aspjit.DomRec; t.options.ShowAll && t.random.IntN(3) == 0 {
		sign := t.random.IntN(2) == 0
		t.options.DefaultHeuristic = fmt.Sprint(sign, oneOf(t.random, "", ",show"))
		for _, atom := range varyingAtoms(t.atoms) {
			wanted[atom] = sign
		}
	} else {
		for _, atom := range t.someVarying() {
			wanted[atom] = t.random.IntN(2) == 0
			statements += fmt.Sprintf("#heuristic %s. [%d,%v] ", atom, 1+t.random.IntN(2), wanted[atom])
		}
	}
	against := make([][]string, len(candidates))
	for i, answer := range candidates {
		against[i] = slices.DeleteFunc(slices.Sorted(maps.Keys(wanted)), func(atom string) bool { return slices.Contains(answer.Atoms, atom) == wanted[atom] })
	}
	var minimal []reference.Answer
	setShown, sets := map[string]string{}, map[string]bool{}
	for i, set := range against {
		if !slices.ContainsFunc(against, func(other []string) bool { return len(other) < len(set) && within(other, set) }) {
			minimal, sets[fmt.Sprint(set)] = append(minimal, candidates[i]), true
			setShown[Observed(candidates[i].Shown, nil)] = fmt.Sprint(set)
		}
	}
	if err := t.extend(statements); err != nil {
		return err
	}
	got, err := t.solve()
	if err == nil && len(got) != len(sets) {
		err = fmt.Errorf("got %d minimal answers, want %d", len(got), len(sets))
	}
	for _, answer := range Found(got) {
		delete(sets, setShown[answer])
	}
	if t.options.ShowAll && len(sets) > 0 {
		err = cmp.Or(err, fmt.Errorf("no answer goes against just %v", slices.Sorted(maps.Keys(sets))[0]))
	}
	return t.under(statements, cmp.Or(err, among(got, Expected(minimal))))
}

func within(some, all []string) bool {
	return !slices.ContainsFunc(some, func(s string) bool { return !slices.Contains(all, s) })
}

func (t *trial) under(statements string, err error) error {
	if err != nil {
		return fmt.Errorf("%w\nunder %s %s", err, t.options.DefaultHeuristic, statements)
	}
	return nil
}

// checkHeuristic gives atoms distinct levels, so that the first answer is the best in a lexicographic order.
// A statement of a higher priority may turn a sign, or drop an atom from the order, if an earlier atom has some value.
func checkHeuristic(t *trial) error {
	all, atoms, statements := t.candidates(), t.someVarying(), ""
	best, conditional := slices.Clone(all), t.options.Solver != aspjit.SolverGophersat
	var decided []string
	for i, atom := range atoms {
		level, sign, counts := 2*(len(atoms)-i), oneOf(t.random, -1, 1), true
		statements += fmt.Sprintf(oneOf(t.random, "#heuristic %[1]s. [%[2]d,%[4]v] ", "#heuristic %[1]s. [%[2]d,level] #heuristic %[1]s. [%[3]d,sign] ",
			"#heuristic %[1]s. [%[2]d@1,%[4]v] #heuristic %[1]s. [99,true] #heuristic %[1]s. [%[3]d,init] #heuristic %[1]s. [%[2]d,factor] "), atom, level, sign, sign > 0)
		if conditional && len(decided) > 0 && t.random.IntN(2) == 0 {
			earlier, not, turns := oneOf(t.random, decided...), oneOf(t.random, "", "not "), t.random.IntN(2) == 0
			setting := "-1@2,level"
			if turns {
				setting = fmt.Sprint(-sign, "@2,sign")
			}
			statements += fmt.Sprintf("#heuristic %s : %s%s. [%s] ", atom, not, earlier, setting)
			if slices.Contains(best[0].Atoms, earlier) == (not == "") {
				sign, counts = -sign, turns
			}
		}
		fails := func(a reference.Answer) bool { return slices.Contains(a.Atoms, atom) != (sign > 0) }
		if rest := slices.DeleteFunc(slices.Clone(best), fails); counts && len(rest) > 0 {
			best = rest
		}
		if counts {
			decided = append(decided, atom)
		}
	}
	if err := t.extend(statements); err != nil {
		return err
	}
	if t.options.Solver == aspjit.SolverGophersat {
		t.options.Limit = 3 // each takes many searches
	}
	got, err := t.solve()
	if want := min(len(all), cmp.Or(int(t.options.Limit), len(all))); err != nil || len(got) != want {
		return t.under(statements, cmp.Or(err, fmt.Errorf("got %d answers, want %d", len(got), want)))
	}
	return t.under(statements, errors.Join(among(got[:1], Expected(best)), among(got, Expected(all))))
}
