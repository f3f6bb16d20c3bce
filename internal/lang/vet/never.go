package vet

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/scc"
)

// checkContradictions reports a body that cannot hold, whatever the facts and the constants are.
func (c *checker) checkContradictions(s statement) {
	signs := map[string]ast.Sign{}
	for i := range s.Body {
		l := &s.Body[i]
		if l.Kind != ast.Atom || l.Sign == ast.NotNot || !isSingle(l.Term) {
			continue
		}
		text := c.format(l.Term)
		if sign, seen := signs[text]; seen && sign != l.Sign {
			c.reportf(l.Pos, NeverFires,
				"this rule never fires, because it needs %s to be both true and false; drop or change one of the two", text)
			return
		}
		signs[text] = l.Sign
	}
	order := order{nodes: map[string]int{"": 0}}
	for i := range s.Body {
		l := &s.Body[i]
		for _, link := range linksOf(l) {
			if isSingle(link.left) && isSingle(link.right) && !c.admits(&order, link) {
				c.reportf(l.Pos, NeverFires,
					"this rule never fires, because %s cannot hold%s; check the relations and the variables", l.Text, order.others())
				return
			}
		}
		if l.Kind == ast.Comparison {
			order.texts = append(order.texts, l.Text)
		}
	}
}

// isSingle reports whether a term has at most one value for each value of its named variables.
func isSingle(t ast.Term) bool {
	single := true
	walk(func(t ast.Term) {
		single = single && t.Kind != ast.Pool && t.Kind != ast.Interval && t.Kind != ast.Call && t.Name != anonymous
	}, t)
	return single
}

// integer returns the value of a term that is an integer, or a constant that stands for one in constants.
func (c *checker) integer(t ast.Term, constants map[term.Value]term.Value) (int64, bool) {
	switch {
	case t.Kind == ast.Atomic:
		return c.terms.AsInt(t.Value)
	case t.Kind == ast.Unary && t.Op == term.Minus:
		n, known := c.integer(t.Args[0], constants)
		return -n, known
	case isConstant(t):
		if v, defined := constants[c.terms.Constant(t.Name, false)]; defined && v != term.None {
			return c.terms.AsInt(v)
		}
	}
	return 0, false
}

// An order holds comparisons as bounds on the differences of terms. Its node 0 is the number zero.
type order struct {
	nodes   map[string]int
	most    [mostOrdered][mostOrdered]int64 // most[a][b]-unbounded is the greatest a-b, or 0 if there is no bound
	unequal []difference
	texts   []string // the comparisons so far
}

// A difference is the node a minus the node b, compared with an amount.
type difference struct {
	a, b   int
	amount int64
}

const (
	mostOrdered = 16
	unbounded   = math.MinInt64 / 2
	// largestOffset keeps sums of bounds from overflowing.
	largestOffset = 1 << 40
)

func (o *order) others() string {
	if len(o.texts) == 0 {
		return ""
	}
	return " together with " + strings.Join(o.texts, ", ")
}

// admits adds a comparison to an order, and reports whether all of them can still hold.
func (c *checker) admits(o *order, l link) bool {
	a, left, leftFits := c.offset(o, l.left)
	b, right, rightFits := c.offset(o, l.right)
	if !leftFits || !rightFits {
		return true
	}
	d := difference{a, b, right - left}
	if l.relation == term.Less|term.Greater {
		o.unequal = append(o.unequal, d)
	}
	gap := int64(1)
	if l.relation&term.Equal != 0 {
		gap = 0
	}
	if l.relation&term.Greater == 0 {
		o.bound(a, b, d.amount-gap)
	}
	if l.relation&term.Less == 0 {
		o.bound(b, a, -d.amount-gap)
	}
	return o.consistent()
}

// offset reads a term as a node of the order plus an integer.
func (c *checker) offset(o *order, t ast.Term) (node int, offset int64, fits bool) {
	name := c.format(t)
	if n, known := c.integer(t, nil); known {
		name, offset = "", n
	} else if t.Kind == ast.Binary && (t.Op == term.Add || t.Op == term.Subtract) {
		if n, known := c.integer(t.Args[1], nil); known && t.Op == term.Add {
			name, offset = c.format(t.Args[0]), n
		} else if known {
			name, offset = c.format(t.Args[0]), -n
		}
	}
	node, known := o.nodes[name]
	if !known && len(o.nodes) < mostOrdered {
		node, known = len(o.nodes), true
		o.nodes[name] = node
	}
	return node, offset, known && -largestOffset < offset && offset < largestOffset
}

func (o *order) greatest(a, b int) (amount int64, bounded bool) {
	if a == b && o.most[a][b] == 0 {
		return 0, true
	}
	return o.most[a][b] - unbounded, o.most[a][b] != 0
}

// bound adds a-b <= amount, and all that follows from it.
func (o *order) bound(a, b int, amount int64) {
	before := *o
	for from := range len(o.nodes) {
		for to := range len(o.nodes) {
			head, hasHead := before.greatest(from, a)
			tail, hasTail := before.greatest(b, to)
			if old, hasOld := before.greatest(from, to); hasHead && hasTail && (!hasOld || head+amount+tail < old) {
				o.most[from][to] = head + amount + tail + unbounded
			}
		}
	}
}

func (o *order) consistent() bool {
	for node := range len(o.nodes) {
		if amount, _ := o.greatest(node, node); amount < 0 {
			return false
		}
	}
	return !slices.ContainsFunc(o.unequal, func(d difference) bool {
		above, hasAbove := o.greatest(d.a, d.b)
		below, hasBelow := o.greatest(d.b, d.a)
		return hasAbove && hasBelow && above == d.amount && below == -d.amount
	})
}

// checkRecursions reports each group of predicates whose rules all need an atom of the group.
func (c *checker) checkRecursions() {
	var empty []facts.Signature
	index := map[facts.Signature]int32{}
	for _, signature := range slices.SortedFunc(maps.Keys(c.predicates), compareSignatures) {
		if p := c.predicates[signature]; !p.open && p.columns == nil {
			index[signature], empty = int32(len(empty)), append(empty, signature)
		}
	}
	needs := func(s statement) (needed []int32) {
		for i := range s.Body {
			if a, plain := plainAtom(&s.Body[i]); plain && binds(&s.Body[i]) {
				if at, isEmpty := index[a.Signature]; isEmpty {
					needed = append(needed, at)
				}
			}
		}
		return needed
	}
	needed := make([][]int32, len(empty))
	for i, signature := range empty {
		for _, s := range c.predicates[signature].rules {
			needed[i] = append(needed[i], needs(s)...)
		}
	}
	group, groups := scc.Components(len(empty), func(i int32) []int32 { return needed[i] })
	settled := make([]bool, groups) // it has a start, which fails for another reason, or has been reported
	for i, signature := range empty {
		for _, s := range c.predicates[signature].rules {
			recursive := slices.ContainsFunc(needs(s), func(other int32) bool { return group[other] == group[i] })
			settled[group[i]] = settled[group[i]] || !recursive
		}
	}
	for i, signature := range empty {
		if !settled[group[i]] {
			settled[group[i]] = true
			c.reportf(c.predicates[signature].rules[0].Pos, NeverFires,
				"this rule never fires, because %s can only be derived from itself; add a fact or a rule that starts the recursion",
				signature)
		}
	}
}

func compareSignatures(a, b facts.Signature) int { return strings.Compare(a.String(), b.String()) }
