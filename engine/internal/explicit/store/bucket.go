package store

import "sync/atomic"

// bucketSlots is the size of a bucket. The search for a hash starts at the first slot of its bucket.
// A bucket fills from its first slot, and a full one spills into the next.
const bucketSlots = 8

// bucket is read without branches, since which slot matches cannot be predicted.
type bucket [bucketSlots]uint32

// home returns the slot where the search for a hash starts.
func (t *table) home(hash uint64) uint32 { return uint32(hash>>(t.shift&63)) * bucketSlots }

func (t *table) bucketAt(home uint32) *bucket { return (*bucket)(t.slots[home:]) }

// newest returns the highest ID whose tag matches, or else 0 or a number above idMask. A large table has few tag bits
// and so false matches, but a marking that is met again is usually a recent one.
// The xor clears a matching tag and reverses the IDs, which makes that entry the least.
func (b *bucket) newest(tag, idMask uint32) uint32 {
	return min(b.leastOfFour(0, tag|idMask), b.leastOfFour(4, tag|idMask)) ^ idMask
}

func (b *bucket) leastOfFour(i int, key uint32) uint32 {
	return min(atomic.LoadUint32(&b[i])^key, atomic.LoadUint32(&b[i+1])^key, atomic.LoadUint32(&b[i+2])^key, atomic.LoadUint32(&b[i+3])^key)
}

// matches lists the IDs whose tag matches, and returns their number.
func (b *bucket) matches(tag, idMask uint32, ids *[bucketSlots]ID) int {
	n := 0
	for i := range b {
		id := atomic.LoadUint32(&b[i]) ^ tag
		ids[n%bucketSlots] = id
		n += int((uint64(id-1) - uint64(idMask)) >> 63)
	}
	return n
}

// filled returns the number of slots in use, or 7 if all are.
func (b *bucket) filled() uint32 {
	n := 4 * b.used(3)
	n += 2 * b.used(n+1)
	return n + b.used(n)
}

func (b *bucket) used(i uint32) uint32 {
	return uint32(-uint64(atomic.LoadUint32(&b[i%bucketSlots])) >> 63)
}
