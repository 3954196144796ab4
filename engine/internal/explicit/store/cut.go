package store

// A store decides for itself whether to compress, each time that its records have doubled. That is where a chunk of them
// begins, so the chunk's records all have the same length. The decision rests on the stored markings alone.
// It ignores how many extra words there are, so that the paper's switches have no say in it.

import (
	"math"
	"math/bits"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/arena"
)

// Forced is for tests, whose nets are too small for compression to pay. It makes stores compress three
// levels deep from their first marking on, except in every third chunk, and take every table for a very large one.
// No store may be in use when it changes.
var Forced bool

const (
	// A store with fewer words of markings than this is left alone.
	leastWords = 1 << 16
	// worthwhile is the fewest bytes on each marking of the search that make up for the time of one more split.
	worthwhile = 3
	// slotBytes is what the table takes for a record, on average.
	slotBytes = 7
)

// mayCompress reports whether a decision is due before the record with this index.
func (s *Store) mayCompress(start int) bool {
	return s.words > 1 && start&(start-1) == 0 && (Forced || start > arena.First && start*s.words >= leastWords)
}

// chooseKeys decides how the markings of the next chunk are stored.
func (s *Store) chooseKeys() error {
	keyWords := s.words
	if c, pays := s.judge(); pays {
		if s.split == nil {
			s.splitAt(c)
		}
		keyWords, s.split.before = 1, s.split.bytes()
		s.split.chunks |= 1 << bits.Len(uint(s.records.End()))
	}
	s.records.SetStride(s.extra + keyWords)
	return s.budget.Err()
}

// judge goes by the last chunk. Compression costs time, so it starts only if it would have saved a quarter there, and
// a worthwhile amount. It goes on while it saves half that amount.
// The first cut stays, since a new one could not use the halves that are stored.
func (s *Store) judge() (c cut, pays bool) {
	const mostSampled = 1 << 17
	end := s.records.End()
	if Forced {
		return cutAfter(1 + int(HashWord(s.depth, uint64(s.words))%uint64(48*s.words))), s.depth < 3 && bits.Len(uint(end))%3 != 1
	}
	whole, last := float64(8*s.words), end/2
	// least is the saving on a record that comes to worthwhile bytes on each marking of the root.
	least := worthwhile * float64(s.root.records.End()) / float64(end)
	if s.records.Stride(last) < s.extra+s.words {
		return c, 8+float64(s.split.bytes()-s.split.before)/float64(last) <= whole-least/2
	}
	if whole-8 < least {
		return c, false
	}
	if s.split != nil {
		c = s.split.cut
	} else {
		c = s.evenCut()
	}
	// A search that has extra words also has a stack or a log, beside which a small saving is lost.
	beside := float64(16 * min(s.extra, 1))
	count := min(last, mostSampled)
	left, right := s.countHalves(c, sample{first: end - count, step: 1, count: count})
	halves := left*float64(8*(c.word+1)+slotBytes) + right*float64(8*(s.words-c.word)+slotBytes)
	return c, 8+halves/float64(count) <= whole-max((whole+beside)/4, least)
}

// bytes returns about how much memory the halves take.
func (p *split) bytes() (sum int64) {
	for _, s := range []*Store{p.left, p.right} {
		sum += s.records.Bytes() + slotBytes*int64(s.records.End()-arena.First)
		if s.split != nil {
			sum += s.split.bytes()
		}
	}
	return sum
}

// sample is some evenly spaced records that hold whole markings.
type sample struct{ first, step, count int }

// evenCut bisects for the cut that has as many different halves on its left as on its right.
// The middle of a marking would not do, as often a few of its bits have all the variety.
func (s *Store) evenCut() cut {
	const sampledWords, fewest, most = 1 << 15, 64, 1 << 12
	stored := s.records.End() - arena.First
	count := min(max(sampledWords/s.words, fewest), most, stored)
	spread := sample{first: arena.First, step: stored / count, count: count}
	low, high := 0, 64*s.words
	for {
		middle := (low + high) / 2
		switch left, right := s.countHalves(cutAfter(middle), spread); {
		case high-low <= 3 || math.Abs(left-right) <= float64(count)/64:
			return cutAfter(middle)
		case left < right:
			low = middle
		default:
			high = middle
		}
	}
}

// countHalves estimates how many different left and right halves the sample has.
func (s *Store) countHalves(c cut, among sample) (left, right float64) {
	lefts, rights := newSketch(among.count), newSketch(among.count)
	m := s.budget.Meter(budget.Work(8 + s.words))
	defer m.Close()
	for i := 0; i < among.count && m.Spend(1); i++ {
		words := s.key(ID(among.first + i*among.step))
		lefts.add(Hash(words[:c.word]) + HashWord(-1, words[c.word]&c.low))
		rights.add(Hash(words[c.word+1:]) + HashWord(-1, words[c.word]&^c.low))
	}
	return lefts.count(), rights.count()
}

// sketch counts different hashes by the bits that they leave clear (Whang, Vander-Zanden and Taylor, 1990).
type sketch []uint64

// newSketch has four bits or more for each hash to come.
func newSketch(hashes int) sketch { return make(sketch, 1<<bits.Len(uint(hashes-1)/16)) }

func (s sketch) add(hash uint64) { s[int(hash>>32)&(len(s)-1)] |= 1 << (hash & 63) }

func (s sketch) count() float64 {
	size, unset := float64(64*len(s)), 0
	for _, word := range s {
		unset += bits.OnesCount64(^word)
	}
	return size * math.Log(size/float64(unset))
}
