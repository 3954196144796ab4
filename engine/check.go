package engine

import (
	"context"
	"errors"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/portfolio"
	"enpac/engine/petri"
)

// Check decides whether the formula holds on every maximal run of the model.
//
// A limit or a cancellation gives the verdict Unknown with its reason. The error is for
// bad input: a formula of another model, or an encoding that the net cannot have.
func Check(ctx context.Context, m *Model, f *Formula, o Options) (Result, error) {
	if f == nil || f.model != m {
		return Result{}, errors.New("the formula was not read against this model")
	}
	if err := o.packing().Encoding.AppliesTo(m.Nodes()); err != nil {
		return Result{}, err
	}
	answer, effort, err := measure(ctx, o, func(ctx *budget.Budget, status *portfolio.Status) (portfolio.Answer, error) {
		return m.decide(ctx, f, portfolio.Config{Packing: o.packing(), Dynamic: o.DYN, Heuristic: o.HBA,
			Bound: o.Bound, Threads: o.threads(), Use: o.extras, Status: status})
	})
	if err != nil {
		return Result{}, err
	}
	effort.searched(answer.Markings, answer.Encoding)
	effort.Techniques = append(o.paperTechniques(), answer.Used.Names()...)
	result := Result{Verdict: True, Effort: effort, ProductStates: answer.States, ProductEdges: answer.Edges}
	switch {
	case effort.Limit != "":
		result.Verdict = Unknown
	case answer.Run != nil:
		result.Verdict, result.Counterexample = False, counterexample(answer.Net, answer.Run)
	}
	return result, nil
}

func (m *Model) decide(ctx *budget.Budget, f *Formula, c portfolio.Config) (portfolio.Answer, error) {
	if c.Use == 0 {
		net, err := m.subject(ctx)
		if err != nil {
			return portfolio.Answer{}, err
		}
		return portfolio.Paper(ctx, c, net, f.on(net.Net))
	}
	return portfolio.Solve(ctx, c, func(ctx *budget.Budget, goal *portfolio.Goal) error {
		if f.onColours {
			colourCheck{goal, m, f.tree}.start()
			return nil
		}
		net, err := m.subject(ctx)
		if err == nil {
			goal.Attack(net, f.on(net.Net))
		}
		return err
	})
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
