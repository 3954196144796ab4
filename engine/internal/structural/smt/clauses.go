package smt

import (
	"slices"

	"enpac/engine/internal/structural/lp"
)

// Conflict-driven clause learning, with two watched literals in each clause. An assigned atom becomes a
// bound of the linear program, and an infeasible program yields a clause that forbids its bounds.

// watch is a clause that waits for one of its first two literals to fail.
type watch struct {
	// blocker is some other literal of the clause; while it holds, the clause need not be read.
	blocker Lit
	clause  []Lit
}

// savedBounds is what a variable had before a literal tightened it.
type savedBounds struct {
	trailSize    int
	variable     lp.Var
	lower, upper int64
	reasons      [2]Lit
}

// fixed reports whether l is known to hold in every solution.
func (s *Solver) fixed(l Lit) bool { return s.holds[l] && s.node(l).level == 0 }

// addClause takes over a clause. Above level 0, two of its literals must be open or true.
func (s *Solver) addClause(clause ...Lit) {
	s.meter.Spend(30)
	s.hold(bytesPerLiteral * len(clause))
	if slices.ContainsFunc(clause, s.fixed) {
		return
	}
	clause = slices.DeleteFunc(clause, func(l Lit) bool { return s.fixed(l.Not()) })
	switch len(clause) {
	case 0:
		s.contradictory = true
	case 1:
		s.assign(clause[0], nil)
	default:
		s.watch(clause)
	}
}

func (s *Solver) watch(clause []Lit) {
	s.watches[clause[0]] = append(s.watches[clause[0]], watch{clause[1], clause})
	s.watches[clause[1]] = append(s.watches[clause[1]], watch{clause[0], clause})
}

func (s *Solver) assign(l Lit, reason []Lit) {
	n := s.node(l)
	s.holds[l], n.level, n.reason = true, int32(len(s.decisions)), reason
	s.trail = append(s.trail, l)
}

func (s *Solver) decide(l Lit) {
	s.decisions = append(s.decisions, len(s.trail))
	s.assign(l, nil)
}

// propagate draws the consequences of the trail, and returns a clause that they falsify, or nil.
func (s *Solver) propagate() []Lit {
	for ; s.propagated < len(s.trail); s.propagated++ {
		l := s.trail[s.propagated]
		if conflict := s.tighten(l); conflict != nil {
			return conflict
		}
		if conflict := s.visitWatches(l.Not()); conflict != nil {
			return conflict
		}
	}
	return nil
}

func (s *Solver) visitWatches(failed Lit) (conflict []Lit) {
	watches := s.watches[failed]
	s.meter.Spend(3*len(watches) + 10)
	kept := watches[:0]
	for _, w := range watches {
		if conflict != nil || s.holds[w.blocker] {
			kept = append(kept, w)
			continue
		}
		c := w.clause
		if c[0] == failed {
			c[0], c[1] = c[1], c[0]
		}
		w.blocker = c[0]
		if !s.holds[c[0]] {
			i := 2
			for i < len(c) && s.holds[c[i].Not()] {
				i++
			}
			s.meter.Spend(i)
			switch {
			case i < len(c):
				c[1], c[i] = c[i], c[1]
				s.watches[c[1]] = append(s.watches[c[1]], w)
				continue
			case s.holds[c[0].Not()]:
				conflict = c
			default:
				s.assign(c[0], c)
			}
		}
		kept = append(kept, w)
	}
	s.watches[failed] = kept
	return conflict
}

// tighten passes an atom on to the linear program, unless it contradicts the variable's other bound.
func (s *Solver) tighten(l Lit) (conflict []Lit) {
	n := s.node(l)
	if n.children != nil {
		return nil
	}
	x := &s.integers[n.variable]
	lower, upper := s.problem.Bounds(n.variable)
	saved := savedBounds{s.propagated, n.variable, lower, upper, x.reasons}
	atMost, above := x.round(n.bound)
	side := 0
	switch {
	case l.negated() && above > lower:
		lower = above
	case !l.negated() && atMost < upper:
		upper, side = atMost, 1
	default:
		return nil
	}
	if lower > upper {
		return []Lit{l.Not(), x.reasons[1-side].Not()}
	}
	s.saved, x.reasons[side] = append(s.saved, saved), l
	s.problem.SetBounds(n.variable, lower, upper)
	return nil
}

// explain returns the clause that forbids the bounds of the linear program's conflict.
func (s *Solver) explain() []Lit {
	clause := []Lit{False}
	for _, bound := range s.problem.Conflict() {
		reason := s.integers[bound.Var].reasons[0]
		if bound.Upper {
			reason = s.integers[bound.Var].reasons[1]
		}
		if reason != True {
			clause = append(clause, reason.Not())
		}
	}
	return clause
}

func (s *Solver) backtrack(level int) {
	if level >= len(s.decisions) {
		return
	}
	size := s.decisions[level]
	for _, l := range s.trail[size:] {
		s.holds[l] = false
	}
	for len(s.saved) > 0 && s.saved[len(s.saved)-1].trailSize >= size {
		old := s.saved[len(s.saved)-1]
		s.saved, s.integers[old.variable].reasons = s.saved[:len(s.saved)-1], old.reasons
		s.problem.SetBounds(old.variable, old.lower, old.upper)
	}
	s.trail, s.decisions, s.propagated = s.trail[:size], s.decisions[:level], min(s.propagated, size)
}

// learn resolves a falsified clause up to its first unique implication point, jumps back and asserts the result.
func (s *Solver) learn(conflict []Lit) {
	var level int32
	for _, l := range conflict {
		level = max(level, s.node(l).level)
	}
	if level == 0 {
		s.contradictory = true
		return
	}
	s.stamp, s.repairsSinceConflict = s.stamp+1, 0
	learnt, open := []Lit{False}, 0
	for next := len(s.trail) - 1; ; next-- {
		s.meter.Spend(2 * len(conflict))
		for _, l := range conflict {
			if n := s.node(l); n.seen != s.stamp && n.level > 0 {
				n.seen = s.stamp
				if n.level == level {
					open++
				} else {
					learnt = append(learnt, l)
				}
			}
		}
		for s.node(s.trail[next]).seen != s.stamp {
			next--
		}
		open--
		if open == 0 {
			learnt[0] = s.trail[next].Not()
			break
		}
		conflict = s.node(s.trail[next]).reason
	}
	var target int32
	for i := 1; i < len(learnt); i++ {
		if at := s.node(learnt[i]).level; at > target {
			target, learnt[1], learnt[i] = at, learnt[i], learnt[1]
		}
	}
	s.backtrack(int(target))
	if len(learnt) > 1 {
		s.hold(bytesPerLiteral * len(learnt))
		s.watch(learnt)
	}
	s.assign(learnt[0], learnt)
}
