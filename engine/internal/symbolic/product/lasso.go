package product

// A lasso is drawn as Clarke, Grumberg, McMillan and Zhao do (1995). From a state that starts an accepted fair run, a tour
// passes an accepting state and serves each group, and then tries to return. If it cannot, it has come nearer to a terminal
// component, where it always can. So it becomes part of the prefix, and another tour starts.

import (
	"errors"
	"slices"

	"enpac/engine/internal/symbolic"
	"enpac/engine/internal/symbolic/mdd"
	"enpac/engine/petri"
)

var errStuck = errors.New("internal error: a run through the decision diagrams cannot go on")

// tour is a path through the product.
type tour struct {
	*product
	// run lacks the repetitions of a dead marking.
	run     []int
	marking symbolic.Position
	state   int
}

func (t *tour) in(set states) bool { return t.Contains(set[t.state], t.marking) }

// goTo extends the path to the goal without leaving a set, and reports whether it can.
func (t *tour) goTo(goal, within states) bool {
	s := t.newSearch(symbolic.Backward, goal, within)
	s.advance(func() bool { return t.in(s.set) })
	if !t.in(s.set) {
		return false
	}
	t.descend(s.stages, goal)
	return true
}

// descend extends the path to the goal from which some stages have spread backwards to the path's end.
func (t *tour) descend(stages []stage, goal states) {
	// The first stage that has added a state leads from there to a state that an earlier one has added.
	for !t.in(goal) && t.Err() == nil {
		i := slices.IndexFunc(stages, func(s stage) bool { return s.arc.from == t.state && t.Contains(s.added, t.marking) })
		if i < 0 {
			t.Meter.Fail(errStuck)
		} else if s := stages[i]; s.through != mdd.Empty {
			t.run = s.arc.steps.Path(t.run, t.marking, s.source, s.through)
		} else if !t.stepAlong(s.arc, s.source) {
			t.Meter.Fail(errStuck)
		}
	}
}

// stepAlong takes one step along the arc into a set of markings, and reports whether it can.
func (t *tour) stepAlong(a *arc, into mdd.Node) bool {
	if a.from != t.state {
		return false
	}
	into = t.Intersection(into, a.entered)
	if !t.Contains(a.stays, t.marking) || !t.Contains(into, t.marking) {
		if !a.steps.CanStep(t.marking, into) {
			return false
		}
		t.run = a.steps.Step(t.run, t.marking, into)
	}
	t.state = a.to
	return true
}

// step takes one step along any of the arcs into a set, if there is one.
func (t *tour) step(arcs []arc, into states) {
	for i := range arcs {
		if t.stepAlong(&arcs[i], into[arcs[i].to]) {
			return
		}
	}
}

// lasso completes the path, which has come to the set of a finished fixedPoint.
func (t *tour) lasso(fair states) *petri.Run {
	for wander := 0; t.Err() == nil; wander = 2*wander + 16 {
		// Single steps are far cheaper than tours, and pass many components at once.
		for i := 0; i < wander && t.Err() == nil; i++ {
			t.step(t.arcs, fair)
		}
		t.goTo(t.both(fair, t.only(t.All, accepting)), fair)
		prefix, start := len(t.run), make(states, len(fair))
		start[t.state] = t.Singleton(t.marking)
		t.step(t.arcs, fair)
		for i := range t.groups {
			t.serve(&t.groups[i], fair, prefix)
		}
		if !t.goTo(start, fair) {
			continue
		}
		if len(t.run) == prefix {
			return &petri.Run{Prefix: t.run, End: petri.EndDeadlock}
		}
		return &petri.Run{Prefix: t.run[:prefix:prefix], Cycle: t.run[prefix:], End: petri.EndCycle}
	}
	return nil
}

// serve does the duty to a group of the tour that started after so many steps. If a strong group cannot be served,
// then it cannot be enabled either, and so it is not on a tour that returns.
func (t *tour) serve(g *group, fair states, since int) {
	t.Meter.Spend(mdd.EdgeCost * (len(t.run) - since))
	if slices.ContainsFunc(t.run[since:], func(transition int) bool { return has(g.Transitions, transition) }) {
		return
	}
	goal := t.before(g.arcs, fair, fair)
	if !g.Strong {
		goal = t.either(goal, t.excused(g, fair))
	}
	if t.goTo(goal, fair) {
		t.step(g.arcs, fair)
	}
}
