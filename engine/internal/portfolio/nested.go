package portfolio

// Some techniques ask other questions on their way, and an analysis asks several side by side.
// Each of those is a check of its own, nested in a task: it has one thread, and works only in that task's turns.

import (
	"errors"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/question"
)

// ask answers another question with the techniques that p may use, or gives no verdict after so much work.
// It does not unfold a coloured net, since p is being unfolded already.
func (p problem) ask(b *budget.Budget, q question.Question, work budget.Work) (Result, error) {
	nested, release := b.Nested(work)
	defer release()
	c := *p.config
	c.Threads, c.Log, c.Paper.Stored, c.Paper.StopAtViolation = 1, nil, nil, true
	result, err := runTasks(nested, 1, func(g *goal) {
		g.solve(problem{Question: q, config: &c, allowed: p.allowed, folded: q.Coloured != nil})
	})
	if b.Err() != nil || errors.Is(err, budget.ErrCapped) {
		return Result{}, b.Err()
	}
	if errors.Is(err, errDeclined) {
		// More work would not help, so the technique that asks gives up.
		return Result{}, budget.ErrSpent
	}
	return result, err
}

// never returns the question whether no reachable marking of p's net satisfies the condition.
func (p problem) never(condition *ltl.Formula) question.Question {
	return question.Question{Goal: question.Holds, Net: p.Net, Coloured: p.Coloured, Formula: ltl.New(ltl.Globally, ltl.New(ltl.Not, condition))}
}

// Together lets jobs take turns on one thread, and returns when all have ended. Each may call Solve, for one thread,
// on the budget that it gets. The first error of a job that is no limit ends them all.
func Together(b *budget.Budget, jobs ...func(*budget.Budget) error) error {
	_, err := runTasks(b, 1, func(g *goal) {
		for _, job := range jobs {
			g.start(task{weight: 1}, func(b *budget.Budget) error {
				nested, release := b.Nested(budget.Uncapped)
				defer release()
				return job(nested)
			})
		}
	})
	if errors.Is(err, errDeclined) {
		return nil
	}
	return err
}
