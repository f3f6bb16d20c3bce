// Package asptest has assertions for the Go tests of answer set programs.
//
// Each takes a program and the facts to run it on, which may be nil. Atoms are written
// as in a program. A failure prints the difference and, where there is one, the reason
// for it in terms of the program's rules. The test goes on, as after t.Error.
package asptest

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/aspjit/aspjit"
)

// Derives asserts that each atom is in every answer set, and that there is one.
// Atoms that #show hides count too.
func Derives(t testing.TB, p *aspjit.Program, facts aspjit.Facts, atoms ...string) {
	t.Helper()
	compare(t, p, facts, atoms, aspjit.Cautious)
}

// DoesNotDerive asserts that each atom is in no answer set, and that there is one.
func DoesNotDerive(t testing.TB, p *aspjit.Program, facts aspjit.Facts, atoms ...string) {
	t.Helper()
	compare(t, p, facts, atoms, aspjit.Brave)
}

func compare(t testing.TB, p *aspjit.Program, facts aspjit.Facts, atoms []string, mode aspjit.EnumMode) {
	t.Helper()
	answers, ok := solve(t, p, facts, aspjit.Options{EnumMode: mode, ShowAll: true, Yield: aspjit.YieldLast})
	if !ok {
		return
	}
	if len(answers) == 0 {
		t.Errorf("want an answer set, got none\n%s", whyUnsatisfiable(t, p, facts))
		return
	}
	want := mode == aspjit.Cautious
	for _, text := range atoms {
		if atom, ok := parseAtom(t, p, text, answers[0].Contains); ok && answers[0].Contains(atom) != want {
			reportAtom(t, p, facts, atom, want)
		}
	}
}

func reportAtom(t testing.TB, p *aspjit.Program, facts aspjit.Facts, atom aspjit.Term, want bool) {
	t.Helper()
	reason := "it is in some answer sets and not in others"
	if why, err := p.Why(t.Context(), aspjit.Options{}, atom, facts); err != nil {
		reason = err.Error()
	} else if (why.Kind == "absent") == want {
		reason = why.String()
	}
	if want {
		t.Errorf("want %s to be derived, but it is not\n%s", atom, reason)
	} else {
		t.Errorf("want %s not to be derived, but it is\n%s", atom, reason)
	}
}

// parseAtom reads an atom. It fails the test if the program does not have its predicate, unless the atom was given.
func parseAtom(t testing.TB, p *aspjit.Program, text string, given func(aspjit.Term) bool) (atom aspjit.Term, ok bool) {
	t.Helper()
	atom, err := aspjit.ParseTerm(text)
	if err != nil {
		t.Errorf("cannot read the atom %q: %v", text, err)
		return atom, false
	}
	if predicate := fmt.Sprintf("%s/%d", atom.Name(), len(atom.Args())); !slices.Contains(p.Predicates(), predicate) && !given(atom) {
		t.Errorf("the program has no predicate %s; it has %s", predicate, strings.Join(p.Predicates(), ", "))
		return atom, false
	}
	return atom, true
}

// Violates asserts that the facts violate a constraint of a stratified program. The constraint is
// named by a part of its text or of its position, such as "rules.lp:12"; the empty string names any.
// For a program with a guess, see [Breaks].
func Violates(t testing.TB, p *aspjit.Program, facts aspjit.Facts, constraint string) {
	t.Helper()
	result, err := p.Eval(t.Context(), facts)
	if err != nil {
		t.Error(err)
		return
	}
	got := ""
	for _, v := range result.Violations {
		if names(constraint, v.Rule) {
			return
		}
		got += "\n  " + v.String()
	}
	if got == "" {
		got = " none"
	}
	t.Errorf("want a violation of %q, got:%s", constraint, got)
}

// names reports whether a part of a rule's text or of its position is given.
func names(part string, rule aspjit.Rule) bool {
	return strings.Contains(rule.Text, part) || strings.HasSuffix(fmt.Sprintf("%s:%d", rule.Position.File, rule.Position.Line), part)
}

