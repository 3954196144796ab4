package buchi

import (
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
)

// export turns a trimmed plain Büchi automaton into its public form, with only the propositions that it reads.
func (g graph) export(m *meter, propositions []*ltl.Formula) *Automaton {
	c := g.components(m, anyArc)
	distance := g.distances(m, func(q int) bool { return g.accepting(q) && c.cyclic[c.of[q]] })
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
	for q := first; q < len(g) && m.spend(2*len(g[q])); q++ {
		a.States = append(a.States, State{
			Edges: edgesOf(q), Accepting: g.accepting(q),
			Distance: distance[q], Universal: universal[q], Component: c.of[q],
		})
	}
	a.dropUnread(m)
	return a
}

func (a *Automaton) dropUnread(m *meter) {
	lists := [][]Edge{a.Initial}
	for q := range a.States {
		lists = append(lists, a.States[q].Edges)
	}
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
			for i := 0; i < len(edges) && m.spend(1); i++ {
				edges[i].Label = Label{closeGap(edges[i].Must), closeGap(edges[i].MustNot)}
			}
		}
	}
}

// Start stands for the source of the initial edges.
const Start = -1

// Restrict returns the automaton without the edges that keep rejects, and without the states that are
// then of no use. The edges keep their order; states and propositions are numbered anew.
// Keep is called once for each edge, with its source state or Start.
func (a *Automaton) Restrict(b *budget.Budget, keep func(from int, e Edge) bool) (*Automaton, error) {
	m := newMeter(b, unlimited)
	defer m.close()
	g := make(graph, len(a.States)+1)
	for from := Start; from < len(a.States); from++ {
		edges, pending := a.Initial, singleton(unaccepted)
		if from != Start {
			if edges = a.States[from].Edges; a.States[from].Accepting {
				pending = set{}
			}
		}
		for _, e := range edges {
			if m.spend(pollInterval) && m.hold(arcBytes) && keep(from, e) {
				g[from+1] = append(g[from+1], arc{e.Label, e.To + 1, pending})
			}
		}
	}
	result := g.trim(m).settleWeak(m).export(m, a.Propositions)
	if m.err != nil {
		return nil, m.err
	}
	return result, nil
}
