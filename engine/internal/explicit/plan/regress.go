// The graph of a plan is built backwards from the goal, and only through what is missing now.
// So a plan costs what bears on its goal, however large the rest of the net is.

package plan

import (
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
)

// regress builds the graph.
func (p *Planner) regress(gates []bool) {
	p.begin()
	for i := 0; i < len(p.reached) && p.meter.Spend(8); i++ {
		at := p.reached[i]
		n := &p.nodes[at]
		n.from = int32(len(p.edges))
		switch {
		case at == root:
			n.needsAll = true
			for gate, value := range p.literals {
				p.needGate(at, gates, gate, value)
			}
			p.needMarking()
		case at < p.moving:
			p.regressGate(at, gates)
		case at < p.enabling:
			n.perWant = 1
			p.offer(at, p.movers[(at-p.moving)/2][(at-p.moving)%2])
		case at < p.disabling:
			n.needsAll, n.cost = true, p.cost(at-p.enabling)
			p.needGuards(at, &p.game.Rules[at-p.enabling])
		default:
			p.offerBreaches(at, &p.game.Rules[at-p.disabling])
		}
		p.finish(at)
	}
}

func (p *Planner) needMarking() {
	p.meter.Spend(len(p.goal.Marking) / 4)
	for place, want := range p.goal.Marking {
		if tokens := p.game.Marking[place]; tokens != want {
			way := direction(index(tokens < want))
			p.link(edge{parent: root, child: p.move(place, way), amount: float32(max(tokens, want) - min(tokens, want))})
		}
	}
}

func (p *Planner) needGate(parent int32, gates []bool, gate int, value bool) {
	if gates[gate] != value {
		p.link(edge{parent: parent, child: firstGate + int32(gate), amount: 1})
	}
}

// regressGate says how a gate can get the value that it does not have.
func (p *Planner) regressGate(at int32, gates []bool) {
	gate, value := &p.circuit.Gates[at-firstGate], !gates[at-firstGate]
	if gate.Op == ltl.Atomic {
		p.regressAtom(at, gate.Atom, gate.AtomIndex, value)
		return
	}
	p.nodes[at].needsAll = gate.Op == ltl.And && value || gate.Op == ltl.Or && !value
	for _, arg := range gate.Args {
		p.needGate(at, gates, arg, value != (gate.Op == ltl.Not))
	}
}

func (p *Planner) regressAtom(at int32, atom *ltl.Atom, number int, value bool) {
	n := &p.nodes[at]
	switch atom.Kind {
	case ltl.AtMost:
		n.deficit = float64(p.game.Count(number)) - float64(atom.Bound)
		if !value {
			n.deficit = 1 - n.deficit
		}
		// A sum that has wrapped around gives any number.
		n.deficit = max(n.deficit, 1)
		p.offer(at, p.sumMovers(number, value))
	case ltl.Fireable:
		n.needsAll = !value
		p.meter.Spend(len(atom.Transitions))
		for _, t := range atom.Transitions {
			if value {
				p.link(edge{parent: at, child: p.enabling + int32(t), amount: 1})
			} else if p.game.IsEnabled(int32(t)) {
				p.link(edge{parent: at, child: p.disabling + int32(t), amount: 1})
			}
		}
	case ltl.Fired:
		// Any other step makes it false.
		n.needsAll, n.deficit = !value, 1
		for i := 0; value && i < len(atom.Transitions); i++ {
			p.link(edge{parent: at, child: p.enabling + int32(atom.Transitions[i]), amount: 1, gain: 1})
		}
	case ltl.Deadlock:
		n.needsAll = value
		for _, t := range p.game.Enabled {
			p.link(edge{parent: at, child: p.disabling + t, amount: 1})
		}
	}
}

// offer lets any of the transitions serve a node by firing.
func (p *Planner) offer(parent int32, list []mover) {
	for _, m := range list {
		p.link(edge{parent: parent, child: p.enabling + m.transition, amount: 1, gain: m.by})
	}
}

func (p *Planner) move(place int, way direction) int32 { return p.moving + 2*int32(place) + int32(way) }

// needGuards asks for the tokens by which the rule's guards fail.
func (p *Planner) needGuards(parent int32, rule *petri.Rule) {
	p.meter.Spend(4 + len(rule.Guards))
	for _, guard := range rule.Guards {
		switch tokens := p.game.Marking[guard.Place]; {
		case tokens < guard.Min:
			p.link(edge{parent: parent, child: p.move(guard.Place, up), amount: float32(guard.Min - tokens)})
		case tokens > guard.Max:
			p.link(edge{parent: parent, child: p.move(guard.Place, down), amount: float32(tokens - guard.Max)})
		}
	}
}

// offerBreaches lists the ways to make a guard of an enabled rule fail.
func (p *Planner) offerBreaches(parent int32, rule *petri.Rule) {
	for _, guard := range rule.Guards {
		tokens := p.game.Marking[guard.Place]
		if guard.Min > 0 {
			p.link(edge{parent: parent, child: p.move(guard.Place, down), amount: float32(tokens-guard.Min) + 1})
		}
		if guard.Max < petri.MaxTokens {
			p.link(edge{parent: parent, child: p.move(guard.Place, up), amount: float32(guard.Max-tokens) + 1})
		}
	}
}
