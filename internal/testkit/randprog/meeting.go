package randprog

// meeting writes valued predicates among the shapes that the other passes look for, so that several rewrite one program.
// The facts that the numbers read are derived and hidden, and the guess beside them comes from a product, a cycle or an external atom.
func (g *generator) meeting() {
	parts := map[string][]string{"k": {"1", "2"}, "v": {"0", "1", "2", "3"}, "n": {"", "not "}}
	emitOne := func(forms ...string) { g.emit("%s", g.fill(pick(g, forms), parts)) }
	emitOne("link(0,1). link(1,2). link($v,$v).")
	emitOne("path(X,Y) :- link(X,Y). path(X,Z) :- link(X,Y), path(Y,Z).", "path(X,Y) :- link(X,Y). path(X,Z) :- path(X,Y), path(Y,Z).", "path(X,Y) :- link(X,Y). path(X,Z) :- link(X,Y), link(Y,Z).")
	emitOne("len(0,0). len(Y,D+1) :- len(X,D), link(X,Y), D < 3.")
	emitOne("k(1..2).", "k(X) :- path(0,X), X = 1..2.", "k(1) :- link(0,1). k(2) :- link(1,2). k(1) :- link(2,2).")
	emitOne("t(X) :- path(0,X).", "t(X) :- path(X,2).", "t(D) :- len(2,D). t(0).", "t(X) :- len(X,D), D <= 1.", "t(X) :- X = 0..2, not path(X,X).")
	emitOne("w(K,M) :- k(K), M = #min { D : len(K,D) }.", "w(K,N) :- k(K), N = #count { X : path(X,K) }.", "w(X,Y) :- path(X,Y), k(X). w(2,1).")
	emitOne("price(X,Y+4) :- path(X,Y).", "price(X,D+5) :- len(X,D).", "price(X,M+5) :- len(X,_), M = #min { D : len(X,D) }.")
	emitOne("{ g(1..2) }.", "{ g(1..2) }. -g(K) :- k(K), not g(K).", "g(1) | g(2).", "{ g(1) }. #external g(2). [free]",
		"1 { at(R,S) : k(R), k(S) } 1. g(R) :- at(R,_). :- at(_,$k), $ng($k).",
		"{ on(1..2) }. g(1) :- on($k). g(2) :- on($k). g(1) :- g(2). g(2) :- g(1), on($k).",
		"{ on(1..2) }. via(X,Y) :- link(X,Y), on(Y). via(X,Z) :- link(X,Y), on(Y), via(Y,Z). g(K) :- via(0,K).",
		"{ g(1..3) }. :- g(X), $npath(X,$v). :- g(3).")
	g.numberRules()
	for range g.between(0, 2) {
		emitOne(":- x(K,A), path(A,$v), g(K).", ":- x(K,A), not path($v,A), A > 1, g(K).", ":- x(K,A), len(K,D), A+D = $v.", "{ -x($k,$v) }.",
			"far(K,B) :- x(K,A), path(A,B). :- far($k,$v), g($k).", "both(K,L) :- x(K,A), x(L,B), A+1 < B. :- both($k,L), g(L).",
			"r(1) :- x(1,$v). r(2) :- x(2,$v). r(1) :- x(2,$v). :- r($k), $ng($k).", ":- x(K,A), x(L,B), K < L, path(A,C), path(B,C), A < B.",
			"#show near(K) : x(K,A), path(A,$v).", "#show from(X) : path($v,X).", "#show least(M) : M = #min { D : len(2,D) }.")
	}
	emitOne("#show g/1. #show x/2.", "#show g/1. #show x/2. #show y0/2. #show p/1.", "#show g/1.")
}
