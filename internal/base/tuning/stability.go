package tuning

// Completion is for the translation of ground rules into clauses.
type Completion struct {
	// CopiedRules is the size of program up to which the passes see its long constraints too.
	CopiedRules int `tune:"200000 draw 0..32"`
	Bypassed    Path
	// SharedGates is the size of the table of gates up to which it also weeds out repeated
	// constraints. Beyond the processor's cache, that would double the time of translation.
	SharedGates int `tune:"131072 draw 0..8"`
	Unshared    Path
	// NarrowHead is the widest disjunction whose supports each list all the other heads.
	NarrowHead int `tune:"6 draw 1..6"`
	Chained    Path
	// WideGroup is the size from which a group of alternatives is searched in scattered order.
	WideGroup int `tune:"32 draw 1..8"`
	Scattered Path
	// In a program of IsolatedAtoms or more, the guesses that the rules say next to nothing about are decided last.
	IsolatedAtoms int `tune:"20000 draw 1..20"`
	Isolated      Path
}

// Stability is for the checks of what completion misses.
type Stability struct {
	// RepairSteps limits the steps towards the root that finding another source for one atom may take.
	RepairSteps int `tune:"8192 draw 0..16"`
	Repaired    Path
	// LoopLiterals limits the total size of the clauses that a check adds for one unfounded set.
	// They differ in one atom only, and a single one rejects the candidate.
	LoopLiterals int `tune:"256 draw 0..256"`

	// Components with head cycles share a tester while they have at most TesterAtoms together.
	TesterAtoms int `tune:"256 draw 0..16"`
	Derived     Path
	// SteeringSets are the first unfounded sets of a tester, after which it also sees partial assignments.
	SteeringSets int `tune:"100 draw 0..2"`
	Steered      Path
	// PartialConflicts is what a tester may spend on a partial assignment.
	PartialConflicts int `tune:"100 draw 1..100"`
	RejectedPartial  Path

	// RankGap is the usual distance between the ranks of the nodes of #edge.
	RankGap   int `tune:"1073741824 draw 1..16"`
	Reordered Path
	Spread    Path
	Bypassed  Path
	Forbidden Path
}
