package prove

import (
	"slices"

	"enpac/engine/internal/structural/smt"
	"enpac/engine/petri"
)

// suffix is what is known of a fair, accepted run from some point on. That point may be
// moved later at will, so a fact may be added as soon as it is shown to hold eventually for ever.
type suffix struct {
	*recurrence
	// links are the automaton's edges that the run may still take.
	links []link
	entry *entry
	// deadEnd says whether the run ends in a dead marking.
	deadEnd bool
	// recurs marks the transitions that may fire infinitely often, and disabled those that are never enabled.
	recurs, disabled []bool
	// served counts the recurring members of each group.
	served []int
	balance
	// always holds in each marking, and so do the pending conditions, which have yet to be joined to it.
	always  smt.Lit
	pending []smt.Lit
	// suspects are the transitions to ask about next, as something near them has changed. suspected marks them.
	suspects  []int
	suspected []bool
	// touchedPlaces have got new conditions, and touched marks them.
	touchedPlaces []int
	touched       []bool
	// learnt counts the facts that have been added.
	learnt int
	// traps counts those of them that come from the entry.
	traps int
	// splits are the conditions on which the cases that led here were split.
	splits []smt.Lit
}

func (r *recurrence) newSuffix(in *entry, deadEnd bool) *suffix {
	transitions, places := len(r.rules), len(r.guards)
	s := &suffix{
		recurrence: r, links: in.inner, entry: in, deadEnd: deadEnd, always: smt.True,
		recurs: make([]bool, transitions), disabled: make([]bool, transitions), suspected: make([]bool, transitions),
		served: make([]int, len(r.groups.Groups())), balance: newBalance(r.model), touched: make([]bool, places),
	}
	r.meter.Spend(4 * r.size)
	if deadEnd {
		s.always = r.equation().deadlock(nil)
		return s
	}
	for t := range transitions {
		s.recurs[t] = true
		s.count(t, 1)
	}
	for t := range transitions {
		if r.dead[t] || slices.ContainsFunc(r.rules[t].Effects, s.unbalanced) {
			s.drop(t)
		}
	}
	for _, t := range r.relevant[:r.seeds] {
		s.suspect(t)
	}
	return s
}

func (s *suffix) clone() *suffix {
	c := *s
	s.meter.Spend(s.size / 4)
	c.recurs, c.disabled, c.suspected = slices.Clone(s.recurs), slices.Clone(s.disabled), slices.Clone(s.suspected)
	c.served, c.balance = slices.Clone(s.served), s.balance.clone()
	c.pending, c.suspects = slices.Clone(s.pending), slices.Clone(s.suspects)
	c.touchedPlaces, c.touched = slices.Clone(s.touchedPlaces), slices.Clone(s.touched)
	return &c
}

func (s *suffix) count(t, change int) {
	for _, g := range s.groups.Of(t) {
		s.served[g] += change
	}
	s.add(s.rules[t].Effects, change)
}

// drop records that a transition does not recur, and draws the conclusions that need no solver.
func (s *suffix) drop(first int) {
	for open := []int{first}; len(open) > 0; open = open[1:] {
		t := open[0]
		if !s.recurs[t] {
			continue
		}
		s.recurs[t] = false
		s.learnt++
		s.count(t, -1)
		s.meter.Spend(10 + 4*len(s.rules[t].Effects))
		for _, g := range s.groups.Of(t) {
			if s.served[g] == 0 {
				s.disableMembers(int(g))
			}
		}
		for _, e := range s.rules[t].Effects {
			if s.wasLast(e) {
				open = s.settle(e.Place, open)
			}
		}
	}
}

// settle is for a place that has lost its last giver or taker. It appends the transitions that then cannot recur.
func (s *suffix) settle(place int, unbalanced []int) []int {
	s.meter.Spend(4 * len(s.guards[place]))
	unbalanced = s.appendUnbalanced(unbalanced, &s.balance, place)
	for _, t := range s.guards[place] {
		s.suspect(t)
		if s.starved(t) && s.monotone(t) {
			s.disable(t)
		}
	}
	return unbalanced
}

