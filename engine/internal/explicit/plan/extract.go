// The steps of a plan are read off the solved graph.

package plan

import (
	"cmp"
	"math"
	"slices"

	"enpac/engine/petri"
)

// passDown passes what is wanted from the goal down to the enabled transitions.
func (p *Planner) passDown() {
	p.nodes[root].wanted = 1
	p.meter.Spend(3 * len(p.solved))
	for _, at := range slices.Backward(p.solved) {
		n := &p.nodes[at]
		if n.wanted == 0 {
			continue
		}
		times := min(n.times, MostTimes)
		for _, e := range p.edges[n.from:n.to] {
			child := &p.nodes[e.child]
			child.wanted += float64(e.amount)
			if times > 1 {
				child.wanted += float64((times - 1) * p.usedUp(at-p.enabling, e.child))
			}
			if e.gain > 0 {
				child.times = max(child.times, math.Ceil(max(n.wanted*n.perWant, n.deficit)/float64(e.gain)))
			}
		}
	}
}

// usedUp returns how much of a need each firing of a transition takes away.
func (p *Planner) usedUp(t, need int32) float64 {
	effects, place := p.game.Rules[t].Effects, int(need-p.moving)/2
	i, found := slices.BinarySearchFunc(effects, place, func(e petri.Effect, place int) int { return e.Place - place })
	if !found || need != p.move(place, up) {
		return 0
	}
	return float64(max(-effects[i].Delta, 0))
}

// list adds the step of a node, if it has one.
func (p *Planner) list(at int32) {
	if times := min(p.nodes[at].times, MostTimes); times > 0 {
		p.steps = append(p.steps, Step{at - p.enabling, int32(times)})
	}
}

// listSerially lists the steps for each need of a node, and then its own. A dear need comes first, since the steps for
// a cheap one would be undone meanwhile. One that can be met in many ways comes late, since the steps before it may offer one.
func (p *Planner) listSerially(at int32) {
	n := &p.nodes[at]
	if n.wanted == 0 {
		return
	}
	n.wanted = 0
	needs := p.edges[n.from:n.to]
	p.meter.Spend(4 + 4*len(needs))
	urgency := func(e edge) float64 {
		// A node that needs only one child never counts its children down.
		need := &p.nodes[e.child]
		return need.cost / float64(max(need.open, 1))
	}
	slices.SortStableFunc(needs, func(a, b edge) int { return cmp.Compare(urgency(b), urgency(a)) })
	for _, e := range needs {
		p.listSerially(e.child)
	}
	p.list(at)
}
