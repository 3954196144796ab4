package random

import (
	"math/rand/v2"
	"slices"
	"strconv"

	"enpac/engine/petri"
)

// draft is a net in the making. A net with units is unit-safe.
type draft struct {
	rng         *rand.Rand
	places      []petri.Place
	transitions []*transition
	units       [][]int
}

// transition maps places to the weights of its arcs.
type transition struct {
	in, out, read, inhibit map[int]int64
	reset                  []int
}

func (d *draft) place(tokens int64) int {
	d.places = append(d.places, petri.Place{Initial: tokens})
	return len(d.places) - 1
}

func (d *draft) transition() *transition {
	t := &transition{in: map[int]int64{}, out: map[int]int64{}, read: map[int]int64{}, inhibit: map[int]int64{}}
	d.transitions = append(d.transitions, t)
	return t
}

// move makes t take tokens from one place to another, or test for them if the two are the same.
func (t *transition) move(from, to int, tokens int64) *transition {
	t.in[from] += tokens
	t.out[to] += tokens
	return t
}

func (d *draft) anyPlace() int { return d.rng.IntN(len(d.places)) }

// weight is mostly 1, and at most 3.
func (d *draft) weight() int64 { return pick(d.rng, []int64{1, 1, 1, 1, 2, 2, 3}) }

// finish shuffles the nodes, so that no test can lean on the order of their making.
func (d *draft) finish(name string) *petri.Net {
	net := &petri.Net{Name: name, Places: make([]petri.Place, len(d.places)), UnitSafe: len(d.units) > 0}
	index := d.rng.Perm(len(d.places))
	for p, place := range d.places {
		place.ID = "p" + strconv.Itoa(index[p])
		net.Places[index[p]] = place
	}
	for id, i := range d.rng.Perm(len(d.transitions)) {
		t := d.transitions[i]
		net.Transitions = append(net.Transitions, petri.Transition{
			ID: "t" + strconv.Itoa(id),
			In: arcs(t.in, index), Out: arcs(t.out, index),
			Read: arcs(t.read, index), Inhibit: arcs(t.inhibit, index),
			Reset: renumber(t.reset, index),
		})
	}
	for u, places := range d.units {
		net.Units = append(net.Units, petri.Unit{ID: "u" + strconv.Itoa(u), Places: renumber(places, index)})
	}
	return net
}

func arcs(weights map[int]int64, index []int) []petri.Arc {
	var list []petri.Arc
	for p, weight := range weights {
		list = append(list, petri.Arc{Place: index[p], Weight: weight})
	}
	slices.SortFunc(list, func(a, b petri.Arc) int { return a.Place - b.Place })
	return list
}

func renumber(places, index []int) []int {
	var list []int
	for _, p := range places {
		list = append(list, index[p])
	}
	slices.Sort(list)
	return slices.Compact(list)
}
