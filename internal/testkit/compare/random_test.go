package compare

// The random tests run each program of package randprog in a few trials. A trial draws a mode
// (random_modes_test.go), options and a tuning, and compares the product with the program's known answers.

import (
	"errors"
	"flag"
	"fmt"
	"maps"
	"runtime"
	"runtime/debug"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/testkit/randprog"
	"github.com/aspjit/aspjit/internal/testkit/reference"
)

// quickPrograms is enough to take every fast path.
const quickPrograms = 2400

var (
	programCount = flag.Uint64("programs", quickPrograms, "how many random programs to compare")
	firstSeed    = flag.Uint64("first", 1, "the seed of the first random program")
	onlyFamily   = flag.String("generator", "", fmt.Sprint("draw programs of one family: ", allFamilies()))
	mutants      = flag.String("mutants", "half", "how many of the random programs are mutants: none, half or all")
	onlyMode     = flag.String("mode", "", "run one mode of the random tests")
	trialCount   = flag.Int("trials", 3, "how many modes and tunings to draw for each random program")
	jobCount     = flag.Int("jobs", runtime.GOMAXPROCS(0), "how many random programs to run at once")
	mostFailures = flag.Int64("failures", 1, "stop after so many random programs have failed")
	shrinkTime   = flag.Duration("shrink", 30*time.Second, "how long to shrink a random program that fails")
	withClingo   = flag.Bool("clingo", false, "compare random programs with clingo too")
)

func allFamilies() []string { return append(randprog.Families(), realFamily) }

// A tally counts what a run of the random tests has reached.
type tally struct {
	paths                                                                       tuning.Census
	trials                                                                      map[string]*atomic.Int64 // by mode
	compared, mutants, leftOut, givenUp, failed, clingoDiffered, auditedClauses atomic.Int64
}

func TestRandomPrograms(t *testing.T) {
	if *onlyFamily != "" && !slices.Contains(allFamilies(), *onlyFamily) {
		t.Fatalf("the generators are %v", allFamilies())
	}
	if !slices.Contains([]string{"none", "half", "all"}, *mutants) {
		t.Fatal("-mutants is none, half or all")
	}
	if *onlyMode != "" && !slices.ContainsFunc(modes, func(m mode) bool { return m.name == *onlyMode }) {
		t.Fatalf("there is no mode %q", *onlyMode)
	}
	// GOMAXPROCS caps Options.Threads. The heap is tiny, so by default it would be collected all the time.
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(max(2, runtime.GOMAXPROCS(0))))
	defer debug.SetGCPercent(debug.SetGCPercent(1000))

	counts := tally{trials: map[string]*atomic.Int64{}}
	for _, m := range modes {
		counts.trials[m.name] = new(atomic.Int64)
	}
	var started atomic.Uint64
	var jobs sync.WaitGroup
	for range *jobCount {
		jobs.Add(1)
		go func() {
			defer jobs.Done()
			for n := started.Add(1); n <= *programCount && counts.failed.Load() < *mostFailures; n = started.Add(1) {
				seed := *firstSeed + n - 1
				if err := checkSeed(seed, &counts); err != nil {
					counts.failed.Add(1)
					t.Error(err)
				} else if t.Failed() && counts.failed.CompareAndSwap(0, 1) {
					t.Errorf("the race detector spoke up at the seed %d; -jobs 1 makes that exact", seed)
				}
			}
		}()
	}
	jobs.Wait()
	counts.report(t)
}

func drawSubject(seed uint64) (randprog.Program, *subject, error) {
	if isMutant(seed) {
		return drawMutant(seed)
	}
	program := randprog.Draw(seed, randprog.Options{Family: *onlyFamily, OldClingo: *withClingo})
	s, err := newSubject(program)
	return program, s, err
}

func checkSeed(seed uint64, counts *tally) error {
	program, s, err := drawSubject(seed)
	again := fmt.Sprintf("of the family %s: go test ./internal/testkit/compare -run TestRandomPrograms -first %d -programs 1",
		program.Family, seed)
	flag.Visit(func(f *flag.Flag) {
		if slices.Contains([]string{"generator", "mutants", "mode", "trials", "clingo"}, f.Name) {
			again += fmt.Sprintf(" -%s=%s", f.Name, f.Value)
		}
	})
	if errors.Is(err, reference.ErrTooLarge) || errors.Is(err, reference.ErrUnsettled) {
		counts.leftOut.Add(1)
		return nil
	} else if err != nil {
		return fmt.Errorf("%s\n%w\n%s", again, err, program.Text)
	}
	if counts.compared.Add(1); s.Mutant {
		counts.mutants.Add(1)
	}
	for _, setting := range drawSettings(seed, s) {
		counts.trials[setting.mode.name].Add(1)
		setting.tuning, setting.auditedClauses = counts.paths.Watch(setting.tuning), &counts.auditedClauses
		if err := setting.run(s); errors.Is(err, errClingoDiffers) {
			counts.clingoDiffered.Add(1)
		} else if errors.Is(err, errGivenUp) {
			counts.givenUp.Add(1)
		} else if err != nil {
			return fmt.Errorf("%s\n%s", again, shrunk(s, setting, err))
		}
	}
	return nil
}

func (counts *tally) report(t *testing.T) {
	compared, leftOut, paths, trials := counts.compared.Load(), counts.leftOut.Load(), counts.paths.Uses(), map[string]int64{}
	for name, count := range counts.trials {
		trials[name] = count.Load()
	}
	t.Logf("compared %d programs, %d of them mutants, and left out %d that the reference cannot decide\n"+
		"gave up %d trials, and audited %d clauses\ntrials: %v\npaths: %v",
		compared, counts.mutants.Load(), leftOut, counts.givenUp.Load(), counts.auditedClauses.Load(), trials, paths)
	if leftOut > 1+compared/10 {
		t.Errorf("the reference could not decide %d programs", leftOut)
	}
	if givenUp := counts.givenUp.Load(); givenUp > 3+compared/50 {
		t.Errorf("%d trials were given up", givenUp)
	}
	if differed := counts.clingoDiffered.Load(); differed > 1+compared/500 {
		t.Errorf("clingo differs from the definition on %d programs, more than its known faults explain", differed)
	}
	if t.Failed() || *programCount < quickPrograms || *onlyFamily != "" || *onlyMode != "" {
		return
	}
	for _, name := range slices.Sorted(maps.Keys(paths)) {
		if paths[name] == 0 {
			t.Errorf("no program took the path %q", name)
		}
	}
	if counts.auditedClauses.Load() == 0 {
		t.Error("no clause was audited")
	}
	for _, m := range modes {
		if m.weight > 0 && trials[m.name] == 0 {
			t.Errorf("no program ran in the mode %q", m.name)
		}
	}
}
