package host

import (
	"strconv"
	"testing"
	"testing/fstest"
)

func TestAvailableMemory(t *testing.T) {
	mb := func(n int64) string { return strconv.FormatInt(n<<20, 10) + "\n" }
	const (
		groups, mounts = "proc/self/cgroup", "proc/self/mountinfo"
		v1, v2         = "sys/fs/cgroup/memory/", "sys/fs/cgroup/"
		inV1, inV2     = "5:cpu:/\n4:memory:/a/b\n0::/\n", "0::/a/b\n"
	)
	type files map[string]string
	for _, c := range []struct {
		name  string
		files files
		want  int64
	}{
		{"nothing is known", files{}, unlimited},
		{"the machine", files{"proc/meminfo": "MemTotal: 9 kB\nMemAvailable:   8 kB\n", groups: inV2, v2 + "a/memory.max": "max\n"}, 8192},
		{"v2: a parent", files{groups: inV2, v2 + "a/memory.max": mb(500), v2 + "a/b/memory.max": mb(900)}, 500 << 20},
		{"v2: memory.high", files{groups: inV2, v2 + "a/b/memory.max": mb(500), v2 + "a/b/memory.high": mb(300)}, 300 << 20},
		{"v2: use, but not the cache", files{
			groups: inV2, v2 + "a/memory.max": mb(500), v2 + "a/memory.current": mb(400),
			v2 + "a/memory.stat": "anon 1\ninactive_file " + mb(100) + "active_file " + mb(50),
		}, 250 << 20},
		{"v2: full", files{groups: inV2, v2 + "a/memory.high": mb(500), v2 + "a/memory.current": mb(600)}, leastRoom},
		{"v1: no limit", files{groups: inV1, v1 + "a/b/memory.limit_in_bytes": "9223372036854771712\n"}, unlimited},
		{"v1: a parent's use", files{
			groups: inV1, v1 + "a/b/memory.limit_in_bytes": mb(600), v1 + "a/memory.limit_in_bytes": mb(800),
			v1 + "a/memory.usage_in_bytes": mb(700), v1 + "a/memory.stat": "inactive_file 5\ntotal_inactive_file " + mb(100),
		}, 200 << 20},
		{"v1: a parent out of sight", files{groups: inV1, v1 + "memory.stat": "hierarchical_memory_limit " + mb(700)}, 700 << 20},
		{"v1: a subtree mounted elsewhere", files{
			groups: inV1, "box/b/memory.limit_in_bytes": mb(100),
			mounts: "1 0 0:1 / /cpu rw - cgroup cgroup rw,cpu\n2 0 0:2 /a /box rw shared:1 - cgroup cgroup rw,memory\n",
		}, 100 << 20},
	} {
		root := fstest.MapFS{}
		for name, text := range c.files {
			root[name] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := (system{root}).available(); got != c.want {
			t.Errorf("%s: got %d, want %d", c.name, got, c.want)
		}
	}
}
