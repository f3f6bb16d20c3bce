package randprog

// demand defines hidden predicates, and reads them with some arguments bound.
func (g *generator) demand() {
	g.scenarios()
	parts := g.stage()
	parts["s"] = pick(g, [][]string{{"e"}, {"e", "w"}, {"p", "q"}, {"e", "p"}})
	if g.chance(25) {
		g.emit("%s", g.fill(g.oneOf("two(X,Y,Z) :- $s(X,Y), $s(Y,Z).", "two(X,Y+1,Z) :- $s(X,Y), $b(_,Z), not $b(Z,X).", "two(X,X,f(Z)) :- $s(X,Y), $s(Y,Z).", "two(X,Y,Z) :- $s(X,Y), d(Z). two(1,1,1)."), parts))
		for range g.between(1, 2) {
			g.use(g.fill(g.oneOf("two(X,Y,Z), $b(Z,X)", "two(X,_,Z), $b(Z,X), $nr(X)", "two(X,X,f(X))", "two(X,Y,Z), two(Z,Y,X)", "e(X,Y), not two(X,Y,Y)"), parts))
		}
	}
	for range g.between(1, 2) {
		g.emit("%s", g.fill(g.oneOf("t(X,Y) :- $s(X,Y).", "t(X,Y) :- $s(X,Y).", "t(X,X) :- d(X).", "t($k,$k).", "t(X,Y) :- $s(X,Z), $s(Y,Z), not e(Y,X).", "t(X+1,Y) :- $s(X,Y), X < 3."), parts))
	}
	recursive := g.IntN(3)
	if g.chance(40) {
		recursive /= 2
		g.emit("%s", g.fill(g.oneOf("t(X,Z) :- $s(X,Y), t(Y,Z).", "t(X,Z) :- $s(X,Y), t(Y,Z).", "t(X,Z) :- t(X,Y), $s(Y,Z).", "t(X,Z) :- $s(X,Y), t(Y,Z), d(X), $nr(Z), Z != $k."), parts))
	}
	for range recursive {
		g.emit("%s", g.fill(g.oneOf("t(X,Z) :- t(X,Y), $s(Y,Z).", "t(X,Z) :- $s(X,Y), t(Y,Z).", "t(X,Z) :- $s(X,Y), t(Y,Z).", "t(X,Z) :- t(X,Y), t(Y,Z).",
			"t(X,Y) :- $s(X,A), t(A,B), $s(Y,B).", "t(X,Z) :- $s(X,Y), t(Y,Z), X != Z.", "t(X,Z) :- t(X,Y), $s(Y,Z), $nr(X).", "t(X,Z) :- $s(X,Y), $nr(Y), t(Y,Z).",
			"t(Y,X) :- t(X,Y).", "t(X+1,Z) :- t(X,Z), X < 3.", "t(X,Z) :- t(X-1,Z), X < 5.", "t(X,Z) :- $s(X,Y), m(Y,Z). m(X,Z) :- $s(X,Y), t(Y,Z).",
			"t($k,Z) :- t(Y,Z), Y > 2.", "t(X,Z) :- t(Y,Z), $s(X,Y), #count { C : $b(Y,C) } > 1."), parts))
	}
	parts["t"] = []string{"t"}
	if g.chance(40) {
		g.emit("%s", g.fill(g.oneOf("u(X,Y) :- t(X,Y), X != Y.", "u(X,Y) :- d(X), d(Y), not t(X,Y).", "u(X,N) :- d(X), N = #count { Y : t(X,Y) }, N < 3.", "u(Y,X) :- t(X,Y), $nr(Y).",
			"u(X,Y) :- t(X,Y). u(X,Z) :- u(X,Y), e(Y,Z).", "u(X,Y) :- t(X,Y). u(X,Z) :- t(X,Y), u(Y,Z).", "{ u(X,Y) } :- t(X,Y), X < 2, Y < 3."), parts))
		parts["t"] = pick(g, [][]string{{"u"}, {"u"}, {"t", "u"}})
	}
	g.emit("%s", g.fill(g.oneOf("from($k).", "from(X) :- w(X,0).", "from(X) :- ps(X), X < 3.", "from(X) :- e($k,X).", "{ from($k) }."), parts))
	if g.chance(20) {
		g.emit("%s", g.fill(g.oneOf("n(f(X,Y)) :- $t(X,Y).", "n(f(X,Y)) :- $s(X,Y). n(f(X,Z)) :- $s(X,Y), n(f(Y,Z)).", "n(f(X,Y)) :- $s(X,Y). n(X) :- d(X).", "n(f(X,Y)) :- $s(X,Y). n(f(1,2))."), parts))
		g.emit("%s", g.fill(g.oneOf("#show b(X) : n(f($k,X)).", "#show b(X) : d(X), not n(f(X,$k)).", "#show b(X) : n(X), from(X)."), parts))
	}
	for i := range 1 + g.IntN(4)/3 {
		body := g.fill(g.oneOf("$t($k,X)", "$t($k,X)", "$t($k,X)", "$t(X,$k)", "$t($k,X), r(X)", "$t($k,X), $n$t(X,$k)", "$t($k,X), $t(X,$k)", "from(X), $n$t($k,X)", "$t(X,$k)", "$t($k,$k), X = 1", "from(S), $t(S,X)", "from(S), $t(X,S), r(X)", "d(X), not $t($k,X)", "from(X), not $t(X,_)",
			"X = #count { Y : $t($k,Y) }, X < 3", "from(X), $t(X,Y) : r(Y)", "from(X), #count { Y : not $t(X+1,Y), d(Y) } $< 2", "$t(X,Y), never(Y)", "$t(X,Y), w(Y,9)", "$t(X,X)", "$t($k,Y), $t(Y,X)"), parts)
		if g.chance(40) {
			g.use(body)
		} else {
			g.emit("#show a%d(X) : %s.", i, body)
		}
	}
	g.emit("#show ps/1. #show qs/1.%s", g.oneOf("", "", "", "", "", " #show t/2.", " #show u/2."))
}

