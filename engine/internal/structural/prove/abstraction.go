package prove

import (
	"math/bits"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/structural/lp"
	"enpac/engine/internal/structural/symmetry"
)

// valuation has a bit for each tracked proposition that holds.
type valuation uint64

// abstraction is a predicate abstraction: it sees a marking only through the values of a few propositions.
// It starts with every step that the transitions' effects might make, and drops what the prover refutes.
type abstraction struct {
	*prover
	horizon
	propositions []*ltl.Formula
	tracked      valuation
	// rising and falling have the propositions that each transition may make true, and false.
	rising, falling []valuation
	// patterns are the distinct pairs of those.
	patterns [][2]valuation

	// leaders has for each transition one that a symmetry maps it to. What is known of that one holds for both.
	leaders []int
	// symmetriesKnown is set once the search for them has come to its end.
	symmetriesKnown bool

	situations map[view]*situation
	histories  map[string]*history
	moveCount  int
}

// view is what the abstraction sees of a position in a run.
type view struct {
	values valuation
	level  int
}

// situation stands for the positions with one view.
type situation struct {
	view
	// occurs and deadlocks tell whether a run has such a position, and whether one has a dead marking there.
	occurs, deadlocks answer
	// moves is nil until it is asked for.
	moves []*move
}

// move stands for the firings that lead from one situation to another, or to the same.
type move struct {
	from, to *situation
	number   int
	happens  answer
	// by has the answers about single leaders, and cleared counts the transitions at the start that are impossible.
	by      map[int]answer
	cleared int
	// plausible has the leaders that a rough question has not refuted.
	plausible map[int]bool
}

func newAbstraction(p *prover, automaton *buchi.Automaton, tracked valuation) *abstraction {
	a := &abstraction{
		prover: p, horizon: newHorizon(p.model, automaton), propositions: automaton.Propositions, tracked: tracked,
		situations: map[view]*situation{}, histories: map[string]*history{}, leaders: p.allTransitions(),
	}
	a.rising, a.falling = make([]valuation, len(p.rules)), make([]valuation, len(p.rules))
	for i := range tracked.members {
		for c, way := range p.changes(a.propositions[i]) {
			for _, t := range p.classes[c].members {
				a.rising[t] |= valuation(way&rises) << i
				a.falling[t] |= valuation(way.reversed()&rises) << i
			}
		}
	}
	seen := map[[2]valuation]bool{}
	for t := range p.rules {
		if pattern := [2]valuation{a.rising[t], a.falling[t]}; !p.dead[t] && !seen[pattern] {
			seen[pattern], a.patterns = true, append(a.patterns, pattern)
		}
	}
	return a
}

// findSymmetries lets one transition stand for all that are mapped to it by symmetries of the net, its initial marking and
// each proposition. Such a symmetry maps a run to one with the same situations, so those transitions make the same moves.
func (a *abstraction) findSymmetries() {
	const workPerEffort = 4 * lp.StepCost
	if a.symmetriesKnown {
		return
	}
	brief := a.meter.Budget().Allow(workPerEffort * budget.Work(a.effort))
	a.leaders = symmetry.Find(brief, a.rules, a.net.InitialMarking(), a.propositions).Leaders()
	a.symmetriesKnown = brief.Err() == nil
}

func (v valuation) members(yield func(int) bool) {
	for v != 0 && yield(bits.TrailingZeros64(uint64(v))) {
		v &= v - 1
	}
}

func (a *abstraction) situation(v view) *situation {
	if a.situations[v] == nil {
		a.situations[v] = &situation{view: v}
	}
	return a.situations[v]
}

func (a *abstraction) movesFrom(s *situation) []*move {
	if s.moves != nil {
		return s.moves
	}
	var flippable []valuation
	for _, pattern := range a.patterns {
		flippable = append(flippable, pattern[0]&^s.values|pattern[1]&s.values)
	}
	slices.Sort(flippable)
	flippable = slices.Compact(flippable)
	s.moves = []*move{}
	for flipped := valuation(0); ; {
		a.meter.Spend(20 + len(flippable)/2)
		if slices.ContainsFunc(flippable, func(f valuation) bool { return flipped&^f == 0 }) {
			to := a.situation(view{s.values ^ flipped, a.next(s.level)})
			s.moves = append(s.moves, &move{from: s, to: to, number: a.moveCount, by: map[int]answer{}, plausible: map[int]bool{}})
			a.moveCount++
		}
		// The next subset of the tracked propositions.
		flipped = (flipped - a.tracked) & a.tracked
		if flipped == 0 {
			return s.moves
		}
	}
}

// flippable returns the propositions that transition t may change in the situation.
func (a *abstraction) flippable(t int, s *situation) valuation {
	return a.rising[t]&^s.values | a.falling[t]&s.values
}

// sample records what a walk sees as possible.
func (a *abstraction) sample() {
	var last *situation
	a.walk(func(t int) bool {
		v, changed := view{}, a.tracked
		if t != restarted {
			v, changed = view{last.values, a.next(last.level)}, a.flippable(t, last)
		}
		for i := range changed.members {
			v.values &^= 1 << i
			if a.walker.holds(a.propositions[i]) {
				v.values |= 1 << i
			}
		}
		now := a.situation(v)
		now.occurs = possible
		if len(a.walker.Enabled) == 0 {
			now.deadlocks = possible
		}
		if t != restarted {
			for _, m := range a.movesFrom(last) {
				if m.to == now {
					m.happens, m.by[a.leaders[t]] = possible, possible
				}
			}
			a.meter.Spend(len(last.moves) + 40)
		}
		last = now
		return true
	})
}
