// One wrong step can put a goal out of reach, so a goal that takes many choices is seldom met by going on regardless.
// Towards some goals the pilot therefore climbs. It takes the length of its plan for its distance, and if a few plans in a row
// are no shorter than the best, it takes back the steps since then and plans with other costs. After several such
// retreats it goes further back. This is enforced hill-climbing (Hoffmann and Nebel, 2001), with chance in place of a search.

package walk

import (
	"math"

	"enpac/engine/internal/explicit/plan"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/petri"
)

// ascent is the state of a climb towards the pilot's goal.
type ascent struct {
	climbing bool
	// The goal was set after footStep steps, in the marking foot and those states of the automaton.
	foot       petri.Marking
	footStates buchi.States
	footStep   int
	// A retreat goes back to ledgeStep, where the plan had ledge legs. It comes when the flat plans since then are mostFlat.
	ledge, ledgeStep, flat, mostFlat int
	// retreats counts those since the shortest plan for the goal.
	retreats int
	// retreated tells the walk that it has become shorter.
	retreated bool
}

func (p *pilot) beginAscent() {
	p.Meter.Spend(len(p.Marking) / 8)
	p.ascent = ascent{
		climbing: true, foot: append(p.foot[:0], p.Marking...), footStates: append(p.footStates[:0], p.now...), footStep: len(*p.trace),
		ledge: math.MaxInt, ledgeStep: len(*p.trace), mostFlat: []int{2, 2, 4, 16}[p.rng.IntN(4)],
	}
}

// stalls takes in the length of a new plan, which is 0 if there is none, and reports whether to retreat.
func (p *pilot) stalls(legs int) bool {
	const mostRetreats = 12
	if legs > 0 && legs < p.ledge {
		p.ledge, p.ledgeStep, p.flat = legs, len(*p.trace), 0
		return false
	}
	p.flat++
	if legs > 0 && p.flat < p.mostFlat || len(*p.trace) == p.footStep {
		return false
	}
	p.retreats++
	p.climbing = p.retreats <= mostRetreats
	return p.climbing
}

// retreat takes steps back, and returns a plan from there. At a dead end it may be enough to take back the last few.
func (p *pilot) retreat(deadEnd bool) []plan.Step {
	const triesPerLedge = 3
	kept := p.ledgeStep
	switch {
	case p.retreats%triesPerLedge == 0:
		height := p.ledgeStep - p.footStep
		kept -= p.rng.IntN(1 + height>>p.rng.IntN(3))
		p.ledge, p.ledgeStep = math.MaxInt, kept
	case deadEnd:
		kept = max(kept, len(*p.trace)-1<<p.rng.IntN(5))
	}
	p.credit -= len(*p.trace) - kept
	// The plan from here is not one of the flat ones.
	*p.trace, p.flat, p.retreated = (*p.trace)[:kept], -1, true
	p.MoveTo(p.foot)
	p.values, p.now = p.values[:p.footStep+1], append(p.now[:0], p.footStates...)
	_, p.edges = p.tracker.Nearest(p.now)
	for _, t := range (*p.trace)[p.footStep:] {
		p.Fire(t)
		p.rate(false)
		p.keep()
	}
	p.planner.Aim(p.goal, p.rng)
	p.evaluate()
	return p.planner.Plan(p.gates, true)
}
