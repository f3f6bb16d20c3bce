package tuning

// Spelling is for the passes that bring a program into its normal form, and for plans. Sizes are in instances.
type Spelling struct {
	// A rule of the size Cheap that follows from the facts may be evaluated before its turn, for the sake of its keys.
	Cheap float64 `tune:"100000 draw 0..100"`
	// A rule with an unfolded atom may become MostUnfolded rules, of UnfoldedLength literals.
	MostUnfolded   int `tune:"16 draw 1..16"`
	UnfoldedLength int `tune:"40 draw 4..40"`
	SumOfCosts     Path
	SumOfSums      Path
	// From MergedTuples on, the tuples of an objective are merged by their conditions, if that leaves one in MergeGain.
	MergedTuples float64 `tune:"5000 draw 0..10"`
	MergeGain    float64 `tune:"1.5 draw 0..1"`
	// Planned is how much of one component is grounded for a plan.
	Planned float64 `tune:"1000000 draw 10..1000"`
}
