package randprog

// The families of this file write what the normal form is made from, with near misses among the options.

// some emits between low and high statements, each one of the forms.
func (g *generator) some(low, high int, parts map[string][]string, forms ...string) {
	for range g.between(low, high) {
		g.emit("%s", g.fill(pick(g, forms), parts))
	}
}

// fluents keeps several kinds of thing in one predicate, and moves them through time within limits.
func (g *generator) fluents() {
	parts := map[string][]string{
		"n": {"", "not "}, "k": {"0", "1", "2", "3"}, "t": {"0", "1", "2"}, "l": {"L", "L", "_", "L+1"},
		"f": {"on(1)", "on(2)", "done", "level(1,1)", "level(1,2)", "(1,2)", "7", "-on(1)", "other(1)"},
	}
	g.emit("time(0..1). item(1..2). cap(1,%d). cell(0..2).", g.between(1, 3))
	g.some(1, 1, parts, "{ do(up,T); do(flip(1),T) } 1 :- time(T).", "{ do(up,T) } :- time(T). { do(flip(I),0) } :- item(I).",
		"act(up;flip(1..2)). 1 { do(A,T) : act(A) } 1 :- time(T).", "do(up,T) ; do(flip(1),T) :- time(T).")
	g.some(1, 2, parts, "h(level(1,1),0).", "h(level(1,L),0) :- cap(1,L).", "init($f;level(1,0)). h(F,0) :- init(F).", "h($f,0). h(level(1,1),0).")
	g.some(2, 4, parts,
		"h(level(K,L+1),T+1) :- h(level(K,L),T), do(up,T).", "h(level(K,L+2),T+1) :- h(level(K,L),T), do(up,T), cap(K,C).",
		"h(level(K,L-1),T+1) :- h(level(K,L),T), not do(up,T), time(T).", "h(level(K,L),T) :- h(level(K,L),T-1), not do(up,T-1), time(T-1).",
		"h(on(I),T+1) :- do(flip(I),T), not h(on(I),T).", "h(F,T+1) :- h(F,T), time(T), not do(_,T).", "h(F,T+1) :- h(F,T), time(T), not -h(F,T+1).",
		"-h(on(I),T+1) :- do(flip(I),T), h(on(I),T).", "h(done,T) :- h(level(_,L),T), L $< $k.", "h((I,T),T) :- h(on(I),T).",
		"{ h(on(I),T) } :- h(level(I,2),T).", "h(was(F),2) :- h(F,0).", "effect(up,$f;flip(1),on(1)). h(F,T+1) :- do(A,T), effect(A,F).",
		"h(on(1),2) ; h(F,2) : goal(F) :- h(level(1,2),1).", "h(done,2) :- #count { F : h(F,1) } $< 2.")
	g.some(0, 1, parts,
		"h(F,T+1) :- h(F,T), time(T), not gone(F,T+1). gone(level(K,L),T+1) :- h(level(K,L),T), do(up,T). gone(on(I),T+1) :- do(flip(I),T).",
		"h(F,T) :- h(F,T-1), time(T-1), not gone(F,T). gone(F,T) :- h(F,T-1), do(_,T-1), T = 1..2. gone($f,T) :- do(up,T).",
		"h(F,T+1) :- h(F,T), time(T), not gone(F,T). gone(level(K,L),T) :- h(level(K,$l),T), $ndo(up,T), cell(L), L $< $k.",
		"h(F,T+1) :- h(F,T), time(T), not gone(T). gone(T) :- h(level(K,L),T), do(flip(K),T).")
	g.some(1, 3, parts,
		":- h(level(K,L),T), L $< $k, T > 0.", ":- h(level(K,L),_), cap(K,C), L > C.", ":- h(level(_,L),T), not cell(L).",
		":- h(level(K,L),T), do(up,T), cap(K,C), L >= C.", ":- h(level(K,L),T), L+T = 3..4.", ":- h(level(K,L),T), not cell(L+1), $ndo(up,T).",
		":- goal(F), not h(F,2).", "ok :- h(F,2) : goal(F).", "n(N) :- N = #count { F : h(F,$t) }.", ":- $nh($f,$t), do(up,0).",
		"same(F) :- h(F,0), h(F,2).", "less :- h(F,1), h(G,2), F < G.", ":~ h(F,T). [1,F]", "v(X) :- item(X), not h(X+6,0).")
	g.some(1, 1, parts, "goal($f).", "goal($f;$f).")
	g.emit("%s", g.oneOf("", "", "#show do/2.", "#show h/2.", "#show. #show F : h(F,2). #show do/2."))
}

