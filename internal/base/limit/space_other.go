//go:build !linux

package limit

import "math"

// AddressSpace returns how many bytes the Go runtime may map in all. No restriction is known here.
func AddressSpace() (bytes int64, limited bool) { return math.MaxInt64, false }
