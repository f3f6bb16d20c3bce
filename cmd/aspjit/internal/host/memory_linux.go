package host

import (
	"io/fs"
	"math"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/aspjit/aspjit/internal/base/limit"
)

const unlimited = math.MaxInt64

// leastRoom is assumed of a control group that looks full. The kernel can usually reclaim that much, and small programs should still run.
const leastRoom = 64 << 20

func availableMemory() int64 {
	available := system{os.DirFS("/")}.available()
	if space, limited := limit.AddressSpace(); limited {
		available = min(available, space)
	}
	if available == unlimited {
		return 0
	}
	return available
}

// A system is the root of a file system with proc and sys in it.
type system struct{ root fs.FS }

// A controller names the files of one version of the memory control groups.
type controller struct {
	limits []string
	usage  string
	// The keys in memory.stat of the page cache, which gives way, and of the limit of parents that are out of sight.
	cache     []string
	inherited string
}

// available returns the least of what the machine has free and what the process's control groups have left.
func (s system) available() int64 {
	least := int64(unlimited)
	if kilobytes, ok := valueOf(s.read("proc/meminfo"), "MemAvailable:"); ok {
		least = kilobytes << 10
	}
	for line := range strings.Lines(s.read("proc/self/cgroup")) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		switch {
		case len(fields) < 3:
		case fields[1] == "":
			v2 := controller{
				limits: []string{"memory.max", "memory.high"},
				usage:  "memory.current",
				cache:  []string{"active_file", "inactive_file"},
			}
			mount, group := s.locate(fields[2], "cgroup2", "/sys/fs/cgroup")
			least = min(least, s.roomUpwards(v2, mount, group))
		case slices.Contains(strings.Split(fields[1], ","), "memory"):
			v1 := controller{
				limits: []string{"memory.limit_in_bytes"}, usage: "memory.usage_in_bytes",
				cache: []string{"total_active_file", "total_inactive_file"}, inherited: "hierarchical_memory_limit",
			}
			mount, group := s.locate(fields[2], "cgroup", "/sys/fs/cgroup/memory")
			least = min(least, s.roomUpwards(v1, mount, group))
		}
	}
	return least
}

// locate returns where a group's hierarchy is mounted, and the group's path below that. A container mounts only a subtree.
func (s system) locate(group, kind, usualMount string) (mount, below string) {
	for line := range strings.Lines(s.read("proc/self/mountinfo")) {
		before, after, _ := strings.Cut(line, " - ")
		place, source := strings.Fields(before), strings.Fields(after)
		if len(place) < 5 || len(source) < 3 || source[0] != kind ||
			kind == "cgroup" && !slices.Contains(strings.Split(source[2], ","), "memory") {
			continue
		}
		if below, ok := strings.CutPrefix(group+"/", strings.TrimSuffix(place[3], "/")+"/"); ok {
			return place[4], below
		}
	}
	return usualMount, group
}

// roomUpwards returns the least room in a group and its parents.
func (s system) roomUpwards(c controller, mount, group string) int64 {
	least := int64(unlimited)
	for group = path.Clean("/" + group); ; group = path.Dir(group) {
		least = min(least, s.room(c, path.Join(mount, group)[1:]))
		if group == "/" {
			return least
		}
	}
}

func (s system) room(c controller, dir string) int64 {
	// Version 1 writes "no limit" as the largest number of whole pages.
	const noLimit = 1 << 62
	allowed, stat := int64(unlimited), s.read(path.Join(dir, "memory.stat"))
	for _, name := range c.limits {
		if n, ok := s.number(path.Join(dir, name)); ok {
			allowed = min(allowed, n)
		}
	}
	if n, ok := valueOf(stat, c.inherited); ok {
		allowed = min(allowed, n)
	}
	if allowed >= noLimit {
		return unlimited
	}
	used, _ := s.number(path.Join(dir, c.usage))
	for _, key := range c.cache {
		cached, _ := valueOf(stat, key)
		used -= cached
	}
	return max(allowed-max(used, 0), min(allowed, leastRoom))
}

func (s system) read(name string) string {
	data, _ := fs.ReadFile(s.root, name)
	return string(data)
}

func (s system) number(name string) (int64, bool) {
	n, err := strconv.ParseInt(strings.TrimSpace(s.read(name)), 10, 64)
	return n, err == nil && n > 0
}

// valueOf returns the number on the line that starts with key.
func valueOf(text, key string) (int64, bool) {
	for line := range strings.Lines(text) {
		if fields := strings.Fields(line); len(fields) >= 2 && fields[0] == key {
			n, err := strconv.ParseInt(fields[1], 10, 64)
			return n, err == nil && n > 0
		}
	}
	return 0, false
}
