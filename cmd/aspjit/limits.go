package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/aspjit/aspjit"
)

var errTimeLimit = errors.New("time limit reached")

// limited wraps a command in the limits of its command line.
func (j *job) limited(action func(context.Context, *cli.Context) error) cli.ActionFunc {
	return func(c *cli.Context) error {
		if c.Bool("version") {
			_, err := fmt.Fprintln(j.stdout, versionText())
			return err
		}
		j.start = time.Now()
		ctx, seconds := c.Context, c.Float64("time-limit")
		if !(seconds >= 0) {
			return fmt.Errorf("--time-limit cannot be %v: use a number of seconds, or 0 for none", seconds)
		}
		if seconds > 0 && seconds < math.MaxInt32 {
			var cancel context.CancelFunc
			ctx, cancel = context.WithTimeoutCause(ctx, time.Duration(seconds*float64(time.Second)), errTimeLimit)
			defer cancel()
		}
		memory, err := memoryLimit(c)
		if err != nil {
			return err
		}
		if memory > 0 {
			var cancel context.CancelFunc
			ctx, cancel = aspjit.WithMemoryLimit(ctx, memory)
			defer cancel()
		}
		if j.owned {
			tuneCollector(memory)
		}
		return action(ctx, c)
	}
}

// tuneCollector has garbage collected before the limit is reached, and not at all while the heap is tiny.
func tuneCollector(limit int64) {
	if limit > 0 && os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(limit - limit/10)
	}
	if os.Getenv("GOGC") == "" {
		const firstCollection = 200 // percent of the runtime's 4 MB
		debug.SetGCPercent(firstCollection)
		runtime.AddCleanup(new([16]byte), func(percent int) { debug.SetGCPercent(percent) }, 100)
	}
}

func memoryLimit(c *cli.Context) (int64, error) {
	if !c.IsSet("memory-limit") {
		// The rest is for the kernel, and for what is allocated between two looks at the limit.
		return availableMemory() / 4 * 3, nil
	}
	text := strings.ToUpper(strings.TrimSpace(c.String("memory-limit")))
	digits := strings.TrimRight(text, "KMGTIB ")
	number, err := strconv.ParseFloat(digits, 64)
	unit := strings.TrimSpace(text[len(digits):])
	if len(unit) > 1 {
		unit = strings.TrimSuffix(strings.TrimSuffix(unit, "B"), "I")
	}
	shift, known := map[string]int{"B": 0, "K": 10, "": 20, "M": 20, "G": 30, "T": 40}[unit]
	if bytes := math.Ldexp(number, shift); err == nil && known && bytes >= 0 && bytes < math.MaxInt64/2 {
		return int64(math.Ceil(bytes)), nil
	}
	return 0, fmt.Errorf("--memory-limit cannot be %q: use a size such as 300MB or 2GB", c.String("memory-limit"))
}
