package tuning

// Why is for explanations. These decide how much of a conflict is named, and never whether it is one.
type Why struct {
	// A rule with up to FewInstances is blamed instance by instance, and a larger one by the values that facts give it.
	FewInstances float64 `tune:"50 draw 0..50"`
	ByFacts      Path
	// No rule gets more than MostSwitches.
	MostSwitches float64 `tune:"20000 draw 2..40"`
	// The possible atoms of a predicate are listed if its rules have up to MostGroundRules instances, and it has no quantity.
	// That is an argument with more than MostValues for the same others, which is better left to the integers of the engine.
	MostGroundRules float64 `tune:"50000 draw 4..100"`
	MostValues      int     `tune:"200 draw 2..6"`
	// The search for conflicting instances may take FindingTicks, and all tries to spare some of them ShrinkingTicks.
	FindingTicks   int64 `tune:"400000000 draw 0..100000"`
	ShrinkingTicks int64 `tune:"100000000 draw 0..100000"`
	// ClosenessConflicts may go into making a contrast more like the answer in hand.
	ClosenessConflicts int64 `tune:"10000 draw 1..100"`
}
