package tuning

// Around is for the search around a guess, which grounds no more than a neighbourhood. Work is in rows.
type Around struct {
	// Grounding first gives it a turn after FirstPause instances, and then after each Pause more.
	FirstPause int64 `tune:"1500000 draw 0..40"`
	Pause      int64 `tune:"100000 draw 1..40"`
	Paused     Path
	// ShortestTurn is the least work of a turn. The first turn beside an engine comes when that has done EngineLead ticks.
	ShortestTurn int64 `tune:"2000000 draw 2000..40000"`
	EngineLead   int64 `tune:"30000000 draw 0..1"`
	// SetupRows bounds the fixed tuples and the options of the guess.
	SetupRows int64 `tune:"6000000 draw 20..100000"`
	Answered  Path
	Adopted   Path

	// A relation sheds its absent rows when they are StaleRows more than a multiple of those that are present.
	StaleRows int `tune:"30000 draw 0..8"`
	Swept     Path
	// PrejoinRows bounds a join of fixed atoms that is worked out once, and not for each move.
	PrejoinRows int64 `tune:"1000000 draw 0..20"`
	Prejoined   Path
	Rederived   Path

	// The first round of annealing has RoundMoves for each chosen atom, and the weights are revised after each EpochMoves.
	RoundMoves int `tune:"30 draw 1..8"`
	EpochMoves int `tune:"100 draw 1..20"`
	Moved      Path
	Chased     Path

	// A neighbourhood may have NeighbourhoodRules, and its search may take NeighbourhoodConflicts.
	NeighbourhoodRules     int64 `tune:"150000 draw 5..1000"`
	NeighbourhoodConflicts int64 `tune:"300 draw 1..20"`
	// The first neighbourhood is grounded when moves have had MovesLead.
	MovesLead int64 `tune:"10000000 draw 0..1000"`
	Grounded  Path
}
