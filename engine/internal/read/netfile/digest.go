package netfile

import (
	"encoding/binary"
	"hash"

	"enpac/engine/petri"
)

// WriteDigest writes all of a net but its name and drawing, so that no two nets give the same bytes.
// Journals store the digest: a change here makes them run again.
func WriteDigest(digest hash.Hash, n *petri.Net) {
	var buffer []byte
	numbers := func(values ...int64) {
		for _, value := range values {
			buffer = binary.AppendVarint(buffer, value)
		}
		if len(buffer) > 4096 {
			digest.Write(buffer)
			buffer = buffer[:0]
		}
	}
	node := func(id, name string) {
		if name == id {
			name = ""
		}
		numbers(int64(len(id)), int64(len(name)))
		buffer = append(append(buffer, id...), name...)
	}
	indices := func(list []int) {
		numbers(int64(len(list)))
		for _, index := range list {
			numbers(int64(index))
		}
	}
	numbers(int64(len(n.Places)), int64(len(n.Transitions)))
	for _, p := range n.Places {
		node(p.ID, p.Name)
		numbers(p.Initial, p.Capacity)
	}
	for t := range n.Transitions {
		node(n.Transitions[t].ID, n.Transitions[t].Name)
		for _, arcs := range ArcsByKind(&n.Transitions[t]) {
			numbers(int64(len(arcs)))
			for _, arc := range arcs {
				numbers(int64(arc.Place), arc.Weight)
			}
		}
	}
	for _, groups := range [...][]petri.Group{n.PlaceGroups, n.TransitionGroups} {
		numbers(int64(len(groups)))
		for _, group := range groups {
			node(group.ID, group.Name)
			indices(group.Members)
		}
	}
	for _, unit := range n.Units {
		if n.UnitSafe && len(unit.Places) > 0 {
			indices(unit.Places)
		}
	}
	// A net without marks adds nothing here. The negative number is no unit's size.
	for t := range n.Transitions {
		if mark := n.Transitions[t].Fairness; mark != "" {
			numbers(-1, int64(t))
			node(string(mark), "")
		}
	}
	digest.Write(buffer)
}
