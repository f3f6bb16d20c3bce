package vet

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ast"
)

// checkTuples reports the elements of sums, counts and costs that give one tuple for several instances of their conditions.
func (c *checker) checkTuples(s statement) {
	if s.Kind == ast.Minimize {
		c.checkSum(costElement(s), nameSet{})
	}
	outer, _ := scopes(s.Statement)
	global := nameSet{}.add(outer...)
	literals := s.Body
	if s.Aggregate != nil {
		literals = append(slices.Clip(literals), *s.Aggregate)
	}
	for _, l := range literals {
		adds := l.Function == ast.Count || l.Function == ast.Sum || l.Function == ast.SumPlus
		if l.Kind != ast.Aggregate || !adds || c.asksForAny(l) {
			continue
		}
		seen := map[string]bool{}
		for _, e := range l.Elements {
			if e.Literal != nil {
				e.Condition = append(slices.Clip(e.Condition), *e.Literal)
			}
			if len(e.Tuple) > 0 && (l.Function != ast.Count || global.covers(e.Tuple...)) {
				c.checkSum(e, global)
				c.checkGlobalTuple(e, global)
				c.checkRepeated(e.Tuple, seen)
			}
		}
	}
}

// checkGlobalTuple reports an element that gives at most one tuple, because all its variables are global.
func (c *checker) checkGlobalTuple(e ast.Element, global nameSet) {
	last := e.Tuple[len(e.Tuple)-1]
	if last.Kind == ast.Variable && len(e.Condition) > 0 && global.covers(elementTerms(e)...) {
		c.reportf(c.place(last), CollapsingTuples,
			"%s also occurs outside the aggregate, so this element gives at most one tuple; rename it if it should range over its values",
			last.Name)
	}
}

// costElement returns a weak constraint as an element.
func costElement(s statement) ast.Element { return ast.Element{Tuple: s.Terms, Condition: s.Body} }

// asksForAny reports whether an aggregate is only compared with nothing, so that it does not matter how often a tuple counts.
func (c *checker) asksForAny(l ast.Literal) bool {
	if l.Function != ast.Count && slices.ContainsFunc(l.Elements, func(e ast.Element) bool { return len(variablesIn(e.Tuple...)) > 0 }) {
		return false
	}
	return !slices.ContainsFunc(l.Guards, func(g ast.Guard) bool {
		n, known := c.integer(g.Term, nil)
		return !known || n != 0 && (n != 1 || g.Relation != term.Less && g.Relation != term.Greater|term.Equal)
	})
}

// checkSum reports an element whose condition has variables that neither the tuple nor the globals fix.
// The weight fixes nothing: two items can come to weigh the same.
func (c *checker) checkSum(e ast.Element, global nameSet) {
	fixed := maps.Clone(global).add(e.Tuple[1:]...)
	// A tuple that names some variables shows that its author knows about sets, and gets the benefit of the doubt.
	aware := len(fixed) > len(global)
	for size := -1; size != len(fixed); {
		size = len(fixed)
		for i := range e.Condition {
			c.fix(&e.Condition[i], fixed, aware)
		}
	}
	fixed.add(e.Tuple[0])
	var lost []string
	for i := range e.Condition {
		if l := &e.Condition[i]; binds(l) && !c.determines(l, fixed, nameSet{}.add(e.Tuple[0]), false) || l.Kind == ast.Comparison {
			for _, v := range variablesIn(outerTerms(*l)...) {
				if !fixed[v.Name] && !slices.Contains(lost, v.Name) && !(aware && strings.HasPrefix(v.Name, anonymous)) {
					lost = append(lost, v.Name)
				}
			}
		}
	}
	if len(lost) == 0 {
		return
	}
	cure := "add " + enumerate(lost, "and") + " to the tuple"
	if slices.Contains(lost, anonymous) {
		cure = "give _ a name and " + strings.Replace(cure, anonymous, "that", 1)
	}
	c.reportf(c.place(e.Tuple[0]), CollapsingTuples,
		"instances that differ only in %s give the same tuple, which counts once; to count each, %s",
		enumerate(lost, "or"), cure)
}

// meets reports whether the set has some variable of t.
func (names nameSet) meets(t ast.Term) bool {
	return slices.ContainsFunc(variablesIn(t), func(v ast.Term) bool { return names[v.Name] })
}

