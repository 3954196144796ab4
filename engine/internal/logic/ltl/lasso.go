package ltl

import (
	"slices"

	"enpac/engine/internal/bitset"
)

// HoldsOn evaluates f on the word of so many positions whose last one is followed by position loop.
func (f *Formula) HoldsOn(length, loop int, value func(a *Atom, position int) bool) bool {
	w := lasso{length: length, loop: loop}
	return w.evaluate(f, func(a *Atom) truth {
		values := w.never()
		for i := range length {
			if value(a, i) {
				values.Add(i)
			}
		}
		return truth{values, values}
	}, func() {}).surely.Has(0)
}

// positions is a set of positions of a word. Bits past the word's end mean nothing.
type positions = bitset.Set

func complement(p positions) positions {
	result := make(positions, len(p))
	for i := range p {
		result[i] = ^p[i]
	}
	return result
}

func intersect(p, q positions) positions {
	result := slices.Clone(p)
	for i := range q {
		result[i] &= q[i]
	}
	return result
}

// truth says where a formula holds. The two sets differ only on a word with unknown positions.
type truth struct{ surely, possibly positions }

func (t truth) not() truth { return truth{complement(t.possibly), complement(t.surely)} }

func (t truth) and(u truth) truth {
	return truth{intersect(t.surely, u.surely), intersect(t.possibly, u.possibly)}
}

func (t truth) or(u truth) truth { return t.not().and(u.not()).not() }

// lasso is the shape of an infinite word.
type lasso struct{ length, loop int }

func (w lasso) never() positions { return bitset.New(w.length) }

// evaluate works from the atoms upwards, and drops each value after its last use. It calls count for each node.
func (w lasso) evaluate(f *Formula, atom func(*Atom) truth, count func()) truth {
	nodes := f.Subformulas()
	uses := make(map[*Formula]int, len(nodes))
	for _, g := range nodes {
		for _, arg := range g.Args {
			uses[arg]++
		}
	}
	values := map[*Formula]truth{}
	for _, g := range nodes {
		count()
		if g.Op == Atomic {
			values[g] = atom(g.Atom)
			continue
		}
		args := make([]truth, len(g.Args))
		for i, arg := range g.Args {
			args[i] = values[arg]
			uses[arg]--
			if uses[arg] == 0 {
				delete(values, arg)
			}
		}
		values[g] = w.apply(g.Op, args)
	}
	return values[f]
}

func (w lasso) apply(op Op, args []truth) truth {
	none := w.never()
	result := truth{none, none}
	switch op {
	case True, And:
		result = result.not()
		for _, arg := range args {
			result = result.and(arg)
		}
	case False, Or:
		for _, arg := range args {
			result = result.or(arg)
		}
	case Not:
		result = args[0].not()
	case Implies:
		result = args[0].not().or(args[1])
	case Equiv:
		result = args[0].and(args[1]).or(args[0].or(args[1]).not())
	case Next:
		result = truth{w.next(args[0].surely), w.next(args[0].possibly)}
	case Finally:
		result = w.until(result.not(), args[0])
	case Globally:
		result = w.until(result.not(), args[0].not()).not()
	case Until:
		result = w.until(args[0], args[1])
	case Release:
		result = w.until(args[0].not(), args[1].not()).not()
	case WeakUntil:
		result = w.until(args[1].not(), args[0].or(args[1]).not()).not()
	}
	return result
}

func (w lasso) next(p positions) positions {
	result := w.never()
	for i := range p {
		result[i] = p[i] >> 1
		if i+1 < len(p) {
			result[i] |= p[i+1] << 63
		}
	}
	last := w.length - 1
	result.Remove(last)
	if p.Has(w.loop) {
		result.Add(last)
	}
	return result
}

func (w lasso) until(hold, goal truth) truth {
	return truth{w.reach(hold.surely, goal.surely), w.reach(hold.possibly, goal.possibly)}
}

// reach returns the positions from which goal is reached through hold.
// One pass over the cycle settles its first position, and a second pass all the others.
func (w lasso) reach(hold, goal positions) positions {
	result := w.never()
	for range 2 {
		// reached says whether goal is reached from the position after a block of 64.
		reached, beyond := result.Has(w.loop), ^uint64(0)<<((w.length-1)%64)<<1
		for i := len(result) - 1; i >= 0; i-- {
			passes, arrives := hold[i]|beyond, goal[i]&^beyond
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
	return result
}
