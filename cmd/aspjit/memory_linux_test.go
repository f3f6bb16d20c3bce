package main

import (
	"testing"
	"testing/fstest"
)

func TestAvailableMemory(t *testing.T) {
	for want, files := range map[int64]map[string]string{
		0:    {},
		8192: {"proc/meminfo": "MemTotal: 9 kB\nMemAvailable:   8 kB\n", "proc/self/cgroup": "0::/a\n", "sys/fs/cgroup/a/memory.max": "max\n"},
		500:  {"proc/meminfo": "MemAvailable: 8 kB\n", "proc/self/cgroup": "0::/a/b\n", "sys/fs/cgroup/a/memory.max": "500\n"},
		600:  {"proc/self/cgroup": "5:cpu:/\n4:memory:/box\n", "sys/fs/cgroup/memory/memory.limit_in_bytes": "600\n"},
	} {
		root := fstest.MapFS{}
		for name, text := range files {
			root[name] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := availableIn(root); got != want {
			t.Errorf("got %d, want %d", got, want)
		}
	}
}
