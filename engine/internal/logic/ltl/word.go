package ltl

import (
	"slices"

	"enpac/engine/internal/budget"
)

// Word records which atoms of a formula hold in each marking of a run, one bit each,
// and evaluates the formula on that record (Markey and Schnoebelen, "Model checking a path", 2003).
type Word struct {
	// Atoms are the distinct atoms of the formula.
	Atoms []*Atom

	formula *Formula
	meter   *budget.Meter
	nodes   int
	index   map[*Atom]int
	// values has the positions at which each atom holds.
	values []positions
	length int
	// held counts the blocks of 64 positions that the meter has been told of.
	held int
}

// NewWord returns a word without positions. It counts on the meter in steps of a few nanoseconds.
func NewWord(m *budget.Meter, f *Formula) *Word {
	w := &Word{formula: f, meter: m, index: map[*Atom]int{}}
	byKey := map[string]int{}
	for _, g := range f.Subformulas() {
		w.nodes++
		if g.Op != Atomic {
			continue
		}
		key := g.Atom.Key()
		if _, known := byKey[key]; !known {
			byKey[key], w.Atoms = len(w.Atoms), append(w.Atoms, g.Atom)
		}
		w.index[g.Atom] = byKey[key]
		m.Spend(100 + len(key))
	}
	w.values = make([]positions, len(w.Atoms))
	return w
}

// Append adds a position, with a value for each of Atoms.
func (w *Word) Append(values []bool) {
	if w.length == 64*w.held {
		// A list has spare room as it grows, and an evaluation holds up to two sets for each node.
		w.meter.Hold(16 * (len(w.Atoms) + w.nodes))
		w.held++
	}
	for i, holds := range values {
		if w.length%64 == 0 {
			w.values[i] = append(w.values[i], 0)
		}
		if holds {
			w.values[i].Add(w.length)
		}
	}
	w.length++
	w.meter.Spend(1 + len(values)/2)
}

// Len returns the number of positions.
func (w *Word) Len() int { return w.length }

// Truncate keeps only so many positions.
func (w *Word) Truncate(length int) {
	w.length = length
	for i := range w.values {
		w.values[i] = w.values[i][:(length+63)/64]
		if length%64 != 0 {
			w.values[i][length/64] &= 1<<(length%64) - 1
		}
	}
}

// HoldsOnLasso evaluates the formula on the word whose last position is followed by position loop.
// The value means nothing if the meter has an error.
func (w *Word) HoldsOnLasso(loop int) bool {
	return w.evaluate(lasso{w.length, loop}, func(a *Atom) truth {
		return truth{w.values[w.index[a]], w.values[w.index[a]]}
	}).surely.Has(0)
}

// HoldsOnPrefix evaluates the formula in three-valued logic, with all atoms unknown after the last position.
// If surely is set it holds on every continuation, and if possibly is not set it holds on none.
func (w *Word) HoldsOnPrefix() (surely, possibly bool) {
	shape := lasso{w.length + 1, w.length}
	value := w.evaluate(shape, func(a *Atom) truth {
		known := shape.never()
		copy(known, w.values[w.index[a]])
		unknown := slices.Clone(known)
		unknown.Add(w.length)
		return truth{known, unknown}
	})
	return value.surely.Has(0), value.possibly.Has(0)
}

func (w *Word) evaluate(shape lasso, atom func(*Atom) truth) truth {
	const perNode, perBlock = 200, 8
	return shape.evaluate(w.formula, atom, func() { w.meter.Spend(perNode + perBlock*w.length/64) })
}
