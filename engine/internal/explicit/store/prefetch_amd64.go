//go:build !purego && !race

package store

// prefetchSlots starts to fetch table[hash>>shift*bucketSlots] for each hash.
//
//go:noescape
func prefetchSlots(table []uint32, hashes []uint64, shift uint)

// prefetchAll starts to fetch the word at each address.
//
//go:noescape
func prefetchAll(addresses []*uint64)

// prefetchOwned is prefetchSlots for buckets that are about to be written. It takes them from other cores.
//
//go:noescape
func prefetchOwned(table []uint32, hashes []uint64, shift uint)
