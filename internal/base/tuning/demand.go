package tuning

// Aggregates is for writing the aggregates of the ground layer.
type Aggregates struct {
	// An aggregate has a weight rule for each of its first ExactThresholds, and for as many
	// more as fit into ExactLiterals. Its other thresholds share a ladder.
	ExactThresholds int `tune:"4 draw 0..2"`
	ExactLiterals   int `tune:"1000 draw 0..10"`
	SumLadder       Path
	ExtremeLadder   Path
	Bounded         Path
}
