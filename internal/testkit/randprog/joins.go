package randprog

import "fmt"

// assigned binds variables to aggregates over a guess, with bounds and other tests beside them.
func (g *generator) assigned() {
	n := g.between(3, 5)
	g.emit("{ g(1..%d) } %s.", n, g.oneOf("", "", "3"))
	weights := pick(g, [][]string{{"1"}, {"1", "2", "3"}, {"2", "5", "9", "20"}, {"-3", "-1", "0", "1", "4"}, {"1", "2", "k"}})
	for i := range n {
		g.emit("w(%d,%s).", i+1, pick(g, weights))
	}
	g.emit("lim(%d,%s). ok(%d;%d;%d). part(0;1).", g.between(-2, 3), g.oneOf("2", "3", "6", "11", "k"), g.between(0, 2), g.between(2, 5), g.between(5, 12))
	parts := map[string][]string{
		"f": {"#sum", "#sum", "#sum", "#sum+", "#count", "#min", "#max"}, "k": {"0", "1", "2", "3", "5", "9"},
		"e": {"W,X : g(X), w(X,W)", "W,X : g(X), w(X,W)", "W : g(X), w(X,W)", "W,X : not g(X), w(X,W); 2 : g(1), g(2); 1", "W,X : g(X), w(X,W), X\\2 = P",
			"W,X : g(X), w(X,W); 1,v : v(1)", "W,X : g(X), w(X,W); 1,v : not v(2)"},
	}
	for range g.between(1, 2) {
		literals := []string{"part(P)", g.oneOf("S = $f { $e }", "S = $f { $e }", "S = $f { $e }", "$k $< $f { $e } = S", "S = $f { $e } != $k", "S+1 = $f { $e }",
			"S = 0..6, $f { $e } $< S", "S = 0..4, not $f { $e } = S")}
		for range g.IntN(3) {
			literals = append(literals, g.oneOf("S $< $k", "lim(L,U), L <= S, S <= U", "lim(_,V), S+P $< V", "$k-S $< P", "ok(S)", "not ok(S)", "S = 1..$k", "2*S $< 7", "T = S+1, T $< $k", "S != 2"))
		}
		g.emit("%s", g.fill(fmt.Sprintf(g.oneOf("v(S) :- %s.", "v(S) :- %s.", "u(P,S) :- %s.", ":- %s, P = 1.", ":~ %s, S < 99, S > -99. [S,P]", "{ c(P) } :- %s."), g.conjoin(literals...)), parts))
	}
	if g.chance(50) {
		g.emit("%s", g.fill(g.oneOf(":- v($k).", ":- not v($k), g(1).", ":- u(0,S), u(1,S)."), parts))
	}
}

// joins writes bodies that are cyclic, long or take terms apart, over graphs with a hub.
func (g *generator) joins() {
	g.scenarios()
	parts := g.stage()
	g.emit("%s", g.fill("h($k,X) :- d(X). h(X,$k) :- d(X). h(X,Y) :- e(X,Y), X < Y.", parts))
	g.emit("%s", g.fill("t(f(X,Y)) :- $b(X,Y). t((X,g(Y))) :- h(X,Y). t(f(X,X);X;f(X)) :- d(X).", parts))
	parts["c"] = []string{"h", "h", "h", "e", "e", "w"}
	if g.chance(40) {
		parts["c"] = append(parts["c"], "p", "q")
	}
	for i := range g.between(1, 3) {
		literals := pick(g, [][]string{
			{"$c(X,Y)", "$c(Y,Z)", "$c(Z,X)"}, {"$c(X,Y)", "$c(Y,Z)", "s(Z,X,V)", "V $< 2"}, {"$c(X,Y)", "$c(Y,U)", "U = Z+1", "$c(Z,X)"},
			{"$c(X,Y)", "$c(X,Z)", "$c(Y,Z)", "$c(X,U)", "$c(Y,U)", "$c(Z,U)"}, {"$c(X,Y)", "$c(Y,U)", "$c(U,Z)", "$c(Z,X)"},
			{"$c(X,Y)", "$c(Y,U)", "$c(U,V)", "$c(V,Z)"}, {"$c(X,Y)", "$c(Y,U)", "$c(X,V)", "$c(V,Z)"}, {"w(X,Y)", "w(_,U)", "V = Y+U", "w(_,T)", "Z = V+T", "$c(Z,_)"},
			{"t(E)", "E = f(X,Y)", "$c(Y,Z)"}, {"t(E)", "(X,F) = E", "F = g(Y)", "$c(X,Z)"}, {"t(E)", "E = F", "f(X,Z) = F", "$c(X,Y)"},
			{"t(E)", "(E,1) = (f(X,Y+1),1)", "$c(Y,Z)"}, {"t(E)", "E = f(X,_)", "$c(X,Y)", "t(f(Y,Z))"}, {"t(E)", "E != f(X,Y)", "$c(X,Y)", "E = f(Z,Z)"},
			{"t(X)", "X = f(Y,Z)", "Y = f(X)", "d(Z)"},
		})
		for range g.IntN(3) {
			literals = append(literals, g.oneOf("X $< Y", "Y != Z", "not $c(X,Z)", "d(Z)", "$c(Z,_)", "#count { C : $c(Y,C) } > 1"))
		}
		body := g.fill(g.conjoin(literals...), parts)
		switch head := g.oneOf("X", "Z", "X,Z", "X,Y,Z"); {
		case g.chance(25):
			g.use(body)
		case g.chance(25) && len(literals) < 5:
			g.emit("n%d(%s,N) :- d(X), N = #count { %s : %s }.", i, g.oneOf("X", "0"), g.oneOf("Z", "Y,Z"), g.fill(g.oneOf("h(X,Y), $c(Y,U), $c(U,V), $c(V,Z)", "h(X,Y), h(Y,Z), h(Z,X)"), parts))
		case g.chance(20):
			g.emit("h(X,Z) :- %s, d(X), d(Z).", body)
		default:
			g.emit("j%d(%s) :- %s.", i, head, body)
		}
	}
}
