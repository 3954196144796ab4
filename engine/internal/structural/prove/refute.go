package prove

import (
	"slices"

	"enpac/engine/internal/structural/lp"
)

// refuteInRounds calls refute with a growing effort, for as long as that may help. What it has learnt stays.
func (s *suffix) refuteInRounds() bool {
	s.effort = int64(firstEffort + 20*s.size)
	for s.round = range maxRounds {
		s.gaveUp = false
		if s.refute() {
			return true
		}
		// A rough answer is no reason to stop, and the case of a dead run hardly depends on one.
		if !s.gaveUp && (s.deadEnd || s.round >= roughRounds) || s.stopped() {
			break
		}
		s.effort *= effortGrowth
	}
	return false
}

// refute reports whether it has shown that no run has this suffix. It applies the rules, the cheapest
// first, and goes back to the first whenever one has learnt something.
func (s *suffix) refute() bool {
	for !s.stopped() {
		learnt := s.learnt
		if s.checkSuspects() {
			return true
		}
		if links := s.possibleLinks(); len(links) < len(s.links) {
			return s.refuteComponents(links)
		}
		if !s.deadEnd {
			s.checkVectors()
		}
		if !s.deadEnd && s.learnt == learnt && s.checkWeakGroups() {
			return true
		}
		if s.learnt > learnt {
			continue
		}
		switch s.reachable(s.deadline(), s.goals()...) {
		case impossible:
			return true
		case possible:
			s.addTrapOfEntry()
		case open:
			if s.round < roughRounds && s.roughly(s.deadline(), s.goals()) == open {
				return false
			}
		}
		if s.learnt == learnt {
			s.checkAll()
		}
		if s.learnt == learnt {
			return s.refuteBySplit()
		}
	}
	return false
}

// checkSuspects drops the suspects whose firing does not fit. It reports whether that refutes the suffix.
func (s *suffix) checkSuspects() bool {
	start := s.meter.Steps()
	for asked, next := 0, 1; s.hasSuspect() && !s.stopped(); asked++ {
		t := s.suspects[0]
		s.suspects, s.suspected[t] = s.suspects[1:], false
		if s.recurs[t] && s.excludes(s.step(t)...) {
			s.drop(t)
		}
		if asked == next {
			// Now and then, half as much work goes into ending the case at once.
			next *= 2
			if now := s.meter.Steps(); s.reachable(now+(now-start)/2, s.goals()...) == impossible {
				return true
			}
		}
	}
	return !s.deadEnd && !slices.Contains(s.recurs, true)
}

// checkAll asks about every transition.
func (s *suffix) checkAll() {
	for _, t := range s.relevant {
		if s.recurs[t] && !s.stopped() && s.excludes(s.step(t)...) {
			s.drop(t)
		}
	}
}

// checkVectors drops the transitions that are in no repetitive vector of those that may recur.
func (s *suffix) checkVectors() {
	s.vectors.restrict(s.recurs)
	for _, t := range s.relevant {
		if !s.recurs[t] || s.stopped() {
			continue
		}
		switch s.vectors.include(s.deadline(), t) {
		case lp.Infeasible:
			s.drop(t)
			s.vectors.restrict(s.recurs)
		case lp.Unknown:
			s.giveUp()
		case lp.Feasible:
		}
	}
}

// checkWeakGroups looks at the groups that are not served and may yet be enabled. Each must be disabled infinitely
// often, or else the suffix is refuted, which it reports. So a member that no recurring step can disable is never enabled.
func (s *suffix) checkWeakGroups() bool {
	for g, group := range s.groups.Groups() {
		if s.served[g] > 0 || s.stopped() || !slices.ContainsFunc(group.Transitions, func(t int) bool { return !s.disabled[t] }) {
			continue
		}
		if s.excludes(s.equation().anyEnabled(group.Transitions, nil).Not()) {
			return true
		}
		for _, t := range group.Transitions {
			if !s.disabled[t] && s.staysEnabled(t) {
				s.disable(t)
			}
		}
	}
	return false
}

// staysEnabled reports whether it is proven that no recurring step disables t.
func (s *suffix) staysEnabled(t int) bool {
	e := s.equation()
	disables := func(u int) bool {
		return s.recurs[u] && !s.excludes(append(s.step(u), e.enabled(t, nil), e.enabled(t, s.rules[u].Effects).Not())...)
	}
	for _, g := range s.rules[t].Guards {
		for _, effect := range s.effects[g.Place] {
			if slices.ContainsFunc(s.classes[effect.class].members, disables) {
				return false
			}
		}
	}
	return true
}

// possibleLinks returns the links whose labels a marking of the suffix may meet.
func (s *suffix) possibleLinks() []link {
	if len(s.links) == 1 {
		return s.links
	}
	return slices.DeleteFunc(slices.Clone(s.links), func(l link) bool { return s.excludes(s.labelNow([]link{l}, s.recurs)) })
}

// refuteComponents goes on in each accepting component of the links that are left.
func (s *suffix) refuteComponents(links []link) bool {
	for _, component := range s.acceptingComponents(links) {
		part := s.clone()
		part.links = component
		if !part.refute() {
			return false
		}
	}
	return true
}
