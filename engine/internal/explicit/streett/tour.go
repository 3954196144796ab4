package streett

import (
	"errors"
	"slices"

	"enpac/engine/internal/budget"
)

// A component that has a fair cycle is usually far larger than that cycle has to be. The tour owes something only
// to the groups that it meets, and always goes to the nearest place where it can pay one of them. Going back to
// the start may meet further strong groups, and then the tour goes on. A group that has been paid stays paid.

var errNoPath = errors.New("internal error: a fair component has no path that it must have")

// debt is where a tour stands with a group.
type debt uint8

const (
	notMet debt = iota
	// owed is a weak group that has been enabled all along, or a strong one that has been enabled at all.
	owed
	paid
)

type tour struct {
	*Graph
	paths *paths
	debts []debt
	// weak lists the weak groups that are owed, and strong counts the strong ones.
	weak   []int32
	strong int
	at     uint32
	steps  []int
}

func (g *Graph) tour(s set) (start uint32, cycle []int) {
	for _, v := range g.order[s.first:s.end] {
		if g.nodes[v].accepting && (start == Outside || v < start) {
			start = v
		}
	}
	t := &tour{Graph: g, paths: g.newPaths(func(v uint32) bool { return g.has(s, v) }), debts: make([]debt, len(g.tallies)), at: start}
	for _, e := range g.edgesOf(start) {
		for _, group := range g.groupsOf(e) {
			if !g.assumptions.Groups()[group].Strong && t.debts[group] == notMet {
				t.debts[group], t.weak = owed, append(t.weak, group)
			}
		}
	}
	t.arrive()
	for g.meter.Err() == nil {
		switch {
		case len(t.weak) > 0 || t.strong > 0:
			t.follow(t.paths.shortest(t.at, t.pays))
		case t.at != start || len(t.steps) == 0:
			t.follow(t.paths.shortest(t.at, func(e Edge) bool { return e.To == start }))
		default:
			return start, t.steps
		}
	}
	return Outside, nil
}

// pays reports whether a step fires a group that is owed, or leads to where a weak one is disabled.
func (t *tour) pays(e Edge) bool {
	if slices.ContainsFunc(t.groupsOf(e), func(group int32) bool { return t.debts[group] == owed }) {
		return true
	}
	if len(t.weak) == 0 || t.paths.reached(e.To) {
		return false
	}
	t.markEnabled(e.To)
	return slices.ContainsFunc(t.weak, t.disabled)
}

// markEnabled starts a round in which the tallies show only which groups one node enables.
func (t *tour) markEnabled(v uint32) {
	t.round++
	t.meter.Spend(edgeCost * (len(t.edgesOf(v)) + len(t.weak)))
	for _, e := range t.edgesOf(v) {
		for _, group := range t.groupsOf(e) {
			t.tallies[group].round = t.round
		}
	}
}

func (t *tour) disabled(group int32) bool { return t.tallies[group].round != t.round }

func (t *tour) follow(path []Edge) {
	for _, e := range path {
		for _, group := range t.groupsOf(e) {
			if t.debts[group] == owed && t.assumptions.Groups()[group].Strong {
				t.strong--
			}
			t.debts[group] = paid
		}
		t.at, t.steps = e.To, append(t.steps, int(e.Transition))
		t.arrive()
	}
}

func (t *tour) arrive() {
	t.markEnabled(t.at)
	for _, group := range t.weak {
		if t.disabled(group) {
			t.debts[group] = paid
		}
	}
	t.weak = slices.DeleteFunc(t.weak, func(group int32) bool { return t.debts[group] == paid })
	for _, e := range t.edgesOf(t.at) {
		for _, group := range t.groupsOf(e) {
			if t.debts[group] == notMet && t.assumptions.Groups()[group].Strong {
				t.debts[group] = owed
				t.strong++
			}
		}
	}
}

// Path returns the transitions of a shortest path between two nodes, of which there must be one.
func (g *Graph) Path(from, to uint32) (transitions []int) {
	if from == to {
		return nil
	}
	anywhere := g.newPaths(func(v uint32) bool { return v != Outside })
	for _, e := range anywhere.shortest(from, func(e Edge) bool { return e.To == to }) {
		transitions = append(transitions, int(e.Transition))
	}
	return transitions
}

// paths searches breadth first among some nodes, many times over, at a cost that follows what each search reaches.
type paths struct {
	*Graph
	within func(v uint32) bool
	search uint32
	visits []visit
	queue  []uint32
}

// visit is the step by which a search first came to a node.
type visit struct {
	search, from uint32
	transition   int32
}

func (g *Graph) newPaths(within func(v uint32) bool) *paths {
	return &paths{Graph: g, within: within, visits: budget.Make[visit](g.meter, len(g.nodes))}
}

func (p *paths) reached(v uint32) bool { return p.visits[v].search == p.search }

// shortest returns the fewest edges from a node that end in a wanted one. If there are none, the meter gets an error.
func (p *paths) shortest(from uint32, wanted func(Edge) bool) []Edge {
	if p.meter.Err() != nil {
		return nil
	}
	p.search++
	p.visits[from].search = p.search
	p.queue = append(p.queue[:0], from)
	for i := 0; i < len(p.queue) && p.meter.Spend(4*edgeCost*len(p.edgesOf(p.queue[i]))); i++ {
		v := p.queue[i]
		for _, e := range p.edgesOf(v) {
			if !p.within(e.To) {
				continue
			}
			if wanted(e) {
				path := []Edge{e}
				for ; v != from; v = p.visits[v].from {
					path = append(path, Edge{v, p.visits[v].transition})
				}
				slices.Reverse(path)
				return path
			}
			if !p.reached(e.To) {
				p.visits[e.To] = visit{p.search, v, e.Transition}
				p.queue = append(p.queue, e.To)
			}
		}
	}
	p.meter.Fail(errNoPath)
	return nil
}