// bestValues derives many values for each key, and reads the best or, as near misses, others.
func (g *generator) bestValues() {
	weights := pick(g, [][]string{{"1"}, {"1", "2", "3"}, {"0", "1", "4"}, {"-1", "1", "2"}})
	parts := map[string][]string{"k": {"1", "2", "3", "4"}, "w": weights, "b": {"4", "5", "7"}, "f": {"#min"}, "l": {"<"}, "e": {"<="}}
	g.emit("%s", g.several(4, 9, " ", func() string { return g.fill("e($k,$k,$w).", parts) }))
	g.emit("step(%s). node(1..4).", g.oneOf("0..6", "0..6", "1..5", "2..6", "0..2;4..6"))
	g.emit("%s", g.fill(g.oneOf("len($k,0).", "len(1,0). len($k,$b).", "len(Y,W) :- e(1,Y,W).", "len(1,0). len($k,far).", "len(1,a;2,2;3,f(1)). len($k,#sup)."), parts))
	steps := []string{"len(Y,D+W) :- len(X,D), e(X,Y,W), D+W <= $b", "len(Y,D) :- len(X,D), e(X,Y,_)", "len(Y,D+1) :- len(X,D), e(X,Y,_), D < $b", "len(Y,E) :- len(X,D), e(X,Y,W), E = D+W, step(E)",
		"len(Y,T) :- len(X,T-1), e(X,Y,_), T = 1..$b", "len(Y,D+1) :- len(X,D), e(X,Y,_), step(D)", "len(Y,D+W) :- len(X,D), e(X,Y,W), X < Y", "len(Y,2*D+1) :- len(X,D), e(X,Y,_), X < Y"}
	if weights[0] == "-1" {
		steps = steps[1:]
	}
	if g.chance(25) {
		parts["f"], parts["l"], parts["e"] = []string{"#max"}, []string{">"}, []string{">="}
		steps = append(steps[len(steps)-2:], "len(Y,D-1) :- len(X,D), e(X,Y,_), D > -$b", "len(Y,D-1) :- len(X,D), e(X,Y,_), D = -3..$b")
	}
	for range g.between(1, 2) {
		step := pick(g, steps)
		if g.chance(25) {
			step = g.oneOf("len(Y,5-D) :- len(X,D), e(X,Y,_), X < Y", "len(D,X) :- len(X,D), node(D)", "len(Y,D*W) :- len(X,D), e(X,Y,W), X < Y", "len(Y,D) :- len(X,D), e(X,Y,_), D $< 2",
				"len(Y,D) :- len(X,D), e(X,Y,D)", "len(Y,D) :- len(X,D), e(X,Y,_), D\\2 = 0", "len(Z,A+B) :- len(X,A), len(Y,B), Z = X+Y, node(Z)")
		}
		g.emit("%s.", g.fill(step, parts))
	}
	for range g.between(1, 2) {
		reader := g.oneOf("v(X,M) :- len(X,_), M = $f { D : len(X,D) }.", "v(X,M) :- node(X), M = $f { D+1,D : len(X,D) }.", "v(X,D) :- len(X,D), D = $f { E : len(X,E) }.",
			"v(X,D) :- len(X,D), D $e E : len(X,E).", "v(X,D) :- len(X,D), not worse(X,D). worse(X,D) :- len(X,D), len(X,E), E $l D.", "v(X,D) :- len(X,D), #count { E : len(X,E), E $l D } = 0.",
			"v(X,D) :- len(X,D), not 1 { len(X,E) : E $l D }.", "c(X\\2,D+X) :- len(X,D). v(X,M) :- c(X,_), M = $f { D : c(X,D) }.",
			"k(X,-D) :- len(X,D). v(X,3) :- k(X,D), D $< -2.", "j(D,X) :- len(X,D), X > 1. j(1,1). v(X,D) :- j(D,X), D $e E : j(E,X).", "v(X,9) :- len(X,D), D $e 3.", "v(X,8) :- node(X), not len(X,_).", "{ v(X,7) } :- len(X,D), D+X $l 3, X < 3.")
		if g.chance(25) {
			reader = g.oneOf("v(X,N) :- node(X), N = #count { D : len(X,D) }.", "v(X,D) :- len(X,D), not len(X,D-1).", "v(X,6) :- len(X,D), D $< 3.", "v(X,5) :- len(X,2).",
				"v(X,M) :- node(X), M = $f { D : len(X,D), D $< 2 }.", "v(X,M) :- node(X), M = $f { -D : len(X,D) }.", "v(X,D) :- len(X,D), D $< E : len(X,E).", "#show worse/2.",
				"v(X,4) :- worse(X,_).", "v(X,D) :- len(X,D), #count { E : len(X,E), E $l D } $< 1.", "v(X,D) :- len(X,D), D $< $f { E : len(X,E) }.")
		}
		g.emit("%s", g.fill(reader, parts))
	}
	g.emit("#show v/2.")
}

