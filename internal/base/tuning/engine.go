package tuning

// Engine is for the native SAT engine. Lengths of time are in conflicts, unless they are said to be in ticks.
type Engine struct {
	// LoadWords of queued clauses are attached between two looks at the context.
	LoadWords int `tune:"32768 draw 1..64"`
	// Pairwise is the longest at-most-one constraint that becomes binary clauses.
	Pairwise  int `tune:"4 draw 0..6"`
	AtMostOne Path
	// Matched counts the clauses derived by counting, and Superseded the bounds that a tighter one has replaced.
	Matched    Path
	Superseded Path
	// A bound is added to a capacity that takes up CombinedPercent of its slack.
	CombinedPercent int `tune:"30 draw 0..30"`
	Combined        Path
	// A cardinality constraint of DecomposedTerms or more becomes clauses when it has been in PatiencePercent
	// as many conflicts as that takes variables. All of them together may take DecomposedVars.
	DecomposedTerms int `tune:"12 draw 0..6"`
	PatiencePercent int `tune:"100 draw 0..20"`
	DecomposedVars  int `tune:"60000 draw 100..1000"`
	Decomposed      Path

	// Minimising a clause gives up at MinimizeDepth, and at a sum with more than MinimizeTerms false terms.
	MinimizeDepth int `tune:"200 draw 0..3"`
	MinimizeTerms int `tune:"50 draw 0..3"`
	Minimized     Path
	Shrunk        Path
	// A propagator's reason of up to KeptReason literals is learned when it takes part in a conflict.
	KeptReason int `tune:"1000 draw 0..8"`
	ReasonKept Path

	// A search whose conflicts come after fewer than ShallowDepth decisions is shallow.
	ShallowDepth int `tune:"32 draw 2..6"`
	// A jump back over more than LongestJump levels is cut short.
	LongestJump int `tune:"3000 draw 1..20"`
	JumpCut     Path

	// A seed shuffles the first order of the variables within runs of SeededRun, which keeps the guesses first.
	SeededRun int `tune:"16 draw 2..64"`
	// That is undone once the checks have rejected SeededCandidates, and there is no solution yet.
	SeededCandidates int `tune:"2 draw 1..3"`
	Unshuffled       Path

	// The focused mode restarts after MinRun at the earliest, and the stable mode after multiples of LubyUnit.
	MinRun    int `tune:"8 draw 1..8"`
	LubyUnit  int `tune:"512 draw 1..8"`
	Restarted Path
	// FirstMode is the length of the first focused and the first stable mode.
	FirstMode int `tune:"2000 draw 2..16"`
	Switched  Path
	// The options of an assignment problem are shuffled anew after FirstShuffle, and after twice that.
	FirstShuffle int `tune:"32 draw 1..4"`
	Shuffled     Path
	// Until there is a solution, random phases are tried after FirstRandom, for RandomLength.
	FirstRandom  int `tune:"100 draw 1..8"`
	RandomLength int `tune:"400 draw 1..8"`
	Randomised   Path
	// A deep search also decides by the first phases, in every other Spell.
	Spell  int `tune:"500 draw 1..4"`
	Forgot Path
	// So does a search under many assumptions, once propagators take one tick in DearShare.
	DearShare int `tune:"10 draw 1..1000"`

	// The first reduction comes after FirstReduce, and each interval is ReduceGrowth longer than the last.
	FirstReduce  int `tune:"1000 draw 1..8"`
	ReduceGrowth int `tune:"50 draw 1..4"`
	// A learned clause of at most CoreGlue or GoodGlue is kept for longer.
	CoreGlue int `tune:"2 draw 0..2"`
	GoodGlue int `tune:"6 draw 0..6"`
	Reduced  Path
	// SimplifyTicks of search pay for clearing one watch or one word of a clause of what is fixed.
	SimplifyTicks int `tune:"20 draw 0..2"`
	Simplified    Path
	// After a reduction, the clauses of at most VivifyGlue are vivified, for VivifyPercent of the ticks of the search.
	VivifyGlue    int `tune:"6 draw 4..20"`
	VivifyPercent int `tune:"10 draw 10000..1000000"`
	Vivified      Path

	// In a portfolio, each search starts with Solo on one worker, and goes on in rounds of Round on all.
	Solo  int `tune:"200 draw 0..4"`
	Round int `tune:"300 draw 1..8"`
	Raced Path
	// Scouted counts the rounds of workers with integer variables.
	Scouted Path
	// The workers share the clauses of up to SharedGlue and SharedSize.
	SharedGlue int `tune:"4 draw 2..8"`
	SharedSize int `tune:"40 draw 3..40"`
	Imported   Path
	// An enumerating worker offers a branch to the others after OfferEvery.
	OfferEvery  int `tune:"100 draw 0..2"`
	BranchTaken Path
}
