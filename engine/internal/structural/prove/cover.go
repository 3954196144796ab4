package prove

import (
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/structural/invariant"
	"enpac/engine/internal/structural/lp"
	"enpac/engine/petri"
)

// A cover is a set of units that starts with at most one token, and to whose sum no transition adds.
// All its units are then safe. A sequential process is a cover by itself. One that another forks
// needs that one too, so a cover is grown from a unit: for each transition that adds to the sum, it
// takes in a unit from which that transition removes a token. The choice is greedy, and may fail.

// flow is the most by which a transition raises the tokens of a unit.
type flow struct {
	unit   int
	tokens int64
}

// covers grows one cover after another.
type covers struct {
	meter *budget.Meter
	// flows has those of each transition, and fillers lists the transitions with a positive flow into each unit.
	flows   [][]flow
	fillers [][]int
	initial []int64
	// members are the units of the cover at hand, and inside marks them.
	members []int
	inside  []bool
}

func proveByCovers(b *budget.Budget, net *petri.Net, safety []Safety) {
	meter := b.Meter(lp.StepCost)
	defer meter.Close()
	c := newCovers(meter, net)
	meter.Allow(int64(coverWork / lp.StepCost))
	for u := range safety {
		if safety[u] == Unproven && c.grow(u) {
			for _, member := range c.members {
				safety[member] = Proven
			}
		}
	}
}

func newCovers(meter *budget.Meter, net *petri.Net) *covers {
	// No sum overflows if larger numbers count as this one, which still rules a cover out.
	const many = 1 << 31
	units, unitOf := len(net.Units), UnitOf(net)
	c := &covers{meter: meter, fillers: make([][]int, units), initial: make([]int64, units), inside: make([]bool, units)}
	for p, u := range unitOf {
		if u >= 0 {
			c.initial[u] += min(net.Places[p].Initial, many)
		}
	}
	gain := make([]int64, units)
	for t, rule := range invariant.Rules(meter, net) {
		var flows []flow
		effects := slices.DeleteFunc(rule.Effects, func(e petri.Effect) bool { return unitOf[e.Place] < 0 })
		for _, e := range effects {
			// A cover has one token to lose at most, and a transition that takes more never fires.
			gain[unitOf[e.Place]] += max(min(e.Delta, many), -1)
		}
		for _, e := range effects {
			u := unitOf[e.Place]
			if gain[u] > 0 {
				c.fillers[u] = append(c.fillers[u], t)
			}
			if gain[u] != 0 {
				flows, gain[u] = append(flows, flow{u, gain[u]}), 0
			}
		}
		meter.Spend(8 + 8*len(effects))
		meter.Hold(24 + 24*len(flows))
		c.flows = append(c.flows, flows)
	}
	return c
}

// grow reports whether it has found a cover that has the unit.
func (c *covers) grow(unit int) bool {
	for _, u := range c.members {
		c.inside[u] = false
	}
	c.members, c.inside[unit] = append(c.members[:0], unit), true
	tokens := c.initial[unit]
	for i := 0; i < len(c.members) && tokens <= 1; i++ {
		for _, t := range c.fillers[c.members[i]] {
			for c.gain(t) > 0 {
				source := c.source(t, tokens)
				if source < 0 || !c.meter.Spend(1) {
					return false
				}
				c.members, c.inside[source] = append(c.members, source), true
				tokens += c.initial[source]
			}
		}
	}
	return tokens <= 1 && c.meter.Spend(1)
}

// gain returns what transition t adds to the cover at hand.
func (c *covers) gain(t int) (tokens int64) {
	c.meter.Spend(1 + len(c.flows[t]))
	for _, f := range c.flows[t] {
		if c.inside[f.unit] {
			tokens += f.tokens
		}
	}
	return tokens
}

// source returns a unit that transition t takes from, and that can join a cover with so many tokens, or -1.
func (c *covers) source(t int, tokens int64) int {
	for _, f := range c.flows[t] {
		if f.tokens < 0 && !c.inside[f.unit] && tokens+c.initial[f.unit] <= 1 {
			return f.unit
		}
	}
	return -1
}
