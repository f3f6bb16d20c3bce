//go:build !unix && !windows

package host

import (
	"os"
	"time"
)

func stopSignals() []os.Signal { return []os.Signal{os.Interrupt} }

// CPUTime is unknown here.
func CPUTime() time.Duration { return 0 }
