package tuning

// Schedules is for the scheduling problems that are found among integer variables.
type Schedules struct {
	// ProbeWork is what finding one may take, in ticks of the engine.
	ProbeWork                   int64 `tune:"150000000 draw 20000..10000000"`
	Found, Cumulative, Workload Path

	// A tabu search may not undo an order for Tenure moves or up to twice as many, nor a change of mode for at least ModeTenure.
	Tenure     int64 `tune:"6 draw 1..8"`
	ModeTenure int64 `tune:"10 draw 1..8"`
	// After Patience moves for each task without a record, it goes back to the best plan.
	Patience int64 `tune:"50 draw 1..8"`
	// Annealing starts at Hottest times the cost of a small step uphill, and ends at Cooling times that.
	Hottest float64 `tune:"0.4 draw 0.1..2"`
	Cooling float64 `tune:"0.16 draw 0.1..1"`

	Tabu, Annealed, Kept Path
}
