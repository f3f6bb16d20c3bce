package randprog

import (
	"fmt"
	"strings"
)

// A numeral is an atom with an integer argument, written with "#" for the argument and "@" for a key of k/1.
type numeral string

func (n numeral) of(key, value string) string {
	return strings.NewReplacer("@", key, "#", value).Replace(string(n))
}

// valued writes guesses of numbers, numbers that follow from them, and rules that compute with both. Many are near misses:
// a key with two values or none, a value in a cycle or under negation, a use that is not linear, bounds that are negative or huge.
func (g *generator) valued() {
	g.emit("k(1..2). w(1,2; 2,%d). price(0,5; 1,5; 2,7; 3,1).", g.between(-2, 3))
	g.emit("%s.", g.oneOf("t(0..2)", "t(0;2;3)", "t(-1..1)", "t(1;3;a)", "t(1;30)", "t(0). t(X+1) :- t(X), X < 2", "t(X) :- price(X,P), P < 7"))
	g.emit("{ g(1..2) }%s.", g.oneOf("", " 1", " = 1"))
	g.numberRules()
}

// numberRules writes the numbers of a program that has the facts k/1, t/1, w/2 and price/2, and the guess g/1.
func (g *generator) numberRules() {
	numerals := []numeral{g.guessNumber()}
	for i := range g.between(0, 2) {
		numerals = append(numerals, g.deriveNumber(fmt.Sprint("y", i), numerals))
	}
	for range g.between(1, 3) {
		g.useNumbers(numerals)
	}
	if g.chance(35) && !g.program.BeyondClingo { // a range up to such a number is too long for the reference solver
		g.timePoints(pick(g, numerals))
	}
	if g.chance(25) && !g.program.BeyondClingo {
		g.severalValues(pick(g, numerals))
	}
	if g.chance(35) {
		for range g.between(1, 2) {
			g.emit(":~ %s%s. [%s@%d%s]", pick(g, numerals).of("K", "A"), g.oneOf("", "", ", g(K)", ", A > 0"),
				g.oneOf("A", "A", "-A", "2*A+1", "|A-1|", "K", "A*K"), g.between(0, 1), g.oneOf("", ",K", ",K", ",A"))
		}
	}
	if g.chance(50) {
		g.emit("%s", g.oneOf("#show g/1.", "#show x/2.", "#show A : "+pick(g, numerals).of("K", "A")+", k(K).", "#project x/2.", "#project g/1."))
	}
}

// differences writes inequalities in a ring, over a wide range. A guess may tighten them until their bounds would rise for ever.
func (g *generator) differences() {
	g.program.Large = true
	g.emit("{ g(1..2) }. 1 { x(K,0..%d) } 1 :- K = 1..3. :- x(K,A), x(K+1,B), B <= A.", g.between(16, 24))
	g.emit(":- x(1,A), x(3,B), %s.", g.oneOf("B > A+2", "B > A+3", "2*B > 2*A+5"))
	g.emit(":- x(1,A), x(3,B), g(1), %s.", g.oneOf("B > A+1", "B >= A+2", "B-A > 1", "B > A+2", "A\\2 = 0, (A+1)\\2 = 0", "|A-B| != 1"))
	g.emit(":- x(3,B), not g(1), B > 3.")
}

