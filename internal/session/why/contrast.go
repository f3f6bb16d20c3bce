package why

import (
	"cmp"
	"maps"
	"slices"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/explain"
	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/internal/session/verify"
	"github.com/aspjit/aspjit/join"
	"github.com/aspjit/aspjit/scc"
)

// mostChanges is how many atoms are named that the other answer adds, and how many that it removes.
const mostChanges = 50

// A Contrast compares an answer with the best of those that have an atom which it lacks.
type Contrast struct {
	machine *closures.Machine
	solver  Solver
	written *ir.Program
	assumed extension
	guessed []ir.Pred

	conflict *Conflict    // if no answer has the atom
	other    verify.Atoms // the guess of the best that has, so far
	proven   bool
}

// NewContrast returns a contrast that has searched nothing yet.
func NewContrast(machine *closures.Machine, program *ir.Program, q *Question, solver Solver) *Contrast {
	c := &Contrast{machine: machine, solver: solver, written: program, assumed: q.assumed(program)}
	for _, component := range scc.Analyse(program).Components {
		if component.Guess != nil {
			c.guessed = append(c.guessed, component.Preds...)
		}
	}
	return c
}

// possible searches for any answer that has the atom, or else for the conflict that excludes it.
func (c *Contrast) possible() bool {
	if c.other = c.solver.Any(c.assumed.Program, c.guessed); c.other == nil {
		c.conflict = NewConflict(c.machine, c.assumed.Program, c.solver)
		c.conflict.Search()
	}
	return c.other != nil
}

// Search finds the cheapest answer that has the atom, and among those one that is like the answer in hand.
// If it is stopped, Node still says what it has found.
func (c *Contrast) Search(inHand *verify.Model) {
	if !c.possible() {
		return
	}
	if c.proven = !slices.ContainsFunc(c.written.Preds, isCosts); !c.proven {
		best, proven, err := c.solver.Improve(c.assumed.Program, c.other, 0)
		if c.proven = proven; best != nil {
			c.other = best
		}
		limit.Check(err)
	}
	closer, _, err := c.solver.Improve(c.preferring(inHand).Program, c.other, c.machine.Guard.Tuning().Why.ClosenessConflicts)
	if limit.Check(err); closer == nil {
		return
	}
	_, extra := extraCosts(c.model(c.other), c.model(closer))
	if cmp.Or(sign(extra), c.distance(closer, inHand)-c.distance(c.other, inHand)) < 0 {
		c.other = closer
	}
}

func isCosts(p ir.Predicate) bool { return p.Role == ir.Costs }

// preferring returns the program with the atom assumed, and with a cost below all others for each change to the guess.
func (c *Contrast) preferring(inHand *verify.Model) extension {
	e := extend(c.assumed.Program, c.assumed.Rules)
	priorities, _ := extraCosts(inHand, c.model(c.other))
	lowest := ir.ConstTerm(c.machine.Terms.Int(slices.Min(append(priorities, 0)) - 1))
	for _, pred := range c.guessed {
		if e.Preds[pred].Role != ir.User {
			continue
		}
		atoms, rule := inHand.True(pred), &ir.Rule{Origin: &ir.Origin{Index: -1, Implied: true}}
		var vars []ir.Var
		for range atoms.Arity() {
			vars = append(vars, rule.NewVar())
		}
		before, changes := e.add(len(vars), rowsOf(atoms)), e.add(2+len(vars), nil)
		e.Preds[changes].Role = ir.Costs
		rule.Head = []ir.HeadAtom{{Atom: ir.Atom{Pred: changes, Args: append([]ir.Term{ir.ConstTerm(1), lowest}, ir.VarTerms(vars)...)}}}
		e.Rules = append(e.Rules, with(rule, ir.Holds(before, vars), ir.Holds(pred, vars).Negate()))
		// Where the number of atoms is fixed, each new one replaces an old one. Counting it too would list every value of a number.
		if c.other[pred].Len() != atoms.Len() {
			e.Rules = append(e.Rules, with(rule, ir.Holds(pred, vars), ir.Holds(before, vars).Negate()))
		}
	}
	return e
}

