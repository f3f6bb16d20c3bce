package transform

import (
	"math"
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/scc"
)

// spread estimates the number of values in a column of a predicate from the literals that bind it. It is 0 if none tells.
func (w *Workbench) spread(c *scc.Component, pred ir.Pred, column int) (values float64) {
	if given := w.db.Relation(pred); given.Len() > 0 {
		values = given.Distinct(column)
	}
	for _, rule := range c.Rules {
		if rule.Head[0].Pred == pred {
			for _, v := range ir.AppendVars(nil, rule.Head[0].Args[column]) {
				values = max(values, w.valuesOf(v, rule.Body))
			}
		}
	}
	return values
}

func (w *Workbench) valuesOf(v ir.Var, body []ir.Literal) float64 {
	least := math.Inf(1)
	for _, l := range body {
		column := slices.IndexFunc(l.Args, func(t ir.Term) bool { return slices.Contains(ir.AppendVars(nil, t), v) })
		if low, high, ok := w.constantRange(l); ok && column == 0 {
			least = min(least, float64(high)-float64(low)+1)
		} else if column >= 0 && l.Binds() && w.available(l.Pred) {
			least = min(least, w.db.Relation(l.Pred).Distinct(column))
		}
	}
	if math.IsInf(least, 1) {
		return 0
	}
	return least
}

func (w *Workbench) constantRange(l ir.Literal) (low, high term.Value, ok bool) {
	if l.Kind != ir.Range || l.Args[1].Kind != ir.Const || l.Args[2].Kind != ir.Const {
		return 0, 0, false
	}
	return l.Args[1].Value, l.Args[2].Value, l.Args[1].Value.Small() && l.Args[2].Value.Small()
}

func (q *inquiry) values(c *scc.Component, pred ir.Pred, column int) float64 {
	if values := q.spread(c, pred, column); values > 0 {
		return values
	}
	return q.scale
}

// share estimates how much of a component a demand leaves, by the most selective column of each pattern.
func (q *inquiry) share(c *scc.Component, d *demand) (total float64) {
	for _, p := range d.patterns {
		least := 1.0
		for i, column := range p.columns {
			least = min(least, q.db.Relation(p.magic).Distinct(i)/q.values(c, p.pred, column))
		}
		total += least / float64(len(c.Preds))
	}
	return total
}

// size estimates the atoms that a demand leaves, with one free column for each row.
func (q *inquiry) size(c *scc.Component, d *demand) (total float64) {
	for _, p := range d.patterns {
		total += float64(q.db.Relation(p.magic).Len()) * max(q.answers(c, p), 1)
	}
	return total
}

// answers returns the most values that a free column of a pattern has.
func (q *inquiry) answers(c *scc.Component, p pattern) (most float64) {
	for column := range q.db.Tables[p.pred].Arity {
		if !slices.Contains(p.columns, column) {
			most = max(most, q.values(c, p.pred, column))
		}
	}
	return most
}
