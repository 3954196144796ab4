package encoding

import (
	"slices"

	"enpac/engine/petri"
)

// The safe encoding gives each place one bit. Safeness is not proved: it is guessed from the
// initial marking and the arcs' weights, and a second token in a place ends it as an overflow.

func (p Planner) safe() *Layout {
	return p.counters(Safe, slices.Repeat([]uint8{1}, len(p.Net.Places)))
}

// looksSafe reports whether nothing at first sight gives a place two tokens.
func (p Planner) looksSafe() bool {
	heavy := func(arc petri.Arc) bool { return arc.Weight > 1 && p.Facts.Bounds[arc.Place] != 1 }
	return !slices.ContainsFunc(p.Net.Places, func(place petri.Place) bool { return place.Initial > 1 }) &&
		!slices.ContainsFunc(p.Net.Transitions, func(t petri.Transition) bool { return slices.ContainsFunc(t.Out, heavy) })
}
