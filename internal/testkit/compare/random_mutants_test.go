package compare

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/aspjit/aspjit"
	"github.com/aspjit/aspjit/bench/encodings"
	"github.com/aspjit/aspjit/bench/instances"
	"github.com/aspjit/aspjit/bench/shapes"
	"github.com/aspjit/aspjit/internal/testkit/mutate"
	"github.com/aspjit/aspjit/internal/testkit/randprog"
	"github.com/aspjit/aspjit/internal/testkit/reference"
)

const (
	// realFamily stands for the examples, the benchmarks and the shapes. One mutant in realShare comes from them.
	realFamily = "real"
	realShare  = 6
	// mutantSteps bounds the reference solver's work on a mutant, which may have no finite grounding.
	mutantSteps = 60_000
	// mutantDraws is how many mutants are drawn for a seed until one is safe and within that bound.
	mutantDraws = 6
)

func isMutant(seed uint64) bool {
	return *mutants == "all" || *mutants == "half" && seed%2 == 0 || *onlyFamily == realFamily
}

// drawMutant returns a changed program that the product accepts. An error that is none of the reference's limits is a fault.
func drawMutant(seed uint64) (program randprog.Program, s *subject, err error) {
	random := rand.New(rand.NewPCG(seed, 1<<32))
	var original *mutate.Program
	for range mutantDraws {
		if original == nil {
			program = drawOriginal(random)
			if original, err = mutate.Parse(program.Text); err != nil {
				return program, nil, err
			}
		}
		text := original.Mutant(random, oneOf(random, 1, 1, 1, 2, 3))
		mutant := randprog.Program{Family: program.Family, Text: text, Mutant: true, BeyondClingo: true}
		s, err = newSubject(mutant)
		// The product may report an overflow in an instance that only a constraint rules out, which the reference does not.
		if errors.Is(err, reference.ErrTooLarge) || err == nil && s.ground.MayOverflow() {
			original = nil
		} else if !isUnsafe(err) {
			return mutant, s, err
		}
	}
	return program, nil, reference.ErrTooLarge
}

// isUnsafe reports whether either solver refuses a program. The product accepts a few more, such as a void rule with an unbound variable.
func isUnsafe(err error) bool {
	return errors.As(err, new(*aspjit.Error)) || errors.Is(err, reference.ErrUnsafe)
}

func drawOriginal(random *rand.Rand) randprog.Program {
	if *onlyFamily == realFamily || *onlyFamily == "" && random.IntN(realShare) == 0 {
		return randprog.Program{Family: realFamily, Text: oneOf(random, realPrograms()...)(random)}
	}
	// Only the product could say what the mutant of a large program means. Some families have no others.
	for range mutantDraws {
		if program := randprog.Draw(random.Uint64(), randprog.Options{Family: *onlyFamily}); !program.Large {
			return program
		}
	}
	return randprog.Program{Family: *onlyFamily, Text: randprog.Generate(random.Uint64())}
}

// tinyInstances has one for each benchmark that the reference solver can read.
var tinyInstances = []string{
	"closure 5 6", "generation 5 8", "joins 3 4", "pointsto 8", "marriage 3 40", "marriage-loop 3 40", "abduction 2 1",
	"abduction-terms 1 1", "packing 2 2", "packing-free 3 2 2", "kcut 3 3 1", "removal 3 2", "mincut 4 5", "queens 4", "colouring 3 3 3",
	"hamilton 4 3", "hanoi 1", "qbf 2 2 6", "ordering 3 2", "cnf 4 6", "langford 3", "knapsack 4",
}

// exampleTables stand in for the spreadsheets that some examples read.
var exampleTables = map[string]string{
	"access.lp":   `member(1,"clerk"; 2,"director").`,
	"delivery.lp": `stop("Depot",0,0; "A",2,1; "B",0,3).`,
	"roster.lp":   `staff(a,"senior",3; b,"senior",2; c,"trainee",2; d,"junior",2). away(a,2). :- works(D,early,b), works(D,late,a).`,
}

// realPrograms each draw a small version of an example, a benchmark or a shape.
var realPrograms = sync.OnceValue(func() (programs []func(*rand.Rand) string) {
	read := func(folder fs.FS, name string) string {
		data, err := fs.ReadFile(folder, name)
		if err != nil {
			panic(err)
		}
		return string(data)
	}
	addMiniature := func(text string) {
		programs = append(programs, func(random *rand.Rand) string { return mutate.Miniature(random, text) })
	}
	examples, _ := filepath.Glob("examples/*.lp")
	for _, name := range examples {
		addMiniature(read(os.DirFS("."), filepath.ToSlash(name)) + exampleTables[filepath.Base(name)])
	}
	for _, name := range shapes.Names() {
		addMiniature(read(shapes.FS, name+".lp"))
	}
	for _, instance := range tinyInstances {
		encoding := read(encodings.FS, instances.Family(instance)+".lp")
		programs = append(programs, func(random *rand.Rand) string {
			var facts strings.Builder
			if err := instances.Write(&facts, instance, random.Uint64()); err != nil {
				panic(fmt.Errorf("%s: %w", instance, err))
			}
			return encoding + facts.String()
		})
	}
	return programs
})
