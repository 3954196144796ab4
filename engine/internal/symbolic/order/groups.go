package order

// Places of which at most one is marked make a good level: it has no more values than places, and a step among them
// is one edge. So do two places that determine each other.

import (
	"slices"

	"enpac/engine/internal/structural/invariant"
)

// partition returns the group of each place, or -1 for one that no rule touches, and the members of each group.
// Each of the sets in turn makes a group of its places that are still free, and a place that is left stays alone.
func (p *Proposer) partition(sets [][]int) (into []int32, groups [][]int) {
	setOf := slices.Repeat([]int{-1}, len(p.touched))
	for i, set := range slices.Backward(sets) {
		for _, place := range set {
			setOf[place] = i
		}
	}
	into = slices.Repeat([]int32{-1}, len(p.touched))
	groupOf := map[int]int32{}
	for place, touched := range p.touched {
		if !touched {
			continue
		}
		group, known := groupOf[setOf[place]]
		if !known || setOf[place] < 0 {
			group, groups = int32(len(groups)), append(groups, nil)
			groupOf[setOf[place]] = group
		}
		into[place], groups[group] = group, append(groups[group], place)
	}
	return into, groups
}

// exclusive returns the places of the invariants that make good levels, the largest first.
func (p *Proposer) exclusive(facts *invariant.Facts) (sets [][]int) {
	for _, i := range slices.Concat(facts.SemiPositive, facts.Invariants) {
		oneToken := true
		var places []int
		for _, term := range i.Terms {
			if p.touched[term.Place] {
				places, oneToken = append(places, term.Place), oneToken && term.Coefficient == i.Constant
			}
		}
		if oneToken || len(places) == 2 {
			sets = append(sets, places)
		}
	}
	slices.SortStableFunc(sets, func(a, b []int) int { return len(b) - len(a) })
	return sets
}
