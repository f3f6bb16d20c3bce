package aspif

// A Heuristic changes how the search decides an atom, while Condition holds. It never changes the answer sets.
type Heuristic struct {
	Atom      Atom
	Modifier  Modifier
	Bias      int32
	Priority  int32 // not negative; of several for one atom and modifier, the highest counts
	Condition Lit   // 0 if there is none
}

// A Modifier says what the bias of a Heuristic is. It is numbered as in the format.
type Modifier uint8

const (
	ModifyLevel  Modifier = iota // atoms of a higher level are decided first
	ModifySign                   // positive to try the atom true, negative to try it false
	ModifyFactor                 // by which its part in conflicts counts more
	ModifyInit                   // added to its first score
	ModifyTrue                   // a level, with a positive sign
	ModifyFalse                  // a level, with a negative sign
)

// String returns the name of m in a #heuristic statement.
func (m Modifier) String() string {
	return [...]string{"level", "sign", "factor", "init", "true", "false"}[m]
}

func (w *writer) heuristic(h Heuristic) {
	w.numbers(heuristicStatement, int64(h.Modifier), int64(h.Atom), int64(h.Bias), int64(h.Priority))
	if h.Condition == 0 {
		w.lits(nil)
	} else {
		w.lits([]Lit{h.Condition})
	}
	w.endLine()
}
