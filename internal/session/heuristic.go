package session

import (
	"cmp"
	"errors"
	"slices"

	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/ground"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/sat"
	"github.com/aspjit/aspjit/internal/solver/search"
)

// withHeuristics returns rules with their #heuristic statements among them. Whatever those read is then grounded.
// The last comes first, because of two ground statements of one priority the later counts, as in clasp.
func withHeuristics(rules *ir.Program) *ir.Program {
	all := *rules
	all.Rules, all.Heuristics = slices.Concat(rules.Rules, rules.Heuristics), nil
	slices.Reverse(all.Rules[len(rules.Rules):])
	return &all
}

// A guidance is the heuristic statements of a ground layer.
type guidance struct {
	statements []aspif.Heuristic // by rising priority
	// unwanted are the literals of which domRec gives the minimal sets. The first search settles them.
	unwanted []aspif.Lit
}

// newGuidance gathers the statements of a ground layer that still has its rules.
func (s *Session) newGuidance(g *ground.Grounder) (u guidance) {
	if s.options.Heuristics {
		u.statements = append(s.options.DomMod.heuristics(g, s.program.aspif != nil), g.Program.Heuristics...)
		slices.SortStableFunc(u.statements, func(a, b aspif.Heuristic) int { return cmp.Compare(a.Priority, b.Priority) })
	}
	return u
}

// steer adds the heuristic to a task.
func (u *guidance) steer(s *Session, p *problem, task *search.Task) {
	if !s.options.Heuristics {
		if s.options.Minimal || s.options.DomMod != (DomMod{}) {
			s.warn("domRec and default modifiers are ignored without the domain heuristic")
		}
		return
	}
	var subjects []aspif.Lit
	subjects, task.Advice = advise(p, u.statements)
	if !s.options.Minimal {
		return
	}
	if u.unwanted == nil {
		u.unwanted = unwanted(subjects, task.Advice)
	}
	if len(u.unwanted) == 0 {
		s.warn("domRec is ignored: no atom that is open has a positive level without a condition")
		return
	}
	task.Minimal, task.Project, task.Observed = true, true, p.literals(u.unwanted)
}

// advise gathers the statements by their atoms, and returns those with the advice for each.
func advise(p *problem, statements []aspif.Heuristic) (atoms []aspif.Atom, advice []sat.Advice) {
	index := map[aspif.Atom]int{}
	for _, h := range statements {
		atom, polarity, condition := max(h.Atom, -h.Atom), int32(cmp.Compare(h.Atom, 0)), sat.True
		if h.Condition != 0 {
			condition = p.mapping.Lit(h.Condition)
		}
		if condition == sat.False {
			continue
		}
		if _, known := index[atom]; !known {
			index[atom], atoms, advice = len(atoms), append(atoms, atom), append(advice, sat.Advice{Lit: p.mapping.Lit(atom)})
		}
		a := &advice[index[atom]]
		add := func(kind sat.BiasKind, value int32) {
			a.Biases = append(a.Biases, sat.Bias{Kind: kind, Value: value, Condition: condition})
		}
		switch h.Modifier {
		case aspif.ModifyLevel:
			add(sat.Level, h.Bias)
		case aspif.ModifySign:
			add(sat.Sign, polarity*int32(cmp.Compare(h.Bias, 0)))
		case aspif.ModifyFactor:
			add(sat.Factor, h.Bias)
		case aspif.ModifyInit:
			add(sat.Init, h.Bias)
		case aspif.ModifyTrue:
			add(sat.Level, h.Bias)
			add(sat.Sign, polarity)
		case aspif.ModifyFalse:
			add(sat.Level, h.Bias)
			add(sat.Sign, -polarity)
		}
	}
	return atoms, advice
}

// unwanted returns, for the atoms of positive level, the literals that go against their signs: both where there is none.
func unwanted(atoms []aspif.Atom, advice []sat.Advice) []aspif.Lit {
	lits := []aspif.Lit{}
	for i, atom := range atoms {
		leaning := advice[i].Unconditional()
		if leaning[sat.Level] > 0 && leaning[sat.Sign] <= 0 {
			lits = append(lits, atom)
		}
		if leaning[sat.Level] > 0 && leaning[sat.Sign] >= 0 {
			lits = append(lits, -atom)
		}
	}
	return lits
}

// placeRefusal gives the refusal of a conditional heuristic the place of such a statement.
func placeRefusal(p *problem, err error) error {
	if !errors.Is(err, search.ErrConditionalAdvice) {
		return err
	}
	g := p.layers.Grounder
	for i, h := range g.Program.Heuristics {
		if origin := g.HeuristicOrigin(i); origin != nil && h.Condition != 0 && p.mapping.Lit(h.Condition).Var() != sat.True.Var() {
			return source.Errorf(origin.Pos, "%v", err)
		}
	}
	return err
}

// warn gives a warning that has no place, once.
func (s *Session) warn(message string) {
	if s.options.Warn != nil && !slices.Contains(s.warned, message) {
		s.warned = append(s.warned, message)
		s.options.Warn(source.Warning{Class: source.Other, Message: message})
	}
}
