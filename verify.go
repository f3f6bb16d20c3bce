package aspjit

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/session"
)

// A Verdict says whether some atoms are an answer of a program, and if not, why.
type Verdict struct {
	Valid bool `json:"valid"`
	// Answer is nil unless the atoms are valid. It can be asked why it has an atom.
	Answer *Answer `json:"-"`
	// Costs has the cost at each of Priorities, highest first. Where hidden atoms are guessed, it is the least that
	// they allow. An answer that is not valid has costs too, unless its hidden atoms could not be found.
	Costs      []int64 `json:"costs,omitempty"`
	Priorities []int64 `json:"priorities,omitempty"`
	// Flaws are what is wrong, in the order of the rules, with up to 100 for each. These are their kinds:
	//
	//	"violated"       the body of Rule holds under Bindings, and its head does not
	//	"out-of-bounds"  the choice or aggregate in the head of Rule has the value Text
	//	"missing"        Text is not in the answer, but Rule derives it, or it is a fact
	//	"unfounded"      Text is in the answer, but no rule with a true body has it; Rule is the first for its predicate
	//	"needless"       Rule has Text in its head, but the rules hold without it, as when it only supports itself
	//	"cycle"          Because has each "edge" of a cycle that #edge forbids
	//	"incompletable"  no hidden atoms go with the answer; Because has the statements that are in the way
	//	"omitted"        there are more flaws like the one before
	Flaws []*Explanation `json:"flaws,omitempty"`
}

// Verify checks that answer is what some answer set of the program shows. It evaluates the rules as they were written
// on the true atoms alone, so it works on programs that are far too large to ground.
//
// Atoms that #show hides are derived, or searched for under options if they are guessed.
// The answer may also have the atoms of a hidden predicate, but then it must have all of them.
func (p *Program) Verify(ctx context.Context, options Options, answer Terms, facts ...Facts) (*Verdict, error) {
	for _, t := range answer {
		if err := t.check(); err != nil {
			return nil, err
		}
	}
	verdict := new(Verdict)
	err := p.withSession(options, func(s *session.Session) error {
		found, inquiry, err := s.Verify(ctx, loader(facts), func(terms *term.Table) (values []term.Value) {
			for _, t := range answer {
				values = intern(values, terms, t.text)
			}
			return values
		})
		for _, level := range found.Levels {
			verdict.Costs, verdict.Priorities = append(verdict.Costs, level.Cost), append(verdict.Priorities, level.Priority)
		}
		for _, flaw := range found.Flaws {
			verdict.Flaws = append(verdict.Flaws, publicExplanation(s.Machine.Terms, flaw))
		}
		if verdict.Valid = inquiry != nil; verdict.Valid {
			verdict.Answer = &Answer{Atoms: newAtoms(inquiry.Shown), Number: 1, Costs: slices.Clone(verdict.Costs), inquiry: inquiry}
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return verdict, nil
}

// ParseAnswer reads an answer that is written as atoms with white space between them, or as facts.
// It also reads the whole output of a run of aspjit or clingo, as text or under --outf=2, and returns the last answer.
func ParseAnswer(ctx context.Context, file Source) (Terms, error) {
	terms, values, err := session.ReadAnswer(ctx, file.Name, file.Data)
	if err != nil {
		return nil, publicError(err)
	}
	answer := slices.Grow(Terms{}, len(values))
	for _, v := range values {
		answer = append(answer, Term{terms.Format(v)})
	}
	return answer, nil
}

// Write writes the verdict as [FormatText] or [FormatJSON].
func (v *Verdict) Write(w io.Writer, format Format) error {
	if format == FormatJSON {
		encoder := json.NewEncoder(w)
		encoder.SetEscapeHTML(false)
		return encoder.Encode(v)
	} else if format != FormatText {
		return unknownFormat(format, "text or json")
	}
	out := bufio.NewWriter(w)
	for _, flaw := range v.Flaws {
		flaw.writeText(out, "")
	}
	if !v.Valid {
		fmt.Fprintln(out, "INVALID")
		return out.Flush()
	}
	if len(v.Costs) > 0 {
		fmt.Fprint(out, "Optimization:")
		for _, cost := range v.Costs {
			fmt.Fprint(out, " ", cost)
		}
		fmt.Fprintln(out)
	}
	fmt.Fprintln(out, "VALID")
	return out.Flush()
}