func (g *generator) guessNumber() numeral {
	ranges := []string{"0..2", "0..2", "-1..1", "1..3", "K..2", "0..3-K", "-2..K-2", "2..1", "100..102"}
	if !g.oldClingo && g.chance(8) {
		ranges, g.program.BeyondClingo = []string{"4000000000..4000000002", "-10000000000000000..-9999999999999999", "-3000000001..-3000000000"}, true
	}
	options := map[string][]string{"r": ranges, "b": {"k(K)", "k(K)", "k(K), g(K)", "k(K), not g(K)", "w(K,_)"}, "l": {"1", "1", "0", ""}}
	if g.chance(15) {
		g.emit("%s", g.fill(g.oneOf("$l { x(K,M,V) : k(M), V = $r } 1 :- $b.", "$l { x(K,M,V) : w(M,D), t(V), V >= D-1 } 1 :- $b.",
			"{ x(K,M,V) : t(V) } 1 :- $b, k(M). :- k(K), g(K), #count { M,V : x(K,M,V) } > 1.", "1 { x(K,a,0..1); x(K,b,1..2) } 1 :- $b.",
			"$l { x(K,M,V) : k(M), V = $r } 1 :- $b. x(2,3,1) :- g(1)."), options))
		g.emit("%s", g.oneOf(":- x(1,M,A), x(2,M,B), A <= B, B < A+2.", ":- x(K,1,A), g(K), A > 0.", ":- x(1,M,A), not x(2,M,A+1), g(1)."))
		return "x(@,_,#)"
	}
	if g.chance(20) {
		options["e"] = []string{"V+D", "V+D", "V", "D-V", "V/D", "|V-D|", "V\\V", "V+a"}
		g.emit("%s", g.fill(g.oneOf("$l { x(K,0..1,$r) } 1 :- $b.", "$l { x(K,V,$e) : t(V) } 1 :- $b, w(K,D).", "$l { x(K,V,E) : V = $r, E = $e, E != 2 } 1 :- $b, w(K,D).",
			"$l { x(K,$e,V) : t(V), k(D) } 1 :- $b.", "1 { x(K,V,$e) : t(V); x(K,$e,V) : V = 0..1 } 1 :- $b, w(K,D).",
			"$l { x(K,M,V) : M = 0..2, V = K..M } 1 :- $b.", "$l { x(K,V,M) : V = 0..M, M = 0..2, M = V..1 } 1 :- $b.",
			"$l { x(K,M,V) : V = 0..2, M = 1..V; x(K,M,V) : M = 0..1, V = M..2 } 1 :- $b.",
			"1 { x(K,M,V) : k(M), t(V) } 1 :- $b, K < 2."), options))
		g.emit("%s", g.oneOf(":- x(K,A,B), x(L,C,D), K < L, A+B > C+D.", ":- x(K,A,B), A < B, g(K).", ":- not x(1,1,1), g(1)."))
		return numeral(g.oneOf("x(@,_,#)", "x(@,#,_)", "x(@,1,#)"))
	}
	g.emit("%s", g.fill(g.oneOf(
		"$l { x(K,$r) } 1 :- $b.",
		"{ x(K,V) : V = $r } = 1 :- $b.",
		"$l { x(K,V) : t(V) } 1 :- $b.",
		"1 { x(K,V) : t(V), V != K } 1 :- $b.",
		"1 { x(K,V) : V = $r, g(K) ; x(K,5) } 1 :- $b.",
		"1 { x(K,0;K,3;K,7) } 1 :- $b.",
		"1 { x(K,2*V) : V = $r } 1 :- $b.",
		"1 { x(K,V) : price(V,P), P > 1 } 1 :- $b.",
		"1 { x(1,0..2) } 1. $l { x(2,1..3) } 1.",
		"{ x(K,V) } :- $b, t(V). :- $b, not $l { x(K,V) } 1.",
		"{ x(K,$r) } :- $b. :- x(K,A), x(K,B), A $< B.",
		"{ x(K,$r) } :- $b. :- x(K,A), x(K,B), A != B, $b.",
		"{ x(K,V) : t(V) } :- $b. :- $b, #count { V : x(K,V) } $< "+g.oneOf("1", "2")+".",
		"{ x(K,$r) } :- $b. :- $b, #count { V,"+g.oneOf("2/V", "f(2/V)", "f(V)", "V+1")+" : x(K,V) } > 1.",
		"$l { x(K,"+g.oneOf("V+K", "V/2", "2/V", "-V", "V*V")+") : t(V) } 1 :- $b.",
		"$l { x(K,0..2) } 2 :- $b.",
		"1 { x(K,V) : V = D..D+1 } 1 :- k(K), D = 0..K-1.",
		"1 { x(K,0..2) } 1 :- $b. :- V = 0..2, 2 { x(K,V) }.",
	), options))
	if g.chance(25) {
		g.emit("%s", g.oneOf("x(3,4). x(3,5) :- g(1).", "x(3,2) :- g(2).", "x(3,V) :- t(V), g(V).", "{ x(3,1..1) }.", "x(3,M) :- M = #max { 1 : g(1) }.",
			"x(1,1).", "x(3,4).", "x(2,1) :- g(1).", "{ x(1,9) } :- g(2).", "x(1,none) :- not g(1).", "{ x(2,V+1) } :- x(1,V), V < 2.", "#external e(V) : x(1,V), V < 1. [true]"))
	}
	return "x(@,#)"
}

