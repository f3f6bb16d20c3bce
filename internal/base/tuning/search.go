package tuning

// Search is for optimisation and consequences. Budgets are in conflicts.
type Search struct {
	// FirstTurn is what each strategy of optimisation gets at first, besides TurnPerTerm for each term.
	FirstTurn   int `tune:"500 draw 1..8"`
	TurnPerTerm int `tune:"1 draw 0..1"`
	Improved    Path
	// If conflicts come at less than ShallowDepth, the work of cores counts more, up to DearestCores times.
	ShallowDepth int `tune:"24 draw 0..24"`
	DearestCores int `tune:"10 draw 1..10"`
	// A long step down may take as much as the last one that succeeded, and EasyStep in any case.
	EasyStep int `tune:"50 draw 1..50"`
	LongStep Path
	// If conflicts come at NearbyDepth or more, neighbourhoods of the best answer get turns. Each may at first take NearbyStep.
	NearbyDepth int `tune:"36 draw 0..1"`
	NearbyStep  int `tune:"25 draw 1..8"`
	FoundNearby Path

	// StratumRatio is how far apart the weights of one stratum may be.
	StratumRatio int `tune:"4 draw 1..8"`
	CorePaid     Path
	SumExtended  Path
	Hardened     Path
	// A core is solved again by itself up to Trims times. One attempt to drop a part of it may take ShrinkStep.
	Trims      int `tune:"3 draw 0..3"`
	ShrinkStep int `tune:"100 draw 1..8"`
	// From BatchAssumptions on, the cores of up to BatchCore terms that propagation finds are gathered in one pass.
	BatchAssumptions int `tune:"512 draw 1..8"`
	BatchCore        int `tune:"8 draw 1..8"`
	Batched          Path
	// ProbedLiterals are read in the search for at-most-one groups in the objective.
	ProbedLiterals int `tune:"2000000 draw 0..200"`
	GroupPaid      Path

	// ManyWitnesses is what the search for an answer that settles several consequences at once may take.
	ManyWitnesses int `tune:"50 draw 1..8"`
	SettledMany   Path

	RefutedLow Path // a low value of an integer cost

	// The complete search does Lead before any strategy has a turn, so a short proof pays nothing for them.
	// It gets none for a cost that is an integer, which it seldom proves without their answers.
	Lead int64 `tune:"40000000 draw 0..2000"`
	// LongestTurn is the most work that a strategy does between two looks at what it has found.
	LongestTurn int64 `tune:"8000000 draw 1000..20000"`
	// The work of a strategy that has stalled counts up to DearestStrategy times.
	DearestStrategy int `tune:"6 draw 1..8"`
	// Beside a strategy that is made for the problem, that of the others counts BesideExpert times more.
	BesideExpert int `tune:"16 draw 1..16"`
	// ProposalConflicts is what the engine may take to make an answer of a proposal.
	ProposalConflicts int `tune:"200 draw 1..20"`

	StrategyTurn, StrategyFound, StrategyAside Path
}
