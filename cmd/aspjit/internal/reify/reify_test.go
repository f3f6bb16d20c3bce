package reify

import (
	"strings"
	"testing"
)

func TestWrite(t *testing.T) {
	const program = `asp 1 0 0
1 1 2 1 2 0 0
1 0 1 3 1 3 3 1 2 4 1 1 2
1 0 1 4 0 2 3 -2
2 5 1 1 -2
3 1 1
4 4 p(1) 2 -2 3
7 1 1 -1 2 0
8 0 1 1 3
0
`
	// The weights of atom 1 are summed, and the output shares the body of the third rule.
	const want = `atom_tuple(0). atom_tuple(0,1). atom_tuple(0,2). literal_tuple(0). rule(choice(0),normal(0)).
		atom_tuple(1). atom_tuple(1,3). weighted_literal_tuple(0). weighted_literal_tuple(0,1,4). weighted_literal_tuple(0,4,1).
		rule(disjunction(1),sum(0,3)).
		atom_tuple(2). atom_tuple(2,4). literal_tuple(1). literal_tuple(1,-2). literal_tuple(1,3). rule(disjunction(2),normal(1)).
		weighted_literal_tuple(1). weighted_literal_tuple(1,1,-2). minimize(5,1).
		literal_tuple(2). literal_tuple(2,3). edge(0,1,2). heuristic(1,sign,-1,2,0). project(1). output(p(1),1).`
	var got strings.Builder
	words := func(text string) string { return strings.Join(strings.Fields(text), " ") }
	if err := Write(t.Context(), &got, program, Options{}); err != nil || words(got.String()) != words(want) {
		t.Errorf("got error %v and\n%s", err, &got)
	}
}
