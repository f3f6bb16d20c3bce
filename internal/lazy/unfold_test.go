package lazy

import "testing"

func TestUnfoldingFindsOnlyWhatFollows(t *testing.T) {
	const base = "d(1..3). { g(1..3,1..3) }. hit(X) :- g(X,Y), g(Y,X). hit(X) :- g(X,1). "
	for rules, want := range map[string]int{
		":- hit(X), X > 1.": 2,
		"safe(X) :- d(X), not hit(X). :- d(X), not safe(X).":                    2,
		"safe(X) :- d(X), not hit(X). safe(1). :- d(X), not safe(X).":           0,
		"safe(X) :- d(X), not hit(X). safe(X) :- g(X,X). :- d(X), not safe(X).": 0,
		"safe(X) :- d(X), d(Y), not hit(Y). :- d(X), not safe(X).":              0,
		"far(X) :- hit(X). far(Y) :- far(X), g(X,Y). :- far(3).":                0,
	} {
		checker, _, _ := setUp(t, base+rules)
		got := 0
		for _, k := range checker.constraints {
			if k.direct {
				got++
			}
		}
		if got != want {
			t.Errorf("%s unfolds to %d constraints, want %d", rules, got, want)
		}
	}
}