// products chooses atoms with several free columns, under bounds and constraints of all kinds.
func (g *generator) products() {
	g.emit("job(1,a). job(2,%s). room(1..2). slot(1..2). fits(a,1;a,2;b,2). %s", g.oneOf("a", "b", "c", "a;2,b"), g.oneOf("", "off(1,2).", "off(2,1;2,2)."))
	parts := map[string][]string{
		"b": {"job(J,K)", "job(J,K)", "job(J,K), on(J)"}, "n": {"", "not "},
		"c": {"room(R), slot(S)", "room(R), slot(S)", "R = 1..2, S = 1..2", "fits(K,R), slot(S)", "room(R), slot(S), not off(J,S)", "room(R), slot(S), R <= S", "room(R), on(R), slot(S)"},
	}
	g.emit("%s", g.oneOf("on(1;2).", "{ on(1) }. on(2)."))
	g.emit("%s", g.fill(g.oneOf("1 { at(J,R,S) : $c } 1 :- $b.", "{ at(J,R,S) : $c } = 1 :- $b.", "{ at(J,R,S) : $c } 1 :- $b.", "1 { at(J,1..2,1..2) } 1 :- $b.", "2 { at(J,R,S) : $c } 2 :- $b.",
		"{ at(J,R,S) } :- $b, $c.\n:- $b, #count { R,S : at(J,R,S) } != 1.", "{ at(J,R,S) } :- $b, $c.\n:- job(J,_), 2 { at(J,R,S) }.", "{ at(J,R,S) } :- $b, $c.\n:- job(J,_), #count { R : at(J,R,S) } != 1.",
		"1 { at(J,R,S) : $c } 1 :- $b.\nat(1,1,1)."), parts))
	for range g.between(1, 3) {
		g.emit("%s", g.fill(g.oneOf(":- at(J,R,S), at(I,R,S), I < J.", ":- at(J,_,S), at(I,_,S), I < J.", ":- slot(S), 2 { at(J,R,S) : room(R) }.", ":- at(J,R,S), off(J,S).", ":- at(J,R,S), R $< S, $non(J).",
			"v(N) :- N = #count { R : at(J,R,S) }.", "u(N) :- N = #sum { S,R,J : at(J,R,S) }.", "v(J) :- job(J,_), not at(J,1,_).", ":- not at(1,1,2), at(2,_,_).", ":~ at(J,R,S). [R,J]", "v(R) :- room(R), at(_,R,R).",
			"all :- on(S) : at(J,R,S).", "w(N) :- N = #count { R,S : at(_,R,S) }.", "{ x(R) : at(1,R,_) } 1."), parts))
	}
}