// linear returns a term over the given variables.
func (g *generator) linear(vars ...string) string {
	forms := []string{"$v", "$v", "$v", "$v+$n", "$v+$v", "$v-$v", "|$v-$n|", "-$v", "$v/$d", "($v-1)\\$d", "$v+a"}
	if !g.program.BeyondClingo { // there they could overflow
		forms = append(forms, "$n*$v-$v", "$v*K", "$v*$v", "($v-$n)**2", "($v+$n)*($v-$v)", "$v/$v")
	}
	return g.fill(pick(g, forms),
		map[string][]string{"v": vars, "n": {"1", "2", "-1", "3"}, "d": {"2", "2", "3", "-2", "0"}})
}

func (g *generator) total(numerals []numeral) string {
	element := g.oneOf("D,J : g(J), w(J,D)", "B,J : "+pick(g, numerals).of("J", "B"), "B : "+pick(g, numerals).of("J", "B"),
		"B+J,J : "+pick(g, numerals).of("J", "B")+", g(J)", "J : "+pick(g, numerals).of("J", "B")+", B >= K", "B,f(J) : "+pick(g, numerals).of("J", "B")+"; 1,f(1)", "3 : g(K); K")
	return fmt.Sprintf("%s { %s }", g.oneOf("#sum", "#sum", "#sum+", "#count", "#min", "#max"), element)
}

func (g *generator) deriveNumber(name string, numerals []numeral) numeral {
	y, from := numeral(name+"(@,#)"), pick(g, numerals)
	step := map[string][]string{"o": {"", "", ", S+A <= 4", ", S+A >= 0", ", g(K)"}, "n": {"not g(K)", "not g(K)", "g(3-K)", "not g(K), S < 3"}}
	domain := g.oneOf("0..A", "A-1..A", "A..A+K")
	if g.program.BeyondClingo { // a mutant could range from a small number to a huge one
		domain = "0..2"
	}
	rules := g.oneOf(
		fmt.Sprintf("%s :- k(K), %s.", y.of("K", g.linear("A")), from.of("K", "A")),
		fmt.Sprintf("%s :- k(K), %s, %s, C = %s.", y.of("K", "C"), from.of("K", "A"), pick(g, numerals).of("3-K", "B"), g.linear("A", "B")),
		fmt.Sprintf("%s :- k(K), S = %s.", y.of("K", "S"), g.total(numerals)),
		fmt.Sprintf("%s :- K = 1, S = %s, S %s 2.", y.of("K", "S+1"), g.total(numerals), g.relation()),
		fmt.Sprintf("%s :- %s, A < 1. %s :- %s, A %s 1.", y.of("K", "2-A"), from.of("K", "A"), y.of("K", "A+3"), from.of("K", "A"), g.oneOf(">=", ">", "!=", "<=")),
		fmt.Sprintf("%s :- %s, g(K). 1 { %s } 1 :- k(K), not g(K).", y.of("K", g.linear("A")), from.of("K", "A"), y.of("K", "0..1")),
		fmt.Sprintf("1 { %s } 1 :- %s, A = 0..2.", y.of("K", domain), from.of("K", "A")),
		fmt.Sprintf("%s :- %s, M = %s { A+1; K }.", y.of("K", "M"), from.of("K", "A"), g.oneOf("#min", "#max", "#sum")),
		fmt.Sprintf("%s :- %s, g(K). %s :- k(K), not g(K).", y.of("K", g.linear("A")), from.of("K", "A"), y.of("K", g.oneOf("none", "#inf", "f(K)"))),
		fmt.Sprintf("%s :- %s.", y.of("1", "A+2"), from.of("K", "A")),
		fmt.Sprintf("%s :- %s, price(A,P).", y.of("K", "P+A"), from.of("K", "A")),
		fmt.Sprintf("%s. %s :- %s, %s, k(K)$o.", y.of("0", "0"), y.of("K", "S+A"), y.of("K-1", "S"), from.of("K", "A")),
		fmt.Sprintf("%s. %s :- %s, k(K), g(K). %s :- %s, k(K), $n.", y.of("0", "1"), y.of("K", "S+3"), y.of("K-1", "S"), y.of("K", "S-2"), y.of("K-1", "S")),
		fmt.Sprintf("%s. %s :- %s, k(K), M = #max { S+2; 4 : g(K); 3 }.", y.of("0", "0"), y.of("K", "M"), y.of("K-1", "S")),
		fmt.Sprintf("%s. %s :- %s, S+3 < 8.", y.of("0", "0")+" :- g(1)", y.of("K+1", "S+3"), y.of("K", "S")),
		fmt.Sprintf("%s. %s { arc(J,K) : J = 0..2, J != K } %s :- k(K). %s :- %s, arc(J,K), w(K,D), |S+D| < 7.",
			y.of("0", "0"), g.oneOf("0", "1"), g.oneOf("1", "1", "1", "2"), y.of("K", "S+D"), y.of("J", "S")),
	)
	g.emit("%s", g.fill(rules, step))
	return y
}

