package compare

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/aspjit/aspjit"
	"github.com/aspjit/aspjit/internal/base/tuning"
	"github.com/aspjit/aspjit/internal/testkit/testcase"
)

func TestRecordedAnswers(t *testing.T) {
	cases, err := testcase.LoadAll("testdata/answers")
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range cases {
		t.Run(c.Name, func(t *testing.T) {
			p, err := aspjit.CompileFS(t.Context(), os.DirFS("."), c.Path)
			if err != nil {
				t.Fatal(err)
			}
			var want []string
			for _, answer := range c.Answers {
				want = append(want, fmt.Sprint(answer, append([]int64{}, c.Cost...)))
			}
			slices.Sort(want)
			for seed := range uint64(3) {
				tuned := tuning.Draw(rand.New(rand.NewPCG(seed, uint64(len(c.Text)))))
				Same(t, tuned.String(), Found(OnlyOptimal(SolveAll(t, Tuned(p, tuned), aspjit.Options{OptMode: aspjit.AllOptimal}))), want)
			}
			for _, lazy := range LazyModes {
				for _, solver := range Solvers {
					options := aspjit.Options{Lazy: lazy, Solver: solver, OptMode: aspjit.AllOptimal}
					Same(t, fmt.Sprintf("lazy %d, solver %d", lazy, solver), Found(OnlyOptimal(SolveAll(t, p, options))), want)
					if options.Project = true; c.Projections > 0 && len(SolveAll(t, p, options)) != c.Projections {
						t.Errorf("want %d projections", c.Projections)
					}
				}
			}
		})
	}
}

func TestExpectedMessages(t *testing.T) {
	paths, _ := filepath.Glob("testdata/errors/*.lp")
	if len(paths) == 0 {
		t.Fatal("no programs")
	}
	expectation := regexp.MustCompile(`\S.*% (error|warning): (.*)`)
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			data, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			got := messagesByLine(t, path, data)
			for i, line := range strings.Split(string(data), "\n") {
				if match := expectation.FindStringSubmatch(line); match != nil {
					if len(got[i+1]) != 1 || !strings.HasPrefix(got[i+1][0], match[1]) || !strings.Contains(got[i+1][0], match[2]) {
						t.Errorf("line %d: got %q, want one %s with %q", i+1, got[i+1], match[1], match[2])
					}
					delete(got, i+1)
				}
			}
			for _, line := range slices.Sorted(maps.Keys(got)) {
				t.Errorf("line %d: unexpected %q", line, got[line])
			}
		})
	}
}

func messagesByLine(t *testing.T, path string, data []byte) map[int][]string {
	messages := map[int][]string{}
	warn := func(w aspjit.Warning) {
		messages[w.Position.Line] = append(messages[w.Position.Line], "warning: "+w.Message)
	}
	p, err := aspjit.Compiler{ReadFile: os.ReadFile, Warn: warn}.Compile(t.Context(), aspjit.Source{Name: path, Data: data})
	if err == nil {
		for _, err = range p.Solve(t.Context(), aspjit.Options{Warn: warn}) {
		}
	}
	errs := []error{err}
	if several, ok := err.(interface{ Unwrap() []error }); ok {
		errs = several.Unwrap()
	}
	for _, err := range errs {
		if mistake := (*aspjit.Error)(nil); errors.As(err, &mistake) {
			messages[mistake.Position.Line] = append(messages[mistake.Position.Line], "error: "+mistake.Message)
		} else if err != nil {
			t.Errorf("an error without a place: %v", err)
		}
	}
	return messages
}

func TestWorkloadsAgreeInAllModes(t *testing.T) {
	for _, instance := range []string{
		"closure 60 150", "generation 80 200", "joins 40 100", "pointsto 300", "marriage 7 50", "marriage-loop 7 70", "abduction 6 3",
		"packing 4 3", "kcut 8 14 5", "removal 5 7", "mincut 10 25", "queens 6", "colouring 7 14 3", "hamilton 8 20", "hanoi 3",
	} {
		p, facts := Workload(t, instance)
		options := aspjit.Options{Lazy: aspjit.LazyNone, Solver: aspjit.SolverNative, OptMode: aspjit.AllOptimal, Project: true}
		want := Found(OnlyOptimal(SolveAll(t, p, options, facts)))
		for _, options.Lazy = range []aspjit.Lazy{aspjit.LazyAuto, aspjit.LazyAll} {
			Same(t, instance, Found(OnlyOptimal(SolveAll(t, p, options, facts))), want)
		}
	}
}
