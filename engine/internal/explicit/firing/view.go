package firing

import (
	"math/bits"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/encoding"
)

// view is the form in which guards and propositions read a marking: every place in a field within one word.
//
// With DRW it is the packed words themselves, followed by a few derived words for the
// redundant places and the fields that span two words. Without DRW it is the decoded
// vector, a word for each place. All that is compiled against a view serves both.
type view struct {
	words int
	// A cell without bits is a place that always holds its entry in constants.
	cells     []encoding.Cell
	constants []int64
	// units has the fields that the places of a unit share.
	units map[encoding.Field]bool

	// Derived words are linear in the stored bits: base, plus the shares of each bit that is set.
	// The sums may borrow across fields on the way, but every field's total fits.
	base []uint64
	// shares and sources have, for each stored word, the shares of its bits, and the bits that have any.
	shares  []*[64][]share
	sources []uint64
	// tables hold the same sums byte by byte, where they are few enough to be quicker.
	tables []byteTable
}

// share is what a stored bit adds to a derived word.
type share struct {
	word  int32
	value uint64
}

type byteTable struct {
	from, to int32
	shift    uint8
	sums     *[256]uint64
}

func packedView(m *budget.Meter, l *encoding.Layout) *view {
	v := &view{cells: slices.Clone(l.Cells), constants: budget.Make[int64](m, len(l.Cells)), units: map[encoding.Field]bool{}}
	m.Hold(budget.Bytes(v.cells))
	var widths []uint8
	copies := map[encoding.Field]int{}
	var spanning []encoding.Field
	for _, cell := range l.Cells {
		m.Spend(compileCost)
		if _, known := copies[cell.Field]; cell.Spans() && !known {
			copies[cell.Field] = len(widths)
			spanning, widths = append(spanning, cell.Field), append(widths, cell.Bits)
		}
	}
	for _, r := range l.Redundant {
		width := uint8(bits.Len64(l.Most(r.Place)))
		if len(r.Terms) == 0 {
			width, v.constants[r.Place] = 0, r.Constant
		}
		widths = append(widths, width)
	}
	derived, words := encoding.PackAligned(widths)
	v.words, v.base = l.Words+words, make([]uint64, words)
	v.shares, v.sources = make([]*[64][]share, l.Words), make([]uint64, l.Words)
	for i := range derived {
		derived[i].Word += int32(l.Words)
	}
	for i, field := range spanning {
		v.addShares(m, field, 1, derived[i])
	}
	for p, cell := range l.Cells {
		if cell.Spans() {
			v.cells[p].Field = derived[copies[cell.Field]]
		}
		if cell.Code != 0 {
			v.units[v.cells[p].Field] = true
		}
	}
	for i, r := range l.Redundant {
		if to := derived[len(spanning)+i]; to.Bits > 0 {
			v.cells[r.Place].Field = to
			v.base[int(to.Word)-l.Words] += uint64(r.Constant) << to.Shift
			for _, term := range r.Terms {
				v.addShares(m, l.Cells[term.Place].Field, term.Coefficient, to)
			}
		}
	}
	v.tabulate()
	return v
}

// addShares makes the derived field gain coefficient times the stored one.
func (v *view) addShares(m *budget.Meter, from encoding.Field, coefficient int64, to encoding.Field) {
	for i := 0; i < int(from.Bits) && m.Spend(compileCost); i++ {
		bit := 64*int(from.Word) + int(from.Shift) + i
		value := uint64(coefficient) << i << to.Shift
		if v.sources[bit/64] == 0 {
			v.shares[bit/64] = (*[64][]share)(budget.Make[[]share](m, 64))
		}
		v.sources[bit/64] |= 1 << (bit % 64)
		list := v.shares[bit/64][bit%64]
		if last := len(list) - 1; last >= 0 && list[last].word == to.Word {
			list[last].value += value
		} else {
			v.shares[bit/64][bit%64] = append(list, share{to.Word, value})
			m.Hold(budget.Bytes(v.shares[bit/64][bit%64]) - budget.Bytes(list))
		}
	}
}

func (v *view) tabulate() {
	const mostTables = 48
	var tables []byteTable
	for first := 0; first < 64*len(v.shares); first += 8 {
		if v.sources[first/64] == 0 {
			continue
		}
		own := len(tables)
		for i, shares := range v.shares[first/64][first%64:][:8] {
			for _, s := range shares {
				at := own
				for at < len(tables) && tables[at].to != s.word {
					at++
				}
				if at == mostTables {
					return
				}
				if at == len(tables) {
					tables = append(tables, byteTable{int32(first / 64), s.word, uint8(first % 64), new([256]uint64)})
				}
				tables[at].sums[1<<i] += s.value
			}
		}
	}
	for _, table := range tables {
		for b := 1; b < 256; b++ {
			table.sums[b] = table.sums[b&-b] + table.sums[b&(b-1)]
		}
	}
	v.tables = tables
}

// derive fills words with the stored words and those derived from them, and returns the work that this took.
func (v *view) derive(stored, words []uint64) int {
	if len(words) == 2 {
		words[0], words[1] = stored[0], v.base[0]
	} else {
		copy(words[copy(words, stored):], v.base)
	}
	if v.tables != nil {
		for i := range v.tables {
			table := &v.tables[i]
			words[table.to] += table.sums[uint8(stored[table.from]>>(table.shift&63))]
		}
		return 5 + len(words) + 2*len(v.tables)
	}
	work := 2 * len(words)
	for i, source := range v.sources {
		for set := stored[i] & source; set != 0; set &= set - 1 {
			for _, s := range v.shares[i][bits.TrailingZeros64(set)] {
				words[s.word] += s.value
				work += 3
			}
		}
	}
	return work
}
