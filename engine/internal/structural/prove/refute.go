package prove

import (
	"slices"

	"enpac/engine/internal/structural/lp"
)

// refute reports whether it has shown that no run has this suffix. It applies the rules, the cheapest
// first, and goes back to the first whenever one has learnt something.
func (s *suffix) refute() bool {
	for !s.stopped() {
		learnt := s.learnt
		if s.checkSuspects() || s.excludes() {
			return true
		}
		if links := s.possibleLinks(); len(links) < len(s.links) {
			return s.refuteComponents(links)
		}
		rules := []func() (refuted bool){s.checkVectors, s.checkWeakGroups, s.checkEntry, s.checkAll}
		if s.deadEnd {
			rules = []func() bool{s.checkEntry}
		}
		for _, rule := range rules {
			if s.learnt == learnt && rule() {
				return true
			}
		}
		if s.learnt == learnt {
			return s.refuteBySplit()
		}
	}
	return false
}

// checkSuspects drops the suspects whose firing does not fit. It reports whether that refutes the suffix.
func (s *suffix) checkSuspects() bool {
	for asked, next := 0, 1; len(s.suspects) > 0 && !s.stopped(); asked++ {
		t := s.suspects[0]
		s.suspects, s.suspected[t] = s.suspects[1:], false
		if s.recurs[t] && s.excludes(s.step(t)...) {
			s.drop(t)
		}
		if asked == next {
			next *= 2
			if s.excludes() {
				return true
			}
		}
	}
	return !s.deadEnd && !slices.Contains(s.recurs, true)
}

// checkAll asks about every transition.
func (s *suffix) checkAll() bool {
	for _, t := range s.relevant {
		if s.recurs[t] && !s.stopped() && s.excludes(s.step(t)...) {
			s.drop(t)
		}
	}
	return false
}

// checkVectors drops the transitions that are in no repetitive vector of those that may recur.
func (s *suffix) checkVectors() bool {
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
	return false
}

// checkWeakGroups looks at the groups that are not served and may yet be enabled. Each must be disabled
// infinitely often. So a member that no recurring step can disable is never enabled.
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
