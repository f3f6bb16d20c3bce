package compare

// A dialogue gives a session a random program, and then adds steps, sets external atoms and assumes literals.
// After each turn it solves in one of the other modes, against the reference solver's answers for the equivalent single program.

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/aspjit/aspjit"
	"github.com/aspjit/aspjit/internal/testkit/reference"
)

const dialogueTurns = 4

var fence = regexp.MustCompile(`<(, . <= @)>`)

type dialogue struct {
	*trial
	rules     string            // of the equivalent program, without the external atoms and the assumptions
	externals map[string]string // their truth values
	inBase    bool              // the random program is the base part, which then cannot be grounded again for more facts
	steps     int
	said      []string
}

func checkDialogue(t *trial) (err error) {
	d := &dialogue{trial: t, rules: t.Text + "\n", externals: map[string]string{}, inBase: t.random.IntN(2) == 0}
	defer func() {
		if err != nil {
			err = fmt.Errorf("%w\nafter\n%s", err, strings.Join(d.said, "\n"))
		}
	}()
	if err := d.begin(); err != nil {
		return err
	}
	usual := t.options
	for range dialogueTurns {
		t.options = usual
		if err := oneOf(t.random, d.addStep, d.addStep, d.assign, d.interrupt, func() error { return nil })(); err != nil {
			return err
		}
		if err := d.ask(); errors.Is(err, reference.ErrTooLarge) || errors.Is(err, reference.ErrUnsettled) {
			return nil
		} else if err != nil {
			return err
		}
	}
	return nil
}

func (d *dialogue) begin() (err error) {
	if d.inBase {
		if d.session, err = d.program.NewSession(d.options); err != nil {
			return err
		}
		return d.session.Ground(d.ctx)
	}
	if d.session, err = Tuned(aspjit.MustCompile(""), d.tuning).NewSession(d.options); err != nil {
		return err
	}
	return d.ground("#program first. "+d.Text, aspjit.Part{Name: "first"})
}

func (d *dialogue) ground(text string, parts ...aspjit.Part) error {
	d.said = append(d.said, fmt.Sprint("add ", text, "\nground ", parts))
	return errors.Join(d.session.Add(d.ctx, aspjit.Source{Name: "added", Data: []byte(text)}), d.session.Ground(d.ctx, parts...))
}

// literal returns a literal over the atoms of the answers so far, or now and then over one that no rule has.
func (d *dialogue) literal() string {
	atom := "d_none"
	if all := slices.Concat(d.atoms...); len(all) > 0 && d.random.IntN(10) > 0 {
		atom = oneOf(d.random, all...)
	}
	return oneOf(d.random, "", "not ") + atom
}

// addStep adds rules that read all earlier steps. In the equivalent program, what stands between < and > keeps them from later ones.
func (d *dialogue) addStep() error {
	d.steps++
	statements := []string{
		"{ d_p(@,1..2) } 1 :- " + d.literal() + ".",
		"d_p(@,3) :- d_e(@), " + d.literal() + ".",
		":- d_e(@), " + d.literal() + ", " + d.literal() + ".",
		":- d_p(S,X), d_p(@,X), S != @<, S <= @>.",
		"d_q(@,X) :- d_p(S,X)<, S <= @>.",
		"d_q(@,0) :- 1 { d_p(S,X) : X > 1<, S <= @> }.",
		"d_q(@,X) :- d_f(X)<, X <= @>.",
		"d_q(@,4) :- d_e(@), not d_p(@-1,1).",
		"d_q(@,5) :- d_q(@,6). d_q(@,6) :- d_q(@,5). d_q(@,6) :- d_e(@).",
		"-d_p(@-1,2) :- d_e(@).",
		":~ d_p(S,X)<, S <= @>. [X-2@0,d_p,S]",
	}
	d.random.Shuffle(len(statements), func(i, j int) { statements[i], statements[j] = statements[j], statements[i] })
	written := strings.Join(statements[:2+d.random.IntN(3)], " ")
	step, equivalent := fence.ReplaceAllString(written, ""), fence.ReplaceAllString(written, "$1")
	number, name := fmt.Sprint(d.steps), fmt.Sprint("part", d.steps)
	numbered := func(text, as string) string { return strings.NewReplacer("@0", "@0", "@", as).Replace(text) }
	d.rules, d.externals["d_e("+number+")"] = d.rules+numbered(equivalent, number)+"\n", "false"
	parts := []aspjit.Part{{Name: name, Args: []aspjit.Term{aspjit.Int(int64(d.steps))}}}
	if !d.inBase && d.random.IntN(2) == 0 {
		d.rules, parts = d.rules+"d_f("+number+").\n", append(parts, aspjit.Part{Name: "base"})
		if err := d.session.AddFacts(d.ctx, aspjit.Text("d_f("+number+").")); err != nil {
			return err
		}
	}
	if err := d.ground("#program "+name+"(d_k). #external d_e(d_k). "+numbered(step, "d_k"), parts...); err != nil {
		return err
	}
	return d.assign()
}

