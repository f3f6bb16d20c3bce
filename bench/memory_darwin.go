package main

import (
	"os"
	"syscall"
)

// macOS tells a process's peak memory when it has ended, and nothing before.

func forgetOwnPeak() {}

func residentMemory(int) int64 { return 0 }

func peakMemory(state *os.ProcessState) int64 { return state.SysUsage().(*syscall.Rusage).Maxrss }
