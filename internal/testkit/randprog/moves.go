package randprog

import (
	"fmt"
	"strings"
)

// moves writes an optimisation problem of a kind that the local search has moves for. Some arcs and options are missing.
func (g *generator) moves() {
	g.program.Large = true
	pick(g, []func(){g.tour, g.deliveries, g.deliveries, g.placement, g.packing, g.roster})()
}

// weights writes the facts of a table with some holes, and without its diagonal.
func (g *generator) weights(name string, first, last, holes int) {
	var facts []string
	for from := first; from <= last; from++ {
		for to := first; to <= last; to++ {
			if from != to && !g.chance(holes) {
				facts = append(facts, fmt.Sprintf("%s(%d,%d,%d).", name, from, to, g.between(1, 30)))
			}
		}
	}
	g.emit("%s", strings.Join(facts, " "))
}

func (g *generator) tour() {
	cities := g.between(4, 5)
	g.weights("d", 1, cities, 10)
	g.emit("city(1..%d).", cities)
	g.emit("%s", g.oneOf("1 { next(X,Y) : d(X,Y,_) } 1 :- city(X).", "{ next(X,Y) : d(X,Y,_) } = 1 :- seen(X). seen(1).",
		"next(X,Y) :- d(X,Y,_), not skip(X,Y). skip(X,Y) :- d(X,Y,_), not next(X,Y). :- city(X), not 1 { next(X,_) } 1."))
	g.emit("%s", g.oneOf(":- city(Y), #count { X : next(X,Y) } != 1.", ":- next(X,Y), next(Z,Y), X < Z. :- city(Y), not next(_,Y)."))
	g.emit("seen(Y) :- next(1,Y). seen(Y) :- seen(X), next(X,Y).")
	g.emit("%s", g.oneOf(":- city(X), not seen(X).", ":~ city(X), not seen(X). [9,X]"))
	g.emit("#minimize { D,X,Y : next(X,Y), d(X,Y,D) }. #show next/2.")
}

func (g *generator) deliveries() {
	const customers = 4
	g.weights("d", 0, customers, 5)
	g.emit("need(X,1+X\\%d) :- X = 1..%d.", g.between(2, 4), customers)
	g.emit("1 { next(X,Y) : d(X,Y,_) } 1 :- need(X,_). 1 { next(X,Y) : d(X,Y,_) } 1 :- need(Y,_).")
	g.emit("load(Y,Q) :- next(0,Y), need(Y,Q). load(Y,L+Q) :- load(X,L), next(X,Y), need(Y,Q), L+Q <= %d.", g.between(4, 9))
	g.emit(":- need(Y,_), not load(Y,_).")
	if g.chance(40) {
		g.emit(":~ next(X,0), load(X,L). [%s,X]", g.oneOf("L", "|L-4|", "L/2", "L*L", "1@1"))
	}
	g.emit("#minimize { D,X,Y : next(X,Y), d(X,Y,D) }. #show next/2.")
}

func (g *generator) placement() {
	size := g.between(4, 5)
	g.weights("flow", 1, size, 50)
	g.emit("1 { at(P,1..%d) } 1 :- P = 1..%d.", size, size)
	g.emit("%s", g.oneOf(":- at(P,S), at(Q,S), P < Q.", ":- at(_,S), 2 { at(_,S) }."))
	g.emit("#minimize { F*|S-T|,P,Q : flow(P,Q,F), at(P,S), at(Q,T) }. #show at/2.")
}

func (g *generator) packing() {
	g.emit("size(I,2+I*%d\\5) :- I = 1..%d. bin(1..3).", g.between(1, 4), g.between(4, 5))
	g.emit("%s", g.oneOf("1 { in(I,B) : bin(B) } 1 :- size(I,_).", "in(I,1); in(I,2); in(I,3) :- size(I,_)."))
	g.emit(":- bin(B), #sum { S,I : in(I,B), size(I,S) } > %d.", g.between(7, 14))
	g.emit("used(B) :- in(_,B). :~ used(B). [B+4@%d,B]", g.between(0, 1))
	g.emit(":~ in(I,B), size(I,S). [S*B\\4,I] #show in/2.")
}

func (g *generator) roster() {
	g.emit("day(1..4). person(1..2). { works(P,D,(early;late)) } 1 :- person(P), day(D).")
	g.emit(":- day(D), not 1 { works(_,D,_) } 1. :- %s.", g.oneOf("not works(_,1,early)", "3 { works(_,_,late) }"))
	g.emit(":- works(P,D,late), works(P,D+1,early).")
	g.emit("1 { rest(1,0..2) } 1. :- rest(P,R), R + N > 4, N = #count { D : works(P,D,_) }.")
	g.emit(":~ works(P,D,S). [(P*D+%d)\\5,P,D,S] :~ rest(P,R). [-%d*R,P]", g.between(0, 4), g.between(1, 3))
	g.emit("#show works/3. #show rest/2.")
}
