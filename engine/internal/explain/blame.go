// Why a formula has the wrong value on a run is found from the top down: a conjunction fails by one operand, a G by
// the first position where its operand does, an F by all positions. This ends in a few findings about propositions,
// which together make the formula fail. Compare Beer, Ben-David, Chockler, Orni and Trefler, "Explaining
// counterexamples using causality", 2009.

package explain

import (
	"slices"

	"enpac/engine/internal/logic/ltl"
)

// finding says that a subformula has a value at the steps from one to another.
type finding struct {
	formula  *ltl.Formula
	value    bool
	from, to int
}

// isFiring reports whether the finding is that a certain transition takes the step after its first.
func (f finding) isFiring() bool {
	return f.formula.IsFires() && f.value && (f.to == f.from || f.to == recurring)
}

// In the place of a finding's last step, forEver says that it stays so, and recurring that it is so in each turn of the cycle.
const forEver, recurring = -1, -2

// blame works on a lasso, or on a prefix whose last position stands for all that is unknown.
type blame struct {
	valuation func(*ltl.Formula, int) (surely, possibly bool)
	// length counts the positions, and the last is followed by position loop.
	length, loop int
	findings     []finding
	// room is how many more subformulas may be looked into.
	room int
}

// is reports whether f surely has the value at a step, which may lie in a later turn of the cycle.
func (b *blame) is(f *ltl.Formula, step int, value bool) bool {
	if step >= b.length {
		step = b.loop + (step-b.loop)%(b.length-b.loop)
	}
	surely, possibly := b.valuation(f, step)
	return value && surely || !value && !possibly
}

// first returns the first step from the given one on that is wanted, or -1.
func (b *blame) first(from int, wanted func(step int) bool) int {
	for step := from; step < max(from, b.loop)+b.length-b.loop; step++ {
		if wanted(step) {
			return step
		}
	}
	return -1
}

func (b *blame) add(f *ltl.Formula, value bool, from, to int) {
	for f.Op == ltl.Not && !isProposition(f) {
		f, value = f.Args[0], !value
	}
	if found := (finding{f, value, from, to}); len(f.Atoms()) > 0 && !slices.Contains(b.findings, found) {
		b.findings = append(b.findings, found)
	}
}

// at explains why f has the value at a step.
func (b *blame) at(f *ltl.Formula, value bool, step int) {
	b.room--
	// One operand is enough to make a conjunction fail, or a disjunction hold.
	byOne := f.Op == ltl.And && !value || f.Op == ltl.Or && value || f.Op == ltl.Implies && value
	switch {
	case b.room < 0, isProposition(f), isLocal(f) && f.Op != ltl.Not && f.Op != ltl.Implies && !byOne:
		b.add(f, value, step, step)
	case f.Op == ltl.Equiv:
		for _, arg := range f.Args {
			b.at(arg, b.is(arg, step, true), step)
		}
	case f.Op == ltl.Next:
		b.at(f.Args[0], value, step+1)
	case f.Op.Temporal():
		b.temporal(f, value, step)
	default:
		for i, arg := range f.Args {
			if wanted := value != negates(f, i); b.is(arg, step, wanted) {
				b.at(arg, wanted, step)
				if byOne {
					return
				}
			}
		}
	}
}

// temporal explains G, F, U, R and W. Each waits for its last operand to take one value, and the first may end the wait.
func (b *blame) temporal(f *ltl.Formula, value bool, step int) {
	right := f.Args[len(f.Args)-1]
	left := map[ltl.Op]*ltl.Formula{ltl.Finally: ltl.Constant(true), ltl.Globally: ltl.Constant(false)}[f.Op]
	binary := left == nil
	if binary {
		left = f.Args[0]
	}
	// A true U or W, and a false R, is decided where right takes that value. In the other cases right keeps the value.
	arrives := value != (f.Op == ltl.Release || f.Op == ltl.Globally)
	kept, ending := right, left
	if arrives {
		kept, ending = left, right
	}
	end := b.first(step, func(i int) bool { return (binary || arrives) && b.is(ending, i, value) })
	switch {
	case end < 0:
		b.always(kept, value, step)
		return
	case !arrives:
		b.add(kept, value, step, end)
	case end > step:
		b.add(kept, value, step, end-1)
	}
	b.at(ending, value, end)
}

// always explains why f has the value at every step from one on.
func (b *blame) always(f *ltl.Formula, value bool, from int) {
	b.room--
	byAll := f.Op == ltl.And && value || f.Op == ltl.Or && !value || f.Op == ltl.Implies && !value
	switch {
	case b.room < 0, isLocal(f):
		b.add(f, value, from, forEver)
	case f.Op == ltl.Not, byAll:
		for i, arg := range f.Args {
			b.always(arg, value != negates(f, i), from)
		}
	case f.Op == ltl.Next:
		b.always(f.Args[0], value, from+1)
	case f.Op == ltl.Globally && value, f.Op == ltl.Finally && !value:
		b.always(f.Args[0], value, from)
	case f.Op == ltl.Globally, f.Op == ltl.Finally:
		b.again(f.Args[0], value)
	default:
		b.add(f, value, from, forEver)
	}
}

// again explains why f has the value again and again. If it does so for good, the finding says from when.
func (b *blame) again(f *ltl.Formula, value bool) {
	if b.first(b.loop, func(i int) bool { return !b.is(f, i, value) }) >= 0 {
		b.add(f, value, b.first(b.loop, func(i int) bool { return b.is(f, i, value) }), recurring)
		return
	}
	from := b.loop
	for from > 0 && b.is(f, from-1, value) {
		from--
	}
	b.always(f, value, from)
}
