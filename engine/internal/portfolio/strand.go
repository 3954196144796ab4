package portfolio

// Two techniques look for a marking from which a target is out of reach, without listing the graph. The switch deadend
// asks for a dead marking. The switch strand takes the end of a walk, which tends to lie in a bottom component,
// and asks whether each target can be reached from there: an empty siphon, the state equation or a small search may say no.

import (
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/tokengame"
	"enpac/engine/internal/explicit/walk"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/question"
	"enpac/engine/internal/witness"
	"enpac/engine/petri"
)

func findDeadEnd(b *budget.Budget, p problem) (Result, error) {
	conditions := p.Targets.Conditions
	if len(conditions) == 0 {
		return proved(0), nil
	}
	deadEnd := ltl.Of(&ltl.Atom{Kind: ltl.Deadlock})
	var missed []int
	for i, f := range conditions {
		if f.IsFireable() || f.Op == ltl.False {
			missed = append(missed, i)
		}
	}
	if missed == nil {
		missed, deadEnd = []int{0}, ltl.New(ltl.And, deadEnd, ltl.New(ltl.Not, conditions[0]))
	}
	b.Enter(budget.Searching)
	result, err := p.ask(b, p.never(deadEnd), budget.Uncapped)
	if result.Verdict != question.False {
		return Result{}, err
	}
	// Nothing follows a dead marking, so the run ends there.
	result.Missed = missed
	return result, nil
}

func strand(b *budget.Budget, p problem) (Result, error) {
	const longestWalk = 1 << 18
	rules, err := p.Net.Rules(b)
	if err != nil {
		return Result{}, err
	}
	m := b.Meter(tokengame.StepCost)
	defer m.Close()
	walks, all := walk.NewTally(m, p.Net.Net, rules, nil), indices(len(p.Targets.Conditions))
	for length, work := 16, 4*shortestRound; m.Err() == nil; length *= 4 {
		if length > longestWalk {
			length = 64
		}
		b.Enter(budget.Walking)
		result, err := p.askAfter(b, walks.Wander(length), all, work)
		if err != nil || result.Verdict == question.False {
			return result, err
		}
		if result.Verdict == question.Unknown {
			work *= 2
		}
	}
	return Result{}, m.Err()
}

// askAfter asks whether each of some targets can be reached from the end of a run. A False answer is one to p.
func (p problem) askAfter(b *budget.Budget, steps, targets []int, work budget.Work) (Result, error) {
	run, marking, err := witness.Follow(b, p.Net.Net, steps)
	if err != nil {
		return Result{}, err
	}
	// Units that are proven safe stay so from every reachable marking.
	later := *p.Net.Net
	later.Places = slices.Clone(later.Places)
	for place, tokens := range marking {
		later.Places[place].Initial = tokens
	}
	q := question.Question{Goal: question.Reachable, Net: question.NewNet(&later), Targets: p.Targets.Only(targets)}
	result, err := p.ask(b, q, work)
	if result.Verdict == question.False {
		result.Run, result.Net, result.Missed = &petri.Run{Prefix: run.Prefix, End: run.End}, p.Net.Net, pick(targets, result.Missed)
	}
	return result, err
}
