package store

// Tree compression, after Laarman, van de Pol and Weber (Parallel recursive state compression for free, 2011).
// The markings of a net are many, but their left halves are often few, and so are their right halves. So each half is
// kept once, in a store of its own, and a marking's key is the pair of their IDs. Those two stores may split in turn.
//
// The table still goes by the hash of the whole marking. So a marking that is met again is only compared with its halves,
// which are found by their IDs, and only a new marking has its halves looked up. It also follows that whole and
// compressed records can share a table: a store starts and stops compressing without touching the records that it has.

// cut is a place between two bits of a marking. Both halves have the word in which it lies, without the other's bits.
type cut struct {
	word int
	// low has the bits of that word that belong to the left half.
	low uint64
}

// cutAfter returns the cut that leaves so many bits, at least one, to the left half.
func cutAfter(bits int) cut { return cut{word: (bits - 1) / 64, low: 2<<((bits-1)%64) - 1} }

// split is the stores of the two halves.
type split struct {
	cut
	left, right *Store
	// chunks has bit k set if the records whose IDs have k bits are compressed.
	chunks uint64
	// before is the memory that they took when the present chunk of records began.
	before int64
}

// splitAt gives the store its halves. No writer may be at work.
func (s *Store) splitAt(c cut) {
	newHalf := func(words int) *Store {
		half, _ := New(s.budget, words, 0, 0)
		half.gate, half.root, half.depth = s.gate, s.root, s.depth+1
		return half
	}
	s.split = &split{cut: c, left: newHalf(c.word + 1), right: newHalf(s.words - c.word)}
	for _, w := range s.writers {
		s.split.connect(w)
	}
}

// connect gives a writer its own writers for the halves.
func (p *split) connect(w *Writer) {
	w.halves = [2]half{
		{writer: p.left.addWriter(w.expander), shared: p.word, mask: p.low},
		{writer: p.right.addWriter(w.expander), first: p.word, mask: ^p.low},
	}
}

// half is what a writer needs to look up one half of its markings.
type half struct {
	writer *Writer
	// The half starts at the word first of a marking. Of its own word shared, it has only the bits of mask.
	first, shared int
	mask          uint64
	// batch starts with the half that was looked up last.
	batch Batch
	// places says where in the batch each marking has its half.
	places []int32
}

// compress sets the pairs to the keys of some of the markings in words, and stores their halves if they are new.
// Other writers may grow any table meanwhile.
func (w *Writer) compress(words []uint64, chosen []int32, pairs []uint64) error {
	left, right := &w.halves[0], &w.halves[1]
	if err := left.internAll(words, w.store.words, chosen); err != nil {
		return err
	}
	if err := right.internAll(words, w.store.words, chosen); err != nil {
		return err
	}
	for n := range chosen {
		pairs[n] = uint64(left.batch.IDs[left.places[n]]) | uint64(right.batch.IDs[right.places[n]])<<32
	}
	return nil
}

// internAll looks up this half of the chosen markings, each of which has so many words. Markings that follow each other are
// a firing or two apart, so a half is often the same as the last. Then the tree below it is not looked at.
func (h *half) internAll(words []uint64, width int, chosen []int32) error {
	if err := h.makeRoom(1 + len(chosen)); err != nil {
		return err
	}
	b := &h.batch
	if last := b.Len - 1; last > 0 {
		copyWords(b.At(0), b.At(last))
		b.IDs[0] = b.IDs[last]
	}
	h.places = h.places[:len(chosen)]
	h.gather(words[h.first:], width, chosen)
	var err error
	switch b.Len {
	case 1:
	case 2:
		b.IDs[1], err = h.writer.Intern(b.At(1), b.Hashes[1])
	default:
		err = h.writer.InternAll(&Batch{Len: b.Len - 1, Words: b.Words[b.width:], Hashes: b.Hashes[1:], IDs: b.IDs[1:], width: b.width})
	}
	if err != nil {
		b.Len, b.IDs[0] = 0, 0
	}
	return err
}

// gather puts the halves into the batch after its first. A long one is left out if it repeats the one before.
func (h *half) gather(words []uint64, width int, chosen []int32) {
	const quickerToLookUp = 3
	b, place := &h.batch, 0
	for n, i := range chosen {
		next := b.At(place + 1)
		copyWords(next, words[int(i)*width:][:len(next)])
		next[h.shared] &= h.mask
		if len(next) <= quickerToLookUp || place == 0 && b.IDs[0] == 0 || !equal(next, b.At(place)) {
			place++
			b.Hashes[place] = Hash(next)
		}
		h.places[n] = int32(place)
	}
	b.Len = place + 1
}

// makeRoom lets the batch hold so many halves.
func (h *half) makeRoom(size int) error {
	// Besides its words, a half takes about this much in the batch and in the writer's working memory.
	const bytesBeside = 64
	had, width := len(h.batch.IDs), h.writer.store.words
	if size <= had {
		return nil
	}
	size = max(size, 2*had)
	if err := h.writer.hold((size - had) * (8*width + bytesBeside)); err != nil {
		return err
	}
	h.places = make([]int32, size)
	h.batch = Batch{Words: make([]uint64, size*width), Hashes: make([]uint64, size), IDs: make([]ID, size), width: width}
	return nil
}
