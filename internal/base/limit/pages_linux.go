package limit

import "syscall"

// preferHugePages asks for large pages, which spare a big table most of its page faults and
// TLB misses. Large Go allocations start on a page boundary. A refusal only costs speed.
func preferHugePages(memory []byte) { _ = syscall.Madvise(memory, syscall.MADV_HUGEPAGE) }
