//go:build !(linux || darwin) || race

package arena

import (
	"runtime/debug"
	"time"
	"unsafe"
)

// The Go heap serves where there is no mmap, and under the race detector, which watches no other memory.
func mapMemory(bytes int, _ bool) ([]byte, error) { return make([]byte, bytes), nil }

func touch(unsafe.Pointer) {}

func unmapMemory(memory []byte) {
	const worthCollecting = 32 << 20
	if len(memory) >= worthCollecting {
		// The delay lets the caller drop its last reference.
		time.AfterFunc(50*time.Millisecond, debug.FreeOSMemory)
	}
}
