package main

import (
	"io/fs"
	"math"
	"os"
	"path"
	"strconv"
	"strings"
)

func availableMemory() int64 { return availableIn(os.DirFS("/")) }

// availableIn returns the least of what the machine has free and what
// the process's control groups, of either version, allow. It is 0 if unknown.
func availableIn(root fs.FS) int64 {
	read := func(name string) string {
		data, _ := fs.ReadFile(root, name)
		return string(data)
	}
	least := int64(math.MaxInt64)
	consider := func(text string, unit int64) {
		if fields := strings.Fields(text); len(fields) > 0 {
			if n, err := strconv.ParseInt(fields[0], 10, 64); err == nil && n > 0 {
				least = min(least, n*unit)
			}
		}
	}
	_, free, _ := strings.Cut(read("proc/meminfo"), "MemAvailable:")
	consider(free, 1<<10)
	for line := range strings.Lines(read("proc/self/cgroup")) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(fields) < 3 || fields[1] != "" && !strings.Contains(fields[1], "memory") {
			continue
		}
		mount, file := "sys/fs/cgroup", "memory.max"
		if fields[1] != "" {
			mount, file = "sys/fs/cgroup/memory", "memory.limit_in_bytes"
		}
		for group := path.Clean("/" + fields[2]); ; group = path.Dir(group) {
			if consider(read(path.Join(mount, group, file)), 1); group == "/" {
				break
			}
		}
	}
	if least == math.MaxInt64 {
		return 0
	}
	return least
}
