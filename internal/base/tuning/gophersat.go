package tuning

// Gophersat is for the loop around gophersat.
type Gophersat struct {
	// FirstSlice is how many conflicts the first solver gets before it is replaced.
	FirstSlice int `tune:"300 draw 1..8"`
	// SolvedSlice is the least that one gets after a solution, when starting afresh helps less.
	SolvedSlice int `tune:"3000 draw 1..8"`
	Stalled     Path
	// A learned clause of at most KeptLength is given to later solvers.
	KeptLength int `tune:"6 draw 1..6"`
	// Longer ones are held, to find cores, until they have PassingLiterals together.
	PassingLiterals int `tune:"4000000 draw 0..64"`
	Traced          Path

	// Pairwise is the longest at-most-one constraint that becomes binary clauses.
	Pairwise int `tune:"6 draw 2..6"`
	OnGrid   Path
	// A decision diagram propagates far better than adders, but may be much larger.
	// That of one sum may have NodesPerTerm, and Nodes in all.
	NodesPerTerm int `tune:"64 draw 0..8"`
	Nodes        int `tune:"100000 draw 0..64"`
	Added        Path
	SumShared    Path
}