func (g *generator) useNumbers(numerals []numeral) {
	first, second := pick(g, numerals), pick(g, numerals)
	a, b := first.of("K", "A"), second.of("L", "B")
	bound := fmt.Sprint(g.between(-1, 4))
	body := g.oneOf(
		fmt.Sprintf("%s, %s %s %s", a, g.linear("A"), g.relation(), bound),
		fmt.Sprintf("%s, %s, K < L, %s %s %s", a, b, g.linear("A", "B"), g.relation(), g.linear("A", "B")),
		fmt.Sprintf("%s, %s, K != L, A <= B, B < A+%d", a, b, g.between(1, 3)),
		fmt.Sprintf("%s, %s, K != L, A < B+%s, g(K)", a, b, g.oneOf("-1", "1", "2")),
		fmt.Sprintf("%s, %s, K < L, A > 0", a, second.of("L", "A")),
		fmt.Sprintf("%s, %s, (A,K) %s (B,L), K > L", a, b, g.relation()),
		fmt.Sprintf("%s, A > 0, %s%s", a, g.oneOf("not ", "not ", "not not ", ""), second.of("3-K", g.oneOf("A", "A+1", "1", "A-K"))),
		fmt.Sprintf("%s, A %s %s, %s", a, g.relation(), bound, g.oneOf("t(A)", "not t(A)", "not t(A+1)", "price(A,P), P > 5", "g(A)", "w(K,A)", "A = 0..K", "t(A+K)", "not price(A,_)")),
		fmt.Sprintf("%s, V = A..A+1, %s", a, g.oneOf("V = 2", "g(V)", "V > 2", "not g(V), k(V)")),
		fmt.Sprintf("k(K), %s%s %s %s", g.oneOf("", "not "), g.total(numerals), g.relation(), bound),
		fmt.Sprintf("k(K), S = %s, %s %s %s", g.total(numerals), g.linear("S"), g.relation(), bound),
		fmt.Sprintf("%s, %s %s A", a, g.total(numerals), g.relation()),
		fmt.Sprintf("%s, A > 0, %s : %s, L != K", a, g.oneOf("A < B", "B >= 1", "g(B)", "t(B)"), b),
		fmt.Sprintf("k(K), not %s", first.of("K", g.oneOf("_", "1"))),
	)
	head := g.oneOf("", "", "", "", "p(K)", "{ p(K) }", "p(K) | q(K)", "g(K)")
	if strings.HasPrefix(body, a) && g.chance(15) {
		head = g.oneOf("busy(K,A..A+1)", "seen(A)", "seen(f(A))")
		g.emit("%s", g.oneOf(":- V = 0..3, 2 { busy(K,V) }.", ":- seen(1), g(1).", ":- seen(V), V > 2."))
	}
	if head == "g(K)" {
		head = "{ g(K) }"
		body = "k(K), " + body
	}
	g.emit("%s :- %s.", head, body)
	if strings.Contains(head, "p(K)") {
		g.emit("%s", g.oneOf(":- p(1), p(2).", ":- not p(1), g(1).", ":~ p(K). [1,K]"))
	}
}

