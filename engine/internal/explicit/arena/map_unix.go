//go:build (linux || darwin) && !race

package arena

import (
	"runtime"
	"sync/atomic"
	"unsafe"

	"golang.org/x/sys/unix"
)

func mapMemory(bytes int, huge bool) ([]byte, error) {
	advice := 15 // MADV_NOHUGEPAGE, which only Linux has
	if huge {
		advice = 14 // MADV_HUGEPAGE
	}
	memory, err := unix.Mmap(-1, 0, bytes, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_ANON|unix.MAP_PRIVATE|unix.MAP_NORESERVE)
	if err == nil && runtime.GOOS == "linux" && bytes >= hugePage {
		_ = unix.Madvise(memory, advice) // only a hint
	}
	return memory, err
}

// touch writes to a page without changing it, even while another thread does.
func touch(address unsafe.Pointer) { atomic.AddUint32((*uint32)(address), 0) }

func unmapMemory(memory []byte) {
	_ = unix.Munmap(memory) // fails only for memory that mapMemory did not return
}
