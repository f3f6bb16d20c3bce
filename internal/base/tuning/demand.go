package tuning

// Aggregates is for writing the aggregates and choices of the ground layer.
type Aggregates struct {
	// An aggregate has a weight rule for each of its first ExactThresholds, and for as many
	// more as fit into ExactLiterals. Its other thresholds share a ladder.
	ExactThresholds int `tune:"4 draw 0..2"`
	ExactLiterals   int `tune:"1000 draw 0..10"`
	SumLadder       Path
	ExtremeLadder   Path
	// In a program of SharedFrom rules, up to SharedHeads choices share a body.
	SharedFrom  int `tune:"5000 draw 0..10"`
	SharedHeads int `tune:"1024 draw 2..8"`
	SharedBody  Path
	Bounded     Path
}

// Demand is for the passes that derive less. Sizes are in instances, and work in rows visited.
type Demand struct {
	// FoldedGroup elements of one shape are folded, and so many rules in a component of FoldedRules.
	FoldedGroup int `tune:"4 draw 2..4"`
	FoldedRules int `tune:"100 draw 2..8"`

	// Magic sets are tried from the size Large, and have to leave out all but one value in Gain.
	Large     float64 `tune:"10000 draw 0..20"`
	Gain      float64 `tune:"2 draw 0.01..2"`
	FromSeeds Path
	// An evaluation that only serves a rewriting may take WorkPerRow for each row of its input, and FreeWork.
	WorkPerRow float64 `tune:"16 draw 2..16"`
	FreeWork   float64 `tune:"10000 draw 100..1000"`
	// A rule of the size Inlined is joined with its readers, if that is InlineGain times less work.
	Inlined    float64 `tune:"100000 draw 0..20"`
	InlineGain float64 `tune:"8 draw 0.01..1"`
	// BestRows is the input from which a recursion keeps only its best values.
	BestRows int `tune:"16 draw 0..8"`

	// A choice between LargeChoice and HugeChoice loses its excluded atoms, if they are one in ExcludedShare.
	LargeChoice   float64 `tune:"5000 draw 0..10"`
	HugeChoice    float64 `tune:"3000000 draw 100..1000"`
	ExcludedShare int     `tune:"10 draw 4..100"`
	// A choice of LargeProduct is factored, if that is ProductGain times its factors.
	LargeProduct float64 `tune:"200000 draw 0..10"`
	ProductGain  float64 `tune:"4 draw 0..1"`
}
