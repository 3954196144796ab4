package portfolio

// What holds on all runs holds on the fair ones. So a question can be tried without its assumptions,
// which opens it to the techniques that do not take fairness. For a safety formula that loses nothing:
// it is violated by a finite run, and every finite run can go on fairly.

import (
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/question"
	"enpac/engine/internal/witness"
	"enpac/engine/petri"
)

func relaxSafety(_ *budget.Budget, p problem) (*reduction, error) {
	if p.Fairness == nil || !p.Formula.IsSafety() {
		return nil, nil
	}
	r := p.withoutFairness(1)
	p.allowed &^= Relax
	r.fallback = &p
	return r, nil
}

func relaxLiveness(_ *budget.Budget, p problem) ([]*reduction, error) {
	if p.Fairness == nil {
		return nil, nil
	}
	return []*reduction{p.withoutFairness(0.25)}, nil
}

func (p problem) withoutFairness(weight float64) *reduction {
	part := p
	part.Fairness, part.automaton, part.reduced = nil, nil, false
	part.used |= Relax
	return &reduction{parts: []problem{part}, weight: weight, lift: p.makeFair}
}

// makeFair keeps a fair run. Of an unfair one it keeps a prefix that violates the formula whatever follows, if there is one.
func (p problem) makeFair(b *budget.Budget, a question.Answer) (question.Answer, error) {
	if witness.Fair(b, p.Net.Net, p.Fairness, *a.Run) == nil {
		return a, nil
	}
	for _, turns := range []int{0, 1, 4} {
		open := petri.Run{Prefix: slices.Concat(a.Run.Prefix, slices.Repeat(a.Run.Cycle, turns)), End: petri.EndOpen}
		if witness.Violates(b, p.Net.Net, p.Formula, open) == nil {
			a.Run = &open
			return a, nil
		}
	}
	return question.Answer{}, b.Err()
}
