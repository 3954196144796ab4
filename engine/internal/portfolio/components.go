package portfolio

// This file has the searches for bottom components, and what becomes of a run after which a target is out of reach.

import (
	"fmt"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/bottom"
	"enpac/engine/internal/explicit/firing"
	"enpac/engine/internal/explicit/stubborn"
	"enpac/engine/internal/question"
	"enpac/engine/internal/witness"
	"enpac/engine/petri"
)

// Survey answers questions about targets, all on one place/transition net, by one complete search.
// Beside it, Solve leaves that search out if the configuration names the net as Surveyed.
func Survey(b *budget.Budget, questions []question.Question, c Config, answered func(i int, r Result)) error {
	p, given := problem{Question: questions[0], config: &c}, make([]bool, len(questions))
	var failure error
	search, stop := b.Stoppable()
	_, err := p.searchBottoms(search, questions, bottom.Options{Stored: c.Paper.Stored, Answered: func(i int, a question.Answer) {
		// After an overflow the search starts again.
		if given[i] || failure != nil {
			return
		}
		if given[i], p.Question = true, questions[i]; a.Verdict == question.False {
			a, failure = p.confirmMissed(b, a)
		}
		if failure == nil {
			answered(i, Result{Answer: a})
		} else {
			stop()
		}
	}})
	if failure != nil {
		return failure
	}
	return err
}

func (p problem) searchBottoms(b *budget.Budget, questions []question.Question, o bottom.Options) (size question.Search, err error) {
	err = p.Net.Search(b, p.options().Packing(), func(program *firing.Program) error {
		size, err = bottom.Search(b, program, questions, o)
		return err
	})
	return size, err
}

func (p problem) searchOwnBottoms(b *budget.Budget, o bottom.Options) (result Result, err error) {
	o.Answered = func(_ int, a question.Answer) { result.Answer = a }
	result.Search, err = p.searchBottoms(b, []question.Question{p.Question}, o)
	return result, err
}

// searchGraph is the complete search for targets.
func searchGraph(b *budget.Budget, p problem) (Result, error) {
	if surveyed := p.config.Surveyed; surveyed != nil && surveyed.Trusted() == p.Net.Trusted() {
		return Result{}, nil
	}
	return p.searchOwnBottoms(b, bottom.Options{Stored: p.config.Paper.Stored})
}

// searchReducedGraph is that search with stubborn sets.
func searchReducedGraph(b *budget.Budget, p problem) (Result, error) {
	rules, err := p.Net.Rules(b)
	if err != nil {
		return Result{}, err
	}
	m := b.Meter(stubborn.StepCost)
	defer m.Close()
	var used Techniques
	recheck := func(_ int, run, unseen []int) ([]int, error) {
		result, err := p.askAfter(b, run, unseen, budget.Uncapped)
		if used |= result.Used; err == nil && result.Verdict == question.Unknown {
			err = budget.ErrSpent
		}
		return result.Missed, err
	}
	result, err := p.searchOwnBottoms(b, bottom.Options{Sets: stubborn.NewStrong(m, len(p.Net.Places), rules), Recheck: recheck})
	result.Used = used
	return result, err
}

// confirmMissed replays the run of a False answer, and cuts it down to the fatal step if that is quickly found.
func (p problem) confirmMissed(b *budget.Budget, a question.Answer) (question.Answer, error) {
	if a.Run == nil {
		return a, nil
	}
	if p.Goal == question.AlwaysReachable && len(a.Run.Prefix) > 0 {
		a = p.nearestMissed(b, a)
	}
	run, end, err := witness.Follow(b, p.Net.Net, a.Run.Prefix)
	if b.Err() != nil || budget.IsLimit(err) {
		return a, err
	}
	if err != nil {
		return a, fmt.Errorf("internal error: a technique gave a false run: %w", err)
	}
	rules, err := p.Net.Rules(b)
	if err != nil {
		return a, err
	}
	if len(a.Missed) == 0 || slices.ContainsFunc(a.Missed, func(i int) bool { return p.Targets.Conditions[i].HoldsIn(rules, end) }) {
		return a, fmt.Errorf("internal error: a technique missed the targets %v, which is not so at the end of its run", a.Missed)
	}
	a.Run, a.Net = &run, p.Net.Net
	return a, nil
}

// nearestMissed returns an answer with a shorter run, or else the same. A limit ends only this attempt.
func (p problem) nearestMissed(b *budget.Budget, a question.Answer) question.Answer {
	const listing = 3 * budget.Millisecond
	sought := a.Missed[:min(len(a.Missed), bottom.MostNearest)]
	brief := b.Allow(20 * listing)
	_ = p.Net.Search(brief, p.options().Packing(), func(program *firing.Program) error {
		steps, missed, err := bottom.Nearest(brief, program, pick(p.Targets.Conditions, sought), listing)
		if missed != nil && len(steps) < len(a.Run.Prefix) {
			a.Run, a.Missed = &petri.Run{Prefix: steps, End: petri.EndOpen}, pick(sought, missed)
		}
		return err
	})
	return a
}

// pick returns the items at the indices.
func pick[T any](items []T, indices []int) []T {
	picked := make([]T, len(indices))
	for i, index := range indices {
		picked[i] = items[index]
	}
	return picked
}
