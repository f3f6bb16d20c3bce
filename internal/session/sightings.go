package session

import (
	"cmp"
	"context"
	"encoding/binary"
	"math"
	"slices"
	"strings"

	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/ground/split"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/lazy"
	"github.com/aspjit/aspjit/internal/solver/search"
	"github.com/aspjit/aspjit/join"
)

// Projection and consequences are about the shown atoms. If those are too many to ground, or hold numbers that are variables of
// the engine, the search cannot see them. Then answers are enumerated, and what each shows is derived and compared with what has
// been seen. Once most answers show nothing new, the program gets rules that ask for news, and is solved afresh:
//
//	news(K) :- p(X), sight(K), not upper(K,X).
//	news(K) :- lower(K,X), not p(X).
//	:- sight(K), not news(K).
//
// Under projection, each answer so far is a sight, which is both an upper and a lower set.
// Brave consequences have one sight with just an upper set, and cautious ones one with just a lower set.

// sightings are what the answers so far have shown.
type sightings struct {
	session *Session
	asked   Options
	yield   func(Answer) bool
	showing *showing
	fixed   func(ir.Pred) *join.Relation // the atoms of a shown predicate that are the same in all answers

	preds []ir.Pred        // the other shown ones
	seen  []*join.Relation // for each: the estimate, or under projection the atoms of each sight after its number
	keys  map[string]bool  // of the projections

	last         *Answer
	fresh, stale int64 // the answers of the search in hand
	enough       bool
}

// mayLeaveShownLazy reports whether the search needs the shown atoms, and could do without their being grounded.
func (s *Session) mayLeaveShownLazy(program *Program) bool {
	o := &s.options
	optimises := o.OptMode <= search.OptN && slices.ContainsFunc(program.Preds, func(p ir.Predicate) bool { return p.Role == ir.Costs })
	// A projection leaves out some shown terms by their names, which rules cannot tell.
	mayBeUnderscored := func(rule *ir.Rule) bool {
		if len(rule.Head) == 0 || program.Preds[rule.Head[0].Pred].Role != ir.ShowTerms {
			return false
		}
		t := rule.Head[0].Args[0]
		return t.Kind != ir.Const && t.Kind != ir.Function || strings.HasPrefix(s.Machine.Terms.Format(t.Value), "_")
	}
	return o.Split.ObserveShown && o.Split.Mode != split.None && !o.Heuristics && !optimises &&
		len(o.Assume) == 0 && program.aspif == nil &&
		(o.EnumMode != search.Answers || !slices.ContainsFunc(program.Rules, mayBeUnderscored))
}

// searchShown is Search for such a mode.
func (s *Session) searchShown(ctx context.Context, yield func(Answer) bool) error {
	visible := false
	s.options.Split.ObserveShown = false
	if err := s.run(ctx, func() { visible = s.grounded().layers.GroundShown() }); err != nil {
		return err
	} else if visible {
		return s.Search(ctx, yield)
	}
	sights := s.newSightings(yield)
	err := s.run(ctx, sights.gather)
	if sights.last != nil {
		err = cmp.Or(err, s.run(context.WithoutCancel(ctx), sights.yieldLast))
	}
	return err
}

func (s *Session) newSightings(yield func(Answer) bool) *sightings {
	db := s.grounding.layers.Grounder.Database
	g := &sightings{session: s, asked: s.options, yield: yield, fixed: db.Relation, keys: map[string]bool{}}
	g.showing = newShowing(s.Machine.Terms, s.Machine.Guard, db.Tables, func(t *ground.Table) bool { return t.Shown })
	for _, pred := range g.showing.preds {
		t := db.Tables[pred]
		// clingo leaves names with a leading underscore out of a projection.
		if db.Varies(pred) && (!g.projects() || t.Negated || !strings.HasPrefix(t.Name, "_")) {
			g.preds, g.seen = append(g.preds, pred), append(g.seen, join.NewRelation(g.width(t.Arity), s.Machine.Guard))
		}
	}
	s.options.EnumMode, s.options.Project, s.options.Models = search.Answers, false, 0
	return g
}

func (g *sightings) projects() bool { return g.asked.EnumMode == search.Answers }

func (g *sightings) width(arity int) int {
	if g.projects() {
		return 1 + arity
	}
	return arity
}

// gather searches until no answer can show anything new, or the caller has enough.
func (g *sightings) gather() {
	s, program := g.session, g.session.script.single
	if s.options.Solving != nil {
		s.options.Solving()
	}
	for {
		grounding := s.grounded()
		if s.Outcome.Exhausted = grounding.layers.Grounder.Inconsistent; s.Outcome.Exhausted {
			return
		}
		p := s.problemOf(grounding)
		g.fresh, g.stale = 0, 0
		outcome, err := search.Run(s.ctx, p.engine, s.newTask(p), func(found search.Answer) bool { return g.take(p.world, found) })
		s.Stats.noteEngine(p.engine)
		limit.Check(err)
		if s.Outcome.Exhausted = outcome.Exhausted; outcome.Exhausted || g.enough {
			return
		}
		s.program.tuning.Lazy.AskedForNews.Taken()
		s.program = g.askingForNews(program)
		s.script.single, s.grounding = s.program, nil
	}
}

