package session

import (
	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/lang/rewrite"
)

// warnOfUnread warns of facts from outside that no rule reads, which is how a misspelt name or a wrong arity shows. warn may be nil.
func (p *Program) warnOfUnread(given []*facts.Rows, warn func(source.Warning)) {
	for _, rows := range given {
		if pred, known := p.preds[rows.Signature]; warn == nil || rows.Count == 0 || known && p.Preds[pred].Read {
			continue
		}
		message := "no rule reads the facts of " + rows.Signature.String()
		if nearest, ok := rewrite.NearestRead(p.Program, rows.Signature); ok {
			message += "; did you mean " + nearest.String() + "?"
		}
		warn(source.Warning{Pos: rows.Pos, Class: source.Other, Message: message})
	}
}
