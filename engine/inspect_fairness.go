package engine

import (
	"context"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/syntax"
	"enpac/engine/internal/question"
	"enpac/engine/internal/witness"
	"enpac/engine/petri"
	"enpac/internal/view"
)

func (in *inspector) Clauses(ctx context.Context) ([]string, error) {
	return within(ctx, in.options, func(b *budget.Budget) ([]string, error) {
		_, clauses, err := in.model.clauses(b, in.options.Fairness, false)
		return textsOf(clauses), err
	})
}

func (in *inspector) Groups(ctx context.Context) ([][]view.Group, error) {
	return within(ctx, in.options, func(b *budget.Budget) ([][]view.Group, error) {
		_, clauses, err := in.model.clauses(b, in.options.Fairness, true)
		groups := make([][]view.Group, len(clauses))
		for i, clause := range clauses {
			for _, group := range clause.Groups {
				groups[i] = append(groups[i], view.Group(group))
			}
		}
		return groups, err
	})
}

func (in *inspector) Services(ctx context.Context, run petri.Run) ([]view.Service, error) {
	in = in.ofRuns()
	return describe(ctx, in, func(b *budget.Budget, net *question.Net) ([]view.Service, error) {
		assumptions, _, err := in.model.assumptions(b, in.options.Fairness)
		if err != nil {
			return nil, err
		}
		services, err := witness.Services(b, net.Net, assumptions, run)
		list := make([]view.Service, len(services))
		for i, s := range services {
			list[i] = view.Service{Group: view.Group(assumptions.Groups()[i]), Fires: s.Fires, Enabled: s.Enabled, Disabled: s.Disabled}
		}
		return list, err
	})
}

func (in *inspector) Starvation(ctx context.Context, run petri.Run) (*view.Starvation, error) {
	return describe(ctx, in, func(b *budget.Budget, net *question.Net) (*view.Starvation, error) {
		rules, err := net.Rules(b)
		if err != nil {
			return nil, err
		}
		starved, err := witness.Starved(b, net.Net, rules, in.formula.on(net.Net), run)
		if len(starved) == 0 {
			return nil, err
		}
		first, names := starved[0], in.names(net)
		return &view.Starvation{
			Transition: first.Transition, Name: names.Transition(first.Transition), Family: names.Family(first.Transition),
			StaysEnabled: first.StaysEnabled, Matters: first.Distance != witness.Unrelated, Others: len(starved) - 1,
		}, nil
	})
}

// names are those of the net that Model.Net gives.
func (in *inspector) names(net *question.Net) *syntax.Names {
	if in.model.Coloured() {
		return in.model.names.unfolded.of(net.Net, false)
	}
	return in.model.loadedNames()
}