// take passes an answer on if it shows something new. It reports whether the search in hand is to go on.
func (g *sightings) take(world *lazy.World, found search.Answer) bool {
	s := g.session
	world.Assign(found.Model)
	world.Update(g.preds...)
	if !g.record(world) {
		g.stale++
		return g.stale <= g.fresh+s.program.tuning.Lazy.StaleAnswers
	}
	g.fresh++
	s.Outcome.Answers++
	s.Outcome.Costs = slices.Clone(found.Costs)
	answer := Answer{Number: s.Outcome.Answers, Costs: s.Outcome.Costs}
	if g.projects() && g.asked.Keep != KeepNone {
		answer.Shown = g.showing.under(world, found.Model)
	}
	if g.asked.Keep == KeepLast {
		g.last = &answer
	}
	limited := g.asked.Models == s.Outcome.Answers || g.asked.Models < 0 && g.projects()
	g.enough = g.asked.Keep == KeepAll && !g.yield(g.withEstimate(answer)) || limited
	return !g.enough
}

func (g *sightings) yieldLast() { g.yield(g.withEstimate(*g.last)) }

// withEstimate gives an answer the consequences so far, unless it is a projection.
func (g *sightings) withEstimate(answer Answer) Answer {
	if g.projects() {
		return answer
	}
	answer.Shown = g.showing.atoms(func(pred ir.Pred) *join.Relation {
		if at := slices.Index(g.preds, pred); at >= 0 {
			return g.seen[at]
		}
		return g.fixed(pred)
	})
	switch {
	case g.session.Outcome.Exhausted:
	case g.asked.EnumMode == search.Brave:
		answer.Open = math.MaxInt32 // nobody has counted the atoms that there could be
	default:
		for _, relation := range g.seen {
			answer.Open += relation.Len()
		}
	}
	return answer
}

// record adds what a world shows to the sightings, and reports whether any of it is new.
func (g *sightings) record(world *lazy.World) (isNew bool) {
	first := g.session.Outcome.Answers == 0
	if g.projects() {
		return g.recordProjection(world)
	}
	for i, pred := range g.preds {
		seen, shown := g.seen[i], world.True(pred)
		before := seen.Len()
		if first || g.asked.EnumMode == search.Brave {
			seen.InsertAll(shown.Values(), shown.Len())
		} else {
			g.seen[i] = g.common(seen, shown)
		}
		isNew = isNew || g.seen[i].Len() != before
	}
	return isNew || first
}

func (g *sightings) common(a, b *join.Relation) *join.Relation {
	both := join.NewRelation(a.Arity(), g.session.Machine.Guard)
	for row := range a.Len() {
		if b.Contains(a.Row(row)) {
			both.Append(a.Row(row))
		}
	}
	return both
}

func (g *sightings) recordProjection(world *lazy.World) (isNew bool) {
	var key []byte
	for _, pred := range g.preds {
		key = binary.AppendUvarint(key, uint64(world.True(pred).Len()))
		for _, v := range world.True(pred).Sorted(g.session.Machine.Terms) {
			key = binary.LittleEndian.AppendUint32(key, uint32(v))
		}
	}
	if g.keys[string(key)] {
		return false
	}
	number := []term.Value{g.session.Machine.Terms.Int(int64(len(g.keys)))}
	g.keys[string(key)] = true
	for i, pred := range g.preds {
		for row := range world.True(pred).Len() {
			g.seen[i].Append(append(number[:1], world.True(pred).Row(row)...))
		}
	}
	return true
}

// askingForNews returns a program whose answers are those that show something new.
func (g *sightings) askingForNews(program *Program) *Program {
	rules := program.clone()
	origin := &ir.Origin{Index: program.Ranks, Pos: program.Rules[0].Origin.Pos, Text: "the search for new shown atoms"}
	helper := func(arity int, values []term.Value, count int) ir.Pred {
		predicate := ir.Predicate{Signature: facts.Signature{Name: "#sighting", Arity: arity}, Role: ir.Helper}
		if count > 0 {
			predicate.Facts = &facts.Rows{Signature: predicate.Signature, Values: slices.Clone(values), Count: count}
		}
		rules.Preds = append(rules.Preds, predicate)
		return ir.Pred(len(rules.Preds) - 1)
	}
	var numbers []term.Value
	for number := range len(g.keys) {
		numbers = append(numbers, g.session.Machine.Terms.Int(int64(number)))
	}
	number := g.width(0) // how many variables a sight has: one or none
	sight, news := helper(number, numbers, max(len(numbers), 1)), helper(number, nil, 0)
	add := func(width int, body func(vars []ir.Var) []ir.Literal) *ir.Rule {
		rule, vars := &ir.Rule{Origin: origin}, make([]ir.Var, width)
		for i := range vars {
			vars[i] = rule.NewVar()
		}
		rules.Rules = append(rules.Rules, rule.Define(news, vars[:number], body(vars)))
		return rules.Rules[len(rules.Rules)-1]
	}
	for i, pred := range g.preds {
		width := g.seen[i].Arity()
		seen := helper(width, g.seen[i].Values(), g.seen[i].Len())
		if g.asked.EnumMode != search.Cautious {
			add(width, func(vars []ir.Var) []ir.Literal {
				return []ir.Literal{ir.Holds(pred, vars[number:]), ir.Holds(sight, vars[:number]), not(seen, vars)}
			})
		}
		if g.asked.EnumMode != search.Brave {
			add(width, func(vars []ir.Var) []ir.Literal { return []ir.Literal{ir.Holds(seen, vars), not(pred, vars[number:])} })
		}
	}
	constraint := add(number, func(vars []ir.Var) []ir.Literal { return []ir.Literal{ir.Holds(sight, vars), not(news, vars)} })
	constraint.Kind, constraint.Head = ir.Constraint, nil
	asking := program.sibling(rules)
	asking.audit = nil // it rightly lacks some answers
	return asking
}

func not(pred ir.Pred, vars []ir.Var) ir.Literal {
	l := ir.Holds(pred, vars)
	l.Sign = ast.Not
	return l
}
