package main

import "github.com/aspjit/aspjit/bench/shapes"

// A group is one experiment. The first four are those of "Partial Compilation of ASP Programs".
type group struct {
	name        string
	full, quick []string
}

func groups() []group {
	return []group{
		{
			name: "stratified",
			full: []string{
				"closure 1000 25000", "closure 200000 180000", "generation 1000 6000",
				"joins 1000 10000", "joins 100000 200000", "pointsto 5000",
			},
			quick: []string{"closure 400 6000", "generation 400 2000", "joins 400 3000", "pointsto 2500"},
		},
		{
			name: "lazy constraints",
			full: []string{
				"marriage 70 10", "marriage 70 50", "marriage 70 90", "marriage 100 100", "marriage 400 10",
				"abduction 150 15", "abduction 800 15", "packing 32 10", "packing 100 25",
			},
			quick: []string{"marriage 40 10", "marriage 35 90", "abduction 80 10", "packing 18 8"},
		},
		{
			name:  "lazy rules and constraints",
			full:  []string{"kcut 200 800 200", "kcut 800 4000 800", "removal 800 1600", "removal 3000 6000"},
			quick: []string{"kcut 80 320 80", "removal 300 600"},
		},
		{
			name:  "lazy rules",
			full:  []string{"mincut 300 1500"},
			quick: []string{"mincut 120 600"},
		},
		{
			name: "variants",
			full: []string{
				"marriage-loop 70 10", "marriage-loop 70 90", "packing-free 200 100 20",
				"abduction-terms 1500 10", "abduction-terms 1500 14",
			},
			quick: []string{"marriage-loop 30 50", "packing-free 20 12 6", "abduction-terms 1500 7"},
		},
		{
			name:  "search",
			full:  []string{"queens 400", "hamilton 10000 40000", "colouring 170 820 4", "hanoi 7", "cnf 300 1350", "ordering 400 300"},
			quick: []string{"queens 150", "hamilton 2000 8000", "colouring 120 570 4", "hanoi 6", "cnf 200 860", "ordering 150 100"},
		},
		{
			name:  "steps",
			full:  []string{"hanoi-steps 6", "hanoi-steps 7", "blocks 16", "blocks 18"},
			quick: []string{"hanoi-steps 5", "blocks 14"},
		},
		{name: "shapes", full: shapes.Names()},
		{
			name:  "hard proofs",
			full:  []string{"qbf 50 50 600", "qbf 16 50 500", "langford 10", "knapsack 50"},
			quick: []string{"qbf 30 40 550", "langford 9", "knapsack 38"},
		},
	}
}

// A solver is a command to which the files are appended.
type solver struct {
	name    string
	command []string
	// On an optimisation problem these flags are tried as well, and the better run counts.
	optimisationFlags []string
}

func aspjit(binary string) solver {
	return solver{name: "aspjit", command: []string{binary, "run", "--quiet=1"}}
}

func clingo(binary string) solver {
	return solver{"clingo", []string{binary, "--quiet=1"}, []string{"--opt-strategy=usc"}}
}

// aspjitSettings varies one setting at a time. The default is --lazy=auto --solver=auto.
func aspjitSettings(binary string) []solver {
	solvers := []solver{{name: "default", command: aspjit(binary).command}}
	for _, setting := range []string{"--lazy=all", "--lazy=none", "--solver=gophersat", "--solver=native"} {
		solvers = append(solvers, solver{name: "`" + setting + "`", command: append(aspjit(binary).command, setting)})
	}
	return solvers
}
