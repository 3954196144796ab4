package reference

import (
	"enpac/engine/internal/logic/fairness"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
)

// maxTemporal bounds the tableau, which has a state for each subset of the temporal operators.
const maxTemporal = 16

// Holds reports whether every run of the net that is fair to the groups satisfies f. It does not finish if
// the net has more than maxMarkings markings, or if f has more than 16 different temporal subformulas.
func Holds(net *petri.Net, f *ltl.Formula, maxMarkings int, groups ...fairness.Group) (holds, finished bool) {
	g := reachable(net, maxMarkings)
	if !g.complete {
		return false, false
	}
	violated, finished := someRunSatisfies(net, g, ltl.New(ltl.Not, f), groups)
	return finished && !violated, finished
}

// someRunSatisfies follows Lichtenstein and Pnueli (1985): a path satisfies f if and only if the product
// of the graph and f's tableau has a reachable cycle on which no U waits for ever.
func someRunSatisfies(net *petri.Net, g *graph, f *ltl.Formula, groups []fairness.Group) (found, finished bool) {
	c := &closure{written: map[*ltl.Formula]int{}}
	root := c.add(f)
	if len(c.temporal) > maxTemporal {
		return false, false
	}
	g = g.bySteps(c.atoms)
	p := product{net: net, groups: groups, graph: g, order: map[state]int{}, allSettled: 1<<len(c.temporal) - 1}
	byLabel := map[string]*step{}
	for node, m := range g.markings {
		label := make([]byte, len(c.atoms))
		for i, atom := range c.atoms {
			if holdsAfter(net, atom, g.enteredBy[node], m) {
				label[i] = 1
			}
		}
		if byLabel[string(label)] == nil {
			byLabel[string(label)] = c.step(string(label), root)
		}
		p.steps = append(p.steps, byLabel[string(label)])
	}
	for _, next := range p.steps[0].satisfying {
		p.visit(state{0, next})
		if p.found {
			return true, true
		}
	}
	return false, true
}

// step is the tableau at the markings that have one label.
type step struct {
	// satisfying lists the guesses under which the whole formula holds here.
	satisfying []guess
	// confirming lists, for a guess made one step earlier, the guesses here that make it right.
	confirming map[guess][]guess
	// settled has, for each guess, the temporal parts other than a U that still waits for its right side.
	settled []guess
}

func (c *closure) step(label string, root int) *step {
	s := &step{confirming: map[guess][]guess{}}
	for next := range guess(1) << len(c.temporal) {
		values := c.values(label, next)
		var earlier, settled guess
		for bit, i := range c.temporal {
			p := c.parts[i]
			if p.op == ltl.Next && values[p.left] || p.op == ltl.Until && values[i] {
				earlier |= 1 << bit
			}
			if p.op == ltl.Next || !values[i] || values[p.right] {
				settled |= 1 << bit
			}
		}
		if values[root] {
			s.satisfying = append(s.satisfying, next)
		}
		s.confirming[earlier] = append(s.confirming[earlier], next)
		s.settled = append(s.settled, settled)
	}
	return s
}

type state struct {
	node int
	next guess
}

// product is Tarjan's search for strongly connected components.
type product struct {
	net        *petri.Net
	groups     []fairness.Group
	graph      *graph
	steps      []*step
	allSettled guess
	// order is a state's place on the stack, or done once its component is complete.
	order map[state]int
	stack []state
	// within, unless nil, has the only states to visit.
	within map[state]bool
	found  bool
}

const done = int(^uint(0) >> 1)

// visit returns the lowest place on the stack that s is known to reach.
func (p *product) visit(s state) int {
	if p.within != nil && !p.within[s] {
		return done
	}
	if at, seen := p.order[s]; seen {
		return at
	}
	at := len(p.stack)
	p.order[s] = at
	p.stack = append(p.stack, s)
	low := done
	for _, node := range p.graph.successors[s.node] {
		for _, next := range p.steps[node].confirming[s.next] {
			low = min(low, p.visit(state{node, next}))
		}
	}
	if low < at {
		return low
	}
	var settled guess
	for _, member := range p.stack[at:] {
		settled |= p.steps[member.node].settled[member.next]
		p.order[member] = done
	}
	hasCycle := low == at
	p.found = p.found || hasCycle && settled == p.allSettled && p.hasFairCycle(p.stack[at:])
	p.stack = p.stack[:at]
	return done
}
