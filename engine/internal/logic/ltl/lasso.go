// A formula is evaluated on a lasso from its atoms upwards, for all positions at once, in blocks of 64
// (Markey and Schnoebelen, "Model checking a path", 2003). A prefix is a lasso that ends in a position where no atom
// is known. Each subformula then has two sets: the positions where it surely holds, and those where it possibly does.

package ltl

import (
	"slices"

	"enpac/engine/internal/bitset"
	"enpac/engine/internal/budget"
)

// HoldsOn evaluates f on the word of so many positions whose last one is followed by position loop.
func (f *Formula) HoldsOn(length, loop int, value func(a *Atom, position int) bool) bool {
	w := NewWord(budget.Unlimited().Meter(1), f)
	values := make([]bool, len(w.Atoms))
	for position := range length {
		for i, atom := range w.Atoms {
			values[i] = value(atom, position)
		}
		w.Append(values)
	}
	return w.HoldsOnLasso(loop)
}

// HoldsOnLasso evaluates the formula on the word whose last position is followed by position loop.
// The value means nothing if the meter has an error.
func (w *Word) HoldsOnLasso(loop int) bool {
	holds, _ := w.evaluate(lasso{w.length, loop}, 1)
	return holds
}

// HoldsOnPrefix evaluates the formula in three-valued logic, with all atoms unknown after the last position.
// If surely is set it holds on every continuation, and if possibly is not set it holds on none.
func (w *Word) HoldsOnPrefix() (surely, possibly bool) {
	return w.evaluate(lasso{w.length + 1, w.length}, 2)
}

// lasso is the shape of an infinite word. In a set of its positions, the bits past its length mean nothing.
type lasso struct{ length, loop int }

// evaluate keeps one set for each node, or two: side 0 for surely and side 1 for possibly.
func (w *Word) evaluate(shape lasso, sides int) (surely, possibly bool) {
	blocks := (shape.length + 63) / 64
	if w.meter.Err() != nil {
		return false, false
	}
	w.sets = slices.Grow(w.sets[:0], len(w.nodes)*sides*blocks)[:len(w.nodes)*sides*blocks]
	set := func(node, side int) bitset.Set { return w.sets[(node*sides+side)*blocks:][:blocks] }
	for i, n := range w.nodes {
		for side := range sides {
			result := set(i, side)
			w.meter.Spend(6 + (4+len(n.args))*blocks)
			if n.op != Atomic {
				// A negation surely holds where its operand does not possibly hold, so it reads the other side.
				shape.apply(n.op, result, len(n.args),
					func(arg, block int) uint64 { return set(n.args[arg], side)[block] },
					func(arg, block int) uint64 { return ^set(n.args[arg], sides-1-side)[block] })
				continue
			}
			clear(result)
			copy(result, w.values[n.atom])
			if side == 1 {
				result.Add(w.length)
			}
		}
	}
	return set(len(w.nodes)-1, 0).Has(0), set(len(w.nodes)-1, sides-1).Has(0)
}

// apply sets result to where the operator holds, given where each operand holds and where it fails.
func (l lasso) apply(op Op, result bitset.Set, args int, holds, fails func(arg, block int) uint64) {
	const all = ^uint64(0)
	fill := func(value func(block int) uint64) {
		for i := range result {
			result[i] = value(i)
		}
	}
	switch op {
	case True, And:
		fill(func(int) uint64 { return all })
		for arg := range args {
			fill(func(i int) uint64 { return result[i] & holds(arg, i) })
		}
	case False, Or:
		clear(result)
		for arg := range args {
			fill(func(i int) uint64 { return result[i] | holds(arg, i) })
		}
	case Not:
		fill(func(i int) uint64 { return fails(0, i) })
	case Implies:
		fill(func(i int) uint64 { return fails(0, i) | holds(1, i) })
	case Equiv:
		fill(func(i int) uint64 { return holds(0, i)&holds(1, i) | fails(0, i)&fails(1, i) })
	case Next:
		fill(func(i int) uint64 { return holds(0, i)>>1 | holds(0, min(i+1, len(result)-1))<<63 })
		result.Remove(l.length - 1)
		if holds(0, l.loop/64)>>(l.loop%64)&1 != 0 {
			result.Add(l.length - 1)
		}
	case Finally:
		l.until(result, func(i int) (uint64, uint64) { return all, holds(0, i) })
	case Until:
		l.until(result, func(i int) (uint64, uint64) { return holds(0, i), holds(1, i) })
	// The other three are the negations of an until.
	case Globally:
		l.until(result, func(i int) (uint64, uint64) { return all, ^holds(0, i) })
	case Release:
		l.until(result, func(i int) (uint64, uint64) { return ^holds(0, i), ^holds(1, i) })
	case WeakUntil:
		l.until(result, func(i int) (uint64, uint64) { return ^holds(1, i), ^holds(0, i) &^ holds(1, i) })
	}
	if op == Globally || op == Release || op == WeakUntil {
		fill(func(i int) uint64 { return ^result[i] })
	}
}

// until sets result to the positions from which right is reached through left.
// One pass backwards settles the first position of the cycle, and a second pass all the others.
func (l lasso) until(result bitset.Set, operands func(block int) (left, right uint64)) {
	for pass := range 2 {
		// reached is the value at the position after a block. The bits beyond the last position just hand it on.
		reached, beyond := pass == 1 && result.Has(l.loop), ^uint64(0)<<((l.length-1)%64)<<1
		for i := len(result) - 1; i >= 0; i-- {
			passes, arrives := operands(i)
			passes, arrives = passes|beyond, arrives&^beyond
			if reached {
				arrives |= passes & (1 << 63)
			}
			for span := 1; span < 64; span *= 2 {
				arrives |= passes & (arrives >> span)
				passes &= passes >> span
			}
			result[i], reached, beyond = arrives, arrives&1 != 0, 0
		}
	}
}
