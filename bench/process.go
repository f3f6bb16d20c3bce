package main

import (
	"bytes"
	"context"
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"time"
)

const (
	memoryPollInterval = 50 * time.Millisecond
	maxLineLength      = 200 // of the output that is kept; a longer line is an answer
	megabyte           = 1 << 20
)

type limits struct {
	time      time.Duration
	megabytes int64
}

type outcome uint8

const (
	finished outcome = iota
	outOfTime
	outOfMemory
	outOfRange // clingo's weights have 32 bits
	failed
)

// A result describes one run of a solver.
type result struct {
	outcome   outcome
	verdict   string // with the optimum, if there is one
	complaint string // why it failed
	elapsed   time.Duration
	peak      int64 // resident bytes, or 0 if the system does not tell
	costs     []improvement
	bound     *int64 // on the cost at the highest priority, if one was printed or the optimum is proven
}

func (r result) solved() bool { return r.outcome == finished }

// measured reports whether the time and memory say anything, if only as lower bounds.
func (r result) measured() bool { return r.outcome != failed && r.outcome != outOfRange }

// execute runs a solver that prints clingo's text format.
func execute(ctx context.Context, command []string, l limits) result {
	forgetOwnPeak()
	ctx, cancel := context.WithTimeout(ctx, l.time)
	defer cancel()
	var stdout, stderr transcript
	process := exec.CommandContext(ctx, command[0], command[1:]...)
	process.Stdout, process.Stderr, process.WaitDelay = &stdout, &stderr, time.Second
	start := time.Now()
	stdout.start = start
	if err := process.Start(); err != nil {
		return result{outcome: failed, complaint: err.Error()}
	}
	exceeded := make(chan bool)
	go func() {
		over := exceedsMemory(ctx, process.Process.Pid, l.megabytes*megabyte)
		cancel()
		exceeded <- over
	}()
	err := process.Wait()
	r := result{elapsed: time.Since(start), peak: peakMemory(process.ProcessState), verdict: stdout.conclusion()}
	if r.costs, r.bound = stdout.costs, stdout.bound; stdout.verdict == "OPTIMUM FOUND" && len(r.costs) > 0 {
		r.bound = &r.costs[len(r.costs)-1].cost
	}
	cancel()
	// 10, 20 and 30 are clingo's ways to say that all went well.
	exitedWell := slices.Contains([]int{0, 10, 20, 30}, process.ProcessState.ExitCode())
	switch {
	case <-exceeded:
		r.outcome = outOfMemory
	case r.elapsed >= l.time || stdout.timedOut || ctx.Err() == context.DeadlineExceeded:
		r.outcome = outOfTime
	case r.verdict == "" && strings.Contains(stderr.first, "(clingo)") && strings.Contains(stderr.first, "Value too large"):
		r.outcome = outOfRange
	case r.verdict == "" || !exitedWell:
		r.outcome, r.complaint = failed, "no verdict"
		if err != nil {
			r.complaint = err.Error()
		}
		r.complaint = strings.TrimSuffix(fmt.Sprintf("%s: %s", r.complaint, stderr.first), ": ")
	}
	return r
}

// exceedsMemory watches a process until ctx ends or it holds more than limit bytes.
func exceedsMemory(ctx context.Context, pid int, limit int64) bool {
	for residentMemory(pid) <= limit {
		select {
		case <-ctx.Done():
			return false
		case <-time.After(memoryPollInterval):
		}
	}
	return true
}

// A transcript keeps the few lines that matter of output that may be huge.
type transcript struct {
	line                 []byte
	first, verdict, cost string

	start    time.Time
	costs    []improvement
	bound    *int64
	timedOut bool // the solver has kept a time limit of its own
}

func (t *transcript) Write(data []byte) (int, error) {
	for piece := range bytes.Lines(data) {
		t.line = append(t.line, piece[:min(len(piece), maxLineLength-len(t.line))]...)
		if piece[len(piece)-1] != '\n' {
			break
		}
		line := strings.TrimSpace(string(t.line))
		t.line = t.line[:0]
		if t.first == "" {
			t.first = line
		}
		if cost, found := strings.CutPrefix(line, "Optimization:"); found {
			t.cost, t.costs = cost, append(t.costs, improvement{time.Since(t.start), firstNumber(cost)})
		} else if bound, found := strings.CutPrefix(line, "Lower bound  :"); found {
			least := firstNumber(bound)
			t.bound = &least
		} else if strings.HasPrefix(line, "TIME LIMIT") {
			t.timedOut = true
		} else if line == "SATISFIABLE" || line == "UNSATISFIABLE" || line == "OPTIMUM FOUND" {
			t.verdict = line
		}
	}
	return len(data), nil
}

// firstNumber returns 0 if there is none.
func firstNumber(text string) (n int64) {
	fmt.Sscan(text, &n)
	return n
}

func (t *transcript) conclusion() string {
	if t.verdict != "OPTIMUM FOUND" {
		return strings.ToLower(t.verdict)
	}
	// Grounders differ in which levels without any cost they keep.
	levels := slices.DeleteFunc(strings.Fields(t.cost), func(cost string) bool { return cost == "0" })
	if len(levels) == 0 {
		return "optimum 0"
	}
	return "optimum " + strings.Join(levels, " ")
}
