package asptest_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/aspjit/aspjit"
	"github.com/aspjit/aspjit/asptest"
)

// A recorder keeps failures instead of reporting them.
type recorder struct {
	testing.TB
	failures strings.Builder
}

func (r *recorder) Error(args ...any)                 { fmt.Fprintln(&r.failures, args...) }
func (r *recorder) Errorf(format string, args ...any) { fmt.Fprintf(&r.failures, format, args...) }

func TestAssertions(t *testing.T) {
	paths := aspjit.MustCompile("path(X,Y) :- edge(X,Y).\npath(X,Z) :- path(X,Y), edge(Y,Z).\n:- path(X,X).\n#show.")
	choice := aspjit.MustCompile(`1 { pick(X) : item(X) } 1. #show pick/1.`)
	cheapest := aspjit.MustCompile(`1 { pick(1..3) } 1. #minimize { X/3 : pick(X) }.`)
	apart := aspjit.MustCompile("{ on(P,a); on(P,b) } = 1 :- P = 1..2.\ncrowded(N) :- on(1,N), on(2,N).\n:- crowded(N).")
	chain, loop, items := aspjit.Text("edge(1,2;2,3)."), aspjit.Text("edge(1,2;2,1)."), aspjit.Text(`item(a;"b c").`)
	for name, c := range map[string]struct {
		assert func(testing.TB)
		want   string // part of the failure, or "" if there must be none
	}{
		"derived":           {func(t testing.TB) { asptest.Derives(t, paths, chain, "path(1,3)") }, ""},
		"not derived":       {func(t testing.TB) { asptest.Derives(t, paths, chain, "path(3,1)") }, "edge(3,1) fails in <program>:1:1"},
		"absent":            {func(t testing.TB) { asptest.DoesNotDerive(t, paths, chain, "path(3,1)") }, ""},
		"not absent":        {func(t testing.TB) { asptest.DoesNotDerive(t, paths, chain, "path(1,3)") }, "edge(2,3) is a fact"},
		"no answer":         {func(t testing.TB) { asptest.DoesNotDerive(t, paths, loop, "path(9,9)") }, ":- path(X,X)."},
		"only possible":     {func(t testing.TB) { asptest.Derives(t, choice, items, "pick(a)") }, "want pick(a) to be derived"},
		"bad atom":          {func(t testing.TB) { asptest.Derives(t, paths, chain, "path(X") }, "cannot read"},
		"violated":          {func(t testing.TB) { asptest.Violates(t, paths, loop, "path(X,X)") }, ""},
		"violated by line":  {func(t testing.TB) { asptest.Violates(t, paths, loop, "<program>:3") }, ""},
		"other violated":    {func(t testing.TB) { asptest.Violates(t, paths, loop, "edge") }, "with X=1"},
		"none violated":     {func(t testing.TB) { asptest.Violates(t, paths, chain, "") }, "got: none"},
		"unsatisfiable":     {func(t testing.TB) { asptest.Unsatisfiable(t, choice, nil) }, ""},
		"satisfiable":       {func(t testing.TB) { asptest.Unsatisfiable(t, choice, items) }, "got {pick("},
		"answers":           {func(t testing.TB) { asptest.AnswerSets(t, choice, items, `pick("b c")`, "pick( a )") }, ""},
		"optimal answers":   {func(t testing.TB) { asptest.AnswerSets(t, cheapest, nil, "pick(1)", "pick(2)") }, ""},
		"unexpected answer": {func(t testing.TB) { asptest.AnswerSets(t, choice, items, "pick(a)") }, `unexpected: {pick("b c")}`},
		"misspelt":          {func(t testing.TB) { asptest.DoesNotDerive(t, paths, chain, "paht(3,1)") }, "no predicate paht/2"},
		"in some":           {func(t testing.TB) { asptest.SomeAnswerHas(t, choice, items, "pick(a)") }, ""},
		"in none":           {func(t testing.TB) { asptest.SomeAnswerHas(t, cheapest, nil, "pick(1)", "pick(2)") }, "got none"},
		"optimum":           {func(t testing.TB) { asptest.Optimum(t, cheapest, nil, 0) }, ""},
		"other optimum":     {func(t testing.TB) { asptest.Optimum(t, cheapest, nil, 12) }, "got [0]"},
		"broken":            {func(t testing.TB) { asptest.Breaks(t, apart, nil, "on(1,a) on(2,a)", "crowded") }, ""},
		"other broken":      {func(t testing.TB) { asptest.Breaks(t, apart, nil, "on(1,a)", ":- crowded") }, "<program>:1"},
		"not broken":        {func(t testing.TB) { asptest.Breaks(t, apart, nil, "on(1,a) on(2,b)", "") }, "VALID"},
		"wrong answer":      {func(t testing.TB) { asptest.AnswerSets(t, choice, aspjit.Text("item(a)."), "pick(b)") }, "pick(a) is chosen by"},
	} {
		r := &recorder{TB: t}
		c.assert(r)
		if got := r.failures.String(); (got == "") != (c.want == "") || !strings.Contains(got, c.want) {
			t.Errorf("%s: got the failure %q, want %q", name, got, c.want)
		}
	}
}
