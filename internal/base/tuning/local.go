package tuning

// Local is for the local search on the ground program.
type Local struct {
	// MostLiterals bounds the ground programs that are kept for it.
	MostLiterals int `tune:"12000000 draw 20..12000000"`
	// FirstStage is the trials at each temperature of the first cycle, for each key or free guess.
	FirstStage float64 `tune:"10 draw 0..1"`
	// It retires once the engine has made nothing of MostRefusals proposals in a row.
	MostRefusals int `tune:"6 draw 1..6"`
	Proposed     Path
	// A move of each of these sorts was kept.
	Simple, Exchanged, Renamed, Rerouted Path
	// A circuit had each of these.
	Tabulated, Crowded, Founded Path
}
