package portfolio

// Whether a sum can pass a bound is a question of LTL, for which all techniques work. Their runs only just pass it.
// So the goal Greatest is pursued beside it, by techniques that go as high as they can, or find the greatest value at once.

import (
	"cmp"
	"errors"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/coloured"
	"enpac/engine/internal/explicit/pump"
	"enpac/engine/internal/explicit/walk"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/question"
	"enpac/engine/internal/structural/prove"
	"enpac/engine/internal/witness"
	"enpac/engine/petri"
)

// Exceed is Solve for G (sum <= bound), with the question of the sum's greatest value beside it. An answer to that one has a Peak.
func Exceed(b *budget.Budget, always, greatest question.Question, c Config) (Result, error) {
	if onPlaces := (problem{Question: question.Question{Goal: question.Greatest}, allowed: c.Use}); len(slices.Collect(onPlaces.techniques())) > 0 {
		c.beside = &greatest
	}
	return Solve(b, always, c)
}

// pursueBeside starts the work on the question that the settings have beside the main one, if any.
func (g *goal) pursueBeside(c *Config) {
	if c.beside == nil {
		return
	}
	weight := 1.0
	if c.beside.RunOnly {
		// A diagram that has given the value is sure to give the run too.
		weight = 8
	}
	side := g.subgoal(weight, g.settle)
	side.aside = true
	side.pursue(problem{Question: *c.beside, config: c, allowed: c.Use})
}

// Ascend climbs by itself, for as long as that soon gains something. It gives no verdict unless it has passed the bound,
// or the invariants show that nothing does.
func Ascend(b *budget.Budget, greatest question.Question, c Config) (Result, error) {
	p, ok := sumOnPlaces(b, greatest, c, Climb)
	if !ok {
		return Result{}, b.Err()
	}
	result, err := p.climb(b, true)
	if budget.IsLimit(err) {
		return Result{}, nil
	}
	if result.Verdict != question.Unknown {
		result.Used |= Climb
	}
	return result, err
}

// Ceiling returns a value that the terms of the sum never pass, if the state equation soon gives one. They are known to reach the bound.
func Ceiling(b *budget.Budget, greatest question.Question, c Config) (ceiling int64, found bool) {
	p, ok := sumOnPlaces(b, greatest, c, Equation)
	if !ok {
		return 0, false
	}
	rules, err := p.Net.Rules(b)
	if err != nil {
		return 0, false
	}
	b.Enter(budget.Proving)
	return prove.Ceiling(b.Allow(budget.Second), p.Net.Net, rules, p.Sum.Terms, p.Sum.Bound)
}

// sumOnPlaces returns the problem on a place/transition net, if the technique is on and there is such a net.
func sumOnPlaces(b *budget.Budget, greatest question.Question, c Config, technique Techniques) (p problem, ok bool) {
	p = problem{Question: greatest, config: &c, allowed: c.Use}
	if !c.Use.Has(technique) || p.Coloured == nil {
		return p, c.Use.Has(technique)
	}
	// The only error is the end of the budget, which the caller will see.
	r, _ := unfoldSum(b, p)
	if r == nil {
		return p, false
	}
	return r.parts[0], true
}

// unfoldSum leaves a large coloured net to the techniques of the main question.
func unfoldSum(b *budget.Budget, p problem) (*reduction, error) {
	net, err := p.Coloured.Pruned(b, largeUnfolding)
	if err != nil {
		return nil, b.Err()
	}
	sum := coloured.Expand(ltl.Of(p.Sum), net.Net)
	if sum.Op != ltl.Atomic {
		return nil, nil
	}
	p.Net, p.Coloured, p.Sum = net, nil, sum.Atom
	return &reduction{parts: []problem{p}, weight: 1, lift: unchanged}, nil
}

func climbOn(b *budget.Budget, p problem) (Result, error) {
	if p.RunOnly {
		// Its search would only find the value again.
		return Result{}, nil
	}
	return p.climb(b, false)
}

// climb works in rounds that double. It answers once it has passed the bound and a round has gained nothing,
// or the invariants show that it cannot.
func (p problem) climb(b *budget.Budget, briefly bool) (Result, error) {
	walks, err := p.walks(b)
	if err != nil {
		return Result{}, err
	}
	var known structure
	var passed Result
	sum, from, best := p.Sum.Terms, witness.Indices(p.Net.Net, p.Start), p.Sum.Bound
	for round, work := 0, 2*p.firstRound(); ; round, work = round+1, 2*work {
		bounded := known.try(b, p, work/4)
		if known.caps(b, sum, best) {
			// A reduction may lose the invariant that shows this, so the main question cannot be relied on to find it.
			passed.Verdict = cmp.Or(passed.Verdict, question.True)
			return passed, nil
		}
		b.Enter(budget.Walking)
		if !bounded {
			found, err := pump.Search(b.Allow(work/2), p.Net.Net, walks.Rules, sum, true)
			if err == nil {
				return p.greatest(b, walks, found), nil
			}
		}
		seed := uint64(best)<<8 + uint64(round)
		peak, err := walks.Climb(b.Allow(work), walk.Climb{Sum: sum, From: from, Pumps: !bounded, Seed: seed})
		if peak.Run.End == petri.EndOpen {
			from = peak.Run.Prefix
		}
		switch {
		case peak.Run.End == petri.EndGrowing:
			return p.greatest(b, walks, pump.Outcome{Pumps: []petri.Run{peak.Run}}), nil
		case peak.Run.End == petri.EndOpen && peak.Value > best:
			best = peak.Value
			passed.Answer = question.Refuted(p.Net.Net, &peak.Run)
			passed.Peak = &question.Peak{Value: best}
		case passed.Verdict == question.False || briefly:
			return passed, b.Err()
		case b.Err() != nil || !errors.Is(err, budget.ErrSpent):
			return Result{}, cmp.Or(b.Err(), err)
		}
	}
}

// greatest returns the answer that a finished search or a pump gives.
func (p problem) greatest(b *budget.Budget, walks walk.Search, found pump.Outcome) Result {
	if len(found.Pumps) > 1 {
		// A single cycle is better evidence than a chain, so the walks get a brief chance to find one.
		if peak, _ := walks.Climb(b.Allow(16*p.firstRound()), walk.Climb{Sum: p.Sum.Terms, Pumps: true}); peak.Run.End == petri.EndGrowing {
			found.Pumps = []petri.Run{peak.Run}
		}
	}
	if len(found.Pumps) == 1 {
		found.Pumps[0] = *p.pumped(b, walks.Rules, p.Sum.Terms, found.Pumps[0]).Run
	}
	peak := &question.Peak{Value: found.Greatest, Pumps: found.Pumps}
	return Result{Answer: question.Answer{Verdict: question.Counted, Net: p.Net.Net, Peak: peak}}
}
