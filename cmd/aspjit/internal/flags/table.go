package flags

import (
	"errors"
	"strings"

	"github.com/aspjit/aspjit"
	"github.com/aspjit/aspjit/cmd/aspjit/internal/output"
)

// table returns every flag, in the order of the help.
func table() []flag {
	return []flag{
		// The program.
		{
			name: "const", aliases: []string{"c"}, in: every | Vet, clingo: true, repeats: true,
			usage: "override a constant with `NAME=TERM`", set: setConstant,
		},
		{
			name: "file", aliases: []string{"f"}, in: every | Vet, clingo: true, verbatim: true, repeats: true,
			usage: "read `FILE`, whatever its name looks like", // Arrange puts it among the other files
		},
		{
			name: "facts", in: Run | Vet | Plan | Ground | Explain | Verify | links, repeats: true,
			usage: "read the rows of a CSV file as facts, with `NAME=FILE`, or NAME(COLUMN,...)=FILE to pick columns; " +
				"COLUMN*100 scales decimals",
			set: setFacts,
		},
		{
			name: "warn", aliases: []string{"W"}, in: every | Vet, clingo: true, repeats: true,
			usage: "turn a `CLASS` of warning on, or off with no-CLASS; also none and all", set: setWarning,
		},
		{
			name: "show-preds", in: every, clingo: true,
			usage: "show `PREDICATES`, such as a/1,b/2, as #show statements would", set: setShownPredicates,
		},
		{
			name: "rewrite-minimize", in: every, clingo: true, toggle: true,
			usage: "show the objective as _criteria/3, and do not optimise",
			set:   func(s *Settings, _ string) error { s.ShowCosts = true; return nil },
		},
		{
			name: "lazy", in: every,
			usage: "`MODE` of choosing lazy rules: auto, all or none", byDefault: "auto",
			set: func(s *Settings, v string) error {
				return oneOf(&s.Options.Lazy, v, map[string]aspjit.Lazy{
					"auto": aspjit.LazyAuto, "all": aspjit.LazyAll, "none": aspjit.LazyNone,
				})
			},
		},
		{
			name: "lazy-file", in: every | Vet, verbatim: true, repeats: true,
			usage: "read `FILE` as rules that are never grounded",
			set:   func(s *Settings, v string) error { s.LazyFiles = append(s.LazyFiles, v); return nil },
		},

		// The ground program.
		{
			name: "mode", in: Clingo, clingo: true,
			usage: "act as `PROGRAM` clingo, gringo or clasp", byDefault: "clingo", set: setMode,
		},
		{
			name: "text", aliases: []string{"t"}, in: Gringo, clingo: true, toggle: true,
			usage: "write readable rules instead of aspif", set: setText,
		},
		{
			name: "text", in: Ground | Clingo, clingo: true, toggle: true,
			usage: "write the ground program as readable rules", set: setText,
		},
		{
			name: "output", aliases: []string{"o"}, in: grounding, clingo: true,
			usage: "write the ground program in `FORMAT` intermediate (aspif), text or reify", set: setGroundFormat,
		},
		{
			name: "pre", in: Clingo, clingo: true, implicit: "aspif",
			usage: "write the ground program as aspif, in any mode", set: setPreprocessed,
		},
		{
			name: "reify-sccs", in: grounding, clingo: true, toggle: true,
			usage: "add the positive cycles to reified output",
			set:   func(s *Settings, _ string) error { s.Reification.Components = true; return nil },
		},
		{
			name: "reify-steps", in: grounding, clingo: true, toggle: true,
			usage: "add the step 0 to each reified fact",
			set:   func(s *Settings, _ string) error { s.Reification.Steps = true; return nil },
		},
		{
			name: "output-debug", in: links, clingo: true,
			usage: "`WHAT` can only be none", set: setOutputDebug,
		},
		{
			name: "keep-facts", in: every, clingo: true, toggle: true,
			usage: "has no effect on answers, and is refused for a ground program",
			set:   func(s *Settings, _ string) error { return setPreservedFacts(s, "body") },
		},
		{
			name: "preserve-facts", in: every, clingo: true,
			usage: "`WHERE` has no effect on answers, and can only be none for a ground program", set: setPreservedFacts,
		},

		// Resources.
		{
			name: "parallel-mode", aliases: []string{"t"}, in: Clingo, clingo: true,
			usage: "use up to `N` threads", set: setParallelMode,
		},
		{
			name: "parallel-mode", in: every &^ Clingo, clingo: true,
			usage: "set both --threads and --workers to `N`", set: setParallelMode,
		},
		{
			name: "threads", aliases: []string{"t"}, in: every,
			usage: "evaluate large joins on up to `N` threads", byDefault: "all cores",
			set: func(s *Settings, v string) error { return number(&s.Options.Threads, first(v), 1) },
		},
		{
			name: "workers", in: every,
			usage: "search with `N` engines side by side", byDefault: "1",
			set: func(s *Settings, v string) error { return number(&s.Options.Workers, v, 1) },
		},
		{
			name: "time-limit", in: every | Vet, clingo: true,
			usage: "stop after `SECONDS`", byDefault: "none", set: setTimeLimit,
		},
		{
			name: "memory-limit", in: every | Vet,
			usage: "stop at `SIZE`, such as 300MB or 2GB; 0 for none", byDefault: "most of what is available", set: setMemoryLimit,
		},

		// The search.
		{
			name: "models", aliases: []string{"n"}, in: searching, clingo: true,
			usage: "find `N` answers, 0 for all; a bare number does the same", byDefault: "1, or the optimum", set: setModels,
		},
		{
			name: "opt-mode", in: searching | Verify, clingo: true,
			usage: "`MODE` for costs: opt, optN, enum or ignore, with bounds after commas", byDefault: "opt", set: setOptMode,
		},
		{
			name: "opt-stop", in: searching, clingo: true,
			usage: "stop optimising at an answer that costs at most `COSTS`, with commas between the priorities", set: setGoodEnough,
		},
		{
			name: "gap", in: searching,
			usage: "stop once the cost is proven to be within `PERCENT` of the optimum", byDefault: "0", set: setGap,
		},
		{
			name: "start", in: Run, verbatim: true,
			usage: "begin from the answer in `FILE`: atoms, facts, or the output of run",
			set:   func(s *Settings, v string) error { return someText(&s.Start, v, "a file") },
		},
		{
			name: "enum-mode", aliases: []string{"e"}, in: searching, clingo: true,
			usage: "`MODE` brave or cautious gives consequences, and domRec minimal answers", byDefault: "auto",
			set: func(s *Settings, v string) error {
				return oneOf(&s.Options.EnumMode, first(v), map[string]aspjit.EnumMode{
					"auto": aspjit.AnswerSets, "bt": aspjit.AnswerSets, "record": aspjit.AnswerSets,
					"brave": aspjit.Brave, "cautious": aspjit.Cautious,
					"domRec": aspjit.DomRec,
				})
			},
		},
		{
			name: "heuristic", in: every, clingo: true,
			usage: "with the `NAME` Domain, follow #heuristic statements", set: setHeuristic,
		},
		{
			name: "dom-mod", in: every, clingo: true,
			usage: "steer whole classes of atoms by `MODIFIER`, as in false,show", byDefault: "no", set: setDomMod,
		},
		{
			name: "project", in: searching, clingo: true, implicit: "auto",
			usage: "count answers as one if they agree on the #project atoms, or else the shown ones; " +
				"=show or =project picks one",
			byDefault: "no", set: setProject,
		},
		{
			name: "solver", in: searching | Verify,
			usage: "the `ENGINE`: auto, gophersat or native", byDefault: "auto",
			set: func(s *Settings, v string) error {
				return oneOf(&s.Options.Solver, v, map[string]aspjit.Solver{
					"auto": aspjit.SolverAuto, "gophersat": aspjit.SolverGophersat, "native": aspjit.SolverNative,
				})
			},
		},
		{
			name: "solve-limit", in: solving, clingo: true,
			usage: "give up after `CONFLICTS`, or after a number of restarts that follows a comma", byDefault: "none", set: setSolveLimit,
		},
		{
			name: "seed", in: searching | Verify, clingo: true,
			usage: "vary the search by `N`", byDefault: "0", set: setSeed,
		},
		{
			name: "sign-def", in: every, clingo: true,
			usage: "with the `SIGN` rnd, decide atoms true or false at random, so that each --seed gives another answer",
			set:   setDefaultSign,
		},
		{
			name: "rand-freq", in: every, clingo: true,
			usage:     "make a `SHARE` of the decisions, from 0 to 1, on a random atom with a random value",
			byDefault: "0", set: setRandomDecisions,
		},

		// Answers.
		{
			name: "quiet", aliases: []string{"q"}, in: solving, clingo: true, implicit: "2",
			usage: "with =`LEVEL` 0, 1 or 2, print all answers, the last, or none; alone, none", set: setQuiet,
		},
		{
			name: "outf", in: solving, clingo: true,
			usage: "`FORMAT` 0 is text, 2 is clingo's JSON, 3 is nothing", byDefault: "0", set: setOutputFormat,
		},
		{
			name: "out-atomf", in: Clingo, clingo: true, verbatim: true,
			usage: "print each atom in `FORMAT`, with %s in its place", set: setAtomFormat,
		},
		{
			name: "out-ifs", in: Clingo, clingo: true, verbatim: true,
			usage: "print `CHARACTER` between atoms", set: setSeparator,
		},
		{
			name: "out-hide-aux", in: Clingo, clingo: true, toggle: true,
			usage: "leave out atoms that start with an underscore",
			set:   func(s *Settings, _ string) error { s.Style.HideAuxiliary = true; return nil },
		},
		{
			name: "jsonl", in: solving, toggle: true,
			usage: "print one JSON object for each answer, with structured terms",
			set: func(s *Settings, _ string) error {
				if s.Style.Format != output.Text {
					return errors.New("give either --jsonl or --outf")
				}
				s.Style.Format = output.JSONLines
				return nil
			},
		},
		{
			name: "csv", in: solving, repeats: true,
			usage: "print a `PREDICATE` of the last answer as a table: assign/3, or assign(Who,Day,Shift) to name the columns; " +
				"add =FILE to save it",
			set: setCSV,
		},
		{
			name: "stats", aliases: []string{"s"}, in: solving, clingo: true, implicit: "1",
			usage: "print times, sizes, candidates and nogoods", byDefault: "no",
			set: func(s *Settings, v string) error {
				return oneOf(&s.Style.Stats, first(v), map[string]bool{"0": false, "1": true, "2": true})
			},
		},
		{
			name: "profile", in: solving, toggle: true,
			usage: "print what each rule cost, on standard error",
			set:   func(s *Settings, _ string) error { s.Options.Profile = true; return nil },
		},
		{
			name: "verbose", aliases: []string{"V"}, in: solving | Gringo, clingo: true, implicit: "1",
			usage: "with =`LEVEL` 0, print only atoms, costs and the verdict", set: setVerbosity,
		},

		// Plans and explanations.
		{
			name: "why", in: Explain,
			usage: "show how `ATOM` is derived",
			set:   func(s *Settings, v string) error { return someText(&s.Why, v, "an atom") },
		},
		{
			name: "why-not", in: Explain,
			usage: "show what keeps each rule from deriving `ATOM`",
			set: func(s *Settings, v string) error {
				if s.Why != "" {
					return errors.New("give either --why or --why-not")
				}
				return someText(&s.WhyNot, v, "an atom")
			},
		},
		{
			name: "answer", in: Explain | Verify, verbatim: true,
			usage: "read the answer from `FILE`: atoms, facts, or the output of run",
			set:   func(s *Settings, v string) error { return someText(&s.Answer, v, "a file") },
		},
		{
			name: "format", in: Verify,
			usage: "write in `FORMAT` text or json", byDefault: "text",
			set: func(s *Settings, v string) error {
				return oneOf(&s.Format, v, map[string]aspjit.Format{"text": aspjit.FormatText, "json": aspjit.FormatJSON})
			},
		},
		{
			name: "format", in: Plan,
			usage: "write in `FORMAT` text or dot", byDefault: "text",
			set: func(s *Settings, v string) error { s.Format = aspjit.Format(strings.ToLower(v)); return nil },
		},
		{
			name: "format", in: Explain,
			usage: "write in `FORMAT` text, dot or json", byDefault: "text",
			set: func(s *Settings, v string) error {
				return oneOf(&s.Format, v, map[string]aspjit.Format{
					"text": aspjit.FormatText, "dot": aspjit.FormatDot, "json": aspjit.FormatJSON,
				})
			},
		},

		{
			name: "clingo-exit-codes", in: every, toggle: true,
			usage: "exit with 10, 20, 30 and so on, as clingo does",
			set:   func(*Settings, string) error { return nil }, // see ClingoExitCodes
		},
		{
			name: "version", aliases: []string{"v"}, in: every, clingo: true, toggle: true,
			usage: "print the version",
			set:   func(s *Settings, _ string) error { s.Version = true; return nil },
		},
	}
}
