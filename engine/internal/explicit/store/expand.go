package store

import (
	"iter"
	"math/bits"
	"unsafe"
)

// expand writes out a compressed marking, given the pair of its halves.
func (p *split) expand(pair uint64, words []uint64) {
	p.left.write(ID(pair), words[:p.word+1])
	low := words[p.word]
	p.right.write(ID(pair>>32), words[p.word:])
	words[p.word] |= low
}

func (s *Store) write(id ID, words []uint64) {
	if key := s.key(id); len(key) == len(words) {
		copyWords(words, key)
	} else {
		s.split.expand(key[0], words)
	}
}

// Markings yields the words of each marking with its index in the list. They are good until the next is asked for.
// It is quicker than Words where markings are compressed. The loop may add to the store.
func (w *Writer) Markings(ids []ID) iter.Seq2[int, []uint64] {
	return func(yield func(int, []uint64) bool) {
		s, expanded := w.store, []uint64(nil)
		for i, id := range ids {
			if len(expanded) == 0 && s.split != nil {
				expanded = w.ahead.read(s, ids[i:min(i+fitInCache(s.words), len(ids))])
			}
			var words []uint64
			if len(expanded) == 0 {
				words = s.key(id)
			} else {
				words, expanded = expanded[:s.words], expanded[s.words:]
			}
			if !yield(i, words) {
				return
			}
		}
	}
}

// expander writes out many markings at once. It takes each store of the tree once for all of them, so their cache misses overlap.
// It holds nothing between calls, and so one serves all stores of a goroutine.
type expander struct {
	words []uint64
	// levels has a list for each depth of the tree.
	levels []*pieces
}

// pieces are records of one store that are to be written out. For each it has the index of its marking's first word.
type pieces struct {
	// The whole records come with the address of their key, and the compressed ones with the IDs of their halves.
	keys                  []*uint64
	left, right           []ID
	wholeAt, compressedAt []int32
}

// expanderBytes is about what an expander takes for markings of so many words.
func expanderBytes(words int) int { return 8*words*fitInCache(words) + 1<<15 }

// room returns so many words, which are good until the next call.
func (x *expander) room(words int) []uint64 {
	if len(x.words) < words {
		x.words = make([]uint64, words, words+cacheLine/8)
	}
	return x.words[:words]
}

// read is expandAll for records that have not been located yet.
func (x *expander) read(s *Store, ids []ID) []uint64 {
	records := x.level(s, len(ids)).keys
	s.fetch(ids, records)
	return x.expandAll(s, ids, records)
}

// expandAll returns the words of the markings, one after the other, given the addresses of their records. The ID 0 has only zeros.
func (x *expander) expandAll(s *Store, ids []ID, records []*uint64) []uint64 {
	if len(ids) == 0 {
		return nil
	}
	words := x.room(len(ids) * s.words)
	clear(words)
	at := x.level(s, len(ids)).wholeAt[:len(ids)]
	for i := range at {
		at[i] = int32(i * s.words)
	}
	x.write(s, ids, records, at, words)
	return words
}

// level returns the lists for a store, with room for n records.
func (x *expander) level(s *Store, n int) *pieces {
	for len(x.levels) <= s.depth {
		x.levels = append(x.levels, new(pieces))
	}
	p := x.levels[s.depth]
	if len(p.keys) < n {
		n *= 2
		*p = pieces{make([]*uint64, n), make([]ID, n), make([]ID, n), make([]int32, n), make([]int32, n)}
	}
	return p
}

// write goes through the tree from left to right, so only the first word of a piece may have bits already.
func (x *expander) write(s *Store, ids []ID, records []*uint64, at []int32, words []uint64) {
	if s.split == nil {
		writeWhole(records, at, words, s.words)
		return
	}
	p := x.level(s, len(ids))
	whole, compressed := p.sort(s, ids, records, at)
	writeWhole(p.keys, p.wholeAt[:whole], words, s.words)
	if compressed > 0 {
		x.writeHalves(s.split.left, p.left[:compressed], p.compressedAt[:compressed], words)
		x.writeHalves(s.split.right, p.right[:compressed], p.compressedAt[:compressed], words[s.split.word:])
	}
}

func (x *expander) writeHalves(s *Store, ids []ID, at []int32, words []uint64) {
	records := x.level(s, len(ids)).keys
	s.fetch(ids, records)
	x.write(s, ids, records, at, words)
}

// sort lists each record both ways and counts it in one, which spares a branch. Its arguments may be the lists themselves.
func (p *pieces) sort(s *Store, ids []ID, records []*uint64, at []int32) (whole, compressed int) {
	extra, chunks := 8*s.extra, s.split.chunks
	for i, id := range ids {
		key, first := (*uint64)(unsafe.Add(unsafe.Pointer(records[i]), extra)), at[i]
		p.keys[whole], p.wholeAt[whole] = key, first
		p.left[compressed], p.right[compressed], p.compressedAt[compressed] = ID(*key), ID(*key>>32), first
		isPair := int(chunks >> (bits.Len32(id) & 63) & 1)
		whole += nonZero(uint64(id)) - isPair
		compressed += isPair
	}
	return whole, compressed
}

func writeWhole(keys []*uint64, at []int32, words []uint64, width int) {
	columns := width
	if width > shortMarking {
		columns = 1
		for i, first := range at {
			copy(words[first+1:], unsafe.Slice(keys[i], width)[1:])
		}
	}
	for column := range columns {
		writeColumn(keys[:len(at)], at, words[column:], 8*column)
	}
}

func writeColumn(keys []*uint64, at []int32, words []uint64, offset int) {
	for i, first := range at {
		words[first] |= *(*uint64)(unsafe.Add(unsafe.Pointer(keys[i]), offset))
	}
}

// nonZero is 1 unless the word is 0.
func nonZero(word uint64) int { return int((word | -word) >> 63) }
