//go:build !linux && !darwin

package main

import "os"

// On other systems memory is neither measured nor limited.

func forgetOwnPeak() {}

func residentMemory(int) int64 { return 0 }

func peakMemory(*os.ProcessState) int64 { return 0 }
