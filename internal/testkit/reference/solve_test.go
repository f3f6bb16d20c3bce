package reference_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/aspjit/aspjit/internal/testkit/reference"
	"github.com/aspjit/aspjit/internal/testkit/testcase"
)

func TestRecordedAnswers(t *testing.T) {
	cases, err := testcase.LoadAll("../../../testdata/answers")
	if err != nil {
		t.Fatal(err)
	}
	tooLarge := 0
	for _, c := range cases {
		t.Run(c.Name, func(t *testing.T) {
			answers, err := reference.SolveFile(c.Path)
			if errors.Is(err, reference.ErrTooLarge) && tooLarge < len(cases)/10 {
				tooLarge++
				t.Skip(err)
			} else if err != nil {
				t.Fatal(err)
			}
			if err := c.Check(answers); err != nil {
				t.Error(err)
			}
			if got := len(reference.Projections(answers)); c.Projections > 0 && got != c.Projections {
				t.Errorf("got %d projections, want %d", got, c.Projections)
			}
		})
	}
}

func TestLimits(t *testing.T) {
	for text, want := range map[string]error{
		"n(0). n(X+1) :- n(X).":                                  reference.ErrTooLarge,
		"n(0). n(f(X)) :- n(X).":                                 reference.ErrTooLarge,
		"n(0). n(f(X,X)) :- n(X).":                               reference.ErrTooLarge,
		"p(1..10000000000).":                                     reference.ErrTooLarge,
		"{ p(1..40) }.":                                          reference.ErrTooLarge,
		"#external g. [free] { g } :- not not a.":                reference.ErrUnsettled,
		"#external g. [free] { g } :- a.":                        nil,
		"p(2**63).":                                              reference.ErrOverflow,
		"p(X) :- X = #sum { 2**62,a : #true; 2**62,b : #true }.": reference.ErrOverflow,
	} {
		if _, err := reference.Solve(text); !errors.Is(err, want) {
			t.Errorf("%s: got %v, want %v", text, err, want)
		}
	}
}

func TestOverflowCountsUnlessOtherLiteralsRuleItOut(t *testing.T) {
	for rule, want := range map[string]error{
		"p(Y) :- n(X), Y = 2**X, not big(X).":                   nil,
		"p(Y) :- n(X), Y = 2**X, Y > 1, small(X).":              nil,
		"p :- n(X), 2**X > 1, X < 9.":                           nil,
		"p :- n(X), n(2**X).":                                   nil,
		"p(2**X) :- n(X), small(X).":                            nil,
		"p :- n(X), #count { 2**Y : n(Y), Y <= X } > 0, X < 9.": nil,
		"p :- n(X), #count { 2**Y : n(Y), not big(Y) } > 0.":    nil,
		"p(Y) :- n(X), Y = 2**X, Y < 9.":                        reference.ErrOverflow,
		"p :- n(X), 2**X > 1, not small(X).":                    reference.ErrOverflow,
		"p(2**X) :- big(X).":                                    reference.ErrOverflow,
		"p :- #count { 2**Y : n(Y) } > 0.":                      reference.ErrOverflow,
	} {
		if _, err := reference.Solve(rule + " n(2;70). big(X) :- n(X), not small(X). small(X) :- n(X), not n(X-68)."); !errors.Is(err, want) {
			t.Errorf("%s: got %v, want %v", rule, err, want)
		}
	}
}

func TestMistakes(t *testing.T) {
	for text, want := range map[string]string{
		"p(X).":                             "unsafe",
		"p :- not q(X).":                    "unsafe",
		"q(4). p(X) :- q(X*X).":             "unsafe",
		"#const a = b. #const b = a. p(a).": "defined by itself",
	} {
		if _, err := reference.Solve(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}
