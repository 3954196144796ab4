package store

import "math/bits"

// Hash is the sum of a term for each word, so a firing can update it from the words that it changes.
func Hash(words []uint64) uint64 {
	var hash uint64
	for i, word := range words {
		hash += HashWord(i, word)
	}
	return hash
}

// HashWord is what the word at index i adds to the hash.
func HashWord(i int, word uint64) uint64 {
	// Two rounds of multiplying and folding: after one, counters that step evenly crowd together.
	const golden, odd = 0x9e3779b97f4a7c15, 0xd6e8feb86659fd93
	high, low := bits.Mul64(word^uint64(i+1)*odd, golden)
	high, low = bits.Mul64(high^low, odd)
	return high ^ low
}
