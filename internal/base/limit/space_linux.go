package limit

import (
	"math"
	"os"
	"strconv"
	"strings"
	"syscall"
)

// AddressSpace returns how many bytes the Go runtime may map in all, if "ulimit -v" or "ulimit -d" restricts that.
func AddressSpace() (bytes int64, limited bool) {
	bytes = math.MaxInt64
	for _, resource := range [...]struct{ id, column int }{{syscall.RLIMIT_AS, 0}, {syscall.RLIMIT_DATA, 5}} {
		var allowed syscall.Rlimit
		if syscall.Getrlimit(resource.id, &allowed) != nil || allowed.Cur >= math.MaxInt64 {
			continue
		}
		// The runtime reserves far more for its own tables than its metrics count.
		others := max(statm(resource.column)-readUsage().mapped, 0)
		bytes, limited = min(bytes, max(int64(allowed.Cur)-others, 0)), true
	}
	return bytes, limited
}

// statm returns one of the sizes of the process in bytes, or 0 if it is unknown.
func statm(column int) int64 {
	text, _ := os.ReadFile("/proc/self/statm")
	columns := strings.Fields(string(text))
	if column >= len(columns) {
		return 0
	}
	pages, _ := strconv.ParseInt(columns[column], 10, 64)
	return pages * int64(os.Getpagesize())
}
