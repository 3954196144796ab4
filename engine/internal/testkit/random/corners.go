package random

import (
	"math/rand/v2"
	"slices"

	"enpac/engine/petri"
)

// Odd returns a tiny net that follows no pattern. It may have no place or no transition, isolated nodes,
// and any kinds of arc between the same two nodes.
func Odd(rng *rand.Rand) *petri.Net {
	d := &draft{rng: rng}
	for range rng.IntN(5) {
		p := d.place(pick(rng, []int64{0, 0, 1, 1, 2, 3}))
		if oneIn(rng, 4) {
			d.places[p].Capacity = max(1, d.places[p].Initial+rng.Int64N(3))
		}
	}
	rarity := pick(rng, []int{4, 10, 1000})
	for range max(rng.IntN(6), 1-len(d.places)) {
		t := d.transition()
		for p := range d.places {
			for kind, arcs := range []map[int]int64{t.in, t.out, t.read, t.inhibit} {
				if oneIn(rng, []int{3, 3, 8, rarity}[kind]) {
					arcs[p] = d.weight()
				}
			}
			if oneIn(rng, 2*rarity) {
				t.reset = append(t.reset, p)
			}
		}
	}
	return d.finish("odd")
}

// Beside returns the two nets as one, without units. The nodes of the second come last, and their ids get the prefix.
func Beside(first, second *petri.Net, prefix string) *petri.Net {
	net := &petri.Net{Name: first.Name + " and " + second.Name, Places: slices.Clone(first.Places), Transitions: slices.Clone(first.Transitions)}
	for _, place := range second.Places {
		place.ID = prefix + place.ID
		net.Places = append(net.Places, place)
	}
	for _, t := range second.Transitions {
		t = withArcs(t, func(a *petri.Arc) { a.Place += len(first.Places) })
		t.ID, t.Reset = prefix+t.ID, slices.Clone(t.Reset)
		for i := range t.Reset {
			t.Reset[i] += len(first.Places)
		}
		net.Transitions = append(net.Transitions, t)
	}
	return net
}

// Scaled returns the net, without units, with each token of a place replaced by so many. It has the same runs.
func Scaled(net *petri.Net, place int, factor int64) *petri.Net {
	scaled := &petri.Net{Name: "scaled " + net.Name, Places: slices.Clone(net.Places)}
	scaled.Places[place].Initial *= factor
	scaled.Places[place].Capacity *= factor
	for _, t := range net.Transitions {
		scaled.Transitions = append(scaled.Transitions, withArcs(t, func(a *petri.Arc) {
			if a.Place == place {
				a.Weight *= factor
			}
		}))
	}
	return scaled
}

// withArcs returns a copy of the transition in which each arc that has a weight is changed.
func withArcs(t petri.Transition, change func(*petri.Arc)) petri.Transition {
	for _, arcs := range []*[]petri.Arc{&t.In, &t.Out, &t.Read, &t.Inhibit} {
		*arcs = slices.Clone(*arcs)
		for i := range *arcs {
			change(&(*arcs)[i])
		}
	}
	return t
}
