package portfolio

import (
	"errors"
	"fmt"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/walk"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/rewrite"
	"enpac/engine/internal/question"
	"enpac/engine/internal/structural/invariant"
	"enpac/engine/internal/witness"
	"enpac/engine/petri"
)

// Attack starts every technique that is switched on, to settle g with the verdict of f on the net.
// A counterexample is replayed on that net before it counts.
func (g *Goal) Attack(net *question.Net, f *ltl.Formula) {
	whole := g.Sub(1, func(a Answer) {
		g.Go(Task{Weight: 1}, func(b *budget.Budget) error {
			if a.Net = net.Net; a.Run != nil {
				if err := replay(b, net.Net, f, a.Run); b.Err() != nil || isLimit(err) {
					return err
				} else if err != nil {
					return fmt.Errorf("internal error: the counterexample from %v is none: %w", a.Used.Names(), err)
				}
				if a.Run.End == petri.EndOpen {
					a.Run = g.complete(b, net, f, a.Run)
				}
			}
			g.Settle(a)
			return nil
		})
	})
	whole.pursue(problem{net: net, formula: rewrite.Simplify(invariant.Declared(net.Net).Decide(f)), allowed: g.Use})
}

// complete closes an open run if it can. Failing that, it prefers a run that goes on until the violation
// shows, since a prover may have seen it coming from the first step.
func (g *Goal) complete(b *budget.Budget, net *question.Net, f *ltl.Formula, open *petri.Run) *petri.Run {
	const briefly = 50 * budget.Millisecond
	evident := func(run *petri.Run) bool { return witness.Violates(b, net.Net, f, *run) == nil }
	run := walk.Close(b, net.Net, net.Rules(), open, confirms(b, net.Net, f))
	if run.End != petri.EndOpen || evident(run) {
		return run
	}
	brief := b.Allow(briefly)
	if a, err := g.translate(brief, f); err == nil {
		if longer, _ := walk.Find(brief, net.Net, net.Rules(), a, evident); longer != nil {
			return longer
		}
	}
	return run
}

// replay accepts an open run that fires, even if the formula alone cannot tell that all its continuations violate it.
func replay(b *budget.Budget, net *petri.Net, f *ltl.Formula, run *petri.Run) error {
	if err := witness.Violates(b, net, f, *run); !errors.Is(err, witness.ErrUndecided) {
		return err
	}
	return nil
}

func confirms(b *budget.Budget, net *petri.Net, f *ltl.Formula) func(*petri.Run) bool {
	return func(run *petri.Run) bool { return replay(b, net, f, run) == nil }
}
