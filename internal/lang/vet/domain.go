package vet

import (
	"cmp"
	"slices"
	"strings"

	"github.com/aspjit/aspjit/internal/base/term"
)

// kinds is a set of kinds of term.
type kinds uint8

const (
	integers  kinds = 1 << term.Integer
	constants kinds = 1 << term.Constant
	texts     kinds = 1 << term.String
	functions kinds = 1 << term.Function
	extremes  kinds = 1<<term.Infimum | 1<<term.Supremum
	anyKind         = integers | constants | texts | functions | extremes
)

// These limits keep domains small, and make the inference end.
const (
	mostNames  = 500
	mostShapes = 100
	mostDepth  = 3
	mostParts  = 2000 // of one column, counting the arguments of its functions
)

// A domain is a superset of the terms that can stand somewhere. It never changes.
// Integers are not told apart, since which of them occur is a matter of the instance.
type domain struct {
	all    kinds        // the kinds of which any term can occur
	names  []term.Value // the constants and strings besides those, ascending
	shapes []shape      // the functions besides those, in order
	varies bool         // another instance may give other names and shapes
}

// A shape is the function terms with one name and arity.
type shape struct {
	name string
	args []domain
}

var (
	anything   = domain{all: anyKind}
	anyInteger = domain{all: integers}
)

func compareShapes(a, b shape) int {
	return cmp.Or(strings.Compare(a.name, b.name), len(a.args)-len(b.args))
}

func (d domain) empty() bool { return d.all == 0 && len(d.names)+len(d.shapes) == 0 }

func (d domain) equal(other domain) bool {
	same := func(a, b shape) bool { return a.name == b.name && slices.EqualFunc(a.args, b.args, domain.equal) }
	return d.all == other.all && d.varies == other.varies &&
		slices.Equal(d.names, other.names) && slices.EqualFunc(d.shapes, other.shapes, same)
}

// argsOf returns the domains of the arguments of the functions in d that have a name and an arity.
func (d domain) argsOf(name string, arity int) ([]domain, bool) {
	wanted := shape{name, slices.Repeat([]domain{anything}, arity)}
	if at, found := slices.BinarySearchFunc(d.shapes, wanted, compareShapes); found {
		return d.shapes[at].args, true
	}
	return wanted.args, d.all&functions != 0
}

// vary marks d and all domains inside it as given by an instance. It is for a domain that nothing shares yet.
func (d *domain) vary() {
	d.varies = true
	for _, s := range d.shapes {
		for i := range s.args {
			s.args[i].vary()
		}
	}
}

// bounded returns d, cut to the greatest depth at which it is small.
func (d domain) bounded() domain {
	depth := mostDepth
	for depth > 0 && d.parts(depth) > mostParts {
		depth--
	}
	return d.cut(depth)
}

// parts counts d and the domains inside it down to a depth, and stops counting beyond mostParts.
func (d domain) parts(depth int) int {
	count := 1
	for _, s := range d.shapes {
		for i := 0; i < len(s.args) && depth > 0 && count <= mostParts; i++ {
			count += s.args[i].parts(depth - 1)
		}
	}
	return count
}

// cut forgets what lies deeper than depth inside functions.
func (d domain) cut(depth int) domain {
	if depth == 0 && len(d.shapes) > 0 {
		return domain{all: d.all | functions, names: d.names, varies: d.varies}
	}
	d.shapes = slices.Clone(d.shapes)
	for i, s := range d.shapes {
		d.shapes[i].args = make([]domain, len(s.args))
		for j, arg := range s.args {
			d.shapes[i].args[j] = arg.cut(depth - 1)
		}
	}
	return d
}

func (c *checker) kindOf(v term.Value) kinds { return 1 << c.terms.Kind(v) }

// kindsOf returns the kinds of which d has some term.
func (c *checker) kindsOf(d domain) kinds {
	some := d.all
	for _, v := range d.names {
		some |= c.kindOf(v)
	}
	if len(d.shapes) > 0 {
		some |= functions
	}
	return some
}

