package rewrite

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/aspjit/aspjit/internal/ast"
	"github.com/aspjit/aspjit/internal/facts"
	"github.com/aspjit/aspjit/internal/ir"
	"github.com/aspjit/aspjit/internal/source"
	"github.com/aspjit/aspjit/internal/term"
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
func (r *rewriter) adoptFacts(all []*facts.Rows) {
	for _, written := range all {
		rows := *written
		rows.Values = slices.Clip(rows.Values)
		if len(r.out.Constants) > 0 && slices.ContainsFunc(rows.Values, func(v term.Value) bool { return !v.Small() }) {
			r.replaceInFacts(&rows)
		}
		pred := r.pred(rows.Signature, ir.User, rows.Pos)
		r.usage[pred].defined = true
		if rows.Count > 0 {
			r.out.Preds[pred].Facts = &rows
		}
	}
}

// factBatch is the number of values whose constants are replaced between two polls.
const factBatch = 1 << 10

func (r *rewriter) replaceInFacts(rows *facts.Rows) {
	rows.Values = slices.Clone(rows.Values)
	for batch := range slices.Chunk(rows.Values, factBatch) {
		if r.stopped() {
			return
		}
		ReplaceConstants(r.terms, r.out.Constants, batch)
	}
	if !slices.Contains(rows.Values, term.None) {
		return
	}
	r.warnf(rows.Pos, source.OperationUndefined, "some facts of %s are dropped: a constant in them has no value, or none with a minus sign", rows.Signature)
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

// forbidContradictions adds a constraint for each predicate that occurs with both signs:
//
//	:- p(X1,X2), -p(X1,X2).
//
// The constraints are ranked from index on.
func (r *rewriter) forbidContradictions(index int) {
	for i, negative := range r.out.Preds {
		if !negative.Negated {
			continue
		}
		signature := negative.Signature
		signature.Negated = false
		positive, occurs := r.preds[signature]
		if !occurs || r.stopped() {
			continue
		}
		if signature.Arity > maxNegatedArity {
			r.begin(index, &ast.Statement{})
			r.errorf(r.usage[i].first, "%s has more than %d arguments", negative.Signature, maxNegatedArity)
			continue
		}
		pos := r.usage[i].first
		r.begin(index, &ast.Statement{Pos: pos})
		index++
		r.vars = r.vars[:0]
		args := make([]ir.Term, signature.Arity)
		for n := range args {
			args[n] = ir.VarTerm(r.newVariable(variable{name: "X" + strconv.Itoa(n+1)}))
		}
		r.emit(ir.Rule{Kind: ir.Constraint, Body: conjunction{
			{Atom: ir.Atom{Pred: positive, Args: args}, Pos: pos},
			{Atom: ir.Atom{Pred: ir.Pred(i), Args: args}, Pos: pos},
		}})
		rule := r.out.Rules[len(r.out.Rules)-1]
		for n, l := range rule.Body {
			rule.Body[n].Text = r.out.FormatLiteral(rule, l)
		}
		r.origin.Text = fmt.Sprintf("%s %% implied by classical negation", r.out.FormatRule(rule))
	}
}
