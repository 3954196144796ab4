package portfolio

// The switch theorem answers by the classical results on classes of nets. Where one refutes without a run,
// the other techniques get a moment to find one, since a run says more to most users.

import (
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/question"
	"enpac/engine/internal/structural/class"
	"enpac/engine/internal/structural/theorem"
	"enpac/engine/petri"
)

// theoremWork is the most that the theorems get, and patienceForRun the work that a known False waits for a run.
const theoremWork, patienceForRun = 2 * budget.Second, 100 * budget.Millisecond

func searchTheorems(b *budget.Budget, p problem) (Result, error) { return applyTheorems(b, b, p) }

// applyTheorems stops proving when brief ends, which is a part of b.
func applyTheorems(b, brief *budget.Budget, p problem) (Result, error) {
	rules, err := p.Net.Rules(b)
	if err != nil {
		return Result{}, err
	}
	b.Enter(budget.Proving)
	m := brief.Meter(class.StepCost)
	m.Allow(int64(theoremWork / class.StepCost))
	finding, missed := p.consultTheorems(class.New(m, p.Net.Net, rules))
	m.Close()
	if finding.By == "" {
		return Result{}, b.Err()
	}
	reason := question.Reason{Text: finding.Reason}
	for _, place := range finding.Places {
		reason.Places = append(reason.Places, p.Net.Places[place].ID)
	}
	if p.used.Has(Shrink | Quotient | ColourPrune) {
		reason.Text = "after reductions, " + reason.Text
	}
	a := question.Answer{Verdict: question.False, Net: p.Net.Net, Missed: missed, Reason: reason}
	switch {
	case finding.Holds:
		a = question.Answer{Verdict: question.True, Reason: reason}
	case finding.Shown:
		a.Run = &petri.Run{Prefix: finding.Run, End: petri.EndOpen}
	default:
		c := *p.config
		c.Surveyed, p.config, p.allowed = nil, &c, p.allowed&^Theorem
		if result, _ := p.ask(b, p.Question, patienceForRun); result.Verdict == question.False {
			return result, nil
		}
	}
	return Result{Answer: a}, nil
}

// followsFromLiveness reports whether each target is that one of some transitions is enabled, as on an unfolding.
func (p problem) followsFromLiveness() bool {
	return !slices.ContainsFunc(p.Targets.Conditions, func(f *ltl.Formula) bool {
		return !f.IsFireable() || len(f.Atom.Transitions) == 0
	})
}

// consultTheorems returns a finding that answers the question, or none. If it refutes, it comes with the targets that are missed.
func (p problem) consultTheorems(n *class.Net) (f theorem.Finding, missed []int) {
	conditions := p.Targets.Conditions
	switch {
	case n.Err() != nil, len(n.Rules) == 0:
	case p.AsksReversible():
		return theorem.Reversible(n), []int{0}
	case p.Targets.Marking != nil:
		if f, final := theorem.Sound(n); slices.Equal(final, p.Targets.Marking) {
			return f, nil
		}
	case p.followsFromLiveness():
		f = theorem.Live(n)
		survives := func(t int) bool {
			_, dies := slices.BinarySearch(f.Dying, t)
			return !dies
		}
		for i, condition := range conditions {
			if !slices.ContainsFunc(condition.Atom.Transitions, survives) {
				missed = append(missed, i)
			}
		}
		if f.Holds == (missed == nil) {
			return f, missed
		}
	}
	return theorem.Finding{}, nil
}
