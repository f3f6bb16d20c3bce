// Package testcase reads programs that record their own answers in comments.
//
// There is one line "% answer: p(1) q" for each stable model, and none if the program is
// unsatisfiable. With a line "% cost: 3 7", only the optimal models are listed.
// A line "% projections: 2" gives the number of answers under --project.
package testcase

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/aspjit/aspjit/internal/testkit/reference"
)

// A Case is a program with its expected answers.
type Case struct {
	Name        string // of the file, without its extension
	Path        string
	Text        string
	Answers     []string // sorted; each is its sorted symbols, joined by spaces
	Optimal     bool     // only the optimal answers are listed
	Cost        []int64  // highest priority first, without the levels that cost nothing
	Projections int      // 0 if not recorded
}

// LoadAll reads the .lp files of a directory.
func LoadAll(directory string) ([]Case, error) {
	paths, err := filepath.Glob(filepath.Join(directory, "*.lp"))
	if err != nil || len(paths) == 0 {
		return nil, fmt.Errorf("no programs in %s", directory)
	}
	cases := make([]Case, len(paths))
	for i, path := range paths {
		if cases[i], err = Load(path); err != nil {
			return nil, err
		}
	}
	return cases, nil
}

// Load reads one file.
func Load(path string) (Case, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return Case{}, err
	}
	c := Case{Name: strings.TrimSuffix(filepath.Base(path), ".lp"), Path: path, Text: string(data)}
	for line := range strings.Lines(c.Text) {
		switch key, value, _ := strings.Cut(line, ":"); key {
		case "% answer":
			c.Answers = append(c.Answers, strings.Join(reference.Symbols(value), " "))
		case "% cost":
			c.Optimal = true
			c.Cost, err = parseCost(value)
		case "% projections":
			c.Projections, err = strconv.Atoi(strings.TrimSpace(value))
		}
		if err != nil {
			return Case{}, fmt.Errorf("%s: %w", path, err)
		}
	}
	slices.Sort(c.Answers)
	return c, nil
}

func parseCost(text string) ([]int64, error) {
	var levels []int64
	for _, field := range strings.Fields(text) {
		cost, err := strconv.ParseInt(field, 10, 64)
		if err != nil {
			return nil, err
		}
		if cost != 0 {
			levels = append(levels, cost)
		}
	}
	return levels, nil
}

// Check compares a solver's stable models with the record. They may include models that are not optimal.
func (c Case) Check(answers []reference.Answer) error {
	if c.Optimal {
		answers = reference.Optimal(answers)
	}
	var got []string
	for _, answer := range answers {
		got = append(got, strings.Join(answer.Shown, " "))
		var cost []int64
		for _, priority := range slices.Backward(slices.Sorted(maps.Keys(answer.Costs))) {
			cost = append(cost, answer.Costs[priority])
		}
		if !slices.Equal(cost, c.Cost) {
			return fmt.Errorf("%s: got cost %v, want %v", c.Path, cost, c.Cost)
		}
	}
	if slices.Sort(got); !slices.Equal(got, c.Answers) {
		return fmt.Errorf("%s:\ngot  %q\nwant %q", c.Path, got, c.Answers)
	}
	return nil
}
