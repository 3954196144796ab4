package game

import (
	"context"

	"enpac/engine"
	"enpac/engine/petri"
	"enpac/internal/view"
)

// ExplainedTrace returns the run of an explanation, with the very steps that its sentences speak of.
func ExplainedTrace(ctx context.Context, g *Game, inspector view.Inspector, formula string, e *view.Explanation) (*Trace, error) {
	t, err := NewTrace(ctx, g, unshortened{inspector, e}, formula, (*engine.Counterexample)(e.Run))
	if err != nil {
		return nil, err
	}
	t.Exercises, t.Lost = e.LostAt == nil, e.LostAt
	if t.Exercises {
		t.Starvation = nil
	}
	return t, nil
}

// unshortened is an inspector that leaves an explanation's run as it is.
type unshortened struct {
	view.Inspector
	explanation *view.Explanation
}

func (u unshortened) Shorten(_ context.Context, run petri.Run) (view.Counterexample, error) {
	if e := u.explanation; e.Settled && *e.LostAt <= len(run.Prefix)+len(run.Cycle) {
		return view.Counterexample{Run: run, Settled: *e.LostAt}, nil
	}
	return view.Counterexample{Run: run, Settled: -1}, nil
}
