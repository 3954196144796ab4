package firing

import (
	"enpac/engine/internal/explicit/encoding"
	"enpac/engine/petri"
)

// condition is a guard on one field of the view: the field's value, xored with flip, is at least need.
// A lower bound flips nothing, an upper bound every bit, and a unit's place those that differ from all ones.
type condition struct {
	encoding.Field
	flip, need uint64
}

func (c condition) holds(value uint64) bool { return value^c.flip >= c.need }

// exact returns the only value that passes, if there is just one.
func (c condition) exact() (uint64, bool) { return c.Max() ^ c.flip, c.need == c.Max() }

// appendConditions translates guards. It reports false if they can never all hold.
func (v *view) appendConditions(list []condition, guards []petri.Guard) ([]condition, bool) {
	for _, g := range guards {
		cell, low, high := v.cells[g.Place], uint64(g.Min), uint64(g.Max)
		most := cell.Max()
		switch {
		case low > high:
			return list, false
		case cell.Bits == 0:
			if tokens := v.constants[g.Place]; tokens < g.Min || tokens > g.Max {
				return list, false
			}
		case cell.Code != 0 && low > 1, low > most:
			return list, false
		case cell.Code != 0 && low == 1:
			list = append(list, condition{cell.Field, cell.Code ^ most, most})
		case cell.Code != 0 && high == 0:
			list = append(list, condition{cell.Field, cell.Code, 1})
		case cell.Code == 0:
			if low > 0 {
				list = append(list, condition{cell.Field, 0, low})
			}
			if high < most {
				list = append(list, condition{cell.Field, most, most - high})
			}
		}
	}
	return list, true
}

// test is several conditions on different fields of one word, tested by one subtraction.
type test struct {
	word             int32
	flip, need, tops uint64
}

// appendTests merges the conditions into as few tests as it can.
func appendTests(tests []test, conditions []condition) []test {
	const lookBack = 8
	first := len(tests)
	for _, c := range conditions {
		i := max(first, len(tests)-lookBack)
		for i < len(tests) && (tests[i].word != c.Word || tests[i].tops&c.Top() != 0) {
			i++
		}
		if i == len(tests) {
			tests = append(tests, test{word: c.Word})
		}
		tests[i].flip |= c.flip << c.Shift
		tests[i].need |= c.need << c.Shift
		tests[i].tops |= c.Top()
	}
	return tests
}

// pass reports whether all tests hold. A field that is too small borrows out of its top bit.
func pass(tests []test, words []uint64) bool {
	for i := range tests {
		t := &tests[i]
		have := words[t.word] ^ t.flip
		if borrows := ^have&t.need | ^(have^t.need)&(have-t.need); borrows&t.tops != 0 {
			return false
		}
	}
	return true
}
