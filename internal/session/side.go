package session

import (
	"context"
	"errors"
	"slices"

	"github.com/aspjit/aspjit/explain"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/session/verify"
	"github.com/aspjit/aspjit/internal/session/why"
	"github.com/aspjit/aspjit/internal/solver/search"
)

// A sideSolver solves the programs that verifying and explaining make up, each in a session of its own. It is a why.Solver.
type sideSolver struct{ outer *Session }

func noFacts(*Input) error { return nil }

func (side sideSolver) session(program *ir.Program, options Options) *Session {
	outer := side.outer.options
	options.Engine, options.Split.Mode, options.Seed, options.Threads = outer.Engine, outer.Split.Mode, outer.Seed, outer.Threads
	p := newProgram(program)
	p.tuning = side.outer.program.tuning
	return p.NewSession(options)
}

// showingOnly returns a program that shows just the wanted predicates, and has no objective if that is to be ignored.
func showingOnly(wanted []ir.Pred, rules *ir.Program, mode search.OptMode) *ir.Program {
	p := *rules
	p.Preds, p.Heuristics, p.Parts, p.HasProject = slices.Clone(p.Preds), nil, nil, false
	for pred := range p.Preds {
		p.Preds[pred].Shown, p.Preds[pred].Projected = false, false
	}
	for _, pred := range wanted {
		p.Preds[pred].Shown, p.Preds[pred].Role = true, ir.User
	}
	p.Rules = slices.DeleteFunc(slices.Clone(p.Rules), func(r *ir.Rule) bool {
		return r.Kind == ir.Project || r.Kind == ir.Normal && mode == search.Ignore && p.Preds[r.Head[0].Pred].Role == ir.Costs
	})
	return &p
}

// The verifier's searches are aside, because the search around a guess calls the verifier, and so would never end.

func (side sideSolver) Answers(program *ir.Program, wanted []ir.Pred, most int) []verify.Atoms {
	found, err := side.solve(side.outer.ctx, program, wanted, Options{Models: int64(most), OptMode: search.Ignore, aside: true})
	limit.Check(err)
	return found
}

func (side sideSolver) Best(program *ir.Program, wanted []ir.Pred) verify.Atoms {
	options := Options{Models: -1, Keep: KeepLast, aside: true}
	if side.outer.options.OptMode == search.Ignore {
		options.OptMode = search.Ignore
	}
	found, err := side.solve(side.outer.ctx, program, wanted, options)
	limit.Check(err)
	return lastOf(found)
}

func (side sideSolver) Any(program *ir.Program, wanted []ir.Pred) verify.Atoms {
	found, err := side.solve(side.outer.ctx, program, wanted, Options{Models: 1, OptMode: search.Ignore})
	limit.Check(err)
	return lastOf(found)
}

func (side sideSolver) Improve(program *ir.Program, start verify.Atoms, conflicts int64) (best verify.Atoms, proven bool, err error) {
	outer := side.outer
	if outer.options.OptMode == search.Ignore {
		return nil, false, nil
	}
	ctx, options := outer.ctx, Options{Models: -1, Keep: KeepLast, Start: loaderOf(program, start)}
	if conflicts > 0 {
		ctx = limit.WithEffort(ctx, limit.Effort{Conflicts: conflicts, Restarts: conflicts})
	} else {
		options.Workers = outer.options.Workers
	}
	found, err := side.solve(ctx, program, start.Preds(), options)
	if conflicts > 0 && errors.Is(err, limit.ErrEffort) {
		return lastOf(found), false, nil
	}
	return lastOf(found), err == nil, err
}

func loaderOf(program *ir.Program, atoms verify.Atoms) Loader {
	return func(in *Input) error {
		for _, pred := range atoms.Preds() {
			rows := in.Facts.Of(program.Preds[pred].Signature, source.Pos{})
			rows.Values, rows.Count = slices.Clone(atoms[pred].Values()), atoms[pred].Len()
		}
		return nil
	}
}

func lastOf(found []verify.Atoms) verify.Atoms {
	if len(found) == 0 {
		return nil
	}
	return found[len(found)-1]
}

// solve returns the wanted predicates in each answer, also if the search was stopped.
func (side sideSolver) solve(ctx context.Context, program *ir.Program, wanted []ir.Pred, options Options) ([]verify.Atoms, error) {
	var answers []*Atoms
	var found []verify.Atoms
	err := side.session(showingOnly(wanted, program, options.OptMode), options).Solve(ctx, noFacts, func(answer Answer) bool {
		answers = append(answers, answer.Shown)
		return true
	})
	// The outer table of terms may grow only now that its fork has served.
	for _, answer := range answers {
		found = append(found, side.outer.relationsOf(answer, program, wanted))
	}
	return found, err
}

func (side sideSolver) Conflict(program *ir.Program) *explain.Node {
	conflict := why.NewConflict(side.outer.Machine, program, side)
	conflict.Search()
	return conflict.Node()
}

func (side sideSolver) Places(program *ir.Program) func(why.Atom) *ir.Origin {
	return newFactPlaces(side.outer, program).find
}
