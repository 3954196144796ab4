// A pilot gives a walk goals. Away from acceptance, they are labels on the automaton's way there. At acceptance the walk
// notes its marking as its home, takes a few steps, and then has that marking as its goal, which closes a cycle.
// For each goal the pilot has a plan made, fires what it can of it (route.go), and has another made when it is stuck.
// Towards some goals it also takes steps back that have led nowhere (ascent.go).
// With the state equation at hand, some goals are dead markings, which end a run as well as a cycle does.
// Between goals the walk's own policy chooses. So chance need not find what takes thousands of the right steps.

package walk

import (
	"math"
	"math/bits"
	"math/rand/v2"

	"enpac/engine/internal/explicit/plan"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/petri"
)

type pilot struct {
	*automatonJudge
	planner *plan.Planner
	// solutions is nil unless the state equation is asked first.
	solutions *solutions
	rng       *rand.Rand
	// trace is that of the walk.
	trace *[]int32
	route
	ascent

	// goal counts if aiming is set. nearest is the least distance that the walk has had from it,
	// fewest the length of its shortest plan, and stale counts the plans since either has fallen.
	goal    plan.Goal
	aiming  bool
	nearest float64
	fewest  int
	stale   int

	// home counts if homeStep, at which the walk was there, is not negative. The walk takes detour steps before it turns back.
	home             petri.Marking
	homeHash         uint64
	homeStep, detour int

	// rest is the number of steps that are left to the policy. credit is how many of the walk's steps do not count for its length.
	rest, credit int
}

func (p *pilot) restart(length int, rng *rand.Rand) {
	p.automatonJudge.restart(length, rng)
	p.rng, p.aiming, p.credit, p.rest, p.homeStep = rng, false, 0, 0, -1
	// The way back is easy after a short detour, so most are.
	p.detour = 1 + rng.IntN(1+length>>rng.IntN(bits.Len(uint(length))+8))
	if rng.IntN(8) == 0 {
		p.settle()
	}
	if rng.IntN(4) == 0 {
		p.rest = rng.IntN(length/2 + 1)
	}
}

// settle makes the present marking the home.
func (p *pilot) settle() {
	p.Meter.Spend(len(p.Marking) / 8)
	p.home, p.homeHash, p.homeStep = append(p.home[:0], p.Marking...), p.Hash, len(p.values)-1
}

func (p *pilot) atHome() bool { return p.homeStep >= 0 && p.Hash == p.homeHash }

// step fires a transition of a plan, and has rated the marking after it. It returns -1 to leave the step to the policy.
func (p *pilot) step() int32 {
	const mostPlans = 3
	switch {
	case p.rest > 0:
		p.rest--
		return -1
	case p.aiming:
	case p.solutions != nil && p.rng.IntN(4) == 0:
		p.aim(plan.Goal{Label: p.nextLabel(), Dead: true})
	case p.edges > 0:
		p.aim(plan.Goal{Label: p.nextLabel()})
	case p.homeStep < 0 || p.atHome():
		p.settle()
		p.rest = p.detour - 1
		return -1
	default:
		p.aim(plan.Goal{Marking: p.home})
	}
	for range mostPlans {
		if p.goal.Label.Matches(p.values[len(p.values)-1]) && (p.goal.Marking == nil || p.atHome()) && !p.goal.Dead {
			p.aiming, p.rest = false, p.rng.IntN(3)
			return -1
		}
		if t := p.follow(p.automatonJudge); t >= 0 {
			p.credit++
			return t
		}
		if !p.replan() {
			p.giveUp()
			return -1
		}
	}
	return -1
}

func (p *pilot) giveUp() {
	p.aiming, p.rest = false, 1<<p.rng.IntN(8)
	if p.goal.Marking != nil {
		p.homeStep = -1
	}
}

// nextLabel picks the label of an edge towards acceptance. Often it adds the labels of the edges after that one, as
// those may have to hold at once, or for ever.
func (p *pilot) nextLabel() (label buchi.Label) {
	q, _ := p.tracker.Nearest(p.now)
	if p.rng.IntN(4) == 0 {
		q = p.now[p.rng.IntN(len(p.now))]
	}
	for range []int{1, 2, 3, 16}[p.rng.IntN(4)] {
		e, found := p.onwardEdge(q)
		both := buchi.Label{Must: label.Must | e.Must, MustNot: label.MustNot | e.MustNot}
		if !found || both.Must&both.MustNot != 0 {
			break
		}
		label, q = both, e.To
	}
	return label
}

// onwardEdge draws one of the edges that lead from a state nearer to acceptance, or stay there.
func (p *pilot) onwardEdge(q int) (chosen buchi.Edge, found bool) {
	states, count := p.automaton.States, 0
	p.Meter.Spend(4 + len(states[q].Edges))
	for _, e := range states[q].Edges {
		if states[e.To].Distance < max(states[q].Distance, 1) {
			count++
			if p.rng.IntN(count) == 0 {
				chosen = e
			}
		}
	}
	return chosen, count > 0
}

func (p *pilot) aim(goal plan.Goal) {
	p.goal, p.aiming, p.nearest, p.fewest, p.stale = goal, true, far, math.MaxInt, 0
	// A solution's steps have no order to keep.
	p.serial = p.solutions == nil && p.rng.IntN(5) < 3
	p.burst, p.climbing = p.serial || p.rng.IntN(2) == 0, false
	if p.serial && p.rng.IntN(3) > 0 {
		p.beginAscent()
	}
	p.take(nil)
	p.planner.Aim(goal, p.rng)
}

// planLength is what a plan adds to the length of the walk.
const planLength = 2

// replan reports false if the pilot should give up its goal.
func (p *pilot) replan() bool {
	// If a plan has led no nearer, a part of its steps count for the length of the walk.
	const patience, staleShare = 256, 8
	p.credit -= planLength
	if distance := p.toGoal(); distance < p.nearest {
		p.nearest, p.stale = distance, 0
		p.planner.Forgive()
	} else {
		p.stale++
		p.credit -= p.fired / staleShare
		for _, t := range p.tried {
			p.planner.Blame(t)
		}
	}
	var steps []plan.Step
	if p.solutions != nil {
		steps = p.solutions.plan(p)
	}
	if len(steps) == 0 && !p.goal.Dead {
		steps = p.planner.Plan(p.gates, p.serial)
	}
	p.measure(len(steps))
	for p.climbing && p.stalls(len(steps)) {
		steps = p.retreat(len(steps) == 0)
		p.measure(len(steps))
	}
	p.take(steps)
	return len(steps) > 0 && p.stale < patience
}

// measure takes in the length of a new plan. One that is shorter than those before it shows progress, and lets the walk go on for longer.
func (p *pilot) measure(legs int) {
	if legs == 0 || legs >= p.fewest {
		return
	}
	if p.fewest < math.MaxInt {
		p.credit += 2 * planLength
	}
	p.fewest, p.stale, p.retreats = legs, 0, 0
}

func (p *pilot) toGoal() float64 {
	p.evaluate()
	distance := p.toLabel(p.goal.Label)
	p.Meter.Spend(len(p.goal.Marking) / 2)
	for place, tokens := range p.goal.Marking {
		distance += gap(tokens, p.Marking[place])
	}
	return distance
}
