package main

import (
	"fmt"
	"os"
	"runtime/debug"
	"syscall"
)

// forgetOwnPeak shrinks this process and resets its peak, which Linux lets a child inherit.
func forgetOwnPeak() {
	debug.FreeOSMemory()
	// If this fails, small peaks are overstated.
	_ = os.WriteFile("/proc/self/clear_refs", []byte("5"), 0)
}

func residentMemory(pid int) int64 {
	// A process that has ended holds nothing.
	var total, resident int64
	data, _ := os.ReadFile(fmt.Sprintf("/proc/%d/statm", pid))
	_, _ = fmt.Sscan(string(data), &total, &resident)
	return resident * int64(os.Getpagesize())
}

func peakMemory(state *os.ProcessState) int64 {
	return int64(state.SysUsage().(*syscall.Rusage).Maxrss) * 1024
}
