package randprog

import (
	"fmt"
	"regexp"
	"strings"
)

// The guards that unroll a statement over the steps.
const (
	inEachStep  = "T = 1..last"
	inEachCheck = "T = 0..last"
)

// steps writes a program that is unrolled up to a last step. Each step defines only atoms
// of its own, but for what the query guards and for externals that it takes over.
func (g *generator) steps() {
	g.emit("#const last = %d.", g.between(1, 3))
	g.emit("query(last).")
	g.emit("d(1..2).")
	g.emit("%s", g.oneOf("p(0).", "{ p(0) }.", "q(0) ; p(0).", "s(1,0).", "{ s(X,0) : d(X) } = 1.", "{ c }.", "c. -p(0)."))
	g.emit("%s :- %s.", g.oneOf("{ a(T) }", "{ a(T) }", "{ a(T); b(T) } 1", "a(T) ; b(T)"), inEachStep)
	parts := map[string][]string{
		"h": {"p(T)", "p(T)", "q(T)", "q(T)", "r(T)", "-p(T)", "s(1,T)", "s(2,T)"},
		"a": {"a(T)", "a(T)", "b(T)", "p(T)", "q(T)", "r(T)", "a(T-1)", "p(T-1)", "p(T-1)", "q(T-1)", "-p(T-1)", "s(1,T)", "s(_,T-1)", "x(T-1)", "c"},
		"i": {"a(T)", "p(T)", "q(T)", "r(T)", "p(T-1)", "q(T-1)", "a(T-1)"},
		"n": {"", "", "", "not ", "not ", "not not "},
		"k": {"0", "1", "2"},
		"v": {"true", "false", "free"},
		"s": {inEachStep},
		"c": {inEachCheck},
	}
	for range g.between(2, 6) {
		g.emit("%s", g.fill(g.oneOf(
			"$h :- $n$a, $s.", "$h :- $n$a, $n$a, $s.", "$h :- $a, $n$a, $s.", "{ $h } :- $n$a, $s.", "$h ; $h :- $n$a, $s.", "$h :- T > $k, $s.",
			"p(T) :- q(T), $s.\nq(T) :- p(T), $n$a, $s.", "p(T) :- p(T-1), not a(T), $s.", "s(X,T) :- s(X,T-1), $n$a, $s.", "s(3-X,T) :- s(X,T), $s.",
			"$h :- #sum { 1,1 : $i; 2,2 : $i; -1,3 : $i } $< $k, $s.", "$h :- #count { U : a(U), U <= T } != $k, $s.", "$h :- s(X,T-1) : d(X); $s.",
			"$h :- a(U), p(V), U < V, V < T, d(X), not s(X,U), $s.", "n(T,N) :- N = #count { U : p(U), U < T }, $s.", "f(T) :- d(T), $s.\n$h :- f(T-1), $s.",
			":- $a, $n$a, $s.", ":- not $i, T = $k, $s.", ":- s(X,T), s(Y,T), X != Y, $s.",
		), parts))
	}
	for range g.between(1, 3) {
		g.emit("%s", g.fill(g.oneOf(
			":- query(T), $n$a, $c.", ":- query(T), $n$a, $n$a, $c.", "goal :- query(T), $n$a, $c.\n:- query(T), not goal, $c.",
			"now(X) :- query(T), s(X,T), $c.\nnow(3-X) :- query(T), now(X), $c.", "over(T) :- not query(T), $n$a, $c.",
			"#external x(T) : $c. [$v]", "#external x(T) : $c. [$v]\nx(T-1) :- a(T), $s.",
			"#external y(1,T) : $c. [$v]\ny(2,T) :- #sum { 1 : y(1,T); 1,0 : y(1,T-1); -1 : y(2,T); 2 : $i } != $k, $s.",
			"#external z(1,T) : $c. [$v]\nz(2,T) : z(1,T-1); r(T) :- $n$a, $s.",
			":~ $n$a, $s. [$k,T]", ":~ $n$a, $s. [1@$k]", ":~ query(T), $n$a, $c. [T-2@$k,T]\n:~ a(T), $s. [2,T]",
			"#show seen : $n$a, $s.", "#show a/1.\n#show at(T) : query(T), $i, $c.", "#project a(T) : $s.", "#project p/1.",
			"#edge (T,T+1) : $n$i, $s.\n#edge (T+1,$k) : $i, $s.",
		), parts))
	}
}

// InSteps turns a program of the family "steps" into one for incmode, whose last step has the same answers.
// It returns "" for any other program.
func InSteps(unrolled string) string {
	if !strings.Contains(unrolled, "query(last).") || !strings.Contains(unrolled, "#const last") {
		return ""
	}
	guard := regexp.MustCompile(`(?: :-| :|,|;) T = ([01])\.\.last`)
	text := "#include <incmode>.\n#const imin = last+1.\n#const imax = last+1.\n"
	for line := range strings.Lines(strings.Replace(unrolled, "query(last).", "", 1)) {
		part := "base"
		if match := guard.FindStringSubmatch(line); match != nil {
			part = map[string]string{"1": "step(t)", "0": "check(t)"}[match[1]]
			line = strings.ReplaceAll(guard.ReplaceAllString(line, ""), "T", "t")
		}
		text += fmt.Sprintf("#program %s. %s", part, line)
	}
	return text
}
