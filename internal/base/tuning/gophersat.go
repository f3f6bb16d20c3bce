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

// Handover is for the default engine of the command, which starts with the loop on gophersat. A million of its work take about 70 ms.
type Handover struct {
	// The loop may do Work, and WorkPerSaved more for each instance that was not grounded, up to MostWork in all.
	Work         int64   `tune:"500000 draw 1..30000"`
	WorkPerSaved float64 `tune:"20 draw 0..200"`
	MostWork     int64   `tune:"6000000 draw 2000..200000"`
	// The lazy rules run within the same budget, at WorkPerRow for each row that they visit.
	WorkPerRow int64 `tune:"1 draw 0..8"`
	Spent      Path
	// A ground program starts on the native engine if loading it, at WorkPerLiteral, would take the whole budget.
	WorkPerLiteral int64 `tune:"5 draw 0..5"`
	TooLarge       Path
}
