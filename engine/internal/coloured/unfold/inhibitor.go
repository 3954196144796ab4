// An inhibitor arc bounds the tokens of all colours together, which no arc from the place of one colour can do.
// So a place with several colours and an inhibitor arc gets a counter: one more place, which always
// holds as many tokens as all its colours. The counters come after the other places, and are in no group.

package unfold

import (
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/coloured"
	"enpac/engine/petri"
)

// Counters returns how many places at the end of an unfolding are counters.
func Counters(unfolded *petri.Net) int {
	counters := len(unfolded.Places)
	for _, group := range unfolded.PlaceGroups {
		counters -= len(group.Members)
	}
	return counters
}

// countedPlaces returns the coloured places that need a counter, in order.
func countedPlaces(m *budget.Meter, n *coloured.Net) []int {
	var counted []int
	for t := range n.Transitions {
		for _, arc := range n.Inhibitors(t) {
			if m.Spend(4) && n.Colours(arc.Place) > 1 {
				counted = append(counted, arc.Place)
			}
		}
	}
	slices.Sort(counted)
	return slices.Compact(counted)
}

func (u *Builder) buildCounters(net *petri.Net) {
	u.counters = map[int]int{}
	for _, p := range u.counted {
		id, name := u.labels(&net.PlaceGroups[p], []byte(u.net.CounterSuffix(p)))
		u.counters[p] = len(net.Places)
		net.Places = append(net.Places, petri.Place{ID: id, Name: name, Initial: u.net.Graph.Places[p].Initial})
	}
}

// inhibitors returns the unfolded inhibitor arcs of t, which all its bindings share.
func (u *Builder) inhibitors(t int) []petri.Arc {
	var arcs []petri.Arc
	for _, arc := range u.net.Inhibitors(t) {
		place, exists := u.counters[arc.Place]
		if !exists {
			// The place has one colour. If that was pruned, the place is always empty.
			place, exists = u.place(arc.Place, 0)
		}
		if exists {
			arcs = append(arcs, petri.Arc{Place: place, Weight: arc.Weight})
		}
	}
	slices.SortFunc(arcs, func(a, b petri.Arc) int { return a.Place - b.Place })
	return slices.Clip(arcs)
}