// disableMembers applies fairness to a group of which no member recurs.
func (s *suffix) disableMembers(g int) {
	group := &s.groups.Groups()[g]
	for _, t := range group.Transitions {
		if group.Strong || s.monotone(t) {
			s.disable(t)
		}
	}
}

// starved reports whether t is in a group of which no member recurs. It is then disabled infinitely often.
func (s *suffix) starved(t int) bool {
	return slices.ContainsFunc(s.groups.Of(t), func(g int32) bool { return s.served[g] == 0 })
}

// monotone reports whether the recurring transitions can only enable t, or only disable it.
// If it is disabled infinitely often, it then is so for ever.
func (s *suffix) monotone(t int) bool {
	var enables, disables bool
	s.meter.Spend(len(s.rules[t].Guards))
	for _, g := range s.rules[t].Guards {
		grows, shrinks, capped := s.givers[g.Place] > 0, s.takers[g.Place] > 0, g.Max < petri.MaxTokens
		enables = enables || g.Min > 0 && grows || capped && shrinks
		disables = disables || g.Min > 0 && shrinks || capped && grows
	}
	return !enables || !disables
}

// disable records that t is never enabled.
func (s *suffix) disable(t int) {
	if s.disabled[t] {
		return
	}
	s.disabled[t] = true
	var places []int
	for _, g := range s.rules[t].Guards {
		places = append(places, g.Place)
	}
	s.assume(s.equation().enabled(t, nil).Not(), places)
}

// assume adds a condition on some places, which every marking meets.
func (s *suffix) assume(condition smt.Lit, places []int) {
	s.learnt++
	s.pending = append(s.pending, condition)
	for _, place := range places {
		if !s.touched[place] {
			s.touched[place], s.touchedPlaces = true, append(s.touchedPlaces, place)
		}
	}
}

// hasSuspect reports whether one is left. When there is none, the users of the touched places become suspects.
func (s *suffix) hasSuspect() bool {
	for ; len(s.suspects) == 0 && len(s.touchedPlaces) > 0; s.touchedPlaces = s.touchedPlaces[1:] {
		users := s.appendUsers(nil, s.touchedPlaces[0])
		s.touched[s.touchedPlaces[0]] = false
		s.meter.Spend(len(users))
		for _, t := range users {
			s.suspect(t)
		}
	}
	return len(s.suspects) > 0
}

func (s *suffix) suspect(t int) {
	if s.recurs[t] && !s.suspected[t] {
		s.suspected[t], s.suspects = true, append(s.suspects, t)
	}
}

// goals returns the conditions on a marking of the suffix, and then the given ones.
func (s *suffix) goals(more ...smt.Lit) []smt.Lit {
	if len(s.pending) > 0 {
		s.always, s.pending = s.equation().solver.And(append(s.pending, s.always)...), nil
	}
	return append([]smt.Lit{s.always, s.labelNow(s.links, s.recurs)}, more...)
}

// excludes reports whether it is proven that no marking of the suffix meets the conditions.
func (s *suffix) excludes(conditions ...smt.Lit) bool {
	return s.refutes(s.goals(conditions...)...)
}

// step returns the conditions for t to fire, and to lead to a marking of the suffix.
func (s *suffix) step(t int) []smt.Lit {
	e, effects := s.equation(), s.rules[t].Effects
	conditions := []smt.Lit{e.enabled(t, nil), s.labelAfter(s.links, t)}
	if slices.Contains(conditions, smt.False) {
		return conditions
	}
	var stay []smt.Lit
	for _, effect := range effects {
		s.meter.Spend(len(s.guards[effect.Place]))
		for _, other := range s.guards[effect.Place] {
			if s.disabled[other] {
				stay = append(stay, e.enabled(other, effects).Not())
			}
		}
	}
	return append(conditions, e.solver.And(stay...))
}
