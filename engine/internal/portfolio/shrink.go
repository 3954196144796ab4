package portfolio

import (
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/question"
	"enpac/engine/internal/structural/reduce"
	"enpac/engine/petri"
)

// shrink asks whether a smaller net is live, is reversible, or can always reach a condition.
func shrink(b *budget.Budget, p problem) (*reduction, error) {
	var property reduce.Property
	switch {
	case p.reduced, len(p.Targets.Conditions) == 0:
		return nil, nil
	case p.AsksLive():
		property = reduce.Liveness
	case p.AsksReversible():
		property = reduce.Reversibility
	case len(p.Targets.Conditions) == 1 && p.Targets.Marking == nil:
		property = reduce.Possibility
	default:
		return nil, nil
	}
	b.Enter(budget.Reducing)
	result, err := reduce.Keeping(b, p.Net.Net, property, p.Targets.Conditions[0])
	if err == nil && len(result.Applied) > 0 {
		_, err = budget.Keep(b, result, result, result.Bytes)
	}
	if err != nil || len(result.Applied) == 0 {
		return nil, b.Err()
	}
	part := p
	part.Net, part.reduced, part.used = question.NewNet(result.Net), true, p.used|Shrink
	switch property {
	case reduce.Liveness:
		part.Targets = question.EachFireable(len(result.Net.Transitions))
	case reduce.Reversibility:
		part.Targets = question.TheMarking(result.Net.InitialMarking())
	case reduce.Possibility:
		part.Targets = question.NewTargets(result.Formula)
	}
	lift := func(b *budget.Budget, a question.Answer) (question.Answer, error) {
		a.Net = p.Net.Net
		if property == reduce.Liveness {
			a.Missed = slices.Compact(slices.Sorted(slices.Values(pick(result.Blame, a.Missed))))
		}
		if a.Run == nil {
			return a, nil
		}
		run, err := result.Lift(b, petri.Run{Prefix: a.Run.Prefix, End: petri.EndOpen})
		a.Run = &run
		return a, err
	}
	return &reduction{parts: []problem{part}, weight: 1, lift: lift}, nil
}

// shrinkForLiveness tries whether every transition is live where the question needs less, since far more rules keep that.
func shrinkForLiveness(b *budget.Budget, p problem) ([]*reduction, error) {
	if p.reduced || p.AsksLive() || !p.followsFromLiveness() {
		return nil, nil
	}
	p.Targets = question.EachFireable(len(p.Net.Transitions))
	r, err := shrink(b, p)
	if r == nil {
		return nil, err
	}
	return []*reduction{{parts: r.parts, weight: 0.5}}, nil
}
