// A marking is brought into a normal form by applying symmetries for as long as one moves tokens to earlier places.
// For interchangeable processes that is a sort by exchanges. With several kinds of them it may end in different markings of one
// orbit, which costs time but no soundness: each of them stands for the orbit.

package symmetry

import (
	"cmp"
	"encoding/binary"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/petri"
)

// sorter has symmetries cut down to the places.
type sorter struct {
	meter        *budget.Meter
	permutations []permutation
	// moving lists the permutations that move each place.
	moving [][]int32
	// pending lists the permutations that may help, and isPending marks them.
	pending   []int32
	isPending []bool
	tokens    []int64
}

// newSorter takes the generators, and conjugates them by each other. From the exchanges of one process with each other one,
// that gives those of any two.
func newSorter(m *budget.Meter, g *Group) *sorter {
	const mostSteps = 20_000_000
	s := &sorter{meter: m, moving: make([][]int32, g.places)}
	known := map[string]bool{}
	for _, p := range g.generators {
		s.add(p[:p.search(int32(g.places))], known)
	}
	exchanges := slices.DeleteFunc(slices.Clone(s.permutations), func(p permutation) bool { return !p.exchanges() })
	image := make([]int32, g.places)
	for place := range image {
		image[place] = int32(place)
	}
	for i, deadline := 0, m.Steps()+mostSteps; i < len(exchanges) && m.Steps() < deadline; i++ {
		for _, x := range exchanges[i] {
			image[x.from] = x.to
		}
		for j := 0; j < i && m.Spend(len(exchanges[j])); j++ {
			s.add(exchanges[j].renamed(image), known)
		}
		for _, x := range exchanges[i] {
			image[x.from] = x.from
		}
	}
	s.isPending = make([]bool, len(s.permutations))
	return s
}

// exchanges reports whether p is its own inverse.
func (p permutation) exchanges() bool {
	return !slices.ContainsFunc(p, func(x mapping) bool { return p[p.search(x.to)].to != x.from })
}

// search returns how many of the nodes that p moves are lower than the given one.
func (p permutation) search(node int32) int {
	i, _ := slices.BinarySearchFunc(p, node, func(x mapping, node int32) int { return cmp.Compare(x.from, node) })
	return i
}

// renamed returns the conjugate of p by another permutation, or nil if that moves none of its nodes.
func (p permutation) renamed(image []int32) permutation {
	if !slices.ContainsFunc(p, func(x mapping) bool { return image[x.from] != x.from }) {
		return nil
	}
	conjugate := make(permutation, len(p))
	for i, x := range p {
		conjugate[i] = mapping{image[x.from], image[x.to]}
	}
	slices.SortFunc(conjugate, func(a, b mapping) int { return int(a.from - b.from) })
	return conjugate
}

func (s *sorter) add(p permutation, known map[string]bool) {
	var key []byte
	for _, x := range p {
		key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(x.from)), uint64(x.to))
	}
	s.meter.Spend(16 * len(p))
	if len(p) == 0 || known[string(key)] {
		return
	}
	const bytesPerMapping = 24
	s.meter.Hold(bytesPerMapping * (len(p) + 4))
	known[string(key)] = true
	for _, x := range p {
		s.moving[x.from] = append(s.moving[x.from], int32(len(s.permutations)))
	}
	s.permutations = append(s.permutations, p)
}

// changed notes that a place has other tokens than in the marking that was sorted.
func (s *sorter) changed(place int) {
	s.meter.Spend(1 + len(s.moving[place])/4)
	for _, i := range s.moving[place] {
		if !s.isPending[i] {
			s.isPending[i], s.pending = true, append(s.pending, i)
		}
	}
}

// sort replaces a marking by one of its orbit. It tries only the symmetries that move a changed place.
func (s *sorter) sort(m petri.Marking) {
	for next := 0; next < len(s.pending); next++ {
		i := s.pending[next]
		s.isPending[i] = false
		if p := s.permutations[i]; s.advances(p, m) {
			s.apply(p, m)
		}
	}
	s.pending = s.pending[:0]
}

// advances reports whether the first place that p changes would gain tokens.
func (s *sorter) advances(p permutation, m petri.Marking) bool {
	for i, x := range p {
		if m[x.from] != m[x.to] {
			return s.meter.Spend(3+i/3) && m[x.to] > m[x.from]
		}
	}
	s.meter.Spend(3 + len(p)/3)
	return false
}

// apply gives each place the tokens of its image.
func (s *sorter) apply(p permutation, m petri.Marking) {
	s.meter.Spend(len(p))
	s.tokens = s.tokens[:0]
	for _, x := range p {
		s.tokens = append(s.tokens, m[x.to])
	}
	for i, x := range p {
		if m[x.from] != s.tokens[i] {
			m[x.from] = s.tokens[i]
			s.changed(int(x.from))
		}
	}
}
