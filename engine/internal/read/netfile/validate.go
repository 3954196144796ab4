package netfile

import (
	"fmt"
	"slices"

	"enpac/engine/petri"
)

// Validate checks that a net keeps the promises of package petri.
func Validate(n *petri.Net) error {
	if n == nil || len(n.Places)+len(n.Transitions) == 0 {
		return ErrEmpty
	}
	ids := make(map[string]bool, len(n.Places))
	for i, p := range n.Places {
		switch {
		case p.ID == "" || ids[p.ID]:
			return fmt.Errorf("place %d needs an id of its own, and has %s", i, Quote(p.ID))
		case p.Initial < 0 || p.Capacity < 0:
			return fmt.Errorf("place %s has a negative marking or capacity", Quote(p.ID))
		case p.Capacity > 0 && p.Initial > p.Capacity:
			return fmt.Errorf("place %s starts with more tokens than its capacity", Quote(p.ID))
		}
		ids[p.ID] = true
	}
	clear(ids)
	for i := range n.Transitions {
		t := &n.Transitions[i]
		if t.ID == "" || ids[t.ID] {
			return fmt.Errorf("transition %d needs an id of its own, and has %s", i, Quote(t.ID))
		}
		ids[t.ID] = true
		if t.Fairness != "" && t.Fairness != petri.WeaklyFair && t.Fairness != petri.StronglyFair {
			return fmt.Errorf("transition %s has the fairness %s, which is neither weak nor strong", Quote(t.ID), Quote(string(t.Fairness)))
		}
		if err := validateArcs(t, len(n.Places)); err != nil {
			return fmt.Errorf("transition %s: %w", Quote(t.ID), err)
		}
	}
	for i, final := range n.Final {
		if len(final) != len(n.Places) || slices.ContainsFunc(final, func(tokens int64) bool { return tokens < 0 }) {
			return fmt.Errorf("final marking %d needs a number from 0 up for each of the %d places", i, len(n.Places))
		}
	}
	if err := validateGroups(n.PlaceGroups, len(n.Places)); err != nil {
		return err
	}
	if err := validateGroups(n.TransitionGroups, len(n.Transitions)); err != nil {
		return err
	}
	return CheckUnits(n)
}

func validateArcs(t *petri.Transition, places int) error {
	for _, arcs := range ArcsByKind(t) {
		last := -1
		for _, arc := range arcs {
			switch {
			case arc.Place < 0 || arc.Place >= places:
				return fmt.Errorf("an arc names place %d, and the net has %d", arc.Place, places)
			case arc.Place <= last:
				return fmt.Errorf("place %d is repeated or out of order in a list of arcs", arc.Place)
			case arc.Weight <= 0:
				return fmt.Errorf("an arc has weight %d, which is not positive", arc.Weight)
			}
			last = arc.Place
		}
	}
	return nil
}

// ArcsByKind returns the lists of a transition, with weight 1 on reset arcs.
func ArcsByKind(t *petri.Transition) [Normal][]petri.Arc {
	lists := [Normal][]petri.Arc{Input: t.In, Output: t.Out, Read: t.Read, Inhibit: t.Inhibit}
	for _, p := range t.Reset {
		lists[Reset] = append(lists[Reset], petri.Arc{Place: p, Weight: 1})
	}
	return lists
}

func validateGroups(groups []petri.Group, nodes int) error {
	for _, g := range groups {
		for _, member := range g.Members {
			if member < 0 || member >= nodes {
				return fmt.Errorf("group %s names node %d, and the net has %d", Quote(g.ID), member, nodes)
			}
		}
	}
	return nil
}

// CheckUnits checks that no place is in two units. Of a net that claims to be
// unit-safe, it also checks that each place is in one, and the initial marking.
func CheckUnits(n *petri.Net) error {
	if len(n.Units) == 0 && !n.UnitSafe {
		return nil
	}
	unitOf := make([]int, len(n.Places)) // from 1
	for u, unit := range n.Units {
		for _, p := range unit.Places {
			if p < 0 || p >= len(n.Places) {
				return fmt.Errorf("unit %s names place %d, and the net has %d", Quote(unit.ID), p, len(n.Places))
			}
			if unitOf[p] != 0 {
				return fmt.Errorf("place %s is listed twice in the units", Quote(n.Places[p].ID))
			}
			unitOf[p] = u + 1
		}
	}
	if !n.UnitSafe {
		return nil
	}
	marked := make([]bool, len(n.Units)+1)
	for p, place := range n.Places {
		u := unitOf[p]
		if u == 0 {
			return fmt.Errorf("place %s is in no unit", Quote(place.ID))
		}
		if place.Initial > 1 || place.Initial == 1 && marked[u] {
			return fmt.Errorf("unit %s starts with more than one token", Quote(n.Units[u-1].ID))
		}
		marked[u] = marked[u] || place.Initial == 1
	}
	return nil
}