// guesses chooses by disjunctions and by loops through negation.
func (g *generator) guesses() {
	parts := map[string][]string{"n": {"", "not "}, "k": {"1", "2"}, "b": {"d(X)", "d(X)", "d(X), on(X)", "e(X,Y)", "d(X), not on(X)"}}
	g.emit("d(1..2). e(1,1;1,2;2,%d). %s", g.between(1, 2), g.oneOf("on(1).", "{ on(1) }.", "on(1). on(X+1) :- a(X), X < 2."))
	g.some(1, 2, parts,
		"a(X) ; b(X) :- $b.", "a(X) ; b(X) ; c(X,0) :- $b.", "a(X) ; b(Y) :- e(X,Y).", "c(X,Z) : e(X,Z) :- $b.", "c(X,Z) : on(Z) :- $b.",
		"c(X,1) ; c(X,2) :- $b.", "c(X,Y) ; c(Y,X) :- e(X,Y).", "a(Z) : e(X,Z) :- $b.", "b(X) ; c(X,Z) : e(Z,X) :- $b.", "a(X) ; b(X+1) :- $b.",
		"a(X) :- $b, not b(X). b(X) :- $b, not a(X).", "a(X) :- d(X), not b(X). b(X) :- d(X), not a(X).",
		"a(X) :- e(X,Y), not b(Y). b(Y) :- e(X,Y), not a(X).", "c(X,Y) :- e(X,Y), not b(X). b(X) :- e(X,Y), not c(X,Y).",
		"c(X,Y) :- e(X,Y), not f(Y,X). f(Y,X) :- e(X,Y), not c(X,Y).")
	g.some(0, 2, parts, "a($k).", "b(X) :- a(X), X > 1.", "a(X) :- c(X,_).", ":- $na(1), $nb(2).", ":- b(X), $non(X).", ":~ b(X). [X]",
		":- c(X,Z), c(Y,Z), X < Y.", "fault(hard,X) :- a(X), $nb(X+1). fault(soft,X) :- b(X). hard(hard). :- fault(K,_), hard(K).",
		"fault(1,X) :- b(X), X > 1. fault(K,0) :- a(K). :- #count { X : fault(1,X) } $< 0.")
}

// totals names aggregates, and compares them or pays for them.
func (g *generator) totals() {
	parts := map[string][]string{
		"k": {"0", "1", "2", "3"}, "c": {"1", "2", "-1", "0"}, "!": {"<", "<=", ">", ">=", "=", "!="}, "n": {"", "not "},
		"a": {
			"#sum { H,J : x(W,J), h(J,H) }", "#sum { H,J : x(W,J), h(J,H) }", "#count { J : x(W,J) }", "#sum { H : x(W,J), h(J,H); 1,W : not x(W,1) }",
			"#max { H : x(W,J), h(J,H) }", "#min { J : x(W,J) }", "#sum+ { H,J : x(W,J), h(J,H) }",
		},
	}
	g.emit("w(1..2). h(1,%s). h(2,%d). cap(1,%s). cap(2,2).", g.oneOf("1", "2", "-1", "k"), g.between(1, 2), g.oneOf("1", "2", "k", "1;1,3"))
	g.emit("%s", g.oneOf("{ x(W,J) : h(J,_) } :- w(W).", "1 { x(W,J) : w(W) } 1 :- h(J,_).", "{ x(1,1); x(1,2); x(2,2) }."))
	g.some(1, 1, parts, "a(W,L) :- w(W), L = $a.", "a(W,L) :- w(W), L = $a.", "a(W,L) :- W = (1;2), L = $a.", "a(W,2*L+C) :- cap(W,C), L = $a.",
		"a(W,L) :- w(W), $nx(W,1), L = $a.", "a(W,L) :- w(W), L = $a, L $! $k.", "a(1,L) :- w(W), L = $a.")
	g.some(1, 1, parts, "b(W,L) :- w(W), L = $a.", "b(W,T) :- a(W,A), a(3-W,B), T = A+$c*B.", "b(W,L-C) :- a(W,L), cap(W,C).", "b(W,L*L) :- a(W,L).",
		"b(W,S) :- w(W), S = #sum { L,V : a(V,L), V >= W }.", "b(W,S) :- w(W), S = #sum { $c*L+1,V,a : a(V,L); L : a(W,L); $k,1 : x(W,1) }.",
		"b(1,S) :- S = #sum { L : a(_,L) }.", "b(1,S) :- S = #sum { L-C,V : a(V,L), cap(V,C); $k,V : a(V,_), x(V,2) }.")
	g.some(1, 3, parts,
		":- a(W,L), L $! $k, W = 1.", ":- a(W,L), cap(W,C), L $! C.", ":- a(W,A), b(W,B), A $! B+$k.", ":- b(W,L), cap(W,C), C-L $! $k.",
		"v(W) :- a(W,L), 0 < L, L <= 2.", "v(W) :- a(W,$k).", "v(W) :- a(W,L), b(W,L).", "v(W) :- w(W), not a(W,1).", ":- v(1), $nv(2).",
		"{ y } :- b(1,L), L $! $k.", ":- w(W), L = $a, L $! $k, W > 1.", "v(W) :- a(W,_). :- not v(1).", ":- a(1,L), |L| > $k.",
		":- #sum { L,W : a(W,L) } $! $k.", ":- w(V), not #sum { 2*L,W : b(W,L), not x(V,W) } $! $k.", ":~ S = #sum { L,W : b(W,L) }. [S@6]",
		":~ a(W,L). [L,W]", ":~ b(W,L). [$c*L@2,W,b]", ":~ a(W,L). [L]", ":~ a(W,L), cap(W,C). [L*C+1@3,W]", ":~ a(1,A), b(2,B). [A-B@4]",
		":~ a(W,L), L > 1. [L-1@5,W]", ":~ x(W,1). [1,W]")
	g.emit("%s", g.oneOf("", "#show x/2.", "#show x/2. #show b/2."))
}

