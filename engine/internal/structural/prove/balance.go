package prove

import (
	"slices"

	"enpac/engine/internal/structural/invariant"
	"enpac/engine/petri"
)

// balance counts the transitions that may fire infinitely often and add to each place, and those that remove from it.
// It shows without a solver that some cannot, which settles a net whose tokens only flow one way.
type balance struct {
	givers, takers []int
	bounds         []int64
}

func newBalance(m *model) balance {
	return balance{make([]int, len(m.effects)), make([]int, len(m.effects)), m.facts.Bounds}
}

func (b *balance) clone() balance {
	return balance{slices.Clone(b.givers), slices.Clone(b.takers), b.bounds}
}

func (b *balance) add(effects []petri.Effect, times int) {
	for _, e := range effects {
		if gives(e) {
			b.givers[e.Place] += times
		}
		if takes(e) {
			b.takers[e.Place] += times
		}
	}
}

// wasLast reports whether the place of an effect that has been taken out has no other of its kind.
func (b *balance) wasLast(e petri.Effect) bool {
	return gives(e) && b.givers[e.Place] == 0 || takes(e) && b.takers[e.Place] == 0
}

// unbalanced reports whether an effect cannot recur, because no recurring transition undoes it.
func (b *balance) unbalanced(e petri.Effect) bool {
	if e.Delta < 0 {
		return b.givers[e.Place] == 0
	}
	return !e.Reset && b.takers[e.Place] == 0 && b.bounds[e.Place] != invariant.Unbounded
}

// appendUnbalanced appends the transitions whose effect on a place cannot recur.
func (m *model) appendUnbalanced(list []int, b *balance, place int) []int {
	m.meter.Spend(4 * len(m.effects[place]))
	for _, e := range m.effects[place] {
		if b.unbalanced(e.Effect) {
			list = append(list, m.classes[e.class].members...)
		}
	}
	return list
}

// dropUnbalanced unmarks transitions until each effect of the marked ones can be undone by another.
func (m *model) dropUnbalanced(recurs []bool) {
	m.meter.Spend(m.size)
	b := newBalance(m)
	for t := range recurs {
		recurs[t] = recurs[t] && !m.dead[t]
		if recurs[t] {
			b.add(m.rules[t].Effects, 1)
		}
	}
	var open []int
	for place := range m.effects {
		open = m.appendUnbalanced(open, &b, place)
	}
	for ; len(open) > 0; open = open[1:] {
		t := open[0]
		if !recurs[t] {
			continue
		}
		recurs[t] = false
		b.add(m.rules[t].Effects, -1)
		for _, e := range m.rules[t].Effects {
			if b.wasLast(e) {
				open = m.appendUnbalanced(open, &b, e.Place)
			}
		}
	}
}
