package buchi

import (
	"math"
	"slices"

	"enpac/engine/internal/budget"
)

// Reduction by direct simulation (Etessami and Holzmann, "Optimizing Büchi automata", 2000), for compact
// automata. States that simulate each other are merged, and an arc goes if each of its letters has
// another arc to a state that simulates its target. Neither step changes the language.

// maxSimulated is the size, in states and arcs, above which simulation costs more than it is likely to save.
const maxSimulated = 1500

// simulation holds at [p][q] whether q can match each arc of p, for ever, with no more marks pending.
type simulation [][]bool

// reduceBySimulation merges states and drops arcs. With narrow it also narrows each label to the
// letters on which no better arc exists, so that the product branches less.
func (g draft) reduceBySimulation(m *budget.Meter, narrow bool) draft {
	for before := math.MaxInt; g.size() < before && m.Err() == nil; {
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
			g[q] = better.prune(m, g[q], narrow)
		}
		g = g.redirect(m, image).simplify(m)
	}
	return g
}

// joinUniversal replaces the states that accept everything by one with a loop.
func (g draft) joinUniversal(m *budget.Meter) draft {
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
func (g draft) simulation(m *budget.Meter) simulation {
	better := make(simulation, len(g))
	for p := range g {
		better[p] = slices.Repeat([]bool{true}, len(g))
	}
	var labels []Label
	for changed := true; changed; {
		changed = false
		for p := len(g) - 1; p >= 0; p-- {
			for q := range g {
				if p == q || !better[p][q] || !m.Spend(len(g[p])*len(g[q])) {
					continue
				}
				for _, e := range g[p] {
					labels = better.matching(labels[:0], e, g[q])
					if !e.coveredBy(labels, m) {
						better[p][q], changed = false, true
						break
					}
				}
			}
		}
	}
	return better
}

func (s simulation) asGood(match, e arc) bool {
	return s[e.to][match.to] && match.pending.Within(e.pending)
}

// matching appends the labels of the arcs that are as good as e.
func (s simulation) matching(labels []Label, e arc, arcs []arc) []Label {
	for _, match := range arcs {
		if s.asGood(match, e) {
			labels = append(labels, match.Label)
		}
	}
	return labels
}

// prune changes one arc at a time, so that each letter keeps an arc as good as any that it had.
func (s simulation) prune(m *budget.Meter, arcs []arc, narrow bool) []arc {
	var labels []Label
	for i := len(arcs) - 1; i >= 0 && m.Spend(len(arcs)); i-- {
		e := &arcs[i]
		labels = s.matching(s.matching(labels[:0], *e, arcs[:i]), *e, arcs[i+1:])
		if e.coveredBy(labels, m) {
			arcs = slices.Delete(arcs, i, i+1)
			continue
		}
		for _, other := range arcs {
			extra := other.without(e.Label)
			if narrow && extra.Size() == 1 && s.asGood(other, *e) && !s.asGood(*e, other) {
				e.Label = e.and(extra.flipped())
			}
		}
	}
	return arcs
}
