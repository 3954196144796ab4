package walk

import (
	"math"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/plan"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
)

// Solver returns how often each transition might fire on a way from a marking to one that satisfies the goal, or nil.
// Unless to is nil, the way must end in that very marking.
type Solver func(from petri.Marking, goal *ltl.Formula, to petri.Marking) []float64

// solutions makes plans of a solver's answers. An answer is dear, and may work in one order and not in another, so it is kept for a while.
type solutions struct {
	solve Solver
	kept  []solution
	// work is what the solver has taken.
	work budget.Work
}

type solution struct {
	problem
	steps []plan.Step
}

// problem has the hashes of the markings.
type problem struct {
	from, to uint64
	label    buchi.Label
	dead     bool
}

// plan returns steps from the pilot's marking to its goal, in a random order, or none. The solver gets two thirds of all work at most.
func (s *solutions) plan(p *pilot) []plan.Step {
	const mostKept, stepBytes = 16, 16
	b := p.Meter.Budget()
	asked := problem{from: p.Hash, label: p.goal.Label, dead: p.goal.Dead}
	if p.goal.Marking != nil {
		asked.to = p.homeHash
	}
	at := slices.IndexFunc(s.kept, func(old solution) bool { return old.problem == asked })
	if 3*s.work <= 2*b.Done() && (at < 0 || p.rng.IntN(2) == 0) {
		before := b.Done()
		f := p.automaton.Formula(p.goal.Label)
		if p.goal.Dead {
			f = ltl.New(ltl.And, f, ltl.Of(&ltl.Atom{Kind: ltl.Deadlock}))
		}
		fresh := solution{asked, wholeSteps(s.solve(p.Marking, f, p.goal.Marking))}
		s.work += b.Done() - before
		if at < 0 && len(s.kept) < mostKept {
			at, s.kept = len(s.kept), append(s.kept, solution{})
		} else if at < 0 {
			at = p.rng.IntN(mostKept)
		}
		p.Meter.Hold(stepBytes * (len(fresh.steps) - len(s.kept[at].steps)))
		s.kept[at] = fresh
	}
	if at < 0 {
		return nil
	}
	steps := s.kept[at].steps
	p.Meter.Spend(3 * len(steps))
	p.rng.Shuffle(len(steps), func(i, j int) { steps[i], steps[j] = steps[j], steps[i] })
	return steps
}

// wholeSteps rounds the firings up, apart from the solver's rounding errors.
func wholeSteps(firings []float64) (steps []plan.Step) {
	for t, times := range firings {
		if times > 0 {
			steps = append(steps, plan.Step{Transition: int32(t), Times: int32(min(math.Ceil(times-1e-6), plan.MostTimes))})
		}
	}
	return steps
}
