package outline

import (
	"encoding/json"
	"strings"
	"testing"
)

func TestOutlines(t *testing.T) {
	const colouring = "node(1..3). 1 { colour(N,1..3) } 1 :- node(N). :- edge(X,Y), colour(X,C), colour(Y,C)."
	for _, c := range []struct{ program, want string }{
		{colouring, `"colour/2":{"columns":["N","C"],"linked":false}`},
		{colouring, `"edge/2":{"columns":["X","Y"],"linked":true}`},
		{"d(1..4). { q(Row,Col) } :- d(Row), d(Col). :- q(R,C), q(S,C), R < S.", `"q/2":{"columns":["Row","Col"],"linked":false}`},
		{"road(B,A) :- road(A,B).", `"road/2":{"columns":["B","A"],"linked":true}`},
		{"p(1,2). #show pair(Left,1) : p(Left,_).", `"pair/2":{"columns":["Left",""]`},
		{"{ a }. #maximize { 1@2 : a; 1@P : p(P) }.", `"optimises":true,"maximised":[true]`},
		{"{ a }. #minimize { 1@1 : a }. #maximize { 1@2 : a }. :~ a. [1]", `"maximised":[true,false,false]`},
		{"{ a }. #minimize { 1@P : p(P) }. #maximize { 1 : a }.", `"maximised":[]`},
		{
			"{ start(J,0..9) } :- job(J,_,_). :- start(J,T), job(J,M,D), start(K,U), job(K,M,_), T <= U, U < T+D. #show start/2.",
			`"span":{"atoms":[{"signature":"start/2","args":["J","T"]},{"signature":"job/3","args":["J","M","D"]}],"start":"T","length":"D"}`,
		},
		{"{ start(1,0..9); use(1,a) }. end(T,S+D) :- start(T,S), use(T,M), mode(T,M,D). #show use/2.", `"hidden":["mode/3"]`},
		{"{ at(1..9) }. next(X+D) :- at(X), direction(D).", `"at/1":{"columns":["X"],"linked":false}`},
	} {
		o, err := Read(t.Context(), []byte(c.program))
		if got, _ := json.Marshal(o); err != nil || !strings.Contains(string(got), c.want) {
			t.Errorf("%s: got %s (%v), want %s", c.program, got, err, c.want)
		}
	}
}
