package buchi

import (
	"slices"

	"enpac/engine/internal/bitset"
	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
)

// export turns a trimmed plain Büchi automaton into its public form, with only the propositions that it reads.
func (g draft) export(m *budget.Meter, propositions []*ltl.Formula) *Automaton {
	c := g.components(m, anyArc)
	distance := g.acceptanceDistances(m, c)
	universal := g.universal(m)
	// The initial state stays only if a run can come back to it. If not, its component is the last.
	first := 1
	if c.cyclic[c.of[0]] {
		first = 0
	}
	edgesOf := func(q int) []Edge {
		edges := make([]Edge, len(g[q]))
		for i, e := range g[q] {
			edges[i] = Edge{e.Label, e.to - first}
		}
		return edges
	}
	a := &Automaton{Propositions: propositions, Initial: edgesOf(0)}
	for q := first; q < len(g) && m.Spend(2*len(g[q])); q++ {
		a.States = append(a.States, State{
			Edges: edgesOf(q), Accepting: g.accepting(q),
			Distance: distance[q], Universal: universal[q], Component: c.of[q],
		})
	}
	a.dropUnread(m)
	return a
}

func (a *Automaton) dropUnread(m *budget.Meter) {
	lists := a.edgeLists()
	var read uint64
	for _, edges := range lists {
		for _, e := range edges {
			read |= e.Must | e.MustNot
		}
	}
	a.Propositions = slices.Clone(a.Propositions)
	for p := len(a.Propositions) - 1; p >= 0; p-- {
		if read>>p&1 != 0 {
			continue
		}
		a.Propositions = slices.Delete(a.Propositions, p, p+1)
		below := uint64(1)<<p - 1
		closeGap := func(mask uint64) uint64 { return mask&below | mask>>1&^below }
		for _, edges := range lists {
			for i := 0; i < len(edges) && m.Spend(1); i++ {
				edges[i].Label = Label{closeGap(edges[i].Must), closeGap(edges[i].MustNot)}
			}
		}
	}
}

// Start stands for the source of the initial edges.
const Start = -1

// Restrict returns the automaton without the edges that keep rejects, and without the states that are
// then of no use. The edges keep their order; states and propositions are numbered anew.
// Keep gets each edge with its source state or Start. If it rejects none, the result is a itself.
func (a *Automaton) Restrict(b *budget.Budget, keep func(from int, e Edge) bool) (*Automaton, error) {
	m := b.Meter(stepCost)
	defer m.Close()
	g := make(draft, len(a.States)+1)
	for q, edges := range a.edgeLists() {
		from, pending := q+Start, bitset.Of(unaccepted)
		if from != Start && a.States[from].Accepting {
			pending = nil
		}
		for _, e := range edges {
			if hold(m, arcBytes) && keep(from, e) {
				g[q] = append(g[q], arc{e.Label, e.To + 1, pending})
			}
		}
	}
	if g.size() == len(g)+a.edges() {
		return a, nil
	}
	result := g.trim(m).settleWeak(m).export(m, a.Propositions)
	if m.Err() != nil {
		return nil, m.Err()
	}
	return result, nil
}
