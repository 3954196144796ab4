package portfolio

import (
	"errors"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/rewrite"
	"enpac/engine/internal/question"
	"enpac/engine/internal/structural/advance"
	"enpac/engine/internal/structural/reduce"
	"enpac/engine/internal/witness"
	"enpac/engine/petri"
)

// split returns a problem for each part of the formula, or none if that is not worthwhile.
// A part sees fewer places, and may be stutter-invariant where the whole is not.
func (p problem) split(formulas []*ltl.Formula) []problem {
	const mostSplits, mostParts = 2, 8
	if p.splits == mostSplits || len(formulas) == 1 || len(formulas) > mostParts {
		return nil
	}
	p.used |= Split
	p.splits++
	parts := make([]problem, len(formulas))
	for i, f := range formulas {
		parts[i] = p.with(f)
	}
	return parts
}

// splitConjuncts needs all parts to hold. A counterexample to one is a counterexample to the whole.
func splitConjuncts(_ *budget.Budget, p problem) (*reduction, error) {
	parts := p.split(rewrite.Conjuncts(p.Formula))
	if parts == nil {
		return nil, nil
	}
	return &reduction{parts: parts, weight: 1, lift: unchanged}, nil
}

func unchanged(_ *budget.Budget, a question.Answer) (question.Answer, error) { return a, nil }

// splitDisjuncts needs one part to hold. A part that fails says nothing.
func splitDisjuncts(_ *budget.Budget, p problem) ([]*reduction, error) {
	var reductions []*reduction
	parts := p.split(rewrite.Disjuncts(p.Formula))
	for _, part := range parts {
		reductions = append(reductions, &reduction{parts: []problem{part}, weight: 0.5 / float64(len(parts))})
	}
	return reductions, nil
}

// advanceSteps needs all cases to hold. The steps to a case are known only up to a symmetry, so one that fails says nothing.
func advanceSteps(b *budget.Budget, p problem) ([]*reduction, error) {
	rules, err := p.Net.Rules(b)
	if err != nil {
		return nil, err
	}
	cases, err := advance.Cases(b, rules, p.Net.InitialMarking(), p.Formula)
	if cases == nil {
		return nil, err
	}
	p.used |= Advance
	p.allowed &^= Advance
	r := &reduction{weight: 0.25}
	for _, c := range cases {
		part := p
		part.Net, part.Formula, part.automaton, part.reduced = question.NewNet(c.On(p.Net.Net)), c.Formula, nil, false
		if _, err := budget.Keep(b, part.Net, true, budget.Bytes(part.Net.Places)); err != nil {
			return nil, err
		}
		r.parts = append(r.parts, part)
	}
	return []*reduction{r}, nil
}

// reduceExactly applies the rules of reduce and of agglomerate together, as each makes room for the other.
func reduceExactly(b *budget.Budget, p problem) (*reduction, error) {
	if p.reduced {
		return nil, nil
	}
	result, err := p.smallerNet(b, false)
	if budget.IsLimit(err) || err == nil && len(result.Applied) == 0 {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	r := p.through(result, 1)
	// A cycle of the reduced net may be no cycle of this one, which then has to be searched itself.
	p.allowed &^= Reduce | Agglomerate | Approximate
	r.fallback = &p
	return r, nil
}

func agglomerateAlone(b *budget.Budget, p problem) (*reduction, error) {
	if p.may(Reduce) {
		return nil, nil
	}
	return reduceExactly(b, p)
}

// reduceApproximately makes a net that is smaller still, but has more runs.
func reduceApproximately(b *budget.Budget, p problem) ([]*reduction, error) {
	result, err := p.smallerNet(b, true)
	if err != nil || !result.Approximate {
		return nil, err
	}
	p.used |= Approximate
	p.allowed &^= Approximate
	return []*reduction{p.through(result, 0.5)}, nil
}

func (p problem) smallerNet(b *budget.Budget, approximate bool) (*reduce.Result, error) {
	b.Enter(budget.Reducing)
	o := reduce.Options{Steps: p.may(Reduce), Stutter: approximate || p.may(Agglomerate), Approximate: approximate, Fairness: p.Fairness}
	result, err := reduce.Reduce(b, p.Net.Net, p.Formula, o.Stutter && buchi.StutterInvariant(b, p.Formula), o)
	if err != nil || approximate && !result.Approximate {
		return result, err
	}
	return budget.Keep(b, result, result, result.Bytes)
}

// through returns the reduction of p to its form on the smaller net.
func (p problem) through(result *reduce.Result, weight float64) *reduction {
	part := p
	part.Net, part.Formula, part.automaton, part.reduced = question.NewNet(result.Net), result.Formula, nil, true
	part.Fairness = result.Fairness
	part.used |= p.usable() & Reduce
	if result.Stuttered() {
		part.used |= p.usable() & Agglomerate
	}
	lift := func(b *budget.Budget, a question.Answer) (question.Answer, error) {
		run, err := result.Lift(b, *a.Run)
		if err == nil {
			// The steps that lifting adds to close a cycle may enable a group that the cycle does not serve.
			err = witness.Fair(b, p.Net.Net, p.Fairness, run)
		}
		if err == nil && run.End == petri.EndGrowing && !p.may(Growing) {
			err = reduce.ErrGrows
		}
		if errors.Is(err, reduce.ErrSpurious) || errors.Is(err, reduce.ErrGrows) || errors.Is(err, witness.ErrUnfair) {
			return question.Answer{}, nil
		}
		a.Run, a.Net = &run, p.Net.Net
		return a, err
	}
	return &reduction{parts: []problem{part}, weight: weight, lift: lift, growing: p.may(Growing), replayed: result.Stuttered() && !result.Approximate}
}
