package prove

import (
	"enpac/engine/internal/structural/lp"
	"enpac/engine/internal/structural/smt"
	"enpac/engine/petri"
)

// question asks for a marking in a situation that is dead, or where a transition makes a move, or else for any.
type question struct {
	situation  *situation
	dead       bool
	move       *move
	transition int
}

// goals states a question to the solver.
func (a *abstraction) goals(q question) []smt.Lit {
	e := a.equation()
	goals := append(a.condition(q.situation, a.tracked, nil), a.reachedBy(e, q.situation.level))
	if q.move != nil {
		after := a.condition(q.move.to, a.flippable(q.transition, q.situation), a.rules[q.transition].Effects)
		return append(append(goals, after...), e.enabled(q.transition, nil))
	}
	// A question about a firing is one of many alike, but this one gains from a small solution.
	e.solver.Restart()
	if q.dead {
		goals = append(goals, e.deadlock(nil))
	}
	return goals
}

// condition returns that the propositions in the mask have the situation's values after the effects.
func (a *abstraction) condition(s *situation, mask valuation, effects []petri.Effect) (goals []smt.Lit) {
	for i := range mask.members {
		goal := a.equation().encode(a.propositions[i], effects)
		if s.values&(1<<i) == 0 {
			goal = goal.Not()
		}
		goals = append(goals, goal)
	}
	return goals
}

func (a *abstraction) mayOccur(s *situation) bool {
	if s.occurs == open && !a.stopped() {
		s.occurs = a.reachable(a.deadline(), a.goals(question{situation: s})...)
	}
	return s.occurs != impossible
}

func (a *abstraction) mayDeadlock(s *situation) bool {
	if s.deadlocks == open && !a.stopped() {
		s.deadlocks = a.reachable(a.deadline(), a.goals(question{situation: s, dead: true})...)
	}
	return s.deadlocks != impossible
}

func (a *abstraction) mayHappen(m *move) bool {
	if m.happens != open || a.stopped() {
		return m.happens != impossible
	}
	for deadline := a.deadline(); m.cleared < len(a.rules); m.cleared++ {
		if a.makes(deadline, m.cleared, m) != impossible {
			return true
		}
	}
	m.happens = impossible
	return false
}

// mayMake reports, without asking the solver, whether transition t might make the move.
func (a *abstraction) mayMake(t int, m *move) bool {
	return !a.dead[t] && a.earliest[t] <= m.from.level && (m.from.values^m.to.values)&^a.flippable(t, m.from) == 0 && m.by[a.leaders[t]] != impossible
}

// seenMaking reports whether a walk or the solver has found transition t to make the move.
func (a *abstraction) seenMaking(t int, m *move) bool { return m.by[a.leaders[t]] == possible }

// roughlyMakes is false only if transition t cannot make the move. It asks one short and rough question.
func (a *abstraction) roughlyMakes(t int, m *move) bool {
	if !a.mayMake(t, m) {
		return false
	}
	t = a.leaders[t]
	if m.by[t] == open && !m.plausible[t] {
		m.plausible[t] = true
		// The first question needs no formula about the marking after the firing, which is costly to state.
		enabled := append(a.condition(m.from, a.tracked, nil), a.equation().enabled(t, nil))
		if a.equation().solver.Solve(a.meter.Steps()+int64(a.size), 0, enabled...) == lp.Infeasible || a.roughly(a.shortDeadline(), a.goals(a.firing(t, m))) == impossible {
			m.by[t] = impossible
		}
	}
	return m.by[t] != impossible
}

// makes asks whether transition t can make the move.
func (a *abstraction) makes(deadline int64, t int, m *move) answer {
	if !a.mayMake(t, m) {
		return impossible
	}
	t = a.leaders[t]
	switch {
	case m.by[t] != open:
		return m.by[t]
	case a.meter.Steps() >= deadline || a.stopped():
		return a.giveUp()
	}
	m.by[t] = a.reachable(deadline, a.goals(a.firing(t, m))...)
	if m.by[t] == possible {
		m.happens = possible
	}
	return m.by[t]
}

func (a *abstraction) firing(t int, m *move) question {
	return question{situation: m.from, move: m, transition: a.leaders[t]}
}
