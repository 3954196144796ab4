package portfolio

// A net is unbounded if a cycle raises the sum of all its places for ever. The work on that goes in rounds,
// each twice as long as the one before, so that a proof by structure and a short pump both come at once.

import (
	"cmp"
	"errors"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/pump"
	"enpac/engine/internal/explicit/walk"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/question"
	"enpac/engine/internal/structural/invariant"
	"enpac/engine/internal/structural/prove"
	"enpac/engine/internal/witness"
	"enpac/engine/internal/witness/shorten"
	"enpac/engine/petri"
)

// firstRound leaves room for setting up a game on the net.
func (p problem) firstRound() budget.Work {
	return budget.Work(400+len(p.Net.Places)+len(p.Net.Transitions)) * budget.Microsecond / 2
}

// structure is what is known of whether a net's structure makes it bounded.
type structure struct {
	decided, bounded bool
	// facts is nil until there has been the time to find them.
	facts *invariant.Facts
}

// try decides that within so much work, unless it has been.
func (s *structure) try(b *budget.Budget, p problem, work budget.Work) (bounded bool) {
	if s.decided {
		return s.bounded
	}
	brief := b.Allow(work)
	if facts, err := p.Net.Facts(brief); err == nil {
		rules, err := p.Net.Rules(brief)
		s.facts, s.bounded = facts, err == nil && prove.Bounded(brief, rules, facts)
	}
	s.decided = s.bounded || brief.Err() == nil
	return s.bounded
}

// caps reports whether the facts found so far keep a sum at or below a value.
func (s *structure) caps(b *budget.Budget, sum []ltl.Term, value int64) bool {
	return s.facts != nil && s.facts.Decide(b, ltl.Of(&ltl.Atom{Kind: ltl.AtMost, Terms: sum, Bound: value})).Op == ltl.True
}

// decideBounded answers by the net's structure or with a pump. It leaves the other bounded nets to the count.
func decideBounded(b *budget.Budget, p problem) (Result, error) {
	walks, err := p.walks(b)
	if err != nil {
		return Result{}, err
	}
	all := make([]ltl.Term, len(p.Net.Places))
	for place := range all {
		all[place] = ltl.Term{Place: place, Coefficient: 1}
	}
	var known structure
	for work := p.firstRound(); !known.try(b, p, work); work *= 2 {
		b.Enter(budget.Searching)
		found, err := pump.Search(b.Allow(work), p.Net.Net, walks.Rules, all, false)
		if found.Pumps != nil {
			return p.pumped(b, walks.Rules, all, found.Pumps[0]), nil
		}
		if err == nil {
			return Result{}, nil
		}
		// A limit that stops the walks leaves the search to go on.
		peak, _ := walks.Climb(b.Allow(work), walk.Climb{Sum: all, Pumps: true, Seed: uint64(work)})
		if peak.Run.End == petri.EndGrowing {
			return p.pumped(b, walks.Rules, all, peak.Run), nil
		}
		if b.Err() != nil || !errors.Is(err, budget.ErrSpent) {
			return Result{}, cmp.Or(b.Err(), err)
		}
	}
	return proved(0), nil
}

func (p problem) pumped(b *budget.Budget, rules []petri.Rule, sum []ltl.Term, run petri.Run) Result {
	run = shorten.Pump(b.Allow(50*p.firstRound()), p.Net.Net, rules, sum, run)
	return Result{Answer: question.Refuted(p.Net.Net, &run)}
}

// countBounded shows that a net is bounded by visiting all its markings.
func countBounded(b *budget.Budget, p problem) (Result, error) {
	result, err := count(b, p)
	if err == nil {
		result.Verdict = question.True
	}
	return result, err
}

// refuteCount ends the count of an unbounded net.
func refuteCount(b *budget.Budget, p problem) (Result, error) {
	result, err := decideBounded(b, p)
	if result.Verdict != question.False {
		return Result{}, err
	}
	return result, nil
}

// walkGrowing looks for a counterexample with a growing cycle, unless the net's structure makes it bounded.
// A safety formula is violated by a prefix, and needs no cycle.
func walkGrowing(b *budget.Budget, p problem) (Result, error) {
	var known structure
	if p.Formula.IsSafety() || known.try(b, p, 200*p.firstRound()) {
		return Result{}, nil
	}
	walks, err := p.walks(b)
	if err != nil {
		return Result{}, err
	}
	walks.Grow = func(prefix, cycle []int) (petri.Run, bool) {
		run, err := witness.Grow(b, p.Net.Net, p.Formula, prefix, cycle)
		return run, err == nil && witness.Fair(b, p.Net.Net, p.Fairness, run) == nil
	}
	// The other counterexamples are left to the other techniques.
	walks.Confirm = func(run *petri.Run) bool { return run.End == petri.EndGrowing }
	b.Enter(budget.Walking)
	run, err := walks.Accepted(b, p.automaton)
	if run == nil {
		return Result{}, err
	}
	return Result{Answer: question.Refuted(p.Net.Net, run)}, nil
}
