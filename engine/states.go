package engine

import (
	"context"
	"math"
	"math/big"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/portfolio"
	"enpac/engine/internal/question"
	"enpac/engine/internal/symbolic"
)

// States counts the reachable markings. Of the switches, only DRW, parallel and diagrams bear on it.
// A limit leaves the count incomplete and is no error. So does a run that shows the net to be unbounded.
func States(ctx context.Context, m *Model, o Options) (StateSpace, error) {
	answer, effort, err := measure(ctx, o, func(b *budget.Budget, c portfolio.Config) (portfolio.Result, error) {
		return portfolio.Solve(b, m.ask(question.Count), c)
	})
	if err != nil {
		return StateSpace{}, err
	}
	counts := answer.Counts
	if counts == nil {
		found := answer.Search
		counts = &symbolic.Counts{Markings: big.NewInt(found.Markings), Edges: big.NewInt(found.Edges), Dead: big.NewInt(found.Dead),
			InPlace: found.InPlace, InMarking: found.InMarking}
		if o.DRW {
			effort.Techniques = append(effort.Techniques, "DRW")
		}
		if o.config().Threads > 1 && effort.MayVary {
			effort.Techniques = append(effort.Techniques, "PARALLEL")
		}
	} else {
		effort.Techniques = portfolio.Diagrams.Names()
	}
	effort.DroppedUnits = m.DroppedUnits()
	if answer.Verdict == question.False {
		return StateSpace{Unbounded: counterexample(answer.Net, answer.Run), Effort: effort}, nil
	}
	effort.Markings = clamped(counts.Markings)
	space := StateSpace{Complete: answer.Verdict == question.Counted, Effort: effort, Edges: clamped(counts.Edges),
		DeadMarkings: clamped(counts.Dead), MaxTokensInPlace: counts.InPlace, MaxTokensInMarking: counts.InMarking}
	if space.Complete {
		space.Exact = ExactCounts{Markings: counts.Markings.String(), Edges: counts.Edges.String(), DeadMarkings: counts.Dead.String()}
	}
	return space, nil
}

func clamped(n *big.Int) int64 {
	if n.IsInt64() {
		return n.Int64()
	}
	return math.MaxInt64
}
