package tuning

// Split is for the choice of layers and for the passes that shrink rules. Sizes are in ground rules.
type Split struct {
	// Small is a grounding that nobody would notice: some tens of milliseconds.
	Small float64 `tune:"100000 draw 1..1000"`
	// PerAtom keeps a rule ground that is only in proportion to the atoms that there are anyway.
	PerAtom float64 `tune:"4 draw 0..4"`
	// Crowded is the size of program beyond which many small rules have added up, and small means a tenth.
	Crowded  int `tune:"3000000 draw 10..1000"`
	TooLarge Path
	// Rewrite is the size from which a rule is worth shrinking, and Gain the factor that each step has to gain.
	Rewrite float64 `tune:"5000 draw 1..20"`
	Gain    float64 `tune:"1.5 draw 0.001..1.5"`
}

// Lazy is for checking lazy constraints and for giving up on them. Effort is in rows visited.
type Lazy struct {
	// A round takes up to so many violations of one constraint. A direct
	// constraint's nogood is just its instance; any other needs explaining.
	DirectNogoods  int `tune:"20000 draw 1..20"`
	DerivedNogoods int `tune:"256 draw 1..20"`
	// Explaining goes on for as long as evaluating took, and for LeastExplaining in any case.
	LeastExplaining int64 `tune:"50000 draw 0..100"`
	// TriggerCost is the estimated effort beyond which a trigger is too slow to be of use.
	TriggerCost float64 `tune:"2000000 draw 20..2000"`
	Propagated  Path
	// A scan for true atoms among TrueFanout possible ones gets an index of them.
	TrueFanout  float64 `tune:"16 draw 0..2"`
	TrueIndexed Path

	// For projection and consequences, the rules of a shown predicate are grounded if they have at most ShownRules instances.
	ShownRules float64 `tune:"2000000 draw 1..100"`
	// Otherwise answers are enumerated, until StaleAnswers more of them have shown nothing new than have shown something.
	// Then the program is grounded again, with the rule that an answer must show something new.
	StaleAnswers int64 `tune:"100 draw 0..3"`
	AskedForNews Path

	// WorkerChecked counts the candidates of further workers.
	WorkerChecked Path

	// WorkPerRule is the effort after which one ground rule is bought, about a quarter of its price.
	WorkPerRule int64 `tune:"25 draw 1..25"`
	// Promotion is first considered at an effort of FirstReview times Split.Small,
	// and during a search after every ReviewCalls calls of the propagator.
	FirstReview float64 `tune:"10 draw 0..10"`
	ReviewCalls int     `tune:"4096 draw 1..16"`
	Promoted    Path
	// A literal that was in so many violations has the constraint grounded around it, up to AroundClauses in a round.
	RepeatedFailures int `tune:"2 draw 1..3"`
	AroundClauses    int `tune:"200000 draw 1..20"`
	GroundedAround   Path
}

// Steps is for a solver that is given more and asked again.
type Steps struct {
	// A step is added to the ground program of those before, unless it has more than Large instances.
	// Then all steps are merged and grounded anew, so that the passes and the lazy layer see them whole.
	Large            float64 `tune:"400000 draw 1..200"`
	Extended, Merged Path
	// A predicate that is asked about is grounded anew if the passes have been free to change it.
	Opened Path
	// An engine is replaced once past searches have left it as many idle literals as it was loaded with, and Idle more.
	Idle     int `tune:"100000 draw 0..50"`
	Replaced Path
}
