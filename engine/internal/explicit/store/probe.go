package store

// In a very large table few bits of a slot are left for the tag. A search that goes past the first guess then meets wrong
// records, and waiting for each in turn would take longer than all else. So there those searches go in passes too:
// list every record whose tag matches, bucket after bucket, fetch them all, compare.

import "slices"

// fewTagBitsFrom is the size of a table that counts as very large.
const fewTagBitsFrom = 1 << 27

// gap is the first slot that a search found empty. It is good while the table has the same idMask.
type gap struct{ slot, idMask uint32 }

// prober is the working memory of probeAll.
type prober struct {
	// gaps has an entry for each search, and open lists those that have only seen full buckets so far.
	gaps []gap
	open []int32
	// A candidate has an ID, the number of its search, and a record.
	ids      []ID
	searches []int32
	records  []*uint64
}

// probeAll sets the ID of each missed marking if it is stored, and else to 0. It returns where each of the others may go.
func (w *Writer) probeAll(b *Batch, missed []int32, pairs []uint64) []gap {
	s, p := w.store, &w.prober
	p.gaps, p.open, p.ids, p.searches = p.gaps[:0], p.open[:0], p.ids[:0], p.searches[:0]
	for n, i := range missed {
		p.gaps, p.open = append(p.gaps, gap{s.home(b.Hashes[i]), s.idMask}), append(p.open, int32(n))
		b.IDs[i] = 0
	}
	for len(p.open) > 0 {
		p.readBuckets(&s.table, b.Hashes, missed)
		w.hashes = w.hashes[:0]
		for _, n := range p.open {
			w.hashes = append(w.hashes, uint64(p.gaps[n].slot/bucketSlots))
		}
		prefetchSlots(s.slots, w.hashes, 0)
	}
	p.records = slices.Grow(p.records[:0], len(p.ids))[:len(p.ids)]
	s.fetch(p.ids, p.records)
	for c, id := range p.ids {
		if n := p.searches[c]; w.holds(id, b.At(int(missed[n])), pairs[n]) {
			b.IDs[missed[n]] = id
		}
	}
	return p.gaps
}

// readBuckets takes each open search through one bucket.
func (p *prober) readBuckets(t *table, hashes []uint64, missed []int32) {
	found, stillOpen, most := len(p.ids), 0, bucketSlots*len(p.open)
	ids, searches := slices.Grow(p.ids, most)[:found+most], slices.Grow(p.searches, most)[:found+most]
	for _, n := range p.open {
		g := &p.gaps[n]
		b := t.bucketAt(g.slot)
		// Counting comes first, as in intern.
		full := b.used(bucketSlots - 1)
		g.slot = (g.slot + b.filled() + full) & t.idMask
		*(*[bucketSlots]int32)(searches[found:]) = [bucketSlots]int32{n, n, n, n, n, n, n, n}
		found += b.matches(t.tag(hashes[missed[n]]), t.idMask, (*[bucketSlots]ID)(ids[found:]))
		p.open[stillOpen] = n
		stillOpen += int(full)
	}
	p.ids, p.searches, p.open = ids[:found], searches[:found], p.open[:stillOpen]
}
