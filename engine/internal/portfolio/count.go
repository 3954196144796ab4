package portfolio

import (
	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/firing"
	"enpac/engine/internal/explicit/search"
	"enpac/engine/internal/question"
	"enpac/engine/internal/symbolic"
)

// countThreads leaves a thread to the diagrams, which could otherwise run only while all others idle.
func countThreads(p problem) int {
	if p.Goal == question.Count && p.may(Diagrams) {
		return max(allThreads(p)-1, 1)
	}
	return allThreads(p)
}

func count(b *budget.Budget, p problem) (result Result, err error) {
	o := search.Options{Threads: countThreads(p), Counters: p.Net.Counters, Meter: p.config.Paper.Stored}
	err = p.Net.Search(b, p.config.Paper.Packing(), func(program *firing.Program) error {
		c, err := search.Count(b, program, o)
		result.Search = question.Search{Markings: c.Markings, Edges: c.Edges, Encoding: program.Layout.Encoding,
			Dead: c.Dead, InPlace: c.InPlace, InMarking: c.InMarking}
		return err
	})
	if err == nil {
		result.Verdict = question.Counted
	}
	return result, err
}

func countOnDiagrams(b *budget.Budget, p problem) (Result, error) {
	net, err := p.Net.Symbolic(b)
	if err != nil {
		return Result{}, err
	}
	counts, err := symbolic.Count(b, net, len(net.Places)-p.Net.Counters)
	if err != nil {
		return Result{}, err
	}
	return Result{Answer: question.Answer{Verdict: question.Counted, Counts: &counts}}, nil
}
