package sat

// A Log records variables and constraints, so that they can be replayed into another engine. The zero Log is empty.
type Log struct {
	// Each entry is a kind, a count and, unless it is of variables, so many literals. A sum starts with its condition.
	words   []Lit
	weights []int64 // for each sum, its bound and then any weights
	lastRun int     // where the count of the last entry is, if that is of variables
}

const (
	loggedVars Lit = iota
	loggedClause
	loggedCount
	loggedSum
)

// A Mark is a place in a log. The zero Mark is its start.
type Mark struct{ words, weights int }

// Size is about the number of literals in the log.
func (l *Log) Size() int { return len(l.words) }

// NewVar records a call of Engine.NewVar.
func (l *Log) NewVar() {
	if l.lastRun == 0 {
		l.words = append(l.words, loggedVars, 0)
		l.lastRun = len(l.words) - 1
	}
	l.words[l.lastRun]++
}

// AddClause records a call of Engine.AddClause.
func (l *Log) AddClause(lits []Lit) {
	l.words, l.lastRun = append(append(l.words, loggedClause, Lit(len(lits))), lits...), 0
}

// AddAtLeast records a call of Engine.AddAtLeast.
func (l *Log) AddAtLeast(condition Lit, lits []Lit, weights []int64, bound int64) {
	kind := loggedCount
	if weights != nil {
		kind = loggedSum
	}
	l.words, l.lastRun = append(append(l.words, kind, Lit(1+len(lits)), condition), lits...), 0
	l.weights = append(append(l.weights, bound), weights...)
}

// End returns the place after all that has been recorded.
func (l *Log) End() Mark {
	l.lastRun = 0
	return Mark{len(l.words), len(l.weights)}
}

// Replay makes the calls between two places on an engine. Several goroutines may replay one log.
func (l *Log) Replay(from, to Mark, engine Engine) {
	words, weights := l.words[from.words:to.words], l.weights[from.weights:to.weights]
	for len(words) > 0 {
		kind, count := words[0], int(words[1])
		words = words[2:]
		if kind == loggedVars {
			for range count {
				engine.NewVar()
			}
			continue
		}
		lits := words[:count]
		words = words[count:]
		switch kind {
		case loggedClause:
			engine.AddClause(lits)
		case loggedCount:
			engine.AddAtLeast(lits[0], lits[1:], nil, weights[0])
			weights = weights[1:]
		case loggedSum:
			engine.AddAtLeast(lits[0], lits[1:], weights[1:count], weights[0])
			weights = weights[count:]
		}
	}
}
