package aspjit_test

// What a service needs of the library: structs, JSON, warnings about its facts, point queries, and memory for one request.

import (
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/aspjit/aspjit"
	"github.com/aspjit/aspjit/internal/testkit/compare"
)

type point struct{ X, Y int8 }

type record struct {
	Name    string `asp:"constant"`
	Label   string
	Size    uint
	Ready   bool
	At      point
	Home    point `asp:"function=cell"`
	Extra   aspjit.Term
	Ignored float64 `asp:"-"`
}

func evaluate(t *testing.T, text string, facts ...aspjit.Facts) *aspjit.Result {
	t.Helper()
	result, err := aspjit.MustCompile(text).Eval(t.Context(), facts...)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestStructsSurviveTheRoundTrip(t *testing.T) {
	rows := []record{{"web", `a "b"`, 3, true, point{1, -2}, point{0, 0}, compare.Parsed("f(#inf)"), 0}}
	result := evaluate(t, "", aspjit.Structs("r", rows))
	if got, want := result.String(), `r(web,"a \"b\"",3,true,(1,-2),cell(0,0),f(#inf))`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if back, err := aspjit.Decode[record](result.Atoms, "r"); err != nil || !reflect.DeepEqual(back, rows) {
		t.Errorf("got %+v, %v", back, err)
	}
}

func TestStructsThatDoNotFitAreErrors(t *testing.T) {
	decoding := func(facts string) error {
		_, err := aspjit.Decode[point](evaluate(t, facts).Atoms, "p")
		return err
	}
	giving := func(facts aspjit.Facts) error {
		_, err := aspjit.MustCompile("").Eval(t.Context(), facts)
		return err
	}
	for want, err := range map[string]error{
		"the atoms are of p/3":         decoding("p(1,2,3)."),
		"field Y: a is not an integer": decoding("p(1,a)."),
		"300 does not fit in int8":     decoding("p(300,1)."),
		"int is not a struct":          giving(aspjit.Structs("p", []int{1})),
		"field F":                      giving(aspjit.Structs("p", []struct{ F float64 }{{1}})),
		"field At":                     giving(aspjit.Structs("p", []struct{ At time.Time }{{}})),
		`"Web" is not a name`:          giving(aspjit.Structs("r", []record{{Name: "Web"}})),
		"too large":                    giving(aspjit.Structs("p", []struct{ N uint64 }{{1 << 63}})),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAnswersAndTermsInJSON(t *testing.T) {
	answer := compare.SolveAll(t, aspjit.MustCompile(`p(1,"a",(b,),#sup). -q.`), aspjit.Options{})[0]
	data, err := json.Marshal(answer)
	var back struct {
		Atoms  []aspjit.Term
		Number int
	}
	if err := errors.Join(err, json.Unmarshal(data, &back)); err != nil || fmt.Sprint(back) != `{[p(1,"a",(b,),#sup) -q] 1}` {
		t.Errorf("%s gives %v, %v", data, back, err)
	}
	for _, bad := range []string{`1.5`, `true`, `[]`, `{}`, `{"name":"A"}`, `{"name":"f","args":[null]}`, `{"name":"f","more":1}`} {
		if err := json.Unmarshal([]byte(bad), new(aspjit.Term)); err == nil {
			t.Errorf("%s is read as a term", bad)
		}
	}
}

func TestFactsThatNoRuleReadsAreWarnedOf(t *testing.T) {
	const rules = "down(N) :- maintenance(N). busy(N) :- load(N,_)."
	facts := aspjit.Text(`maintenence("n0"). load(1,2,3). maintenance(1).`)
	want := []string{
		"no rule reads the facts of maintenence/1; did you mean maintenance/1?",
		"no rule reads the facts of load/3; did you mean load/2?",
	}
	var solving, evaluating []string
	compare.SolveAll(t, aspjit.MustCompile(rules), aspjit.Options{Warn: func(w aspjit.Warning) { solving = append(solving, w.Message) }}, facts)
	for _, w := range evaluate(t, rules, facts).Warnings {
		evaluating = append(evaluating, w.Message)
	}
	compare.Same(t, "from Solve", solving, want)
	compare.Same(t, "from Eval", evaluating, want)
}

func TestQueryDerivesOnlyWhatItNeeds(t *testing.T) {
	// The whole closure has 450 million atoms.
	p := aspjit.MustCompile("e(X,X+1) :- X = 1..30000. reach(X,Y) :- e(X,Y). reach(X,Z) :- reach(X,Y), e(Y,Z). :- e(1,2). #show e/2.")
	ctx := aspjit.WithMemoryBudget(t.Context(), 64<<20)
	if got, err := p.Query(ctx, "reach(29999,_)"); err != nil || fmt.Sprint(got) != "[reach(29999,30000) reach(29999,30001)]" {
		t.Errorf("got %v, %v", got, err)
	}
	for _, bad := range []string{"raech(1,_)", "3", "reach("} {
		if _, err := p.Query(ctx, bad); !errors.As(err, new(*aspjit.Error)) {
			t.Errorf("%s gives %v", bad, err)
		}
	}
}

func TestMemoryBudgetCountsTheRequestAlone(t *testing.T) {
	host := make([]byte, 64<<20)
	defer runtime.KeepAlive(host)
	for text, fits := range map[string]bool{"p(1..50000).": true, "p(0). p(X+1) :- p(X).": false, "{ p(1..100000000) }.": false} {
		var last error
		for _, last = range aspjit.MustCompile(text).Solve(aspjit.WithMemoryBudget(t.Context(), 16<<20), aspjit.Options{Limit: 1}) {
		}
		if fits && last != nil || !fits && !errors.Is(last, aspjit.ErrMemoryLimit) {
			t.Errorf("%s gives %v", text, last)
		}
	}
}