// fix adds to fixed the variables to which a literal leaves one value.
func (c *checker) fix(l *ast.Literal, fixed nameSet, trusting bool) {
	for _, link := range linksOf(l) {
		for _, sides := range [][2]ast.Term{{link.left, link.right}, {link.right, link.left}} {
			if link.relation == term.Equal && fixed.covers(sides[0]) && isSingle(sides[0]) {
				fixed.add(sides[1])
			}
		}
	}
	if l.Kind == ast.Aggregate {
		fixed.add(outerTerms(*l)...)
	}
	if binds(l) && c.determines(l, fixed, nil, trusting) {
		fixed.add(l.Term)
	}
}

// determines reports whether at most one atom matches l, given the variables that are fixed and not excepted.
// Where the program does not show it either way, trusting decides.
func (c *checker) determines(l *ast.Literal, fixed, except nameSet, trusting bool) bool {
	a, plain := plainAtom(l)
	if !plain {
		return true
	}
	given := make([]bool, a.Arity)
	for i, arg := range a.args {
		given[i] = fixed.covers(arg) && !except.meets(arg)
	}
	p := c.predicate(a.Signature)
	switch {
	case !slices.Contains(given, false):
		return true
	case p.rules == nil && p.facts != nil:
		return isKey(p, given)
	case len(p.rules) == 1 && p.facts == nil && p.rules[0].Kind == ast.AggregateRule:
		return c.choosesOne(p.rules[0], a, given)
	}
	return trusting && slices.Contains(given, true) || len(p.rules) == 1 && p.facts == nil && assignsRest(p.rules[0], given)
}

// isKey reports whether no two different facts of p agree in the given columns.
func isKey(p *predicate, given []bool) bool {
	first := map[string][]term.Value{}
	var key []byte
	for row := range slices.Chunk(p.facts.Values, p.facts.Arity) {
		key = key[:0]
		for i, v := range row {
			if given[i] {
				key = append(strconv.AppendInt(key, int64(v), 36), ',')
			}
		}
		if other, seen := first[string(key)]; seen && !slices.Equal(other, row) {
			return false
		}
		first[string(key)] = row
	}
	return true
}

// choosesOne reports whether a choice has the upper bound 1 for each value of the given columns of a.
func (c *checker) choosesOne(s statement, a atom, given []bool) bool {
	atMostOne := slices.ContainsFunc(s.Aggregate.Guards, func(g ast.Guard) bool {
		n, known := c.integer(g.Term, c.constants)
		return known && g.Relation&term.Greater == 0 && (n <= 1 || n == 2 && g.Relation == term.Less)
	})
	global := nameSet{}.add(outerTerms(s.Body...)...)
	for _, e := range s.Aggregate.Elements {
		for _, head := range positiveAtoms(*e.Literal) {
			for i, arg := range head.args {
				if head.Signature == a.Signature && !given[i] && global.meets(arg) {
					return false
				}
			}
		}
	}
	return atMostOne
}

// assignsRest reports whether the columns of a rule's head that are not given hold the values of aggregates.
func assignsRest(s statement, given []bool) bool {
	if len(s.Head) != 1 {
		return false
	}
	head, plain := plainAtom(s.Head[0].Literal)
	assigned := nameSet{}
	for _, l := range s.Body {
		if l.Kind == ast.Aggregate {
			assigned.add(outerTerms(l)...)
		}
	}
	for i, arg := range head.args {
		if !given[i] && !assigned.covers(arg) {
			return false
		}
	}
	return plain
}

// checkRepeatedCosts reports the weak constraints that have the same tuple as an earlier one.
func (c *checker) checkRepeatedCosts() {
	seen := map[string]bool{}
	for _, s := range c.statements {
		if s.Kind == ast.Minimize {
			c.checkRepeated(s.Terms, seen)
		}
	}
}

// checkRepeated reports a tuple without variables that has been seen before.
func (c *checker) checkRepeated(tuple []ast.Term, seen map[string]bool) {
	if len(variablesIn(tuple...)) > 0 {
		return
	}
	text := c.format(ast.Term{Kind: ast.Function, Args: tuple})
	if seen[text] {
		c.reportf(c.place(tuple[0]), CollapsingTuples,
			"an earlier element has the same tuple, so the two count once; to count each, add a term that tells them apart")
	}
	seen[text] = true
}
