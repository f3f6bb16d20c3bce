package tuning

// Numbers is for the predicates whose integer arguments become variables of the engine.
type Numbers struct {
	// Large is the size, in ground rules, from which a rule that computes with such arguments is not grounded over their values.
	Large  float64 `tune:"100000 draw 0..100"`
	Chosen Path
	// Endless bounds a recursion over variables, and the single values that are made of derived ones.
	Endless float64 `tune:"2000000 draw 50..5000"`
	Refused Path
	// LongSum is the number of terms from which a sum gets a variable of its own.
	LongSum int `tune:"9 draw 2..9"`
	Named   Path
	// FewBounds is up to how many bounds on a sum of atoms are weight rules.
	FewBounds int `tune:"16 draw 1..8"`
	Weighed   Path
	// FewValues is up to how many values of a guessed variable, or of one in the objective, have a literal from the start.
	FewValues int64 `tune:"256 draw 0..8"`
	// Each variable of a key has up to Landmarks more literals from the start, and all together up to AllLandmarks.
	Landmarks    int64 `tune:"64 draw 0..4"`
	AllLandmarks int64 `tune:"10000 draw 0..100"`
	// MostRepeats is how often a bound may rise in one propagation before small gains are left out.
	MostRepeats int `tune:"4 draw 2..4"`
	// LongestPause is how many chances in a row to weigh the energy of a resource may be skipped.
	LongestPause                                        int `tune:"64 draw 0..4"`
	Loop, Dispatched, Timetabled, Overloaded, EdgeFound Path
	// SumElements is the number of elements from which a sum of guessed values is left to the integers, which propagate it better.
	SumElements float64 `tune:"1000 draw 0..20"`
	// Digit is the number of values from which a factor of a product is cut into digits.
	Digit  int64 `tune:"32 draw 2..4"`
	Digits Path
	// ProofConflicts is what a proof that no key has two values may take, for each way in which that could fail.
	ProofConflicts                      int64 `tune:"4 draw 0..1"`
	Excluded, Assumed, Completed, Hoped Path

	SingleValues, Membership, Swept, Equations, Multiplied, Listed, Best, Counted, Shared, Split, Cycle Path
}
