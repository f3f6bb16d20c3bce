package join

import (
	"cmp"
	"math"
	"slices"

	"github.com/aspjit/aspjit/internal/base/limit"
	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

const (
	// searchNodes bounds the search for a better order than the greedy one.
	searchNodes = 400
	// Costs are in rows visited.
	lookupCost = 3
	indexCost  = 4
	latePrice  = 1000
)

// A planner searches depth first for the cheapest order, trying the smallest fan-out first.
type planner struct {
	*Query
	atoms    []atom     // for each literal
	vars     [][]ir.Var // for each literal
	uses     []int      // for each variable: its occurrences, and more if the caller needs it
	distinct []float64  // for each variable: how many values it takes, or 0 while it is unbound
	placed   []bool
	steps    []Step
	repeated bool // the plan will run many times, so building indexes is worth it
	nodes    int
	best     Plan
}

// An atom is a positive literal with its pattern flattened.
type atom struct {
	relation *Relation
	view     *View
	columns  []ir.Term
}

// Order plans a query from the sizes that its relations have now.
func Order(q *Query) Plan {
	n := len(q.Body)
	p := &planner{
		Query: q, atoms: make([]atom, n), vars: make([][]ir.Var, n), placed: make([]bool, n),
		uses: make([]int, q.Vars), distinct: make([]float64, q.Vars), steps: make([]Step, 0, n),
		best: Plan{Cost: math.Inf(1)}, repeated: len(q.Given) > 0,
	}
	p.countUses()
	p.flattenAtoms()
	for _, v := range q.Given {
		p.distinct[v] = 1
	}
	rows, cost := 1.0, 0.0
	if first := slices.IndexFunc(q.Access, func(a Access) bool { return a.First }); first >= 0 {
		p.repeated = true
		rows, cost = p.place(first, p.atomStep(first), rows, cost)
	}
	p.search(rows, cost)
	if p.best.Steps == nil && n > 0 {
		limit.Abort(source.Errorf(q.Body[0].Pos, "no order of these literals binds all their variables"))
	}
	if !q.OneOrder {
		p.addRivals()
	}
	p.findEnough()
	p.best.settleCuts()
	return p.best
}

func (p *planner) countUses() {
	for i := range p.Body {
		p.vars[i] = p.Body[i].AppendVars(nil)
		for _, v := range p.vars[i] {
			if p.uses[v]++; p.Access[i].Open {
				p.uses[v]++
			}
		}
	}
	for _, v := range p.Given {
		p.uses[v] += 2
	}
	for _, v := range p.Wanted {
		p.uses[v] += 2
	}
}

func (p *planner) flattenAtoms() {
	equations := equationsOf(p.Body)
	for i := range p.Body {
		l := &p.Body[i]
		if !l.Binds() {
			continue
		}
		// A lone scan reads each row once anyway, so projecting first would gain nothing.
		project := len(p.Body) > 1 || len(p.Given) > 0
		shapes := equations
		if p.Access[i].Sample || !p.hidesJoin(equations, i) {
			shapes = nil
		}
		pattern, columns := flatten(l.Args, shapes, func(v ir.Var) bool { return !project || p.uses[v] > 1 })
		for _, t := range columns {
			if t.Kind == ir.Variable && !slices.Contains(p.vars[i], t.Var) {
				p.Guard.Tuning().Join.Unified.Taken()
				p.vars[i] = append(p.vars[i], t.Var)
			}
		}
		p.atoms[i] = atom{relation: p.Access[i].Relation, columns: l.Args}
		if len(pattern) != len(columns) {
			view := p.Access[i].Relation.view(p.Terms, pattern, len(columns))
			view.Refresh()
			p.atoms[i] = atom{view.Relation, view, columns}
		}
	}
}

// search extends the plan so far, which yields rows instances for cost, in every promising way.
func (p *planner) search(rows, cost float64) {
	p.Guard.Poll()
	p.nodes++
	depth := len(p.steps)
	defer p.backtrack(depth)
	rows, cost = p.placeTests(rows, cost)
	if cost >= p.best.Cost {
		return
	}
	if len(p.steps) == len(p.Body) {
		p.best = Plan{Steps: slices.Clone(p.steps), Cost: cost}
		return
	}
	depth = len(p.steps)
	for _, c := range p.choices() {
		rows, cost := p.place(c.literal, c.step, rows, cost)
		p.search(rows, cost)
		p.backtrack(depth)
		if p.nodes > searchNodes || p.best.Cost < p.Guard.Tuning().Join.CheapPlan {
			return
		}
	}
}

// placeTests places every literal that does not multiply the instances, the cheapest first.
func (p *planner) placeTests(rows, cost float64) (float64, float64) {
	for again := true; again; {
		again = false
		for _, kind := range [...]ir.LiteralKind{ir.Comparison, ir.Range, ir.AtomLiteral} {
			for i := range p.Body {
				if p.placed[i] || p.Body[i].Kind != kind {
					continue
				}
				if step, ok := p.testStep(i); ok {
					rows, cost = p.place(i, step, rows, cost)
					again = again || step.Kind == Match
				}
			}
		}
	}
	return rows, cost
}

type choice struct {
	literal int
	step    Step
	rank    float64
}

// choices returns the literals that could come next, the most promising first.
func (p *planner) choices() []choice {
	var choices []choice
	for i := range p.Body {
		if p.placed[i] {
			continue
		}
		if step, ok := p.bindingStep(i); ok {
			rank := step.Fanout
			switch {
			case step.Kind == Aggregate && step.Open && step.Assigns < 0:
				rank = math.Inf(1)
			case step.Late:
				rank = (rank + 1) * latePrice
			}
			choices = append(choices, choice{i, step, rank})
		}
	}
	slices.SortStableFunc(choices, func(a, b choice) int { return cmp.Compare(a.rank, b.rank) })
	// An open aggregate makes its caller do work, so it waits until nothing else can fail.
	for len(choices) > 1 && math.IsInf(choices[len(choices)-1].rank, 1) {
		choices = choices[:len(choices)-1]
	}
	return choices
}

func (p *planner) place(literal int, step Step, rows, cost float64) (float64, float64) {
	if step.Enumerates() && rows > 0 {
		if passing := p.cutBefore(&step, rows); step.Cut != nil {
			rows, cost = passing, cost+rows*lookupCost
		}
	}
	p.placed[literal] = true
	if step.Kind == Enumerate && step.Fanout >= p.Guard.Tuning().Join.NarrowFanout {
		step.Bounds = p.boundsOn(step.Literal.Args[0].Var, true)
	}
	for _, v := range p.vars[literal] {
		if p.distinct[v] == 0 {
			step.Binds = append(step.Binds, v)
			p.distinct[v] = step.distinctValues(v, len(p.Body) > 1)
		}
	}
	work := 1.0
	switch step.Kind {
	case Scan:
		work = lookupCost + step.Fanout*step.narrowing()
		if len(step.Key) > 0 && !p.repeated && step.Relation.findIndex(IndexShape{Key: step.Key, SortBy: step.SortBy}) == nil {
			cost += indexCost * float64(step.Relation.count)
		}
		if step.Late {
			work *= latePrice
		}
	case Enumerate:
		work += step.Fanout
	case Probe, Negation:
		work = lookupCost
	case Aggregate:
		work = 10 * lookupCost
	}
	p.steps = append(p.steps, step)
	// Relations that are empty now may fill, so no step is trusted to end everything.
	const fewest, most = 1e-2, 1e100
	return min(rows*max(step.Fanout, fewest), most), cost + rows*work
}

func (p *planner) backtrack(depth int) {
	for _, step := range p.steps[depth:] {
		p.placed[step.position] = false
		for _, v := range step.Binds {
			p.distinct[v] = 0
		}
	}
	p.steps = p.steps[:depth]
}

func (p *planner) findEnough() {
	wanted := make([]bool, p.Vars)
	for _, v := range p.Wanted {
		wanted[v] = true
	}
	plan := &p.best
	plan.MayOverflow = MayOverflow(p.Terms, p.Body, p.Access)
	for i, step := range plan.Steps {
		if step.Open || plan.MayOverflow && computes(step.Literal) ||
			slices.ContainsFunc(step.Binds, func(v ir.Var) bool { return wanted[v] }) {
			plan.Enough = i + 1
		}
	}
	for i := 0; i < plan.Enough; i++ {
		plan.Enough = max(plan.Enough, i+plan.Steps[i].Span())
	}
	plan.Distinct = !slices.ContainsFunc(plan.Steps[:plan.Enough], func(step Step) bool {
		return step.Enumerates() && slices.ContainsFunc(step.Binds, func(v ir.Var) bool {
			return !wanted[v] && (step.View == nil || !step.View.merges || p.uses[v] > 1)
		})
	})
}
