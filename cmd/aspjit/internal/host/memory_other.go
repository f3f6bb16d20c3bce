//go:build !linux && !darwin && !windows

package host

// availableMemory is unknown here, so there is no default limit.
func availableMemory() int64 { return 0 }
