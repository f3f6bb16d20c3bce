package vet

import (
	"slices"

	"github.com/aspjit/aspjit/internal/base/facts"
	"github.com/aspjit/aspjit/internal/lang/ast"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// A predicate is what is known about one of the user's predicates.
type predicate struct {
	facts   *facts.Rows // nil if it has none
	rules   []statement // those that have it in their heads, unless they are facts
	readers []int       // the statements with a head that read it positively
	// open says that its atoms come from elsewhere: nothing defines it, or #defined names it.
	open bool
	// columns is nil as long as it can have no atom.
	columns []domain
}

func (c *checker) predicate(signature facts.Signature) *predicate {
	p := c.predicates[signature]
	if p == nil {
		p = &predicate{}
		c.predicates[signature] = p
	}
	return p
}

func (c *checker) collectPredicates(rules *ir.Program) {
	for _, p := range rules.Preds {
		if p.Role == ir.User {
			c.predicate(p.Signature).facts = p.Facts
		}
	}
	for i, s := range c.statements {
		c.hasRules[s.Pos.File] = c.hasRules[s.Pos.File] || len(s.Body) > 0 || s.Kind == ast.AggregateRule
		if s.Kind == ast.Defined {
			c.predicate(s.Signature).open = true
		}
		for _, e := range headElements(s.Statement) {
			for _, a := range positiveAtoms(*e.Literal) {
				if p := c.predicate(a.Signature); !c.isPlainFact(s) {
					p.rules = append(p.rules, s)
				}
			}
			c.noteReader(i, e.Condition)
		}
		c.noteReader(i, s.Body)
	}
	for _, p := range c.predicates {
		p.open = p.open || p.facts == nil && p.rules == nil
	}
}

// isPlainFact reports whether rewriting has stored all atoms of s among the facts.
func (c *checker) isPlainFact(s statement) bool {
	if s.Kind != ast.Rule || len(s.parameters) > 0 || len(s.Body) > 0 || len(s.Head) != 1 || len(s.Head[0].Condition) > 0 {
		return false
	}
	plain := true
	walk(func(t ast.Term) {
		plain = plain && (t.Kind == ast.Atomic || t.Kind == ast.Function || t.Kind == ast.Pool)
	}, s.Head[0].Literal.Term)
	return plain
}

func (c *checker) noteReader(index int, literals []ast.Literal) {
	for _, a := range positiveAtoms(literals...) {
		p := c.predicate(a.Signature)
		p.readers = append(p.readers, index)
	}
}

func positiveAtoms(literals ...ast.Literal) (all []atom) {
	for i := range literals {
		if binds(&literals[i]) {
			all = append(all, atomsOf(literals[i].Term)...)
		}
	}
	return all
}

// inferColumns finds the least domains that hold the facts, and the head of each rule whose body fits them.
func (c *checker) inferColumns() {
	for _, p := range c.predicates {
		if p.facts != nil {
			c.addFacts(p)
		}
	}
	queue, queued := make([]int, len(c.statements)), make([]bool, len(c.statements))
	for i := range queue {
		queue[i], queued[i] = i, true
	}
	for ; len(queue) > 0 && c.ctx.Err() == nil; queue = queue[1:] {
		queued[queue[0]] = false
		for _, grown := range c.derive(c.statements[queue[0]]) {
			for _, reader := range grown.readers {
				if !queued[reader] {
					queue, queued[reader] = append(queue, reader), true
				}
			}
		}
	}
}

func (c *checker) addFacts(p *predicate) {
	const pollInterval = 1 << 12
	p.columns = make([]domain, p.facts.Arity)
	for i, v := range p.facts.Values {
		if i%pollInterval == 0 && c.ctx.Err() != nil {
			return
		}
		if column := &p.columns[i%p.facts.Arity]; !c.has(*column, v) {
			*column = c.unite(*column, c.domainOf(v, mostDepth))
		}
	}
	for i := range p.columns {
		if !c.hasRules[p.facts.Pos.File] {
			p.columns[i].vary()
		}
	}
}

func (c *checker) widen(a, b domain) domain { return c.unite(a, b).bounded() }

// derive adds to the columns what the heads of s can give, and returns the predicates that have gained by it.
func (c *checker) derive(s statement) (grown []*predicate) {
	body := c.newJoin(s)
	if body.add(s.Body); body.failed {
		return nil
	}
	for _, e := range headElements(s.Statement) {
		element := body.fork()
		if element.add(e.Condition); element.failed {
			continue
		}
		for _, a := range positiveAtoms(*e.Literal) {
			args := make([]domain, a.Arity)
			for i, arg := range a.args {
				args[i] = element.value(arg).bounded()
			}
			p := c.predicate(a.Signature)
			if p.columns != nil {
				args = pairwise(c.widen, p.columns, args)
			}
			if p.columns == nil || !slices.EqualFunc(args, p.columns, domain.equal) {
				p.columns, grown = args, append(grown, p)
			}
		}
	}
	return grown
}
