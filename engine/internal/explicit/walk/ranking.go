package walk

import "enpac/engine/internal/explicit/store"

// ranking is an order of the transitions. A net mostly lists those of a process or an action together, so in its own
// order a few of these starve the rest. That closes far shorter cycles than a random order, in which they all move.
type ranking struct {
	// The order is random if stride is 0. Otherwise it is that of the net from first on, forwards for 1 and backwards for -1.
	salt          uint64
	first, stride int32
}

// newRanking makes a ranking of random bits.
func newRanking(dice uint64, transitions int) ranking {
	return ranking{dice, int32(dice >> 2 % uint64(transitions+1)), [...]int32{0, 0, 1, -1}[dice&3]}
}

// of is lowest for the transition that comes first, and is never 0.
func (r ranking) of(t int32) uint64 {
	if r.stride == 0 {
		return store.HashWord(int(t), r.salt) | 1
	}
	return uint64(uint32((t-r.first)*r.stride))<<32 | 1
}
