package firing

import (
	"cmp"
	"slices"

	"enpac/engine/internal/explicit/encoding"
	"enpac/engine/petri"
)

// update is all that a transition does to one packed word.
type update struct {
	take, add uint64
	// empty covers the units that get a token, and tops has the top bit of each counter that grows.
	empty, tops uint64
}

// apply returns the new word, and bits that are not all 0 if a field overflowed.
// A unit's old place is cleared before its new one is written.
func (u *update) apply(word uint64) (next, overflow uint64) {
	word -= u.take
	next = word + u.add
	carries := word&u.add | (word|u.add)&^next
	return next, word&u.empty | carries&u.tops
}

type wordUpdate struct {
	update
	word int
}

// fieldEffect is an effect that no addition to one word can make: a reset, a field in two words, or one that always overflows.
type fieldEffect struct {
	cell  encoding.Cell
	delta int64
	reset bool
}

// apply reports false on an overflow.
func (e *fieldEffect) apply(words []uint64) bool {
	tokens := e.cell.Tokens(words)
	next := tokens + uint64(e.delta)
	if e.reset {
		next = uint64(e.delta)
	}
	switch {
	case next == tokens:
		return true
	case e.cell.Code == 0 && next <= e.cell.Max():
		e.cell.Write(words, next)
	case e.cell.Code != 0 && next == 0:
		e.cell.Write(words, 0)
	case e.cell.Code != 0 && next == 1 && e.cell.Read(words) == 0:
		e.cell.Write(words, e.cell.Code)
	default:
		return false
	}
	return true
}

// effects is a transition's work on a packed marking.
type effects struct {
	updates []wordUpdate
	fields  []fieldEffect
}

// compileEffects translates a rule's effects. Those on redundant places need no work.
func compileEffects(l *encoding.Layout, redundant []bool, list []petri.Effect) effects {
	var stored []fieldEffect
	for _, e := range list {
		if !redundant[e.Place] {
			stored = append(stored, fieldEffect{l.Cells[e.Place], e.Delta, e.Reset})
		}
	}
	slices.SortFunc(stored, func(a, b fieldEffect) int {
		return cmp.Or(cmp.Compare(a.cell.Word, b.cell.Word), cmp.Compare(a.cell.Shift, b.cell.Shift),
			cmp.Compare(a.cell.Bits, b.cell.Bits), cmp.Compare(a.delta, b.delta))
	})
	var compiled effects
	for len(stored) > 0 {
		n := 1
		for n < len(stored) && stored[n].cell.Field == stored[0].cell.Field {
			n++
		}
		compiled.addField(stored[:n])
		stored = stored[n:]
	}
	return compiled
}

// addField takes the effects on one field, those that remove tokens first.
func (c *effects) addField(list []fieldEffect) {
	field := list[0].cell.Field
	byAddition := !field.Spans() && field.Bits > 0 && (len(list) == 1 || len(list) == 2 && list[0].delta < 0 && list[1].delta > 0)
	for _, e := range list {
		most := int64(field.Max())
		if e.cell.Code != 0 {
			most = 1
		}
		byAddition = byAddition && !e.reset && e.delta <= most && -e.delta <= most
	}
	if !byAddition {
		c.fields = append(c.fields, list...)
		return
	}
	if len(c.updates) == 0 || c.updates[len(c.updates)-1].word != int(field.Word) {
		c.updates = append(c.updates, wordUpdate{word: int(field.Word)})
	}
	u := &c.updates[len(c.updates)-1]
	for _, e := range list {
		switch code := e.cell.Code; {
		case e.delta < 0:
			u.take |= uint64(-e.delta) * max(code, 1) << field.Shift
		case code != 0:
			u.add, u.empty = u.add|code<<field.Shift, u.empty|field.Mask()
		default:
			u.add, u.tops = u.add|uint64(e.delta)<<field.Shift, u.tops|field.Top()
		}
	}
}
