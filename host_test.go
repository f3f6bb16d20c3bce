package aspjit_test

import (
	"slices"
	"testing"

	"github.com/crillab/gophersat/solver"

	"github.com/aspjit/aspjit"
	"github.com/aspjit/aspjit/internal/testkit/compare"
)

// pigeonClauses returns the clauses that put each pigeon into a hole of its own.
func pigeonClauses(count, holes int) (clauses [][]int) {
	for p := range count {
		var somewhere []int
		for h := 1; h <= holes; h++ {
			somewhere = append(somewhere, p*holes+h)
			for other := range p {
				clauses = append(clauses, []int{-(p*holes + h), -(other*holes + h)})
			}
		}
		clauses = append(clauses, somewhere)
	}
	return clauses
}

// gophersat's solvers share a buffer, so a default that ran one would spoil both sides.
func TestDefaultsAreSafeBesideAHostThatRunsGophersat(t *testing.T) {
	stop, stopped := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(stopped)
		for {
			if status := solver.New(solver.ParseSlice(pigeonClauses(7, 6))).Solve(); status != solver.Unsat {
				t.Errorf("the host's solver says %v", status)
			}
			select {
			case <-stop:
				return
			default:
			}
		}
	}()
	defer func() { close(stop); <-stopped }()
	queens := aspjit.MustCompile(`1 { q(R,1..6) } 1 :- R = 1..6.
		:- q(R,C), q(S,C), R < S.
		:- q(R,C), q(S,D), R < S, |C-D| = S-R.`)
	for seed := range uint64(100) {
		var report aspjit.Report
		if answers := compare.SolveAll(t, queens, aspjit.Options{Seed: seed, Report: &report}); len(answers) != 4 || !slices.Contains(report.Stats, aspjit.Stat{Name: "Engine", Value: "native"}) {
			t.Fatalf("seed %d: %d answers and %v", seed, len(answers), report.Stats)
		}
	}
}
