// Package symbolic holds all reachable markings of a net at once, in a decision diagram.
//
// Reach (reach.go) tries several orders of the places side by side, and returns the first reachable set that is
// finished. That value never changes, so checks can share it. Each opens a Space of its own on it, in which it
// computes with sets of markings. encoding.go says how a marking is a path, relation.go how transitions act
// on paths, and saturate.go finds what they reach.
package symbolic

import (
	"cmp"
	"encoding/binary"
	"maps"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/petri"
)

// Encoding gives each place a level, and numbers the values that a level's places have been seen to hold together.
// No bound is assumed: a level gets a new value whenever a firing needs one. So any grouping of the places
// is correct, and false units can only make it slow.
type Encoding struct {
	// Levels start at the bottom of a diagram. There is at least one.
	Levels []Level
	// LevelOf has the level of each place.
	LevelOf []int
}

// Level is a group of places.
type Level struct {
	Places []int
	// Values has the marked places of each value, sorted by place. Some may occur in no reachable marking.
	Values  [][]Holding
	numbers map[string]uint32
}

// Holding is a place with its tokens.
type Holding struct {
	Place  int
	Tokens int64
}

// What it takes to keep a value, without its holdings.
const valueBytes, valueCost = 96, 200

func newEncoding(m *budget.Meter, groups [][]int, places int) Encoding {
	e := Encoding{Levels: budget.Make[Level](m, max(len(groups), 1)), LevelOf: budget.Make[int](m, places)}
	for level, group := range groups {
		e.Levels[level].Places = slices.Sorted(slices.Values(group))
		for _, p := range group {
			e.LevelOf[p] = level
		}
	}
	m.Spend(valueCost * len(groups))
	return e
}

// clone returns an encoding whose levels can get values without changing e.
func (e Encoding) clone() Encoding {
	e.Levels = slices.Clone(e.Levels)
	for i := range e.Levels {
		l := &e.Levels[i]
		l.Values, l.numbers = slices.Clip(l.Values), maps.Clone(l.numbers)
	}
	return e
}

func (e Encoding) bytes() int {
	bytes := budget.Bytes(e.Levels) + 2*budget.Bytes(e.LevelOf)
	for _, l := range e.Levels {
		for _, holdings := range l.Values {
			bytes += valueBytes + budget.Bytes(holdings)
		}
	}
	return bytes
}

// Tokens returns what a value of the level has in a place.
func (l *Level) Tokens(value uint32, place int) int64 {
	if i, found := findPlace(l.Values[value], place); found {
		return l.Values[value][i].Tokens
	}
	return 0
}

func findPlace(holdings []Holding, place int) (int, bool) {
	return slices.BinarySearchFunc(holdings, place, func(h Holding, p int) int { return cmp.Compare(h.Place, p) })
}

// number returns the value that has these holdings, which is a new one if there is none.
func (l *Level) number(m *budget.Meter, holdings []Holding) uint32 {
	key := make([]byte, 0, 64)
	for _, h := range holdings {
		key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(h.Place)), uint64(h.Tokens))
	}
	m.Spend(valueCost)
	value, known := l.numbers[string(key)]
	if known {
		return value
	}
	if l.numbers == nil {
		l.numbers = map[string]uint32{}
	}
	value = uint32(len(l.Values))
	l.numbers[string(key)] = value
	l.Values = append(l.Values, slices.Clone(holdings))
	m.Hold(valueBytes + budget.Bytes(l.Values[value]))
	return value
}

// vector returns the value of each level in a marking.
func (e Encoding) vector(m *budget.Meter, marking petri.Marking) []uint32 {
	vector := make([]uint32, len(e.Levels))
	var holdings []Holding
	for level := range e.Levels {
		holdings = holdings[:0]
		for _, p := range e.Levels[level].Places {
			if marking[p] > 0 {
				holdings = append(holdings, Holding{p, marking[p]})
			}
		}
		vector[level] = e.Levels[level].number(m, holdings)
	}
	return vector
}
