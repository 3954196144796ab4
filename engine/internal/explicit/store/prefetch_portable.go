//go:build !amd64 || purego || race

package store

import (
	"sync/atomic"
)

// Go has no prefetch instruction, but the processor overlaps loads that do not depend
// on each other. They are atomic so that the compiler keeps them.

func prefetchSlots(table []uint32, hashes []uint64, shift uint) {
	for _, hash := range hashes {
		atomic.LoadUint32(&table[hash>>shift*bucketSlots])
	}
}

func prefetchAll(addresses []*uint64) {
	for _, address := range addresses {
		atomic.LoadUint64(address)
	}
}

func prefetchOwned(table []uint32, hashes []uint64, shift uint) { prefetchSlots(table, hashes, shift) }
