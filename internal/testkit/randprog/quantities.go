package randprog

// quantities writes numbers that travel along guessed edges or through steps, and readers of them. A key may have one value,
// or many of which only the best is read. Many are near misses: a reader that sees more, a guard that cuts the best value off.
func (g *generator) quantities() {
	if g.program.Valued = true; g.chance(45) {
		g.horizons()
		return
	}
	parts := map[string][]string{"<": {"<", "<=", ">", ">="}, "c": {"0", "1", "2", "3", "4", "5"}, "m": {"#min", "#max"}}
	emit := func(forms ...string) { g.emit("%s", g.fill(g.fill(pick(g, forms), parts), parts)) }
	g.emit("n(1..3). t(%s). due(1,%d; 2,3; 3,%d).", g.oneOf("0..6", "0..6", "1..5", "0..2;4..6"), g.between(0, 4), g.between(1, 5))
	g.emit("e(1,2,%d; 2,3,%d; 1,3,%d%s).", g.between(0, 2), g.between(1, 2), g.between(-1, 4), g.oneOf("", "; 3,2,1", "; 3,1,1", "; 3,2,0", "; 3,2,-2", "; 2,1,a"))
	emit("{ arc(X,Y) } :- e(X,Y,_).", "{ arc(X,Y) } :- e(X,Y,_).", "{ arc(X,Y) : e(X,Y,_) } 1 :- n(Y).", "arc(1,2). { arc(X,Y) } :- e(X,Y,_), Y != 2.")
	emit("d(1,0).", "d(1,0).", "d(1,1). d(2,$c) :- not arc(1,2).", "d(X,0) :- n(X).", "1 { s(0..2) } 1. d(1,S) :- s(S).")
	parts["b"] = []string{"d(X,D), arc(X,Y), e(X,Y,W)"}
	parts["g"] = []string{"D+W <= 6, D+W >= 0", "t(D+W)", "D+W = 0..6", "X < Y", "X < Y, D+W <= $c", "X < Y, D+W <= 20", "|D+W| < 6", "X < Y, D $< $c"}
	emit(
		"d(Y,D+W) :- $b, $g.", "d(Y,D+W) :- $b, $g.", "d(Y,E) :- $b, E = D+W, $g.", "d(Y,D+1) :- d(X,D), arc(X,Y), D < $c.",
		"d(Y,D-W) :- $b, X < Y.", "d(Y,2*D+W) :- $b, X < Y.", "d(Y,D+W) :- $b, $g. d(Y,$c) :- d(X,_), arc(X,Y), X > Y.",
		"d(Y,M) :- $b, due(Y,E), M = $m { D+W; E }, M = 0..6.",
		"in(Y,D+W) :- $b, $g. d(Y,D) :- in(Y,D), due(Y,E), D >= E. d(Y,E) :- in(Y,D), due(Y,E), D "+g.oneOf("<", "<=")+" E.",
		"d(Y,D+W) :- $b, $g, near(X). near(X) :- d(X,D), D $< $c.",
		"in(Y,D+W) :- $b, X < Y. d(Y,M) :- n(Y), Y > 1, M = #max { D : in(Y,D); 0 }.",
		"d(Y,M) :- n(Y), Y > 1, M = #max { D+W : $b; 0 }, M <= 6.",
		"1 { d(Y,0..D+1) } 1 :- d(X,D), Y = X+1, n(Y), D < 2.",
		"{ s(Y,0..D) } 1 :- d(X,D), Y = X+1, n(Y). d(Y,D+1-S) :- d(X,D), Y = X+1, n(Y), S = #sum { V : s(Y,V) }.",
		"d(Y,D+2) :- d(Y-1,D), arc(_,Y), D $< $c. gone(Y,D) :- d(Y-1,D), arc(_,Y), D $< $c. d(Y,D) :- d(Y-1,D), n(Y), not gone(Y,D).",
		"d(Y,D+2) :- d(Y-1,D), moves(Y). moves(Y) :- d(Y-1,D), arc(_,Y), D $< $c. d(Y,D) :- d(Y-1,D), n(Y), not moves(Y).",
		"{ d(Y,V) : V = 0..2, V $< D } 1 :- d(X,D), arc(X,Y).", "{ d(Y,D+1) } :- d(X,D), arc(X,Y), D < 2. :- d(X,D), d(X,E), D < E.",
		"{ on(Y) } :- d(Y-1,D), n(Y), D $< $c. d(Y,D+S) :- d(Y-1,D), n(Y), S = #sum { 2,Z : on(Z), Z $< Y; -1 }, |D+S| < 6.",
	)
	for range g.between(1, 2) {
		emit(
			":- n(X), not d(X,_).", ":- d(X,D), due(X,E), D $< E.", "ok(X) :- d(X,D), D $< $c. :- n(X), X > 1, not ok(X).",
			"top(X,M) :- d(X,_), M = $m { D : d(X,D) }. :- top(3,M), M $< $c.", "top(M) :- M = $m { D+X : d(X,D) }. :~ top(M). [M]",
			"top(X,D) :- d(X,D), D "+g.oneOf("<=", ">=")+" E : d(X,E). :~ top(X,D). [D,X]",
			"top(X,D) :- d(X,D), not beaten(X,D). beaten(X,D) :- d(X,D), d(X,E), E $< D. :- top(3,D), D $< $c.",
			":- #count { X : d(X,D), D $< $c } $< 2.", ":- n(X), X > 2, D $< $c : d(X,D).", ":- #sum { D,X : d(X,D) } $< $c.",
			"end(X,D+X) :- d(X,D). :- end(X,E), E-X $< $c, X > 1.", ":- d(2,D), d(3,E), D $< E.", ":- d(3,$c).", ":- not d(3,$c).",
			":~ d(X,D), due(X,E), D > E. [D-E,X]", "all(D) :- d(_,D). :- all(D), not all(D+1), D $< $c, D > 0.",
		)
	}
	emit("#show arc/2.", "#show arc/2.", "#show arc/2. #show d/2.", "", ":~ arc(X,Y). [1@1,X,Y] #show arc/2.")
}