// timePoints writes intervals that begin at a number, and constraints on each point in time. Some uses of the point are no bounds.
func (g *generator) timePoints(start numeral) {
	parts := map[string][]string{
		"s": {start.of("K", "A")}, "o": {start.of("J", "B")}, "k": {"1", "2"}, "p": {"", "", "+1"}, "n": {"", "", "not "}, "r": {"<", "=", "!=", ">", ">="},
		"x": {"", "", "", ", g(1)", ", T $< 2", ", 1 $< T", ", T != 1", ", t(T)", ", not runs(2,T+1)"},
	}
	emitOne := func(forms ...string) { g.emit("%s", g.fill(g.fill(pick(g, forms), parts), parts)) }
	emitOne("time(0..3).", "time(-1..2).", "time(1..4).", "time(0..1;3..4).", "time(0;1;2;a).", "time(T) :- price(T,_).")
	emitOne("runs(K,A..A+D-1) :- $s, w(K,D).", "runs(K,T) :- $s, T = A..A+1, g(K).", "runs(K,T) :- $s, time(T), A <= T, T < A+K.",
		"runs(K,T) :- $s, time(T), T $< A.", "runs(K,A..A+K) :- $s.", "runs(1,A..A+1) :- $s.",
		"runs(K,A..A+1) :- $s. runs(2,1..2) :- g(1).", "runs(K,T) :- $s, t(T), T >= A. runs(1,T) :- $s, price(T,P), T < A, P > 1.")
	if g.chance(40) {
		emitOne(":~ runs(K,T)$x. [1,K,T]", ":~ runs(K,T), w(K,D)$x. [D,T,K]", ":~ runs(K,T), time(T). [2,T]", ":~ $s, time(T), T $r A. [-1,T]",
			":~ $s, T = 0..A. [1,T] :~ g(K). [1,K]", ":~ $s, T = K..A. [1,T,K] :~ $o. [1,B,J]", ":~ $s, T = A..3. [1,T,x] :~ $o. [B,J,y]")
		return
	}
	if g.chance(30) {
		emitOne("meet(K) :- runs(K,T), runs(L,T), K != L$x. :- meet(1), g(1).", ":- M = #max { T$p : runs(K,T)$x }, M $r $k.",
			"first(K,M) :- k(K), M = #min { T$p,K : runs(K,T)$x; 3 }. :- first(1,M), M $r $k.", ":- #count { K : runs(K,T), T $r 2 } $r 1.",
			"cell(K,T,A..A+1) :- runs(K,T), $s. :- cell(K,T,U), cell(L,T,U), K < L$x.", "{ g(3) } :- time(T), not runs(_,T).")
		return
	}
	emitOne(":- time(T), not runs(_,T)$x.", ":- price(T,P), #sum { 3,K : runs(K,T) } $r P$x.", ":- runs($k,T), not t(T)$x.",
		":- time(T), #sum { P,K : runs(K,T), price(T,P), not t(T) } $r 5.", ":- runs(K,T), runs(L,T), K < L$x.",
		":- runs($k,T), T = 2..3$x.", ":- runs(1,T), $nruns(2,T)$x.", ":- time(T), $n2 { runs(K,T) }$x.",
		":- time(T), #sum { D,K : runs(K,T), w(K,D) } $r $k$x.", ":- time(T), #count { J : $o, B $< T, T $< B+J } $r $k$x.",
		":- runs($k,T), N = #count { K : runs(K,T) }, N $r T.", ":- time(T), #sum { T,K : runs(K,T) } > 2.", ":- T = 0..2, g(K) : runs(K,T).")
}
