package engine

import (
	"context"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/portfolio"
	"enpac/engine/internal/question"
)

// States visits every reachable marking and counts. Of the switches, only DRW and parallel bear on it.
// A limit leaves the count incomplete and is no error. So does a run that shows the net to be unbounded.
func States(ctx context.Context, m *Model, o Options) (StateSpace, error) {
	answer, effort, err := measure(ctx, o, func(b *budget.Budget, c portfolio.Config) (portfolio.Result, error) {
		return portfolio.Solve(b, m.ask(question.Count), c)
	})
	if err != nil {
		return StateSpace{}, err
	}
	if o.DRW {
		effort.Techniques = append(effort.Techniques, "DRW")
	}
	if o.config().Threads > 1 && effort.MayVary {
		effort.Techniques = append(effort.Techniques, "PARALLEL")
	}
	effort.DroppedUnits = m.DroppedUnits()
	if answer.Verdict == question.False {
		return StateSpace{Unbounded: counterexample(answer.Net, answer.Run), Effort: effort}, nil
	}
	found := answer.Search
	return StateSpace{Complete: answer.Verdict == question.Counted, Effort: effort, Edges: found.Edges, DeadMarkings: found.Dead,
		MaxTokensInPlace: found.InPlace, MaxTokensInMarking: found.InMarking}, nil
}
