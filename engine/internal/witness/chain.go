// A sum may be unbounded although no cycle raises it for ever: one cycle piles up tokens, and after a step that
// cannot be undone, another moves them into the sum. The evidence is then a chain of pumps. Each goes on from the one
// before, and may use up tokens of the places that earlier ones fill, since those can be repeated as often as it needs.

package witness

import (
	"errors"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
)

// Chain returns nil if the pumps can raise the sum past every bound, with the places that each is the first to fill.
func Chain(b *budget.Budget, net *petri.Net, sum []ltl.Term, pumps []petri.Run) (fills [][]int, err error) {
	p := newPlayer(b.Meter(stepCost), net)
	defer p.Close()
	filled := make([]bool, len(net.Places))
	fireAll := func(steps []int) {
		for _, t := range steps {
			p.supply(t, filled)
			p.fire(t)
		}
		p.checkUnlimited(steps, func(place int) bool { return filled[place] })
	}
	for _, pump := range pumps {
		fireAll(pump.Prefix)
		start, growth := slices.Clone(p.Marking), Growth(net, pump.Cycle)
		fireAll(pump.Cycle)
		for place := range filled {
			if filled[place] {
				start[place], growth[place] = p.Marking[place], 0
			}
		}
		p.checkRound(start, growth, pump.Cycle)
		var places []int
		for place, gain := range growth {
			if gain > 0 {
				filled[place], places = true, append(places, place)
			}
		}
		fills = append(fills, places)
	}
	raised := slices.ContainsFunc(sum, func(t ltl.Term) bool { return filled[t.Place] && t.Coefficient > 0 })
	lowered := slices.ContainsFunc(sum, func(t ltl.Term) bool { return filled[t.Place] && t.Coefficient < 0 })
	if !raised || lowered {
		p.Fail(errors.New("the pumps do not raise the sum"))
	}
	return fills, p.Err()
}

// supply gives the filled places, which stand for any number of tokens, just those that a step needs.
func (p *player) supply(t int, filled []bool) {
	if t < 0 || t >= len(p.net.Transitions) {
		return
	}
	rule := p.Rule(t)
	for _, e := range rule.Effects {
		if filled[e.Place] {
			p.Marking[e.Place] = 0
		}
	}
	for _, g := range rule.Guards {
		if filled[g.Place] {
			p.Marking[g.Place] = g.Min
		}
	}
}
