package output

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/aspjit/aspjit"
)

// A Summary says how a run went.
type Summary struct {
	aspjit.Report
	Stop   Stop
	Failed bool // it ended with an error
	// Elapsed is the whole time, and Compiling its first part.
	Elapsed, Compiling time.Duration
	CPU                time.Duration
}

// A Stop is clingo's name for what cut a run short, or "".
type Stop string

const (
	Interrupted Stop = "INTERRUPTED"
	TimeLimit   Stop = "TIME LIMIT"
	MemoryLimit Stop = "MEMORY LIMIT"
	SolveLimit  Stop = "SOLVE LIMIT"
)

const (
	optimumFound  = "OPTIMUM FOUND"
	satisfiable   = "SATISFIABLE"
	unsatisfiable = "UNSATISFIABLE"
	unknown       = "UNKNOWN"
)

func (s Summary) verdict() string {
	switch {
	case s.Failed:
		return unknown
	case s.OptimumProven:
		return optimumFound
	case s.Answers > 0 && !s.Unsatisfiable:
		return satisfiable
	case s.Exhausted && s.Stop == "":
		return unsatisfiable
	}
	return unknown
}

// bounded reports whether an optimisation has ended before its proof.
func (s Summary) bounded() bool { return len(s.LowerBound) > 0 && !s.OptimumProven }

// Percent returns a gap as text. It rounds up, since the gap is a promise.
func Percent(gap float64) string { return fmt.Sprintf("%.1f%%", math.Abs(math.Ceil(gap*10-1e-9))/10) }

func (s Summary) models() string { return s.orMore(s.Answers) }

// orMore returns a count, with a plus if the search could have gone on.
func (s Summary) orMore(count int64) string {
	if s.Exhausted {
		return strconv.FormatInt(count, 10)
	}
	return strconv.FormatInt(count, 10) + "+"
}

// figures are aspjit's own statistics.
func (s Summary) figures() []aspjit.Stat {
	return append([]aspjit.Stat{{Name: "Time", Value: seconds(s.Elapsed)}, {Name: "Parse time", Value: seconds(s.Compiling)}}, s.Stats...)
}

func seconds(d time.Duration) string { return fmt.Sprintf("%.3fs", d.Seconds()) }

// JoinCosts returns costs as text.
func JoinCosts(costs []int64, separator string) string {
	parts := make([]string, len(costs))
	for i, cost := range costs {
		parts[i] = strconv.FormatInt(cost, 10)
	}
	return strings.Join(parts, separator)
}

func yesOr(otherwise string, yes bool) string {
	if yes {
		return "yes"
	}
	return otherwise
}
