package sat

// Advice is what the user's heuristic says about one atom. Several atoms may share a variable.
type Advice struct {
	Lit    Lit
	Biases []Bias // of those whose conditions hold, the last of each kind counts
}

// A Bias is one setting of a Leaning, which applies while Condition is true.
type Bias struct {
	Kind      BiasKind
	Value     int32
	Condition Lit
}

// A BiasKind is an index into a Leaning.
type BiasKind uint8

const (
	Level  BiasKind = iota // no variable is decided while one of a higher level is open
	Sign                   // if positive, a decision makes the literal true; if negative, false
	Factor                 // each conflict counts so many times for the variable, or once if this is not positive
	Init                   // is added to the first score of the variable
)

// A Leaning holds the value of each kind of bias, which is 0 where none applies.
type Leaning [Init + 1]int32

// Under returns the leaning when just the given conditions are true.
func (a Advice) Under(holds func(Lit) bool) (leaning Leaning) {
	for _, b := range a.Biases {
		if holds(b.Condition) {
			leaning[b.Kind] = b.Value
		}
	}
	return leaning
}

// Unconditional returns the leaning before any condition is true.
func (a Advice) Unconditional() Leaning { return a.Under(func(l Lit) bool { return l == True }) }
