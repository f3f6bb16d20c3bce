package closures

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/testkit/testprog"
	"github.com/aspjit/aspjit/scc"
)

// The random tests lower the thresholds. This one shows that users, who have the defaults, get each fast path.
func TestFastPathsAreTakenWhereTheyPay(t *testing.T) {
	var chain strings.Builder
	for i := range 40 {
		fmt.Fprintf(&chain, "p(%d) :- p(%d).\n", i+1, i)
	}
	for _, c := range []struct {
		name, rules  string
		rows, values int // of e/2
		taken, not   string
	}{
		{"a small closure", "t(X,Y) :- e(X,Y). t(X,Z) :- e(X,Y), t(Y,Z).", 10, 10, "", "OnBits Sliced Threaded InBlocks Dense"},
		{"a dense closure", "t(X,Y) :- e(X,Y). t(X,Z) :- e(X,Y), t(Y,Z).", 600, 100, "OnBits", "InBlocks"},
		{"a sparse closure", "t(X,Y) :- e(X,Y). t(X,Z) :- e(X,Y), t(Y,Z).", 20_000, 30_000, "InBlocks", "OnBits"},
		{"a large join", "h(X,Z) :- e(X,Y), e(Y,Z).", 50_000, 40_000, "Sliced Pivoted Threaded FetchedAhead", "OnBits"},
		{"a large join that builds terms", "h(f(X,Z)) :- e(X,Y), e(Y,Z).", 50_000, 40_000, "Sliced", "Threaded"},
		{"negation of a dense relation", "c(Y,X) :- e(X,Y). h(X,Z+1) :- e(X,Y), e(Y,Z), not c(X,Z).", 5_000, 120, "Dense Threaded", ""},
		{"a band", "h(X,Y,Z) :- e(X,Y), e(Y,Z), X < Z, Z < X+3.", 3_000, 100, "Narrowed", ""},
		{"a relation that outgrows its plan", "r(0). r(Y) :- r(X), e(X,Y), r(Z), e(Z,X). r(Y) :- e(0,Y).", 3_000, 300, "Replanned", ""},
		{"many ground rules", "p(0).\n" + chain.String(), 0, 0, "WokenByKey", ""},
	} {
		t.Run(c.name, func(t *testing.T) {
			p := testprog.Compile(t, randomFacts(rand.New(rand.NewPCG(1, 0)), "e", c.rows, c.values, "%d")+c.rules)
			var census tuning.Census
			m, fast := loadGuarded(p, 2, limit.NewGuard(census.Watch(tuning.Default())))
			for _, component := range scc.Analyse(p).Components {
				m.NewFixpoint(fast, Insertions(component.Rules)).Run()
			}
			uses := census.Uses()
			for paths, want := range map[string]bool{c.taken: true, c.not: false} {
				for path := range strings.FieldsSeq(paths) {
					if count, known := uses["Join."+path]; !known || (count > 0) != want {
						t.Errorf("%s was taken %d times", path, count)
					}
				}
			}
			plain, slow := evaluate(p, 1, plainJobs)
			for i, pred := range p.Preds {
				if !slices.Equal(sortedText(m, fast, ir.Pred(i)), sortedText(plain, slow, ir.Pred(i))) {
					t.Errorf("%s differs", pred.Signature)
				}
			}
		})
	}
}

func sortedText(m *Machine, source Source, pred ir.Pred) []byte {
	return m.Terms.AppendFunction(nil, 0, source.Relation(pred).Sorted(m.Terms))
}
