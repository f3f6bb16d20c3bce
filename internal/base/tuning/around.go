package tuning

// Around is for the search around a guess, which grounds no more than a neighbourhood. Work is in rows.
type Around struct {
	// It gets no turn until grounding or the engine has done Lead, and under lazy constraints has tried LeadCandidates.
	Lead           int64 `tune:"12000000 draw 0..400"`
	LeadCandidates int   `tune:"20 draw 0..2"`
	// Grounding stops for it after each Pause instances. It waits until it is owed ShortestTurn.
	Pause        int64 `tune:"20000 draw 1..40"`
	ShortestTurn int64 `tune:"2000000 draw 2000..40000"`
	Paused       Path
	// A live session leaves a program to its first search, once grounding it has taken PutOff.
	PutOff int64 `tune:"24000000 draw 0..4000"`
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

	// A neighbourhood may take NeighbourhoodRows to ground and translate, and its search NeighbourhoodConflicts.
	NeighbourhoodRows      int64 `tune:"4000000 draw 500..50000"`
	NeighbourhoodConflicts int64 `tune:"300 draw 1..20"`
	// The first neighbourhood is grounded when moves have had MovesLead.
	MovesLead int64 `tune:"10000000 draw 0..1000"`
	Grounded  Path
}