// horizons writes times along guessed edges with cycles, which only a horizon ends, and an objective that reads them.
func (g *generator) horizons() {
	g.emit("e(1,2,%d; 1,3,%d; 2,3,1; 3,2,%d). d(1,0).", g.between(1, 3), g.between(1, 4), g.between(0, 2))
	g.emit("{ arc(X,Y) : e(X,Y,_) }%s :- Y = 2..3.", g.oneOf("", "", "", "", " 1", " = 1"))
	g.emit("d(Y,D+W) :- d(X,D), arc(X,Y), e(X,Y,W), D+W <= %d.", g.between(3, 12))
	g.emit("%s", g.oneOf(":- not d(3,_).", ":- Y = 2..3, not d(Y,_).", ":- not arc(2,3)."))
	g.emit("top(M) :- M = %s { D : d(3,D) }, d(3,_). :~ top(M). [%s]", g.oneOf("#max", "#max", "#max", "#min"), g.oneOf("M", "-M"))
	g.emit("%s", g.oneOf("#show arc/2.", ":~ arc(X,Y). [1,X,Y] #show arc/2.", ""))
}

// severalValues writes a predicate whose key has a value for each key of a numeral, and some spellings of their greatest or least.
func (g *generator) severalValues(from numeral) {
	parts := map[string][]string{
		"a": {from.of("K", "A")}, "b": {from.of("L", "B")}, "c": {"0", "1", "2", "3"}, "<": {"<", ">"}, "=": {"<=", ">="}, "r": {"<", "<=", "=", "!=", ">", ">="},
		"t": {"B", "B", "B", "B+L", "B+D"}, "x": {"", "", "", ", g(L)", ", t(B)", ", L != K"}, "y": {"", "", ", g(K)", ", t(A)"},
	}
	emit := func(forms ...string) { g.emit("%s", g.fill(g.fill(pick(g, forms), parts), parts)) }
	emit(
		"some(A) :- $a$y.", "some(A+K) :- $a. some(A) :- $a, g(K). some(1).",
		"some(A) :- $a$y, $t $= A : $b, w(L,D)$x.", "some(A) :- $a$y, B $= A : $b.", "some(A) :- $a$y, #count { L : $b, w(L,D), $t $< A$x } = 0.",
		"some(A) :- $a, not beaten(A). beaten(A) :- $a, $b, B $< A.", "some(A) :- $a, not beaten(A). beaten(A) :- t(A), $b, B $< A.",
		"some(A) :- $a, not "+from.of("_", "B")+" : t(B), B $< A.", "some(A) :- $a, not beaten(K). beaten(K) :- $a, $b, B $< A.",
		"some(E) :- $a, w(K,F), E = A+F, B+D $= E : $b, w(L,D).", "some(A) :- t(A), B $= A : $b.", "some(A) :- $a, A = #max { B : $b }.",
		"some(T) :- $b, w(L,D), T = 0..$t.", "some(T) :- $b, w(L,D), t(T), T $r $t.", "some(T) :- $b, T = B..2.",
		"some(A) :- $a, not "+from.of("_", "B")+" : B = "+g.oneOf("A+1..2", "0..A-1", "A+1..A+2")+".",
	)
	emit(":~ some(V). [V]", ":~ some(V). [1,V]", ":- some(V), V $r $c.", ":- not some($c).", ":- #count { V : some(V) } $r 2.",
		":- some(V), some(U), V+1 $< U.", ":- some(V), g(V).", ":- $a, not some(A).", ":- M = #max { V : some(V) }, M $r $c.")
}
