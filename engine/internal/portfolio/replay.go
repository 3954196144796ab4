package portfolio

// A run is reported only once a replay has shown that it violates the formula as the user wrote it. The techniques
// work on a formula from which the provers have taken what they know, so they may stop at an open run whose
// markings show nothing yet. A walk then extends it. If that fails, the search goes on with the formula left whole.

import (
	"errors"
	"fmt"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/walk"
	"enpac/engine/internal/logic/rewrite"
	"enpac/engine/internal/question"
	"enpac/engine/internal/structural/invariant"
	"enpac/engine/internal/witness"
	"enpac/engine/petri"
)

// factFree are the techniques that leave the net and the formula's atoms as they are.
const factFree = Walk | Guide | Terminal | Compact | Split | Stubborn | Awaited | Sweep | Parallel | Growing | Aim | Parikh | Diagrams

// solve is pursue, with each counterexample replayed on the net and the formula of p before it counts.
func (g *goal) solve(p problem) {
	if p.Net != nil && p.Targets != nil {
		g.reduce(&reduction{parts: []problem{p}, weight: 1, lift: p.confirmMissed})
		return
	}
	if p.Net == nil || p.Formula == nil {
		g.pursue(p)
		return
	}
	if p.shares() {
		g.solveSharing(p)
		return
	}
	part, fallback := p, p
	fallback.verbatim, fallback.allowed = true, p.allowed&factFree
	if p.verbatim {
		// Only a tautology in a huge formula can fail again. Without these, no open run is found.
		fallback.allowed &^= Walk | Aim | Parikh | Terminal
	} else {
		part.Formula = invariant.Declared(p.Net.Net).Decide(g.budget, p.Formula)
	}
	part.Formula = rewrite.Simplify(part.Formula)
	g.reduce(&reduction{parts: []problem{part}, weight: 1, lift: p.confirm, fallback: &fallback})
}

// confirm returns no verdict for an open run that it cannot extend until the violation shows.
func (p problem) confirm(b *budget.Budget, a question.Answer) (question.Answer, error) {
	run, err := witness.Confirm(b, p.Net.Net, p.Formula, *a.Run)
	if err == nil {
		err = witness.Fair(b, p.Net.Net, p.Fairness, run)
	}
	undecided := errors.Is(err, witness.ErrUndecided)
	switch {
	case err == nil, undecided:
	case b.Err() != nil, budget.IsLimit(err):
		return a, err
	default:
		return a, fmt.Errorf("internal error: a technique gave a false counterexample: %w", err)
	}
	if run.End == petri.EndGrowing {
		// If the steps themselves show the violation, it does not matter that tokens pile up.
		open := petri.Run{Prefix: slices.Concat(run.Prefix, run.Cycle), End: petri.EndOpen}
		if _, err := witness.Confirm(b, p.Net.Net, p.Formula, open); err == nil {
			run = open
		}
	}
	a.Run, a.Net = &run, p.Net.Net
	if run.End != petri.EndOpen {
		return a, nil
	}
	// A limit that stops one of these walks ends only that attempt.
	walks, err := p.walks(b)
	if undecided {
		a.Run = nil
		if err == nil {
			a.Run, _ = walks.Violating(b.Allow(budget.Second), p.Formula, run.Prefix)
		}
		if a.Run == nil {
			return question.Answer{}, b.Err()
		}
	}
	// The cycles of a reduced net may not lift, so an open run is closed only on the net that the user will see.
	// A question of reachability has no use for the cycle.
	if err == nil && a.Run.End == petri.EndOpen && !p.reduced && !p.common && !p.config.Paper.StopAtViolation {
		a.Run = walks.Close(b, a.Run)
	}
	return a, nil
}

// walks returns the walks on the net. They may end in an open run that a pruned automaton accepts and a replay leaves undecided.
func (p problem) walks(b *budget.Budget) (walk.Search, error) {
	rules, err := p.Net.Rules(b)
	return walk.Search{Net: p.Net.Net, Rules: rules, Fairness: p.Fairness, Confirm: func(run *petri.Run) bool {
		err := witness.Violates(b, p.Net.Net, p.Formula, *run)
		return (err == nil || errors.Is(err, witness.ErrUndecided)) && witness.Fair(b, p.Net.Net, p.Fairness, *run) == nil
	}}, err
}
