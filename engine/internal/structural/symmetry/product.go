// The search of the switch symmetry. It lists the product of the automaton with the orbits, breadth first, and then looks for
// an accepting cycle. It only proves: where there is such a cycle, it leaves the counterexample to the other searches.

package symmetry

import (
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/graph"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
)

const (
	// findingWork is the most that goes into finding the symmetries.
	findingWork = 300 * budget.Millisecond
	// With fewer than fewSymmetries, the plain search is the faster one. This one then gives up after fewNodes.
	fewSymmetries, fewNodes = 6, 2_000
)

// Rejects reports whether it has shown that the automaton accepts no run of the net. It gives up on a net without symmetries.
// No proposition may speak of firings.
func Rejects(b *budget.Budget, rules []petri.Rule, initial petri.Marking, a *buchi.Automaton) (bool, error) {
	group := Find(b.Allow(findingWork), rules, make(petri.Marking, len(initial)), a.Propositions)
	if len(group.generators) == 0 {
		return false, b.Err()
	}
	o := NewOrbits(b, group, rules, initial)
	defer o.Close()
	p := &product{Orbits: o, automaton: a, numbers: map[node]int{}}
	for _, proposition := range a.Propositions {
		for _, part := range proposition.Subformulas() {
			p.evaluation += 12
			if part.Op == ltl.Atomic {
				p.evaluation += part.Atom.Size(len(rules))
			}
		}
	}
	rejected := p.list() && !p.hasAcceptingCycle()
	return rejected && o.Err() == nil, o.Err()
}

// node is the state of the automaton after it has read a marking.
type node struct{ marking, state int }

type product struct {
	*Orbits
	automaton *buchi.Automaton
	// evaluation is the steps that the propositions take in one marking.
	evaluation int
	// values and next have the propositions that hold in each marking, and its successors or nil.
	values  []uint64
	next    [][]int
	nodes   []node
	numbers map[node]int
}

// list reports whether it has listed all nodes. It stops at one from which every run is accepted.
func (p *product) list() bool {
	p.evaluateNew()
	targets := p.follow(nil, p.automaton.Initial, 0)
	for n := 0; n < len(p.nodes); n++ {
		hopeless := n > fewNodes && len(p.sorter.permutations) < fewSymmetries
		if hopeless || p.automaton.States[p.nodes[n].state].Universal || p.Err() != nil {
			return false
		}
		targets = p.successors(targets[:0], n)
	}
	return true
}

func (p *product) evaluateNew() {
	for n := len(p.values); n < len(p.markings); n++ {
		var values uint64
		for i, proposition := range p.automaton.Propositions {
			if p.meter.Spend(p.evaluation/len(p.automaton.Propositions)) && proposition.HoldsIn(p.rules, p.Marking(n)) {
				values |= 1 << i
			}
		}
		p.values, p.next = append(p.values, values), append(p.next, nil)
	}
}

func (p *product) successors(list []int, n int) []int {
	from := p.nodes[n]
	if p.next[from.marking] == nil {
		next := p.Successors(from.marking)
		p.meter.Hold(budget.Bytes(next))
		p.evaluateNew()
		p.next[from.marking] = next
	}
	for _, marking := range p.next[from.marking] {
		list = p.follow(list, p.automaton.States[from.state].Edges, marking)
	}
	return list
}

// follow appends the nodes to which the edges lead on reading a marking.
func (p *product) follow(list []int, edges []buchi.Edge, marking int) []int {
	const bytesPerNode = 100
	p.meter.Spend(2 + len(edges))
	for _, e := range edges {
		if !e.Matches(p.values[marking]) {
			continue
		}
		p.meter.Spend(15)
		to := node{marking, e.To}
		n, known := p.numbers[to]
		if !known {
			p.meter.Hold(bytesPerNode)
			n = len(p.nodes)
			p.numbers[to], p.nodes = n, append(p.nodes, to)
		}
		list = append(list, n)
	}
	return list
}

func (p *product) hasAcceptingCycle() bool {
	component, _ := graph.Components(p.meter, len(p.nodes), p.successors)
	var targets []int
	for n := 0; n < len(p.nodes) && p.meter.Spend(1); n++ {
		if !p.automaton.States[p.nodes[n].state].Accepting {
			continue
		}
		targets = p.successors(targets[:0], n)
		if slices.ContainsFunc(targets, func(to int) bool { return component[to] == component[n] }) {
			return true
		}
	}
	return false
}
