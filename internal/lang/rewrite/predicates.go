package rewrite

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// usage records how the program uses a predicate.
type usage struct {
	first   source.Pos
	readAt  source.Pos
	read    bool // by a body, a condition or #show
	defined bool // by a fact, a head, #external or #defined
}

// pred returns the predicate with a signature, which is mentioned at pos.
func (r *rewriter) pred(signature facts.Signature, role ir.Role, pos source.Pos) ir.Pred {
	pred, known := r.preds[signature]
	if !known {
		pred = ir.Pred(len(r.out.Preds))
		r.preds[signature] = pred
		r.out.Preds = append(r.out.Preds, ir.Predicate{Signature: signature, Role: role})
		r.usage = append(r.usage, usage{first: pos})
	}
	return pred
}

// helper returns an atom of a new predicate, under a name that no user can write.
func (r *rewriter) helper(args []ir.Term) ir.Atom {
	signature := facts.Signature{Name: "#h" + strconv.Itoa(len(r.out.Preds)), Arity: len(args)}
	return ir.Atom{Pred: r.pred(signature, ir.Helper, r.origin.Pos), Args: args}
}

func (r *rewriter) noteRead(pred ir.Pred, pos source.Pos) {
	if u := &r.usage[pred]; !u.read {
		u.read, u.readAt = true, pos
	}
}

// adoptFacts takes over the parser's facts. They are copied only if something must change.
func (r *rewriter) adoptFacts(all []*facts.Rows, withConstants bool) {
	for _, written := range all {
		rows := *written
		rows.Values = slices.Clip(rows.Values)
		if withConstants && len(r.out.Constants) > 0 && slices.ContainsFunc(rows.Values, func(v term.Value) bool { return !v.Small() }) {
			r.replaceInFacts(&rows)
		}
		pred := r.pred(rows.Signature, ir.User, rows.Pos)
		r.usage[pred].defined = true
		switch known := r.out.Preds[pred].Facts; {
		case rows.Count == 0:
		case r.inStep:
			r.deriveFacts(pred, &rows)
		case known == nil:
			r.out.Preds[pred].Facts = &rows
		default:
			known.Values, known.Count = append(known.Values, rows.Values...), known.Count+rows.Count
		}
	}
}

// deriveFacts adds facts to a predicate that may have other atoms by now, from a helper that holds them:
//
//	p(X1,X2) :- h(X1,X2).
func (r *rewriter) deriveFacts(pred ir.Pred, rows *facts.Rows) {
	r.begin(r.out.Ranks, &ast.Statement{Pos: rows.Pos, Text: "the facts of " + rows.Signature.String()})
	r.out.Ranks++
	helper := r.helper(make([]ir.Term, rows.Arity)).Pred
	r.out.Preds[helper].Facts = rows
	r.out.Rules = append(r.out.Rules, copyRule(pred, helper, rows.Arity, r.origin))
}

// copyRule returns the rule that gives one predicate all atoms of another.
func copyRule(to, from ir.Pred, arity int, origin *ir.Origin) *ir.Rule {
	rule, vars := &ir.Rule{Origin: origin}, make([]ir.Var, arity)
	for i := range vars {
		vars[i] = rule.NewVar()
	}
	return rule.Define(to, vars, []ir.Literal{ir.Holds(from, vars)})
}

// factBatch is the number of values whose constants are replaced between two polls.
const factBatch = 1 << 10

func (r *rewriter) replaceInFacts(rows *facts.Rows) {
	rows.Values = slices.Clone(rows.Values)
	for batch := range slices.Chunk(rows.Values, factBatch) {
		r.poll()
		ReplaceConstants(r.terms, r.out.Constants, batch)
	}
	if !slices.Contains(rows.Values, term.None) {
		return
	}
	r.warnf(rows.Pos, source.OperationUndefined,
		"some facts of %s are dropped: a constant in them has no value, or none with a minus sign", rows.Signature)
	all := rows.Values
	rows.Values, rows.Count = all[:0], 0
	for row := range slices.Chunk(all, rows.Arity) {
		if !slices.Contains(row, term.None) {
			rows.Add(row)
		}
	}
}

func (r *rewriter) addFact(pred ir.Pred, args []term.Value) {
	p := &r.out.Preds[pred]
	if p.Facts == nil {
		p.Facts = &facts.Rows{Signature: p.Signature, Pos: r.origin.Pos}
	}
	p.Facts.Add(args)
}

// maxNegatedArity keeps a short signature such as -p/2000000000 from asking for a huge constraint.
const maxNegatedArity = 1 << 16

// forbidContradictions adds a constraint for each predicate that occurs with both signs,
// unless both are before firstNew:
//
//	:- p(X1,X2), -p(X1,X2).
func (r *rewriter) forbidContradictions(firstNew int) {
	for i := range r.out.Preds {
		signature := r.out.Preds[i].Signature
		if !signature.Negated {
			continue
		}
		signature.Negated = false
		if positive, occurs := r.preds[signature]; occurs && max(i, int(positive)) >= firstNew {
			r.poll()
			r.begin(r.out.Ranks, &ast.Statement{Pos: cmp.Or(r.usage[i].first, r.usage[positive].first)})
			r.forbidBoth(positive, ir.Pred(i))
			r.out.Ranks++
		}
	}
}

func (r *rewriter) forbidBoth(positive, negative ir.Pred) {
	signature := r.out.Preds[negative].Signature
	if signature.Arity > maxNegatedArity {
		r.errorf(r.origin.Pos, "%s has more than %d arguments", signature, maxNegatedArity)
		return
	}
	rule := r.out.Consistency(positive, negative, r.origin)
	r.out.Rules = append(r.out.Rules, rule)
}