func (d *dialogue) assign() error {
	if len(d.externals) == 0 {
		return nil
	}
	atom := oneOf(d.random, slices.Sorted(maps.Keys(d.externals))...)
	truth := oneOf(d.random, aspjit.False, aspjit.True, aspjit.True, aspjit.Free, aspjit.Released)
	name := []string{"false", "true", "free", "release"}[truth]
	d.said = append(d.said, "assign "+atom+" "+name)
	err := d.session.Assign(d.ctx, Parsed(atom), truth)
	if d.externals[atom] != "release" {
		d.externals[atom] = name
	} else if errors.Is(err, aspjit.ErrNotExternal) {
		return nil
	}
	return err
}

// interrupt leaves a search at its first answer, or cancels it there.
func (d *dialogue) interrupt() error {
	ctx, cancel := context.WithCancel(d.ctx)
	defer cancel()
	leaves := d.random.IntN(2) == 0
	d.said = append(d.said, fmt.Sprint("interrupt a search; by leaving: ", leaves))
	d.options.Yield = aspjit.YieldAtOnce
	for _, err := range d.session.Solve(ctx, d.options) {
		if err != nil && !errors.Is(err, context.Canceled) {
			return err
		} else if leaves {
			break
		}
		cancel()
	}
	d.options.Yield = aspjit.YieldSettled
	return nil
}

func (d *dialogue) ask() error {
	text := d.rules
	for _, atom := range slices.Sorted(maps.Keys(d.externals)) {
		text += "#external " + atom + ". [" + d.externals[atom] + "]\n"
	}
	for range oneOf(d.random, 0, 0, 1, 2, 3) {
		atom, not := strings.CutPrefix(d.literal(), "not ")
		d.options.Assume = append(d.options.Assume, aspjit.Literal{Atom: Parsed(atom), Not: not})
	}
	if len(d.atoms) > 0 && d.random.IntN(3) == 0 {
		var start aspjit.Terms
		for _, atom := range oneOf(d.random, d.atoms...) {
			start = append(start, Parsed(atom))
		}
		d.options.Start = start
	}
	d.said = append(d.said, fmt.Sprint("assume ", d.options.Assume))
	program := d.Program
	program.Text, program.Planted = text, nil
	all, err := newSubject(program)
	if err != nil || all.overflows {
		return errors.Join(err, reference.ErrUnsettled)
	}
	var report aspjit.Report
	d.subject, d.options.Report = assuming(all, d.options.Assume), &report
	checks := []func(*trial) error{checkEnumeration, checkEnumeration, checkLimit, checkAllAtoms, checkProjection, checkConsequences}
	if costly(d.subject) {
		checks = append(checks, checkOptimization, checkOptimization, checkOptimization, checkOptimization)
	}
	if err := oneOf(d.random, checks...)(d.trial); err != nil {
		return err
	}
	if report.Unsatisfiable && len(assuming(all, report.Core).want) > 0 {
		return fmt.Errorf("core: an answer satisfies %v", report.Core)
	}
	d.subject = all
	return d.checkEquivalent()
}

// checkEquivalent now and then compares the session's own single program too.
func (d *dialogue) checkEquivalent() error {
	if d.random.IntN(4) > 0 {
		return nil
	}
	program, err := d.session.Program()
	if err != nil {
		return err
	}
	single := *d.trial
	single.program, single.session, single.options = program, nil, aspjit.Options{}
	return checkEnumeration(&single)
}

// assuming returns a subject with just the answers in which some literals hold.
func assuming(s *subject, literals []aspjit.Literal) *subject {
	fewer := *s
	fewer.want, fewer.atoms = nil, nil
	for _, answer := range s.want {
		if !slices.ContainsFunc(literals, func(l aspjit.Literal) bool { return slices.Contains(answer.Atoms, l.Atom.String()) == l.Not }) {
			fewer.want, fewer.atoms = append(fewer.want, answer), append(fewer.atoms, answer.Atoms)
		}
	}
	return &fewer
}