// Unsatisfiable asserts that there is no answer set.
func Unsatisfiable(t testing.TB, p *aspjit.Program, facts aspjit.Facts) {
	t.Helper()
	if answers, _ := solve(t, p, facts, aspjit.Options{Limit: 1}); len(answers) > 0 {
		t.Errorf("want no answer set, got {%s}", answers[0])
	}
}

// mostExtra is how many answers beyond the expected ones are looked for.
const mostExtra = 10

// AnswerSets asserts that what the answer sets show is exactly want, in any order. Each of want lists the
// atoms of one answer with spaces between them. If the program has an objective, only optimal answers count.
func AnswerSets(t testing.TB, p *aspjit.Program, facts aspjit.Facts, want ...string) {
	t.Helper()
	missing := make([][]aspjit.Term, len(want))
	for i, text := range want {
		var err error
		if missing[i], err = parseAnswer(text); err != nil {
			t.Errorf("cannot read the answer set %q: %v", text, err)
			return
		}
	}
	answers, ok := solve(t, p, facts, aspjit.Options{OptMode: aspjit.AllOptimal, Limit: int64(len(want) + mostExtra)})
	if !ok {
		return
	}
	var report strings.Builder
	var unexpected []*aspjit.Answer
	for _, answer := range answers {
		i := slices.IndexFunc(missing, func(atoms []aspjit.Term) bool { return len(difference(answer, atoms)) == 0 })
		if len(answer.Costs) > 0 && !answer.Optimal {
			continue
		} else if i >= 0 {
			missing = slices.Delete(missing, i, i+1)
		} else {
			unexpected = append(unexpected, answer)
			fmt.Fprintf(&report, "unexpected: {%s}\n", answer)
		}
	}
	for _, atoms := range missing {
		fmt.Fprintf(&report, "missing:    {%s}\n", strings.Trim(fmt.Sprint(atoms), "[]"))
	}
	switch {
	case report.Len() == 0:
		return
	case len(answers) == 0:
		report.WriteString(whyUnsatisfiable(t, p, facts))
	case len(unexpected) > 0 && len(missing) > 0:
		for _, atom := range difference(unexpected[0], missing[0]) {
			// Why speaks of one answer set, which need not be this one.
			why, err := p.Why(t.Context(), aspjit.Options{}, atom, facts)
			if err == nil && (why.Kind != "absent") == unexpected[0].Contains(atom) {
				report.WriteString(why.String())
				break
			}
		}
	}
	t.Errorf("the answer sets differ\n%s", &report)
}

// difference returns the atoms that are in just one of answer and atoms.
func difference(answer *aspjit.Answer, atoms []aspjit.Term) []aspjit.Term {
	extra := slices.DeleteFunc(slices.Collect(answer.All()), func(atom aspjit.Term) bool { return slices.Contains(atoms, atom) })
	return append(extra, slices.DeleteFunc(slices.Clone(atoms), answer.Contains)...)
}

// parseAnswer splits text at the spaces that are not inside an atom.
func parseAnswer(text string) (atoms []aspjit.Term, err error) {
	pending := ""
	for _, word := range strings.SplitAfter(text, " ") {
		pending += word
		if strings.TrimSpace(pending) == "" {
			continue
		}
		var atom aspjit.Term
		if atom, err = aspjit.ParseTerm(pending); err == nil {
			atoms, pending = append(atoms, atom), ""
		}
	}
	return atoms, err
}

func solve(t testing.TB, p *aspjit.Program, facts aspjit.Facts, options aspjit.Options) (answers []*aspjit.Answer, ok bool) {
	t.Helper()
	for answer, err := range p.Solve(t.Context(), options, facts) {
		if err != nil {
			t.Error(err)
			return nil, false
		}
		answers = append(answers, answer)
	}
	return answers, true
}

func whyUnsatisfiable(t testing.TB, p *aspjit.Program, facts aspjit.Facts) string {
	why, err := p.WhyUnsatisfiable(t.Context(), aspjit.Options{}, facts)
	if err != nil {
		return err.Error()
	}
	return why.String()
}
