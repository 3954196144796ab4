package portfolio

import (
	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/question"
	"enpac/engine/internal/structural/prove"
	"enpac/engine/internal/structural/symmetry"
)

func decideByFirstMarkings(_, b *budget.Budget, p problem) problem {
	return p.with(prove.Initial(b, p.Net.Net, p.Formula))
}

func decideByEquation(_, b *budget.Budget, p problem) problem {
	facts, err := p.Net.Facts(b)
	if err != nil {
		return p
	}
	b.Enter(budget.Proving)
	return p.with(prove.Constants(b, p.Net.Net, facts, p.Formula))
}

func pruneAutomaton(b, brief *budget.Budget, p problem) problem {
	if facts, err := p.Net.Facts(b); err == nil && p.automaton != nil {
		b.Enter(budget.Proving)
		p.automaton = prove.Prune(b, brief, p.Net.Net, facts, p.automaton)
	}
	return p
}

// provingWeight is the share of equation and prune. On a large net they are the only hope for a formula that holds,
// and they give their share back once they have nothing left to try. With fairness or firings, recurrence has that role.
func (p problem) provingWeight() float64 {
	if plainLTL.Cover(p.Features()) {
		return 6
	}
	return 2
}

// proveByRecurrence leaves the questions without fairness and firings to prune, which is the stronger on those.
func proveByRecurrence(b *budget.Budget, p problem) (Result, error) {
	if plainLTL.Cover(p.Features()) {
		return Result{}, nil
	}
	facts, err := p.Net.Facts(b)
	if err != nil {
		return Result{}, err
	}
	b.Enter(budget.Proving)
	if prove.RejectsFairRuns(b, p.Net.Net, facts, p.automaton, p.Fairness) {
		return proved(0), nil
	}
	return Result{}, nil
}

func searchOrbits(b *budget.Budget, p problem) (Result, error) {
	rules, err := p.Net.Rules(b)
	if err != nil {
		return Result{}, err
	}
	b.Enter(budget.Proving)
	rejected, err := symmetry.Rejects(b, rules, p.Net.InitialMarking(), p.automaton)
	if rejected {
		return proved(0), nil
	}
	return Result{}, err
}

// Simplifications applies each technique that can simplify the formula once, with so much work,
// and tells show what the formula is after it. It serves to explain a check.
func Simplifications(b *budget.Budget, q question.Question, c Config, work budget.Work, show func(after string, f *ltl.Formula)) {
	p := problem{Question: q, config: &c, allowed: c.Use}
	for t := range p.techniques() {
		apply := t.simplify
		if apply == nil {
			apply = t.prove
		}
		if t.after != "" {
			p = apply(b, b.Allow(work), p)
			show(t.after, p.Formula)
		}
	}
}
