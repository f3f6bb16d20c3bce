package randprog

// schedules writes a few tasks that compete for machines or a resource, in several spellings. Some are
// near misses: tasks without a length or without a start, rules that miss a case, tuples that two tasks share.
func (g *generator) schedules() {
	g.program.Large, g.program.Valued = true, true
	if g.chance(55) {
		g.plainSchedule()
		return
	}
	tasks, horizon, modes := 3, g.between(4, 5), g.chance(35)
	if modes {
		horizon = 3
	} else if g.chance(50) {
		tasks, horizon = 4, 3
	}
	g.emit("task(1..%d). time(0..%d).", tasks, horizon)
	for task := 1; task <= tasks; task++ {
		for mode := 1; mode == 1 || modes && mode <= g.between(1, 5-task)*2/3; mode++ {
			g.emit("way(%d,%d,%d,%d).", task, mode, pick(g, []int{1, 1, 2, 2, 2, 3, 3, 0}), pick(g, []int{1, 1, 1, 2}))
		}
	}
	if modes {
		g.emit("%s { on(J,M) : way(J,M,_,_) } 1 :- task(J).", g.oneOf("1", "1", "1", "0"))
	} else {
		g.emit("on(J,M) :- way(J,M,_,_).")
	}
	g.emit("1 { start(J,%s } 1 :- task(J)%s.", g.oneOf("T) : time(T)", "T) : time(T)", "T) : time(T), T != J", "T) : time(T), T >= J-1"),
		g.oneOf("", "", "", ", on(J,_)"))
	g.emit("end(J,T+D) :- start(J,T), on(J,M), way(J,M,D,_).")
	options := map[string][]string{
		"a": {"start(J,S), end(J,E)", "start(J,S), on(J,N), way(J,N,D,_), E = S+D"},
		"m": {"", "on(J,M), on(K,M), ", "on(J,M), on(K,M), ", "J+K != 4, "},
		"q": {"Q,J", "Q,J", "Q,J", "1,J", "Q"},
		"c": {"2", "2", "2", "3"},
	}
	for range pick(g, []int{1, 1, 1, 2}) {
		g.emit("%s", g.fill(g.oneOf(
			":- $m$a, start(K,U), J != K, S <= U, U < E.",
			":- $m$a, start(K,U), J != K, S <= U, U < E+J\\2.",
			":- $m$a, start(K,U), J != K, S < U, U < E.",
			":- $m$a, start(K,U), end(K,F), J < K, S < F, U < E.",
			"{ first(J,K) } :- task(J), task(K), J < K. :- first(J,K), end(J,E), start(K,U), U < E. :- J < K, not first(J,K), end(K,E), start(J,U), U < E.",
			":- T = 0..9, #sum { $q : $a, on(J,M), way(J,M,_,Q), S <= T, T < E } > $c.",
			":- T = 0..9, #sum { $q : $a, on(J,M), way(J,M,_,Q), S <= T, T < E } > $c.",
			":- time(T), #sum { $q : $a, on(J,M), way(J,M,_,Q), S <= T, T < E } > $c.",
			":- T = 0..9, 3 <= #count { J : $a, S <= T, T < E }.",
			":- start(K,T), on(K,L), way(K,L,_,P), #sum { $q : $a, J != K, on(J,M), way(J,M,_,Q), S <= T, T < E } > $c-P.",
		), options))
	}
	for range g.between(0, 2) {
		g.emit("%s", g.oneOf(
			":- end(1,E), start(2,U), U < E.", ":- end(2,E), start(3,U), U < E+1.", ":- start(1,S), start(3,U), U > S+2.",
			":- end(_,E), not time(E).", ":- start(2,S), 1 <= S, S < 3.", ":- on(1,M), on(2,M), M > 1.",
			":- start(1,S), start(2,U), start(3,V), S+U = V.", ":- start(1,S), start(2,U), start(3,V), S+U+V < 6.",
		))
	}
	for range g.between(1, 2) {
		g.emit("%s", g.oneOf(
			":~ X = #max { E : end(_,E); 0 }. [X@1]", ":~ X = #max { E : end(_,E); 0 }. [X@1]", ":~ X = #max { E : end(_,E); 0 }. [X@1]",
			":~ end(J,E). [E*J,J]", ":~ end(J,E), E > J. [E-J,J]", ":~ end(J,E), E > 3. [2,J]", ":~ on(J,M). [M,J]", ":~ start(1,S). [-S]",
		))
	}
	g.emit("#show start/2. #show on/2.")
}

// plainSchedule writes a shop or a project with nothing else in it, which is what the local searches and the timetable need.
func (g *generator) plainSchedule() {
	g.emit("takes(1,0,%d; 2,0,%d; 3,0,2). task(J) :- takes(J,_,_).", g.between(1, 3), g.between(2, 3))
	g.emit("1 { on(J,M) : takes(J,M,_) } 1 :- task(J). end(J,S+D) :- start(J,S), on(J,M), takes(J,M,D).")
	if g.chance(45) {
		g.emit("%s 1 { start(J,0..4) } 1 :- task(J).", g.oneOf("takes(1,1,1).", "takes(1,1,3).", ""))
		g.emit(":- on(J,M), on(K,M), J != K, start(J,S), end(J,E), start(K,U), S <= U, U < E.")
	} else {
		g.emit("takes(4,0,%d). 1 { start(J,0..3) } 1 :- task(J).", g.between(1, 2))
		g.emit(":- T = 0..9, #sum { 2,J : start(J,S), end(J,E), S <= T, T < E } > %d.", g.between(4, 5))
	}
	g.emit(":~ X = #max { E : end(_,E) }. [X]")
}
