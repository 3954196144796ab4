// Siphons and traps. A siphon is a set of places to which no transition gives a token without taking one, so once
// empty it stays empty. A trap is a siphon of the net with its arcs turned round, so once marked it stays marked.

package theorem

import (
	"slices"

	"enpac/engine/internal/structural/class"
	"enpac/engine/petri"
)

// closure finds siphons, or traps. Its sets are sorted lists of places, and its work is in proportion to their arcs.
type closure struct {
	*class.Net
	// A set is closed if each transition that obliges one of its places has one of its places among its witnesses.
	obliging, witnessed [][]int
	obliged             [][]petri.Arc
	// member and witnesses are false and zero between calls.
	member    []bool
	witnesses []int
}

func siphons(n *class.Net) *closure { return newClosure(n, n.Givers, n.Takers, n.Out) }
func traps(n *class.Net) *closure   { return newClosure(n, n.Takers, n.Givers, n.In) }

func newClosure(n *class.Net, obliging, witnessed [][]int, obliged [][]petri.Arc) *closure {
	n.Spend(n.Nodes())
	return &closure{n, obliging, witnessed, obliged, make([]bool, len(obliging)), make([]int, len(obliged))}
}

// largest returns the largest closed set within the places.
func (c *closure) largest(places []int) (closed []int) {
	var leaving []int
	for _, p := range places {
		c.Spend(2 + len(c.witnessed[p]) + len(c.obliging[p]))
		c.member[p] = true
		c.count(p, 1)
	}
	for _, p := range places {
		if slices.ContainsFunc(c.obliging[p], func(t int) bool { return c.witnesses[t] == 0 }) {
			c.member[p], leaving = false, append(leaving, p)
		}
	}
	for i := 0; i < len(leaving); i++ {
		for _, t := range c.witnessed[leaving[i]] {
			c.witnesses[t]--
			if c.witnesses[t] > 0 {
				continue
			}
			c.Spend(len(c.obliged[t]))
			for _, a := range c.obliged[t] {
				if c.member[a.Place] {
					c.member[a.Place], leaving = false, append(leaving, a.Place)
				}
			}
		}
	}
	for _, p := range places {
		if c.member[p] {
			c.member[p], closed = false, append(closed, p)
			c.count(p, -1)
		}
	}
	return closed
}

func (c *closure) count(p, by int) {
	for _, t := range c.witnessed[p] {
		c.witnesses[t] += by
	}
}

// shrink drops places from a closed set for as long as a wanted closed set is left, and the meter lasts.
func (c *closure) shrink(closed []int, wanted func([]int) bool) []int {
	for _, p := range closed {
		if !contains(closed, p) || !c.Spend(1) {
			continue
		}
		if smaller := c.largest(without(closed, p)); wanted(smaller) {
			closed = smaller
		}
	}
	return closed
}

func contains(set []int, p int) bool {
	_, found := slices.BinarySearch(set, p)
	return found
}

func without(set []int, p int) []int {
	return slices.DeleteFunc(slices.Clone(set), func(q int) bool { return q == p })
}

func notEmpty(set []int) bool { return len(set) > 0 }

func placesWhere(n *class.Net, test func(p int) bool) (places []int) {
	n.Spend(len(n.Takers))
	for p := range n.Takers {
		if test(p) {
			places = append(places, p)
		}
	}
	return places
}

// takersOf returns the transitions that need a token from one of the places, in order.
func takersOf(n *class.Net, places []int) (transitions []int) {
	for _, p := range places {
		transitions = append(transitions, n.Takers[p]...)
	}
	n.Spend(8 * len(transitions))
	slices.Sort(transitions)
	return slices.Compact(transitions)
}

// emptySiphon returns the largest siphon without a token, less the places that no transition needs.
func emptySiphon(n *class.Net) []int {
	return siphons(n).largest(placesWhere(n, func(p int) bool { return n.Source.Places[p].Initial == 0 && len(n.Takers[p]) > 0 }))
}

// siphonSearch looks for a siphon in which no trap is marked. The problem is NP-complete, so this is a search by cases.
type siphonSearch struct {
	siphons, traps *closure
	// required are the places that the siphon has in the present case.
	required []int
}

// unguardedSiphon returns a siphon in which no trap is marked, or nil. Nil is certain only if the meter has lasted.
func unguardedSiphon(n *class.Net) []int {
	s := siphonSearch{siphons: siphons(n), traps: traps(n)}
	// A siphon stays one without the places that no transition needs, and one of such places alone stops nothing.
	found := s.within(placesWhere(n, func(p int) bool { return len(n.Takers[p]) > 0 }))
	return s.siphons.shrink(found, notEmpty)
}

// within takes a marked trap in the largest siphon. The siphon that is sought lacks some place of it,
// and the cases are which one that is first.
func (s *siphonSearch) within(places []int) []int {
	n := s.siphons.Net
	siphon := s.siphons.largest(places)
	if !n.Spend(len(s.required)) || len(siphon) == 0 || slices.ContainsFunc(s.required, func(p int) bool { return !contains(siphon, p) }) {
		return nil
	}
	marked := func(set []int) bool {
		return slices.ContainsFunc(set, func(p int) bool { return n.Source.Places[p].Initial > 0 })
	}
	trap := s.traps.largest(siphon)
	if !marked(trap) {
		return siphon
	}
	n.Hold(32 * len(siphon))
	defer n.Hold(-32 * len(siphon))
	before := s.required
	for _, p := range s.traps.shrink(trap, marked) {
		if slices.Contains(before, p) || !n.Spend(len(before)) {
			continue
		}
		if found := s.within(without(siphon, p)); found != nil {
			return found
		}
		s.required = append(s.required, p)
	}
	s.required = before
	return nil
}