// folding writes many rules and elements that differ in their constants.
func (g *generator) folding() {
	parts := map[string][]string{"k": {"1", "2", "3", "4", "a", "f(1)"}, "n": {"", "", "not "}, "w": {"1", "2", "-1"}, "p": {"p", "p", "q"}}
	if g.program.Stratified = g.chance(30); g.program.Stratified {
		parts["n"] = []string{""}
		g.emit("%s", g.fill("p($k). q($k). q($k).", parts))
	} else {
		g.emit("%s", g.fill("{ q($k); q($k); p($k) }.", parts))
	}
	g.emit("%s", g.several(2, 4, " ", func() string { return g.fill("e($k,$k).", parts) }))
	elements := func(form string) string { return g.several(2, 4, "; ", func() string { return g.fill(form, parts) }) }
	for range g.between(1, 3) {
		forms := []string{"p($k) :- $p($k).", "p($k) :- $p($k), $nq($k).", "p(X) :- p($k), e($k,X), X != $k.", "p(f($k)) :- e(X,X), q($k).", "p($k) :- e(X,Y), p(X), $w < Y.",
			"c(X,N) :- q(X), N = #sum { " + elements("$w,$k : $np($k)") + "; " + elements("$w,Y : e(X,Y), e(Y,$k)") + " }."}
		if !g.program.Stratified {
			forms = append(forms, "{ p($k) } :- $p($k).", "p($k) | q($k) :- p($k).", "p($k) :- q($k), $n1 { "+elements("$p($k)")+" } 2.", "1 { "+elements("p($k)")+" } 1 :- q($k).")
		}
		form := pick(g, forms)
		g.emit("%s", g.several(1, 5, " ", func() string { return g.fill(form, parts) }))
	}
	if g.chance(30) {
		g.emit(":- %s.", g.fill("p($k), $nq($k)", parts))
	}
}
