package host

import (
	"encoding/binary"
	"syscall"
)

// availableMemory returns the machine's memory, or 0 if it is unknown.
func availableMemory() int64 {
	raw, err := syscall.Sysctl("hw.memsize")
	if err != nil {
		return 0
	}
	var size [8]byte // Sysctl takes the number for a string, and drops its last zero
	copy(size[:], raw)
	return int64(binary.LittleEndian.Uint64(size[:]))
}
