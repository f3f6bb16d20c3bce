package randprog

import "strings"

// overflow writes arithmetic that fits into 64 bits for the small values of n/1 and not for the big ones, and
// guards that tell them apart. In a stratified program a guard may be missing, and then the right result is an error.
func (g *generator) overflow() {
	edge := pick(g, []struct{ small, big, test, term string }{
		{"1;2;3;5;62", "63;64;70", "X < 63", "2**X"},
		{"1;2;4;3037000499", "3037000500;4000000000", "X <= 3037000499", "X*X"},
		{"-3;0;1;7", "8;9;100", "X < 8", "X+9223372036854775800"},
		{"-8;0;2;5", "-9;-100", "X > -9", "X-9223372036854775800"},
		{"1;2;3;4611686018427387903", "4611686018427387904", "X/2 < 2305843009213693952", "2*X"},
		{"1;2;-9223372036854775807", "-9223372036854775807-1", "X >= -9223372036854775807", g.oneOf("|X|", "0-X", "X/(0-1)")},
	})
	g.program.BeyondClingo, g.program.Stratified = true, g.chance(50)
	g.emit("n(%s;%s).", edge.small, edge.big)
	g.emit("%s", g.oneOf("big("+edge.big+").", "big(X) :- n(X), not small(X)."))
	g.emit("small(%s).", edge.small)
	g.emit("link(X,1) :- small(X). link(X,2) :- big(X). good(1;3;4;5;6;7;8;9;10;11).")
	if g.program.Stratified {
		g.emit("q(X) :- n(X). p(0..%d).", g.between(1, 9))
	} else {
		g.emit("{ q(X) : n(X) } %s.", g.oneOf("1", "1", "2"))
		g.emit("%s { p(0..%d) } 1.", g.oneOf("0", "1"), g.between(2, 6))
	}
	for range g.between(1, 2) {
		guard := g.oneOf(edge.test, edge.test, "not big(X)", "not big(X)", "small(X)", "link(X,L), good(L)", "link(X,L), L < 2", "not link(X,2)", "#count { L : link(X,L), good(L) } > 0")
		if g.program.Stratified && g.chance(20) {
			guard = g.oneOf("X != 2", "not small(X)", "link(X,_)")
		}
		form := g.oneOf("v(Y) :- @|Y = $t", "v(Y) :- @|Y = $t|Y > 4", "v(X) :- @|$t > 4", "v($t) :- @", "v(X) :- @|not p($t)", "v(X) :- @|p($t)", "v(Y) :- @|Y = $t|p(Y)",
			"v(A) :- @|p(A)|A $< $t",
			"v(A) :- @|p(A)|Y = $t|A $< Y", "v(X) :- @|#count { A : p(A), A $< $t } > 1", "v(f(Y)) :- @|(X,Y) = (X,$t)")
		if !g.program.Stratified && g.chance(70) {
			form = g.oneOf(" :- @|p(A)|A $< $t", " :- @|p(A)|$t $< A", " :- @|p(A)|A+1 $< $t|A != 1", " :- @|p(A)|Y = $t|A $< Y", " :- @|p($t)", " :- @|not p($t)|p(1)")
		}
		head, body, _ := strings.Cut(form, " :- ")
		literals := append(strings.Split(body, "|")[1:], "q(X)", guard)
		if !strings.Contains(guard, "#count") && head == "v($t)" && g.chance(30) {
			g.emit("most(M) :- M = #max { %s : %s }.", edge.term, g.conjoin(literals...))
			continue
		}
		g.emit("%s.", strings.TrimSpace(g.fill(head+" :- "+g.conjoin(literals...), map[string][]string{"t": {edge.term}})))
	}
}
