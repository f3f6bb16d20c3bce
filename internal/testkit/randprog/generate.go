// Package randprog generates safe, finite programs for comparing solvers.
//
// Each family of programs is one function in the list below. The general families build their
// rules from the same random parts, and differ in which predicates a part may use. The others aim at
// what random rules seldom form: a shape that a rewriting or a fast path looks for, and its near misses.
// Terms come from a tiny domain, so that joins succeed and most programs have a few answers.
package randprog

import (
	"math/rand/v2"
	"slices"
	"strings"
)

// A family writes one kind of program. Its weight is its share of the seeds.
type family struct {
	name   string
	weight int
	write  func(*generator)
}

// general are the families that cover the language.
var general = []family{
	{"anything", 25, (*generator).anythingGoes},
	{"guess-and-check", 19, (*generator).guessAndCheck},
	{"stratified", 6, (*generator).stratified},
}

var families = slices.Concat(general, []family{
	{"datalog", 8, (*generator).datalog},
	{"cycles", 6, (*generator).nestedCycles},
	{"rings", 10, (*generator).rings},
	{"recursive-aggregates", 6, (*generator).recursiveAggregates},
	{"objective", 5, (*generator).objective},
	{"allocation", 5, (*generator).allocation},
	{"moves", 14, (*generator).moves},
	{"saturation", 3, (*generator).saturation},
	{"edges", 3, (*generator).edges},
	{"directives", 4, (*generator).everyDirective},
	{"forbidden", 5, (*generator).forbidden},
	{"transitive", 4, (*generator).transitive},
	{"at-most-one", 4, (*generator).atMostOne},
	{"decomposition", 4, (*generator).decomposition},
	{"ladders", 4, (*generator).ladders},
	{"unfolding", 4, (*generator).unfolding},
	{"assigned", 4, (*generator).assigned},
	{"joins", 6, (*generator).joins},
	{"steps", 8, (*generator).steps},
	{"demand", 6, (*generator).demand},
	{"best-values", 4, (*generator).bestValues},
	{"products", 4, (*generator).products},
	{"folding", 3, (*generator).folding},
	{"planted", 3, (*generator).planted},
	{"overflow", 4, (*generator).overflow},
	{"valued", 12, (*generator).valued},
	{"differences", 2, (*generator).differences},
	{"schedules", 12, (*generator).schedules},
	{"quantities", 10, (*generator).quantities},
	{"meeting", 5, (*generator).meeting},
	{"fluents", 5, (*generator).fluents},
	{"guesses", 4, (*generator).guesses},
	{"totals", 5, (*generator).totals},
	{"crowds", 3, (*generator).crowds},
	{"keyed", 3, (*generator).keyed},
})

// A Program is a text, and what its family knows about it.
type Program struct {
	Family string
	Text   string // its lines may be shuffled
	// Stratified says that it has no guess, and no directive but #show and #const.
	Stratified bool
	// Large says that it is beyond the reference solver. It still has few answers.
	Large bool
	// Valued says that it is meant for integer variables, which most of its trials then use.
	Valued bool
	// Mutant says that it was changed at random after it was drawn, so that nothing else is known about it.
	Mutant bool
	// Planted, unless it is nil, is what one of its answers shows.
	Planted []string
	// BeyondClingo says that clingo 5.4.1 cannot run it, as with integers of more than 32 bits.
	BeyondClingo bool
}

// Options narrow down what Draw returns.
type Options struct {
	Family string // if it is not empty, one of Families
	// OldClingo leaves out what clingo 5.4.1 cannot read or is known to get wrong. It still errs on about
	// one program in 1,500, mostly where recursion runs through a conditional head or a head aggregate.
	OldClingo bool
}

// Families returns the names of all families.
func Families() (names []string) {
	for _, f := range families {
		names = append(names, f.name)
	}
	return names
}

// Draw returns the program for a seed. Naming the family that the seed would pick anyway gives the same program.
func Draw(seed uint64, options Options) Program {
	if options.Family == "" {
		return draw(seed, families, options.OldClingo)
	}
	i := slices.Index(Families(), options.Family)
	return draw(seed, families[i:i+1], options.OldClingo)
}

// Generate returns a small program of a general family.
func Generate(seed uint64) string { return draw(seed, general, false).Text }

// Generate54 is Generate with Options.OldClingo.
func Generate54(seed uint64) string { return draw(seed, general, true).Text }

func draw(seed uint64, among []family, oldClingo bool) Program {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0)), oldClingo: oldClingo}
	total := 0
	for _, f := range among {
		total += f.weight
	}
	for ticket := int(g.Float64() * float64(total)); len(among) > 1 && ticket >= among[0].weight; among = among[1:] {
		ticket -= among[0].weight
	}
	among[0].write(g)
	if g.chance(30) {
		g.Shuffle(len(g.statements), func(i, j int) { g.statements[i], g.statements[j] = g.statements[j], g.statements[i] })
	}
	g.program.Family, g.program.Text = among[0].name, strings.Join(g.statements, "\n")+"\n"
	return g.program
}
