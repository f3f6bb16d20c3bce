// Package clingo runs an installed clingo as a second oracle for long comparison runs.
package clingo

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/aspjit/aspjit/internal/testkit/reference"
)

const program = "clingo"

// ErrTimeLimit reports that clingo was stopped.
var ErrTimeLimit = errors.New("clingo ran out of time")

// Available reports whether clingo is on the path.
func Available() bool {
	_, err := exec.LookPath(program)
	return err == nil
}

// Solve returns every answer of a program with its costs, and leaves Projected empty.
// With the flag --project there is one answer for each projection.
func Solve(text string, limit time.Duration, flags ...string) ([]reference.Answer, error) {
	ctx, cancel := context.WithTimeout(context.Background(), limit)
	defer cancel()
	output, err := run(ctx, text, append([]string{"--models=0", "--opt-mode=enum"}, flags...)...)
	if err != nil {
		return nil, err
	}
	var priorities []int64
	if strings.Contains(output, "\nOptimization:") {
		aspif, err := run(ctx, text, "--mode=gringo", "--output=intermediate")
		if err != nil {
			return nil, err
		}
		priorities = prioritiesOf(aspif)
	}
	return parse(output, priorities)
}

// SolveGround is Solve for a program in the intermediate format.
func SolveGround(aspif string, limit time.Duration, flags ...string) ([]reference.Answer, error) {
	ctx, cancel := context.WithTimeout(context.Background(), limit)
	defer cancel()
	output, err := run(ctx, aspif, append([]string{"--mode=clasp", "--models=0", "--opt-mode=enum"}, flags...)...)
	if err != nil {
		return nil, err
	}
	return parse(output, prioritiesOf(aspif))
}

func run(ctx context.Context, text string, flags ...string) (string, error) {
	command := exec.CommandContext(ctx, program, append(flags, "--warn=none")...)
	var stderr bytes.Buffer
	command.Stdin, command.Stderr = strings.NewReader(text), &stderr
	output, err := command.Output()
	if ctx.Err() != nil {
		return "", ErrTimeLimit
	}
	const unsatisfiable, exhausted = 20, 30
	if code := command.ProcessState.ExitCode(); err != nil && code != unsatisfiable && code != exhausted {
		return "", fmt.Errorf("clingo: %w: %s", err, bytes.TrimSpace(stderr.Bytes()))
	}
	return string(output), nil
}

var minimizeStatement = regexp.MustCompile(`(?m)^2 (-?\d+) `)

// prioritiesOf returns the levels in the order in which clingo prints their costs.
func prioritiesOf(aspif string) []int64 {
	var priorities []int64
	for _, match := range minimizeStatement.FindAllStringSubmatch(aspif, -1) {
		priority, _ := strconv.ParseInt(match[1], 10, 64)
		priorities = append(priorities, priority)
	}
	slices.Sort(priorities)
	slices.Reverse(priorities)
	return slices.Compact(priorities)
}

func parse(output string, priorities []int64) ([]reference.Answer, error) {
	var answers []reference.Answer
	previous := ""
	for line := range strings.Lines(output) {
		if strings.HasPrefix(previous, "Answer:") {
			answers = append(answers, reference.Answer{Shown: reference.Symbols(line), Costs: map[int64]int64{}})
		} else if costs, found := strings.CutPrefix(line, "Optimization:"); found {
			fields := strings.Fields(costs)
			if len(answers) == 0 || len(fields) != len(priorities) {
				return nil, fmt.Errorf("clingo: unexpected costs %v for priorities %v", fields, priorities)
			}
			for level, field := range fields {
				cost, err := strconv.ParseInt(field, 10, 64)
				if err != nil {
					return nil, fmt.Errorf("clingo: %w", err)
				}
				if cost != 0 {
					answers[len(answers)-1].Costs[priorities[level]] = cost
				}
			}
		}
		previous = line
	}
	return answers, nil
}
