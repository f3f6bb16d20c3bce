package local

import "github.com/aspjit/aspjit/internal/ground/aspif"

// A node is a part of the circuit. Node 0 is true, and the guesses follow it.
type node int32

// A lit is twice a node, plus one if it is negated. A node that is a number has only the positive one.
type lit int32

const (
	always lit = 0
	never  lit = 1
)

func (n node) lit() lit       { return lit(n << 1) }
func (l lit) node() node      { return node(l >> 1) }
func (l lit) not() lit        { return l ^ 1 }
func (l lit) negative() bool  { return l&1 != 0 }
func single(from lit) input   { return input{from: from, weight: 1} }
func (in input) paired() bool { return in.with != always }

// A kind says what a node makes of its total, which is its offset plus its inputs.
type kind uint8

const (
	unused     kind = iota
	guess           // a truth value that moves set
	variable        // a number that moves set
	gate            // true if the total is not negative
	crowded         // a gate that costs while any input is true, and so is better off with few
	founded         // a gate on a cycle, which must not keep itself true
	test            // true if the total, of one number, is not negative
	sum             // the number that is the total
	greatest        // the number that is the greatest of its cases
	guarded         // the number that is the total while a guard holds (guards.go)
	constraint      // violated if the total is not negative, and the more the greater that is
	cost            // the total is the cost at one priority
)

func (k kind) isNumber() bool { return k == variable || k == sum || k == greatest || k == guarded }

// An input adds a multiple of a number or of a literal to a total. A paired one counts only while a second literal holds.
type input struct {
	from, with lit
	weight     int64
}

// A part is the definition of a node.
type part struct {
	offset       int64
	first, count int32 // its inputs
	kind         kind
}

// A quantity is what is known about a node that is a number.
type quantity struct {
	Interval
	grain float64 // the size of a typical change

	domain  []Interval // of a variable
	unknown int        // of a variable

	guard lit // of a guarded number

	offsets []int64 // of a greatest: one for each input, which is a case
	divisor int64
	product bool // the cases are multiplied instead
	sorted  bool // the cases are constants, and descend
}

// A circuit computes the violations and the costs of a program from its guesses.
type circuit struct {
	parts      []part
	inputs     []input
	quantities []*quantity // by node
	dormant    []bool      // by node

	atoms     []aspif.Atom // by guess
	fixed     []int8       // by guess: 1 if a constraint wants it true by itself, -1 if false
	variables []node
	probes    []probe
	costs     []node // the highest priority first
	keys      []key
	places    []place // by guess
}

// A probe is an atom that tests a number, whether or not anything reads it.
type probe struct {
	Test
	number node
}

func (c *circuit) isGuess(n node) bool { return n > 0 && int(n) < len(c.atoms) }

func (c *circuit) inputsOf(n node) []input {
	p := &c.parts[n]
	return c.inputs[p.first:][:p.count]
}

// reserve returns a node that is yet to be defined.
func (c *circuit) reserve() node {
	c.parts, c.quantities = append(c.parts, part{}), append(c.quantities, nil)
	return node(len(c.parts) - 1)
}

func (c *circuit) define(n node, k kind, offset int64, inputs ...input) node {
	c.parts[n] = part{offset, int32(len(c.inputs)), int32(len(inputs)), k}
	c.inputs = append(c.inputs, inputs...)
	return n
}

// defineSum is define for a sum, whose numbers must have their quantities.
func (c *circuit) defineSum(n node, offset int64, inputs []input) node {
	q := &quantity{Interval: Interval{offset, offset}}
	for _, in := range inputs {
		reach, grain := Interval{0, 1}, 1.0
		if c.parts[in.from.node()].kind.isNumber() {
			number := c.quantities[in.from.node()]
			reach, grain = number.Interval, number.grain
		}
		q.Low += min(in.weight*reach.Low, in.weight*reach.High)
		q.High += max(in.weight*reach.Low, in.weight*reach.High)
		q.grain += grain * float64(max(in.weight, -in.weight)) / float64(len(inputs))
	}
	q.grain = max(q.grain, 1)
	c.quantities[n] = q
	return c.define(n, sum, offset, inputs...)
}