// domainOf returns the domain of one value.
func (c *checker) domainOf(v term.Value, depth int) domain {
	switch kind := c.kindOf(v); {
	case kind == constants || kind == texts:
		return domain{names: []term.Value{v}}
	case kind != functions || depth == 0:
		return domain{all: kind}
	}
	functor, values := c.terms.Split(v)
	if c.terms.Negated(functor) {
		return domain{all: functions}
	}
	s := shape{name: c.terms.Text(functor)}
	for _, arg := range values {
		s.args = append(s.args, c.domainOf(arg, depth-1))
	}
	return domain{shapes: []shape{s}}
}

func (c *checker) has(d domain, name term.Value) bool {
	_, listed := slices.BinarySearch(d.names, name)
	return listed || d.all&c.kindOf(name) != 0
}

// unite returns a domain with the terms of both.
func (c *checker) unite(a, b domain) domain {
	d := domain{all: a.all | b.all, names: a.names, varies: a.varies || b.varies}
	if d.all != a.all || slices.ContainsFunc(b.names, func(v term.Value) bool { return !c.has(a, v) }) {
		d.names = slices.Concat(a.names, b.names)
		slices.Sort(d.names)
		if d.names = slices.Compact(d.names); len(d.names) > mostNames {
			d.all = c.kindsOf(d)
		}
		d.names = slices.DeleteFunc(d.names, func(v term.Value) bool { return d.all&c.kindOf(v) != 0 })
	}
	d.shapes = slices.Clone(a.shapes)
	for _, s := range b.shapes {
		if at, found := slices.BinarySearchFunc(d.shapes, s, compareShapes); found {
			d.shapes[at].args = pairwise(c.unite, d.shapes[at].args, s.args)
		} else {
			d.shapes = slices.Insert(d.shapes, at, s)
		}
	}
	if d.all&functions != 0 || len(d.shapes) > mostShapes {
		d.all, d.shapes = d.all|functions, nil
	}
	return d
}

// intersect returns the terms that are in both.
func (c *checker) intersect(a, b domain) domain {
	d := domain{all: a.all & b.all, varies: a.varies || b.varies}
	for _, v := range slices.Concat(a.names, b.names) {
		if c.has(a, v) && c.has(b, v) {
			d.names = append(d.names, v)
		}
	}
	slices.Sort(d.names)
	d.names = slices.Compact(d.names)
	if a.all&functions != 0 {
		a, b = b, a
	}
	for _, s := range a.shapes {
		if args, found := b.argsOf(s.name, len(s.args)); found {
			if s.args = pairwise(c.intersect, s.args, args); !slices.ContainsFunc(s.args, domain.empty) {
				d.shapes = append(d.shapes, s)
			}
		}
	}
	return d
}

func pairwise(combine func(a, b domain) domain, a, b []domain) []domain {
	result := make([]domain, len(a))
	for i := range a {
		result[i] = combine(a[i], b[i])
	}
	return result
}

// describe words a domain to follow "is": `an integer`, or `a string such as "early"`.
func (c *checker) describe(d domain) string {
	var parts []string
	some := c.kindsOf(d)
	for _, k := range []struct {
		kinds
		noun string
	}{{integers, "an integer"}, {constants, "a constant"}, {texts, "a string"}, {functions, "a compound term"}} {
		if at := slices.IndexFunc(d.names, func(v term.Value) bool { return c.kindOf(v) == k.kinds }); at >= 0 {
			parts = append(parts, k.noun+" such as "+c.terms.Format(d.names[at]))
		} else if some&k.kinds != 0 {
			parts = append(parts, k.noun)
		}
	}
	return cmp.Or(strings.Join(parts, " or "), "#inf or #sup")
}

// list words the members of a domain: `early, late or night`.
func (c *checker) list(d domain) string {
	const mostListed = 6
	var parts []string
	for _, v := range d.names {
		parts = append(parts, c.terms.Format(v))
	}
	for _, s := range d.shapes {
		parts = append(parts, s.name+"("+strings.Repeat(",_", len(s.args))[1:]+")")
	}
	if len(parts) > mostListed {
		parts = append(parts[:mostListed-1], "the like")
	}
	if d.all != 0 {
		parts = append(parts, c.describe(domain{all: d.all}))
	}
	return enumerate(parts, "or")
}

// enumerate joins words as a sentence does.
func enumerate(words []string, conjunction string) string {
	if last := len(words) - 1; last > 0 {
		return strings.Join(words[:last], ", ") + " " + conjunction + " " + words[last]
	}
	return strings.Join(words, "")
}