func (c *Contrast) distance(guess verify.Atoms, inHand *verify.Model) (changes int) {
	for pred, atoms := range guess {
		added := len(slices.DeleteFunc(rowsOf(atoms), inHand.True(pred).Contains))
		changes += added + inHand.True(pred).Len() - (atoms.Len() - added)
	}
	return changes
}

func rowsOf(atoms *join.Relation) (rows [][]term.Value) {
	for row := range atoms.Len() {
		rows = append(rows, atoms.Row(row))
	}
	return rows
}

func (c *Contrast) model(guess verify.Atoms) *verify.Model {
	return verify.Derive(c.machine, c.written, guess)
}

// extraCosts returns how much more other costs than one, at each priority that either has, highest first.
func extraCosts(one, other *verify.Model) (priorities, extra []int64) {
	differences := map[int64]int64{}
	for _, level := range other.Costs() {
		differences[level.Priority] += level.Cost
	}
	for _, level := range one.Costs() {
		differences[level.Priority] -= level.Cost
	}
	for _, priority := range slices.Backward(slices.Sorted(maps.Keys(differences))) {
		priorities, extra = append(priorities, priority), append(extra, differences[priority])
	}
	return priorities, extra
}

func sign(extra []int64) int { return slices.Compare(extra, make([]int64, len(extra))) }

// Node says what the search has found, or returns nil if it was stopped before it had found anything.
func (c *Contrast) Node(inHand *verify.Model) *explain.Node {
	if c.conflict != nil {
		return c.impossible()
	} else if c.other == nil {
		return nil
	}
	other := c.model(c.other)
	node := &explain.Node{Unproven: !c.proven, Children: slices.Concat(
		c.changes(explain.Removed, inHand, other), c.changes(explain.Added, other, inHand),
	)}
	node.Priorities, node.Costs = extraCosts(inHand, other)
	node.Kind = [...]explain.Kind{explain.Cheaper, explain.AsGood, explain.Costlier}[1+sign(node.Costs)]
	return node
}

func (c *Contrast) impossible() *explain.Node {
	node := &explain.Node{Kind: explain.Impossible}
	if conflict := c.conflict.Node(); conflict != nil {
		node.Children, node.Given, node.Unproven = conflict.Children, conflict.Given, conflict.Unproven
	} else {
		node.Children = []*explain.Node{{Kind: explain.Omitted, Text: "the statements that exclude it"}}
	}
	return node
}

// changes returns what one answer guesses or shows and the other does not, with the guesses first.
func (c *Contrast) changes(kind explain.Kind, has, lacks *verify.Model) (nodes []*explain.Node) {
	var guessed, derived []ir.Pred
	for pred, p := range c.written.Preds {
		if slices.ContainsFunc(c.written.Rules, func(r *ir.Rule) bool { return guesses(r, ir.Pred(pred)) }) && p.Role == ir.User {
			guessed = append(guessed, ir.Pred(pred))
		} else if p.Shown {
			derived = append(derived, ir.Pred(pred))
		}
	}
	named := map[string]bool{} // a shown term may repeat an atom
	for _, pred := range append(guessed, derived...) {
		for _, row := range has.Difference(has.True(pred), lacks.True(pred)) {
			if text := has.Text(pred, row); !named[text] {
				named[text], nodes = true, append(nodes, &explain.Node{Kind: kind, Text: text})
			}
		}
	}
	return abridged(nodes, mostChanges, "atoms that are "+string(kind))
}

func guesses(rule *ir.Rule, pred ir.Pred) bool {
	inHead := slices.ContainsFunc(rule.Head, func(h ir.HeadAtom) bool { return h.Pred == pred })
	return inHead && (rule.Kind == ir.Choice || rule.Kind == ir.Disjunction)
}

// AddTo puts a contrast in front of the reasons why an atom is absent.
// If the atom is impossible, it would mislead to say that a rule allows it.
func AddTo(absent, contrast *explain.Node) {
	if contrast == nil {
		return
	}
	if contrast.Kind == explain.Impossible {
		absent.Children = slices.DeleteFunc(absent.Children, func(n *explain.Node) bool { return n.Kind == explain.NotChosen })
	}
	absent.Children = slices.Insert(absent.Children, 0, contrast)
}
