//go:build !race

package main

import (
	"strings"
	"testing"
)

// The race detector cannot run in so little room.
func TestAddressLimitsStopTheRun(t *testing.T) {
	for _, setUp := range []string{"ulimit -v 2000000", "ulimit -d 300000"} {
		if err := spawn(t, setUp, "--version", "").Run(); err != nil {
			t.Skipf("the runtime does not start under %s: %v", setUp, err)
		}
		cmd := spawn(t, setUp, "run --memory-limit=4GB", "p(1..10000000000).")
		if text, _ := cmd.CombinedOutput(); cmd.ProcessState.ExitCode() != exitStopped || !strings.Contains(string(text), "MEMORY LIMIT") {
			t.Errorf("%s: %v\n%.300s", setUp, cmd.ProcessState, text)
		}
	}
}
