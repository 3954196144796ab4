package portfolio

import (
	"errors"
	"fmt"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/walk"
	"enpac/engine/internal/logic/rewrite"
	"enpac/engine/internal/question"
	"enpac/engine/internal/structural/invariant"
	"enpac/engine/internal/witness"
	"enpac/engine/petri"
)

// solve is pursue for a net that the user's own stands behind. Whatever the techniques
// have made of the problem, a counterexample counts only when it has been replayed on this net.
func (g *goal) solve(p problem) {
	if p.Net == nil || p.Formula == nil {
		g.pursue(p)
		return
	}
	simplified := p
	simplified.Formula = rewrite.Simplify(invariant.Declared(p.Net.Net).Decide(g.budget, p.Formula))
	g.reduce(p, &reduction{parts: []problem{simplified}, weight: 1, lift: p.confirm})
}

func (p problem) confirm(b *budget.Budget, a question.Answer) (question.Answer, error) {
	switch err := p.replay(b, a.Run); {
	case err == nil:
	case b.Err() != nil, budget.IsLimit(err):
		return a, err
	default:
		return a, fmt.Errorf("internal error: a technique gave a false counterexample: %w", err)
	}
	if a.Run.End == petri.EndOpen {
		a.Run = p.complete(b, a.Run)
	}
	a.Net = p.Net.Net
	return a, nil
}

// complete closes an open run if it can. Failing that, it prefers a run that goes on until the violation
// shows, since a prover may have seen it coming from the first step.
func (p problem) complete(b *budget.Budget, open *petri.Run) *petri.Run {
	evident := func(run *petri.Run) bool { return witness.Violates(b, p.Net.Net, p.Formula, *run) == nil }
	walks, err := p.walks(b)
	if err != nil {
		return open
	}
	run := walks.Close(b, open)
	if run.End != petri.EndOpen || evident(run) {
		return run
	}
	walks.Confirm = evident
	brief := b.Allow(50 * budget.Millisecond)
	if a, err := p.violations(brief); err == nil {
		if longer, _ := walks.Accepted(brief, a); longer != nil {
			return longer
		}
	}
	return run
}

// replay accepts an open run that fires, even if the formula alone cannot tell that all its continuations violate it.
func (p problem) replay(b *budget.Budget, run *petri.Run) error {
	if err := witness.Violates(b, p.Net.Net, p.Formula, *run); !errors.Is(err, witness.ErrUndecided) {
		return err
	}
	return nil
}

func (p problem) walks(b *budget.Budget) (walk.Search, error) {
	rules, err := p.Net.Rules(b)
	return walk.Search{Net: p.Net.Net, Rules: rules, Confirm: func(run *petri.Run) bool { return p.replay(b, run) == nil }}, err
}
