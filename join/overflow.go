package join

import (
	"math"
	"slices"

	"github.com/aspjit/aspjit/internal/base/term"
	"github.com/aspjit/aspjit/internal/lang/ir"
)

// MayOverflow reports whether some arithmetic in body or in further terms
// can leave 64 bits, as far as the values in the relations tell, or whether they call a function.
func MayOverflow(terms *term.Table, body []ir.Literal, access []Access, further ...ir.Term) bool {
	m := magnitudes{terms: terms, body: body, access: access}
	m.ofAll(further)
	m.visit(body)
	return m.overflows
}

// computes reports whether a literal can have arithmetic.
func computes(l *ir.Literal) bool {
	return l.Kind == ir.AggregateLiteral || !l.Binds() && !ir.Plain(l.Args)
}

// magnitudes bounds the absolute values of the terms in a body.
type magnitudes struct {
	terms     *term.Table
	body      []ir.Literal
	access    []Access
	known     map[ir.Var]float64
	overflows bool
}

func (m *magnitudes) visit(literals []ir.Literal) {
	for i := range literals {
		l := &literals[i]
		if !computes(l) {
			continue
		}
		m.ofAll(l.Args)
		if l.Kind != ir.AggregateLiteral {
			continue
		}
		for _, guard := range l.Aggregate.Guards {
			m.ofAll([]ir.Term{guard.Term})
		}
		for _, e := range l.Aggregate.Classical().Elements {
			m.ofAll(e.Tuple)
			m.visit(e.Condition)
		}
	}
}

// ofAll looks at the arithmetic in terms.
func (m *magnitudes) ofAll(terms []ir.Term) {
	for _, t := range terms {
		if t.Kind == ir.Function {
			m.ofAll(t.Args)
		} else if t.Kind > ir.Function {
			m.of(t)
		}
	}
}

func (m *magnitudes) of(t ir.Term) (bound float64) {
	switch t.Kind {
	case ir.Const:
		n, isInt := m.terms.AsInt(t.Value)
		if !isInt {
			return 0
		}
		return math.Abs(float64(n))
	case ir.Variable:
		return m.ofVariable(t.Var)
	case ir.Function:
		m.ofAll(t.Args)
		return 0
	}
	a := m.of(t.Args[0])
	b := a
	if len(t.Args) > 1 {
		b = m.of(t.Args[len(t.Args)-1])
	}
	switch t.Op {
	case term.Results, term.Result:
		bound = math.Inf(1) // any call can fail
	case term.Multiply:
		bound = a * b
	case term.Power:
		bound = math.Pow(max(a, 1), b)
	case term.Divide, term.Minus, term.Absolute:
		bound = a
	case term.Remainder:
		bound = min(a, b)
	default:
		bound = a + b + 1
	}
	// Half the range leaves room for rounding.
	m.overflows = m.overflows || bound >= 1<<62
	return min(bound, 1<<63)
}

func (m *magnitudes) ofVariable(v ir.Var) float64 {
	if bound, ok := m.known[v]; ok {
		return bound
	}
	if m.known == nil {
		m.known = map[ir.Var]float64{}
	}
	m.known[v] = m.terms.Largest() // in case its definition leads back to it
	m.known[v] = m.lookUp(v)
	return m.known[v]
}

// lookUp bounds a variable by the columns that bind it, or else by its definition.
func (m *magnitudes) lookUp(v ir.Var) float64 {
	isV := func(t ir.Term) bool { return t.Kind == ir.Variable && t.Var == v }
	bound, scanned := 0.0, false
	for i := range m.body {
		if l := &m.body[i]; l.Binds() && l.Mentions(v) {
			bound, scanned = max(bound, m.ofColumn(m.access[i].Relation, slices.IndexFunc(l.Args, isV))), true
		}
	}
	if scanned {
		return bound
	}
	for _, l := range m.body {
		switch side := slices.IndexFunc(l.Args, isV); {
		case l.Kind == ir.Range && side == 0:
			return max(m.of(l.Args[1]), m.of(l.Args[2]))
		case l.Kind == ir.Comparison && l.Relation == term.Equal && side >= 0:
			return m.of(l.Args[1-side])
		}
	}
	return m.terms.Largest()
}

func (m *magnitudes) ofColumn(r *Relation, column int) float64 {
	if column >= 0 && r.count > 0 {
		if low, high := r.Extent(column); high.Small() {
			return max(-float64(low), float64(high))
		}
	}
	return m.terms.Largest()
}
