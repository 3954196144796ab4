package portfolio

// No technique relies on a declared unit that has not been proven safe. The one use of such a unit is
// here, before they start: a proposition that it decides becomes a constant. If the simpler formula
// holds, the answer names the units that it assumes. If it fails, the run counts only when it violates
// the user's formula too. Otherwise, or if an assumed unit is seen broken, the check starts again without it.

import (
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/paper"
	"enpac/engine/internal/question"
	"enpac/engine/internal/structural/invariant"
	"enpac/engine/internal/structural/prove"
	"enpac/engine/internal/witness"
	"enpac/engine/petri"
)

// solveAssuming is solveExactly with the help of the unproven units.
func solveAssuming(b *budget.Budget, q question.Question, c Config) (Result, error) {
	assume := AssumeUnits
	if c.DoubtUnits {
		assume = assumeNothing
	}
	for {
		simpler, assumed, err := assume(b, q)
		if err != nil {
			return Result{}, err
		}
		result, err := solveExactly(b, simpler, c)
		if result.Verdict == question.False {
			q.Net.InspectRun(b, result.Run)
		}
		if err != nil || len(assumed) == 0 {
			return result, err
		}
		broken := slices.ContainsFunc(q.Net.Dropped(), func(id string) bool { return slices.Contains(assumed, id) })
		switch {
		case result.Verdict == question.False && witness.Violates(b, q.Net.Net, q.Formula, *result.Run) == nil:
			return result, nil
		case broken:
		case result.Verdict == question.True:
			result.Assumed = assumed
			return result, nil
		default:
			return solveExactly(b, q, c)
		}
	}
}

func assumeNothing(_ *budget.Budget, q question.Question) (question.Question, []string, error) {
	return q, nil, nil
}

// AssumeUnits returns the question with constants for the atoms that only unproven units decide, and the ids
// of those units. It tries to prove the units only if the formula has an atom that they might decide.
func AssumeUnits(b *budget.Budget, q question.Question) (simpler question.Question, assumed []string, err error) {
	if q.Net == nil || q.Net.Trusted() == q.Net || !paper.Takes.Cover(q.Features()) {
		return q, nil, nil
	}
	b.Enter(budget.Simplifying)
	if left := invariant.Declared(q.Net.Trusted().Net).Decide(b, q.Formula); len(left.Atoms()) == len(q.Formula.Atoms()) {
		return q, nil, nil
	}
	proven, err := q.Net.Proven(b)
	if err != nil {
		return q, nil, err
	}
	q.Net = proven
	trusted := proven.Trusted()
	if trusted == proven {
		return q, nil, nil
	}
	facts, err := proven.Facts(b)
	if err != nil {
		return q, nil, err
	}
	declared, read := invariant.Declared(trusted.Net), make([]bool, len(trusted.Places))
	decided := q.Formula.MapAtoms(func(atom *ltl.Atom) *ltl.Formula {
		f := ltl.Of(atom)
		value := declared.Decide(b, f)
		if value.Op == ltl.Atomic || facts.Decide(b, f).Op != ltl.Atomic {
			return f
		}
		markRead(read, atom, trusted.Net)
		return value
	})
	unitOf := prove.UnitOf(proven.Net)
	for _, unit := range trusted.Units {
		if slices.ContainsFunc(unit.Places, func(p int) bool { return read[p] && unitOf[p] < 0 }) {
			assumed = append(assumed, unit.ID)
		}
	}
	if len(assumed) > 0 {
		q.Formula = decided
	}
	return q, assumed, b.Err()
}

// markRead marks the places on which the atom's value depends.
func markRead(read []bool, atom *ltl.Atom, net *petri.Net) {
	markGuards := func(t int) {
		for _, g := range net.Rule(t).Guards {
			read[g.Place] = true
		}
	}
	switch atom.Kind {
	case ltl.AtMost:
		for _, term := range atom.Terms {
			read[term.Place] = true
		}
	case ltl.Fireable, ltl.Fired:
		for _, t := range atom.Transitions {
			markGuards(t)
		}
	case ltl.Deadlock:
		for t := range net.Transitions {
			markGuards(t)
		}
	}
}
