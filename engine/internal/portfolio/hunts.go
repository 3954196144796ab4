package portfolio

import (
	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/walk"
	"enpac/engine/internal/question"
	"enpac/engine/internal/structural/prove"
)

func walkByPlans(b *budget.Budget, p problem) (Result, error) { return p.walkAimed(b, nil) }

func walkBySolutions(b *budget.Budget, p problem) (Result, error) {
	facts, err := p.Net.Facts(b)
	if err != nil {
		return Result{}, err
	}
	solutions, err := prove.NewSolutions(b, p.Net.Net, facts, b.Rand(2, 2))
	if err != nil {
		return Result{}, err
	}
	defer solutions.Close()
	return p.walkAimed(b, solutions.Firings)
}

// walkAimed gives up if the automaton is not quickly had, as it is started again once the pipeline has that.
func (p problem) walkAimed(b *budget.Budget, solve walk.Solver) (Result, error) {
	walks, err := p.walks(b)
	if err != nil {
		return Result{}, err
	}
	a, err := p.violations(b.Allow(briefTranslation / 10))
	if err != nil || len(a.Initial) == 0 {
		return Result{}, b.Err()
	}
	b.Enter(budget.Walking)
	run, err := walks.Aimed(b, a, solve)
	if run == nil {
		return Result{}, err
	}
	return Result{Answer: question.Refuted(p.Net.Net, run)}, nil
}
