package ground

import (
	"math"
	"slices"

	"github.com/aspjit/aspjit/closures"
	"github.com/aspjit/aspjit/internal/base/source"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/ground/aspif"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
	"github.com/aspjit/aspjit/join"
)

// aggregate compiles a step that leaves the ground form of an open aggregate in *result.
func (b *body) aggregate(step *join.Step, result *aspif.Lit, next closures.Step) closures.Step {
	g, f, l := b.Grounder, b.frame, step.Literal
	recursive := false
	l.VisitAtoms(func(atom *ir.Literal) { recursive = recursive || g.inGroup(atom) })
	if l.Aggregate.Function == ir.All {
		conjunction := memoise(b, step, g.conditional(f, l.Aggregate))
		return func() bool {
			*result = conjunction()
			return *result != Never && next()
		}
	}
	if step.Assigns >= 0 && !recursive {
		return b.assign(step, result, next)
	}
	var current *tupleSet
	gather, value := memoise(b, step, g.gather(f, l, recursive && l.Sign == ast.Positive)), f.Slot()
	test := f.Guards(step, value, func(bounds closures.Slots) closures.Step {
		return func() bool {
			*result = g.signed(l.Sign, current.satisfies(l.Aggregate.Guards, bounds))
			// More tuples may come, so what seems settled need not be.
			if g.dry && recursive && (l.Sign != ast.Positive || *result == Always && !monotone(l.Aggregate)) {
				*result = perhaps
			}
			return *result != Never && next()
		}
	})
	return func() bool {
		if current = gather(); step.Assigns < 0 {
			return test()
		}
		for _, *value = range current.values(math.MinInt64, math.MaxInt64) {
			if g.machine.Guard.Poll(); test() {
				return true
			}
		}
		return false
	}
}

// memoise computes something once for each binding of an aggregate's global variables.
func memoise[T aspif.Lit | *tupleSet](b *body, step *join.Step, compute func() T) func() T {
	if b.plan.OncePerBinding(step) {
		return compute
	}
	memo := b.frame.NewMemo(step.Literal.Aggregate)
	var results []T
	return func() T {
		i, fresh := memo.Lookup()
		if fresh {
			results = append(results[:i], compute())
		}
		return results[i]
	}
}

// monotone reports whether more tuples can never make the aggregate false.
func monotone(a *ir.Aggregate) bool {
	falling := term.Less
	if a.Function == ir.Min {
		falling = term.Greater
	}
	return a.Function != ir.Sum && !slices.ContainsFunc(a.Guards, func(g ir.Guard) bool {
		return g.Relation == term.Equal || g.Relation&falling != 0
	})
}

// A gathering collects the instances of an aggregate's elements by tuple.
type gathering struct {
	tuples []gathered
	ways   []way
	lits   []aspif.Lit
}

type gathered struct {
	weight  int64
	value   term.Value
	certain bool
	lastWay int // plus one
}

// A way is one condition under which a tuple is in the set.
type way struct{ start, end, recursive, previous int }

// gather compiles the search for an aggregate's tuples. A recursive one keeps their conditions.
func (g *Grounder) gather(f *closures.Frame, l *ir.Literal, recursive bool) func() *tupleSet {
	function, elements := l.Aggregate.Function, f.Elements(l.Aggregate)
	ids, found := f.NewTupleSet(elements), new(gathering)
	chains := make([]closures.Step, len(elements))
	for i, e := range elements {
		b := g.newBody(e.Frame, e.Plan)
		chains[i] = b.chain(e.WithWeight(function, l.Pos, func(tuple closures.Slots, weight *int64) closures.Step {
			return func() bool {
				id, fresh := ids.Insert(tuple)
				if fresh {
					if found.tuples = append(found.tuples, gathered{weight: *weight}); len(tuple) > 0 {
						found.tuples[id].value = *tuple[0]
					}
				}
				found.add(&found.tuples[id], b.collect())
				return false
			}
		}))
	}
	return func() *tupleSet {
		ids.Clear()
		*found = gathering{found.tuples[:0], found.ways[:0], found.lits[:0]}
		for _, chain := range chains {
			chain()
		}
		return g.newTupleSet(f, l.Pos, function, found, recursive)
	}
}

func (found *gathering) add(t *gathered, c condition) {
	if t.certain = t.certain || len(c.lits) == 0; !t.certain {
		start := len(found.lits)
		found.lits = append(found.lits, c.lits...)
		found.ways = append(found.ways, way{start, len(found.lits), c.recursive, t.lastWay})
		t.lastWay = len(found.ways)
	}
}

func (g *Grounder) newTupleSet(
	f *closures.Frame, pos source.Pos, function ir.AggregateFunction, found *gathering, recursive bool,
) *tupleSet {
	s := &tupleSet{Grounder: g, function: function, extreme: closures.Neutral(function), tuples: make([]tuple, 0, len(found.tuples))}
	var options []aspif.Lit
	var spread int64
	if !s.sums() {
		slices.SortStableFunc(found.tuples, func(a, b gathered) int { g.machine.Guard.Poll(); return s.compare(b.value, a.value) })
	}
	for _, t := range found.tuples {
		switch {
		case !s.sums():
			if t.certain && s.compare(t.value, s.extreme) > 0 {
				s.extreme = t.value
			}
		case t.certain:
			s.low, s.high = f.Add(pos, s.low, t.weight), f.Add(pos, s.high, t.weight)
		case t.weight < 0:
			s.low, spread = f.Add(pos, s.low, t.weight), f.Add(pos, f.Add(pos, spread, ^t.weight), 1)
		default:
			s.high, spread = f.Add(pos, s.high, t.weight), f.Add(pos, spread, t.weight)
		}
		if t.certain {
			continue
		}
		open := tuple{weight: t.weight, value: t.value}
		var conditions []condition
		options = options[:0]
		for i := t.lastWay; i > 0; i = found.ways[i-1].previous {
			w := found.ways[i-1]
			if recursive {
				conditions = append(conditions, condition{slices.Clone(found.lits[w.start:w.end]), w.recursive})
				open.recursive = open.recursive || w.recursive > 0
			}
			options = append(options, g.and(found.lits[w.start:w.end]))
		}
		open.lit = g.or(options)
		if s.tuples = append(s.tuples, open); recursive {
			s.conditions = append(s.conditions, conditions)
		}
	}
	return s
}

// conditional compiles "then : condition" into the conjunction of its ground implications.
func (g *Grounder) conditional(f *closures.Frame, a *ir.Aggregate) func() aspif.Lit {
	e := f.Elements(a)[0]
	b, then := g.newBody(e.Frame, e.Plan), new(aspif.Lit)
	thenRecursive, growing := g.inGroup(e.Then), g.anyInGroup(e.Condition)
	var parts []aspif.Lit
	evaluate := g.literal(e.Frame, e.Then, then, closures.Stop)
	chain := b.chain(func() bool {
		if defined := evaluate(); !defined {
			*then = Never
		}
		switch c := b.collect(); {
		case *then == Always:
			return false
		case *then != Never && thenRecursive && c.recursive > 0:
			parts = append(parts, g.saturate(func(s *saturation) aspif.Lit { return g.or([]aspif.Lit{*then, s.fails(c)}) }))
		default:
			parts = append(parts, g.or([]aspif.Lit{*then, g.not(g.and(c.lits))}))
		}
		return parts[len(parts)-1] == Never
	})
	return func() aspif.Lit {
		if parts = parts[:0]; g.dry && growing {
			parts = append(parts, perhaps)
		}
		chain()
		return g.and(parts)
	}
}
