package randprog

import (
	"fmt"
	"strings"
)

// planted writes a puzzle that takes some search, around an answer that is drawn first. It shows only x/2.
func (g *generator) planted() {
	g.program.Large = true
	pick(g, []func(){g.plantedClauses, g.plantedColouring, g.plantedTour, g.plantedSquare})()
	g.emit("#show x/2.")
	if g.chance(50) {
		g.emit(":~ x(A,B). [%s,A]", g.oneOf("B", "(A*B)\\5", "-((A+B)\\3)", "1@B\\2", "(A*B)\\7@A\\2"))
	}
}

// plant makes x(i,values[i]) the planted answer.
func (g *generator) plant(values []int) {
	for i, value := range values {
		g.program.Planted = append(g.program.Planted, fmt.Sprintf("x(%d,%d)", i, value))
	}
}

func (g *generator) randomValues(count, below int) []int {
	values := make([]int, count)
	for i := range values {
		values[i] = g.IntN(below)
	}
	return values
}

func (g *generator) plantedClauses() {
	values := g.randomValues(g.between(12, 36), 2)
	g.plant(values)
	var clauses []string
	for len(clauses) < 6*len(values) {
		vars, signs, facts, satisfied := g.randomValues(3, len(values)), g.randomValues(3, 2), "", false
		for i, v := range vars {
			facts, satisfied = facts+fmt.Sprintf("in(%d,%d,%d). ", len(clauses), v, signs[i]), satisfied || values[v] == signs[i]
		}
		if satisfied {
			clauses = append(clauses, facts)
		}
	}
	g.emit("%s", strings.Join(clauses, ""))
	g.emit("v(0..%d).", len(values)-1)
	g.emit("%s", g.oneOf("1 { x(V,0..1) } 1 :- v(V).", "x(V,0) | x(V,1) :- v(V).", "x(V,S) :- v(V), S = 0..1, not x(V,1-S)."))
	g.emit("%s", g.oneOf("met(C) :- in(C,V,S), x(V,S).\n:- in(C,_,_), not met(C).", ":- in(C,_,_), not x(V,S) : in(C,V,S).", ":- in(C,_,_), #count { V : in(C,V,S), x(V,S) } = 0."))
}

func (g *generator) plantedColouring() {
	count := g.between(3, 4)
	colours := g.randomValues(g.between(9, 18), count)
	g.plant(colours)
	var edges []string
	for a := range colours {
		for b := range a {
			if colours[a] != colours[b] && g.chance(15*count+5) {
				edges = append(edges, fmt.Sprintf("e(%d,%d).", a, b))
			}
		}
	}
	g.emit("%s x(0,%d).", strings.Join(edges, " "), colours[0])
	g.emit("1 { x(V,0..%d) } 1 :- V = 0..%d.", count-1, len(colours)-1)
	g.emit("%s", g.oneOf(":- e(A,B), x(A,C), x(B,C).", ":- e(A,B), x(A,C), x(B,D), C = D.", "near(A,C) :- e(A,B), x(B,C).\n:- near(A,C), x(A,C)."))
}

func (g *generator) plantedTour() {
	order := g.Perm(g.between(6, 14))
	next := make([]int, len(order))
	var edges []string
	for i, node := range order {
		next[node] = order[(i+1)%len(order)]
		for _, to := range append(g.randomValues(2, len(order)), next[node]) {
			edges = append(edges, fmt.Sprintf("e(%d,%d).", node, to))
		}
	}
	g.plant(next)
	g.emit("%s", strings.Join(edges, " "))
	g.emit("1 { x(A,B) : e(A,B) } 1 :- e(A,_).")
	g.emit("%s", g.oneOf(":- x(A,B), x(C,B), A != C.", ":- e(_,B), not 1 { x(A,B) } 1."))
	g.emit("%s", g.oneOf(
		"at(B) :- x(0,B). at(B) :- at(A), x(A,B).\n:- e(A,_), not at(A).",
		"to(A,B) :- x(A,B). to(A,C) :- to(A,B), to(B,C).\n:- e(A,_), not to(A,0).",
		"#edge (A,B) : x(A,B), B != 0."))
}

// plantedSquare is a Latin square with holes. Its cells are numbered row by row.
func (g *generator) plantedSquare() {
	n := g.between(4, 6)
	rows, columns, cells := g.Perm(n), g.Perm(n), make([]int, n*n)
	var given []string
	for i := range cells {
		if cells[i] = (rows[i/n] + columns[i%n]) % n; g.chance(8 * n) {
			given = append(given, fmt.Sprintf("x(%d,%d).", i, cells[i]))
		}
	}
	g.plant(cells)
	g.emit("#const n = %d. %s", n, strings.Join(given, " "))
	g.emit("1 { x(C,0..n-1) } 1 :- C = 0..n*n-1.")
	g.emit(":- x(A,V), x(B,V), A < B, A/n = B/n.")
	g.emit("%s", g.oneOf(":- x(A,V), x(B,V), A != B, A\\n = B\\n.", "has(A\\n,V) :- x(A,V).\n:- C = 0..n-1, V = 0..n-1, not has(C,V)."))
}
