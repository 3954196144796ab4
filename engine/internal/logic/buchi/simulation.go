package buchi

import (
	"math"
	"slices"
)

// maxSimulated is the size, in states and arcs, above which simulation costs more than it is likely to save.
const maxSimulated = 1500

// simulation holds at [p][q] whether q can answer each arc of p, for ever, with no more marks pending.
type simulation [][]bool

// shrink merges the states that simulate each other, and drops arcs to which there is always a better one.
// With sharpen it also narrows labels to the letters on which there is none, so that the product branches less.
func (g graph) shrink(m *meter, sharpen bool) graph {
	for before := math.MaxInt; g.size() < before && m.err == nil; {
		before = g.size()
		g = g.joinUniversal(m)
		if g.size() > maxSimulated {
			break
		}
		better := g.simulation(m)
		image := identity(len(g))
		for p := range g {
			for q := range p {
				if image[q] == q && better[p][q] && better[q][p] {
					image[p] = q
					break
				}
			}
		}
		for q := range g {
			g[q] = better.prune(m, g[q], sharpen)
		}
		g = g.redirect(m, image).simplify(m)
	}
	return g
}

// joinUniversal replaces the states that accept everything by one with a loop.
func (g graph) joinUniversal(m *meter) graph {
	universal := g.universal(m)
	sink := slices.Index(universal, true)
	if sink < 0 {
		return g
	}
	image := identity(len(g))
	for q := range g {
		if universal[q] {
			image[q] = sink
		}
	}
	g[sink] = []arc{{to: sink}}
	return g.redirect(m, image)
}

// simulation computes direct simulation as a greatest fixed point.
func (g graph) simulation(m *meter) simulation {
	better := make(simulation, len(g))
	for p := range g {
		better[p] = slices.Repeat([]bool{true}, len(g))
	}
	var labels []Label
	for changed := true; changed; {
		changed = false
		for p := len(g) - 1; p >= 0; p-- {
			for q := range g {
				if p == q || !better[p][q] || !m.spend(len(g[p])*len(g[q])) {
					continue
				}
				for _, e := range g[p] {
					if labels = better.answers(labels[:0], e, g[q]); !e.coveredBy(labels, m) {
						better[p][q], changed = false, true
						break
					}
				}
			}
		}
	}
	return better
}

func (s simulation) asGood(answer, e arc) bool {
	return s[e.to][answer.to] && answer.pending.within(e.pending)
}

// answers appends the labels of the arcs that are as good as e.
func (s simulation) answers(labels []Label, e arc, arcs []arc) []Label {
	for _, answer := range arcs {
		if s.asGood(answer, e) {
			labels = append(labels, answer.Label)
		}
	}
	return labels
}

// prune changes one arc at a time, so that each letter keeps an arc as good as any that it had.
func (s simulation) prune(m *meter, arcs []arc, sharpen bool) []arc {
	var labels []Label
	for i := len(arcs) - 1; i >= 0 && m.spend(len(arcs)); i-- {
		e := &arcs[i]
		labels = s.answers(s.answers(labels[:0], *e, arcs[:i]), *e, arcs[i+1:])
		if e.coveredBy(labels, m) {
			arcs = slices.Delete(arcs, i, i+1)
			continue
		}
		for _, other := range arcs {
			extra := other.without(e.Label)
			if sharpen && extra.Size() == 1 && s.asGood(other, *e) && !s.asGood(*e, other) {
				e.Label = e.and(extra.flipped())
			}
		}
	}
	return arcs
}
