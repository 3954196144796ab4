package portfolio

import (
	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/question"
	"enpac/engine/internal/symbolic"
	"enpac/engine/internal/symbolic/product"
	"enpac/engine/petri"
)

// decideOnDiagrams builds the decision diagram of all reachable markings, and answers the question on it.
func decideOnDiagrams(b *budget.Budget, p problem) (Result, error) {
	reachable, err := p.Net.Reachable(b)
	if err != nil {
		return Result{}, err
	}
	return p.decideWith(b, reachable)
}

func (p problem) decideWith(b *budget.Budget, reachable *symbolic.Reachable) (Result, error) {
	rules, err := p.Net.Rules(b)
	if err != nil {
		return Result{}, err
	}
	b.Enter(budget.Saturating)
	g := reachable.Graph(b, rules, p.Net.InitialMarking())
	defer g.Close()
	var answer question.Answer
	if g.Err() == nil {
		answer = p.decideOn(g)
	}
	if g.Err() != nil {
		return Result{}, g.Err()
	}
	return Result{Answer: answer}, nil
}

func (p problem) decideOn(g *symbolic.Graph) question.Answer {
	decide := map[question.Features]func(problem, *symbolic.Graph) question.Answer{
		question.Holds:           problem.holdsOn,
		question.Reachable:       problem.reachableOn,
		question.AlwaysReachable: problem.alwaysReachableOn,
		question.Greatest:        problem.greatestOn,
		question.Bounded:         problem.boundedOn,
	}
	return decide[p.Goal](p, g)
}

func (p problem) holdsOn(g *symbolic.Graph) question.Answer {
	if run := product.Accepted(g, p.automaton, p.Fairness, p.may(Terminal)); run != nil {
		return question.Refuted(p.Net.Net, run)
	}
	return question.Answer{Verdict: question.True}
}

func (p problem) reachableOn(g *symbolic.Graph) question.Answer {
	return p.missing(g.Missed(g.All, p.Targets.Conditions), nil)
}

func (p problem) alwaysReachableOn(g *symbolic.Graph) question.Answer {
	return p.missing(g.Trapped(p.Targets.Conditions))
}

func (p problem) greatestOn(g *symbolic.Graph) question.Answer {
	if p.RunOnly {
		top := g.Difference(g.All, g.Where(g.All, ltl.Of(p.Sum)))
		return question.Refuted(p.Net.Net, &petri.Run{Prefix: g.Steps(g.Transitions()).RunTo(top), End: petri.EndOpen})
	}
	return question.Answer{Verdict: question.Counted, Peak: &question.Peak{Value: g.Greatest(g.All, p.Sum.Terms)}}
}

// boundedOn needs no look at the diagram, since that of an unbounded net is never finished.
func (problem) boundedOn(*symbolic.Graph) question.Answer {
	return question.Answer{Verdict: question.True}
}

// missing returns the answer that these targets, if there are any, are out of reach after the steps.
func (p problem) missing(targets, steps []int) question.Answer {
	if len(targets) == 0 {
		return question.Answer{Verdict: question.True}
	}
	return question.Missing(p.Net.Net, &petri.Run{Prefix: steps, End: petri.EndOpen}, targets)
}
