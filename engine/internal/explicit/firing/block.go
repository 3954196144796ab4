package firing

import (
	"cmp"
	"slices"

	"enpac/engine/internal/budget"
)

// block tests up to 64 transitions at once. Each look-up reads a few neighbouring
// fields, and its table gives the transitions that their values allow.
type block struct {
	all     uint64
	lookups []lookup
	tables  []uint64
	// undecided are the transitions with conditions that no table decides.
	undecided uint64
}

type lookup struct {
	word, table int32
	shift       uint8
	// Values above limit, which only a wide field has, behave as limit does.
	mask, limit uint64
}

const windowBits = 8

// placed is a condition with its transition's bit in the block.
type placed struct {
	condition
	bit uint64
}

// newBlock takes from the transitions the conditions that its tables decide.
// It reports false if that needs more than most look-ups.
func newBlock(m *budget.Meter, list []guarded, most int) (block, bool) {
	b := block{all: 1<<len(list) - 1}
	var pending []placed
	for i, g := range list {
		list[i].conditions = nil
		for _, c := range g.conditions {
			if c.Bits > windowBits && c.threshold() >= 1<<windowBits {
				list[i].conditions = append(list[i].conditions, c)
				b.undecided |= 1 << i
			} else {
				pending = append(pending, placed{c, 1 << i})
			}
		}
	}
	m.Spend(compileCost * len(pending))
	slices.SortFunc(pending, func(a, b placed) int { return cmp.Or(cmp.Compare(a.Word, b.Word), cmp.Compare(a.Shift, b.Shift)) })
	for len(pending) > 0 {
		if len(b.lookups) == most || !m.Spend(4*compileCost) {
			return b, false
		}
		first, n := pending[0], 1
		for n < len(pending) && pending[n].Word == first.Word &&
			(pending[n].Shift == first.Shift || pending[n].Shift+pending[n].Bits <= first.Shift+windowBits) {
			n++
		}
		b.addLookup(pending[:n])
		pending = pending[n:]
	}
	m.Spend(4 * len(b.tables))
	return b, m.Hold(budget.Bytes(b.tables))
}

// threshold returns a value from which on the condition no longer changes.
func (c condition) threshold() uint64 {
	switch c.flip {
	case 0:
		return c.need
	case c.Max():
		return c.Max() - c.need + 1
	}
	return c.Max()
}

func (b *block) addLookup(window []placed) {
	first, last := window[0], window[len(window)-1]
	l := lookup{word: first.Word, table: int32(len(b.tables)), shift: first.Shift, mask: 1<<(last.Shift+last.Bits-first.Shift) - 1}
	l.limit = l.mask
	if first.Shift == last.Shift {
		l.limit = 0
		for _, c := range window {
			l.limit = max(l.limit, c.threshold())
		}
	}
	for value := range l.limit + 1 {
		allowed := b.all
		for _, c := range window {
			if !c.holds(value >> (c.Shift - first.Shift) & c.Max()) {
				allowed &^= c.bit
			}
		}
		b.tables = append(b.tables, allowed)
	}
	b.lookups = append(b.lookups, l)
}

func (b *block) candidates(words []uint64) uint64 {
	set, tables := b.all, b.tables
	for i := range b.lookups {
		l := &b.lookups[i]
		set &= tables[uint64(l.table)+min(words[l.word]>>(l.shift&63)&l.mask, l.limit)]
	}
	return set
}
