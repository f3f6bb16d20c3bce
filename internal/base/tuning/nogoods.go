package tuning

// Nogoods is for explaining why a candidate violates a lazy constraint.
type Nogoods struct {
	// Past Patience goals, a nogood no longer follows single atoms, but blocks all new atoms of their
	// predicate as the paper does. That is coarser, and it ends: going back from n(5) through
	// "n(X+1) :- n(X)" would not, which is why rules that compute terms get only ComputingPatience.
	Patience          int `tune:"200000 draw 0..20"`
	ComputingPatience int `tune:"2000 draw 0..20"`
	Coarse            Path
	// WorthLooking is the fan-out up to which a failed instance is followed further.
	// Facts may yet rule it out, and a further false literal is a further option.
	WorthLooking float64 `tune:"2 draw 0..8"`
}
