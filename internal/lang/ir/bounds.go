package ir

// BoundedHead returns the negated aggregate if the rule is the constraint that stands for the bounds of a choice or
// of another aggregate in a head, and otherwise nil. Such an aggregate is the one thing that starts where its statement does.
func (r *Rule) BoundedHead() *Literal {
	for i := 0; r.Kind == Constraint && i < len(r.Body); i++ {
		if l := &r.Body[i]; l.Kind == AggregateLiteral && l.Pos.File != nil && l.Pos.Start() == r.Origin.Pos.Start() {
			return l
		}
	}
	return nil
}
