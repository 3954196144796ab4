package portfolio

import (
	"errors"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/search"
	"enpac/engine/internal/explicit/stubborn"
	"enpac/engine/internal/explicit/walk"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/paper"
	"enpac/engine/internal/question"
	"enpac/engine/petri"
)

func allThreads(p problem) int {
	if p.may(Parallel) {
		return p.config.Threads
	}
	return 1
}

func sweepThreads(p problem) int {
	if p.may(Sweep) {
		return allThreads(p)
	}
	return 1
}

// searchAll is the complete search, which decides every question that it has the time and the memory for.
func searchAll(b *budget.Budget, p problem) (Result, error) {
	o := search.Options{Bound: p.config.Paper.Bound, Threads: sweepThreads(p)}
	if !p.may(Sweep) {
		return p.search(b, p.options(), search.DepthFirst, o)
	}
	result, err := p.search(b, p.options(), search.Sweep, o)
	result.Used |= Sweep
	if o.Threads > 1 && b.MayVary() {
		result.Used |= Parallel
	}
	return result, err
}

func (p problem) search(b *budget.Budget, o paper.Options, algorithm search.Algorithm, how search.Options) (result Result, err error) {
	how.StopAtUniversal = p.may(Terminal)
	result.Answer, err = paper.Search(b, p.Question, p.automaton, o, algorithm, how)
	if result.Verdict == question.False && result.Run.End == petri.EndOpen {
		result.Used = Terminal
	}
	return result, err
}

// searchSelected follows the transitions that a selector chooses. Only the complete search reports progress.
func (p problem) searchSelected(b *budget.Budget, selector search.Selector) (Result, error) {
	o := p.options()
	o.Stored = nil
	return p.search(b, o, search.DepthFirst, search.Options{Selector: selector})
}

// walkAtRandom is steered by the automaton if that is quickly had, and otherwise is judged by the formula itself.
func walkAtRandom(b *budget.Budget, p problem) (Result, error) {
	walks, err := p.walks(b)
	if err != nil {
		return Result{}, err
	}
	a, err := p.violations(b.Allow(briefTranslation / 10))
	byFormula := err != nil
	b.Enter(budget.Walking)
	var run *petri.Run
	switch {
	case byFormula:
		run, err = walks.Violating(b, p.Formula, nil)
	case len(a.Initial) > 0:
		run, err = walks.Accepted(b, a)
	}
	if run == nil {
		return Result{}, err
	}
	return Result{Answer: question.Refuted(p.Net.Net, run), byFormula: byFormula}, nil
}

// searchGuided searches in one order after another, each for a little longer.
func searchGuided(b *budget.Budget, p problem) (Result, error) {
	// Compiling the net must not count against the first, brief rounds.
	program, err := p.Net.Program(b, p.options().Packing())
	if err != nil {
		return Result{}, err
	}
	order, err := walk.NewOrder(b, p.Net.Net, program.Rules, p.automaton)
	if err != nil {
		return Result{}, err
	}
	defer order.Close()
	for round, allowed := 0, 2*budget.Millisecond; ; round, allowed = round+1, allowed*4/3 {
		brief := b.Allow(allowed)
		order.Vary(brief, round)
		result, err := p.searchSelected(brief, order)
		if !errors.Is(err, budget.ErrSpent) {
			return result, err
		}
	}
}

func searchStubborn(b *budget.Budget, p problem) (Result, error) {
	if !buchi.StutterInvariant(b, p.Formula) {
		return Result{}, nil
	}
	return p.searchWhileItPays(b, func(m *budget.Meter, rules []petri.Rule) search.Selector {
		return stubborn.Stuttering(m, p.Net.Net, rules, p.Formula)
	})
}

func searchAwaited(b *budget.Budget, p problem) (Result, error) {
	return p.searchWhileItPays(b, func(m *budget.Meter, rules []petri.Rule) search.Selector {
		return stubborn.Guided(m, p.Net.Net, rules, p.automaton)
	})
}

// searchWhileItPays searches with stubborn sets, and gives up if they turn out to leave next to nothing out.
func (p problem) searchWhileItPays(b *budget.Budget, newSelector func(*budget.Meter, []petri.Rule) search.Selector) (Result, error) {
	rules, err := p.Net.Rules(b)
	if err != nil {
		return Result{}, err
	}
	m := b.Meter(stubborn.StepCost)
	defer m.Close()
	selector := newSelector(m, rules)
	if selector == nil {
		return Result{}, nil
	}
	b, giveUp := b.Stoppable()
	return p.searchSelected(b, &audited{Selector: selector, giveUp: giveUp})
}

// audited is a selector that calls giveUp if it drops under 2% of the enabled transitions.
type audited struct {
	search.Selector
	giveUp                  func()
	calls, enabled, dropped int
}

func (a *audited) Select(m petri.Marking, state int, values uint64, enabled []int32) []int32 {
	const period = 20_000
	chosen := a.Selector.Select(m, state, values, enabled)
	a.calls++
	a.enabled += len(enabled)
	a.dropped += len(enabled) - len(chosen)
	if a.calls%period == 0 && 50*a.dropped < a.enabled {
		a.giveUp()
	}
	return chosen
}
