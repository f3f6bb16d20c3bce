package tuning

// Schedules is for the scheduling problems that are found among integer variables.
type Schedules struct {
	// ProbeWork is what finding one may take, in ticks of the engine.
	ProbeWork         int64 `tune:"150000000 draw 2000..10000000"`
	Found, Cumulative Path

	// A tabu search may not undo an order for Tenure moves or up to twice as many, nor a change of mode for at least ModeTenure.
	Tenure     int64 `tune:"6 draw 1..8"`
	ModeTenure int64 `tune:"10 draw 1..8"`
	// After Patience moves without a record, it goes back to the best plan.
	Patience int64 `tune:"20000 draw 1..50"`

	Tabu, Annealed, Retreated, Kept Path
}