// crowds pays once for each of many who care about the same thing.
func (g *generator) crowds() {
	parts := map[string][]string{"s": {"1", "2", "3", "4"}, "e": {"1", "2", "3"}, "w": {"1", "2", "-1", "k"}, "n": {"", "not "}}
	g.emit("%s", g.several(4, 9, " ", func() string { return g.fill("t($s,$e).", parts) }))
	g.emit("%s", g.fill("{ p(1..3) }. w(1,$w;2,$w;3,$w;4,1).", parts))
	g.some(1, 2, parts, ":~ t(S,A), t(S,B), A < B, p(A), $np(B). [$w,S,A,B]", ":~ t(S,A), $np(A). [$w,S,A]", ":~ t(S,A), p(A). [1,S]",
		":~ t(S,A), w(S,W), p(A). [W,f(S),A]", ":~ t(S,A), p(A), p(B), w(B,W). [W@A,S,S]", ":~ t(S,A), p(A), p(B), S < B. [1,S,A]",
		":~ t(S,A), p(A). [1,S/2,A]", ":~ t(S,A), p(A), not w(S,2). [A,S]", ":~ t(S,A), t(R,A), p(A). [1,S,R,A]")
}

// keyed states the key of a guess by constraints that are apart from it.
func (g *generator) keyed() {
	parts := map[string][]string{"!": {"!=", "!=", "<"}, "k": {"1", "2", "3"}, "n": {"", "not "}}
	g.emit("job(1..2). big(2). %s", g.oneOf("{ at(J,X,Y) } :- job(J), X = 1..2, Y = 1..2.", "n(1..2). { at(J,X,Y) : n(X), n(Y) } :- job(J)."))
	g.some(1, 1, parts, ":- at(J,X,Y), at(J,U,V), X $! U.", ":- at(J,X,_), at(J,U,_), X $! U, job(J).", ":- job(J), #count { X : at(J,X,_) } > 1.",
		"x(J,X) :- at(J,X,_). :- x(J,X), x(J,U), X $! U.", ":- at(J,X,Y), at(J,U,V), (X,Y) $! (U,V).", ":- at(J,X,Y), at(J,U,Y), X $! U.")
	g.some(1, 1, parts, ":- at(J,X,Y), at(J,U,V), Y $! V.", ":- at(J,X,Y), at(J,X,V), Y $! V.", ":- at(J,_,Y), at(J,_,V), Y $! V, big(J).",
		":- job(J), #count { Y : at(J,_,Y) } != 1.", ":- at(J,X,Y), at(K,X,Y), J $! K.")
	g.some(1, 2, parts, "has(J) :- at(J,_,_). :- job(J), not has(J).", ":- at(1,X,Y), at(2,U,V), X+Y $< U+V.", ":- at(J,X,Y), X+Y $< $k+J.",
		":~ at(J,X,Y). [X+2*Y,J]", ":- at(1,X,_), at(2,U,_), X+1 $< U.", "s(J,S) :- at(J,X,_), S = #count { Y : at(_,X,Y) }. :~ s(J,S). [S@2,J]")
}
