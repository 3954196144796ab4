package symbolic

// With many tokens, the work of a saturation grows as a power of their number, and the plan decides which power.
// The spans of the rules do not show that, but the same net with fewer tokens does, and it is saturated in a moment.
// So a rehearsal changes the plan at random, keeps each change that saves work there, and adds tokens as it goes.

import (
	"math"
	"math/rand/v2"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/petri"
)

// A net is rehearsed if a place starts with so many tokens.
const manyTokens = 8

type rehearsal struct {
	budget  *budget.Budget
	rng     *rand.Rand
	initial petri.Marking
	rules   []petri.Rule

	// In the rehearsed marking, a place that has the most tokens has only so many, and the others are in proportion.
	most, tokens int64
	best         plan
	// cost is the work of the best plan on that marking, or 0 if that is yet to be found.
	cost budget.Work
}

// newRehearsal returns nil if the net has few tokens.
func newRehearsal(b *budget.Budget, initial petri.Marking, rules []petri.Rule) *rehearsal {
	r := &rehearsal{budget: b.Allow(math.MaxInt64), rng: b.Rand(0xd1a6, 1), initial: initial, rules: rules, tokens: 1}
	for _, rule := range rules {
		for _, e := range rule.Effects {
			r.most = max(r.most, initial[e.Place])
		}
	}
	if r.most < manyTokens {
		return nil
	}
	return r
}

// improve works for about so long, and returns the best plan so far. It also tries one that the caller suggests.
func (r *rehearsal) improve(suggested plan, work budget.Work) plan {
	if r.cost == 0 {
		r.best = suggested
	}
	for end := r.budget.Done() + work; r.budget.Done() < end && r.budget.Err() == nil; suggested = r.vary(r.best) {
		// A trial may take longer the more of them there have been.
		longest := 100*budget.Microsecond + r.budget.Done()/400
		if r.cost == 0 {
			r.cost = r.try(r.best, 10*longest)
		}
		if cost := r.try(suggested, r.cost); cost < r.cost {
			r.best, r.cost = suggested, cost
		}
		if r.cost < longest/2 && r.tokens < r.most {
			r.tokens, r.cost = r.tokens+min(1+r.tokens/4, r.most-r.tokens), 0
		}
	}
	return r.best
}

// try returns the work of a plan on the rehearsed marking, or allowed if it takes that much or meets a limit.
func (r *rehearsal) try(p plan, allowed budget.Work) budget.Work {
	marking := make(petri.Marking, len(r.initial))
	for place, tokens := range r.initial {
		marking[place] = int64(math.Ceil(float64(tokens) / float64(r.most) * float64(r.tokens)))
	}
	s := NewSpace(r.budget, p.order, len(marking))
	defer s.Close()
	start := s.Only(marking)
	job := s.newSaturation(s.Events(r.rules), p.tactic)
	prepared := s.Meter.Steps()
	job.pauseAt, job.pause = prepared+int64(allowed), func() { s.Meter.Fail(budget.ErrSpent) }
	job.run(start)
	if s.Err() != nil {
		return allowed
	}
	return min(budget.Work(s.Meter.Steps()-prepared), allowed)
}

// vary returns a plan with a few changes.
func (r *rehearsal) vary(p plan) plan {
	p.order = slices.Clone(p.order)
	for again := true; again; again = r.rng.IntN(3) == 0 {
		a, b := r.rng.IntN(len(p.order)), r.rng.IntN(len(p.order))
		part := p.order[min(a, b) : max(a, b)+1]
		// Turning a part round by some levels moves those to its other end.
		turn := func(levels int) {
			slices.Reverse(part[:levels])
			slices.Reverse(part[levels:])
			slices.Reverse(part)
		}
		switch r.rng.IntN(10) {
		case 0:
			p.tactic = tactic(r.rng.IntN(tactics))
		case 1, 2:
			slices.Reverse(part)
		case 3, 4, 5:
			turn(r.rng.IntN(len(part)))
		case 6, 7:
			turn(1)
		default:
			turn(len(part) - 1)
		}
	}
	return p
}
