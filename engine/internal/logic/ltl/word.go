package ltl

import (
	"enpac/engine/internal/bitset"
	"enpac/engine/internal/budget"
)

// Word records which atoms of a formula hold in each marking of a run, one bit each. lasso.go evaluates the formula on it.
type Word struct {
	// Atoms are the distinct atoms of the formula.
	Atoms []*Atom

	meter *budget.Meter
	// nodes has the subformulas, each after its operands, and sets is the room for their values.
	nodes []node
	sets  bitset.Set
	// values has the positions at which each atom holds.
	values []bitset.Set
	length int
	// held counts the blocks of 64 positions that the meter has been told of.
	held int
}

// node is a subformula, with its operands or its atom as indices.
type node struct {
	op   Op
	args []int
	atom int
}

// NewWord returns a word without positions. It counts on the meter in steps of a few nanoseconds.
func NewWord(m *budget.Meter, f *Formula) *Word {
	w, nodes, atoms := &Word{meter: m}, map[*Formula]int{}, map[string]int{}
	for i, g := range f.Subformulas() {
		n := node{op: g.Op}
		for _, arg := range g.Args {
			n.args = append(n.args, nodes[arg])
		}
		if g.Op == Atomic {
			key := g.Atom.Key()
			if _, known := atoms[key]; !known {
				atoms[key], w.Atoms = len(w.Atoms), append(w.Atoms, g.Atom)
			}
			n.atom = atoms[key]
			m.Spend(len(key))
		}
		nodes[g], w.nodes = i, append(w.nodes, n)
		m.Spend(100)
	}
	w.values = make([]bitset.Set, len(w.Atoms))
	return w
}

// Append adds a position, with a value for each of Atoms.
func (w *Word) Append(values []bool) {
	if w.length == 64*w.held {
		// A list has spare room as it grows, and an evaluation holds up to two sets for each node.
		w.meter.Hold(16 * (len(w.Atoms) + len(w.nodes)))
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
