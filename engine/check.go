package engine

import (
	"context"
	"errors"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/portfolio"
	"enpac/engine/internal/question"
	"enpac/engine/petri"
)

// Check decides whether the formula holds on every maximal run of the model.
//
// A limit or a cancellation gives the verdict Unknown with its reason. The error is for
// bad input: a formula of another model or one that is not LTL, or an encoding that the net cannot have.
func Check(ctx context.Context, m *Model, f *Formula, o Options) (Result, error) {
	if f == nil || f.model != m {
		return Result{}, errors.New("the formula was not read against this model")
	}
	if err := f.needLTL(); err != nil {
		return Result{}, err
	}
	if err := o.config().Paper.Encoding.AppliesTo(m.Nodes()); err != nil {
		return Result{}, err
	}
	answer, effort, err := measure(ctx, o, func(b *budget.Budget, c portfolio.Config) (portfolio.Result, error) {
		q, err := f.question(b)
		if err != nil {
			return portfolio.Result{}, err
		}
		return portfolio.Solve(b, q, c)
	})
	if err != nil {
		return Result{}, err
	}
	effort.Techniques = append(o.paperTechniques(), answer.Used.Names()...)
	if len(answer.Assumed) > 0 {
		effort.Techniques = append(effort.Techniques, AssumesUnits)
	}
	effort.DroppedUnits = m.DroppedUnits()
	result := Result{Verdict: Unknown, Effort: effort, ProductStates: answer.Search.States, ProductEdges: answer.Search.Edges}
	switch answer.Verdict {
	case question.True:
		result.Verdict, result.AssumedUnits = True, answer.Assumed
	case question.False:
		result.Verdict, result.Counterexample = False, counterexample(answer.Net, answer.Run)
	case question.Unknown, question.Counted:
	}
	return result, nil
}

// question asks whether the formula holds, on the net whose nodes it names.
func (f *Formula) question(b *budget.Budget) (q question.Question, err error) {
	q = f.model.ask(question.Holds)
	q.Formula = f.tree
	if !f.onColours {
		q.Coloured = nil
		q.Net, err = f.model.unfolded(b)
	}
	return q, err
}

func counterexample(net *petri.Net, run *petri.Run) *Counterexample {
	ids := func(transitions []int) []string {
		list := make([]string, len(transitions))
		for i, t := range transitions {
			list[i] = net.Transitions[t].ID
		}
		return list
	}
	return &Counterexample{Prefix: ids(run.Prefix), Cycle: ids(run.Cycle), End: run.End}
}
