// The greatest value of a sum is found by asking EF sum >= k, and climbing on from each run that gets there. If that does not
// settle it at once, k is the ceiling of the state equation, or rises in steps that double, and then it goes on by bisection.
// So the value comes with a replayed run to it, and with a proof that the next one is out of reach. An unbounded sum comes
// with its pumps.

package engine

import (
	"fmt"
	"math"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/exact"
	"enpac/engine/internal/portfolio"
	"enpac/engine/internal/question"
	"enpac/engine/petri"
)

// longestClimb is the most steps in a run to a value, while no greater one is known to be out of reach.
// Without it, an unbounded sum would be followed until the memory or the time is spent.
const longestClimb = 1 << 20

// maximising is the work on one formula bound(sum).
type maximising struct {
	formula *Formula
	// value is the greatest so far, and is set once there is a witness. No value is above ceiling.
	value, ceiling int64
	witness        *Counterexample
	// exact is set if the ceiling is known to be reached.
	exact bool
	// pumps is set once the sum is known to be unbounded.
	pumps []Counterexample
	// total has the techniques and the searches of all questions.
	total portfolio.Result
}

// solve returns the proof that the sum stays at most the value, or has no bound.
func (x *maximising) solve(b *budget.Budget, c portfolio.Config) (portfolio.Result, error) {
	initial, err := x.initialValue(b)
	if x.ceiling = math.MaxInt64; err == nil {
		err = x.reach(b, initial, question.Refuted(x.formula.model.Nodes(), &petri.Run{End: petri.EndOpen}))
	}
	if err == nil && x.value == math.MaxInt64 {
		err = errHugeSum
	}
	// Most sums are settled by two questions: one that starts a climb, and one that proves its peak to be the top.
	const plainQuestions = 2
	for asked := 0; err == nil && x.pumps == nil && x.value < x.ceiling; asked++ {
		wanted, capped := int64(0), asked == plainQuestions && !x.exact && x.capByEquation(b, c)
		if capped {
			// If the ceiling is out of reach, that is no harder to prove than the answer is.
			wanted = x.ceiling
		} else {
			wanted, err = x.next(1 << min(max(asked-1, 0), 61))
		}
		if err == nil && wanted > x.value {
			err = x.ask(b, c, wanted)
		}
	}
	if err == nil {
		x.total.Verdict = question.True
	}
	return x.total, err
}

// capByEquation lowers the ceiling to that of the state equation, and reports whether that is lower.
func (x *maximising) capByEquation(b *budget.Budget, c portfolio.Config) bool {
	_, greatest, err := x.questions(b, x.value+1)
	if err != nil {
		return false
	}
	terms, found := portfolio.Ceiling(b, greatest, c)
	ceiling, fits := exact.Add(terms, -x.formula.tree.Atom.Bound)
	if !found || !fits || ceiling >= x.ceiling {
		return false
	}
	x.ceiling, x.total.Assumed, x.total.Used = ceiling, nil, x.total.Used|portfolio.Equation
	return true
}

// next returns the value to ask for.
func (x *maximising) next(step int64) (int64, error) {
	wanted, fits := exact.Add(x.value, step)
	switch {
	case x.exact:
		return x.ceiling, nil
	case x.ceiling < math.MaxInt64:
		// Halving each side keeps the difference within 64 bits.
		return x.value + max(x.ceiling/2-x.value/2, 1), nil
	case len(x.witness.Prefix) > longestClimb:
		return 0, fmt.Errorf("%w: the sum still grows after a run of %d steps, and may be unbounded", budget.ErrSize, len(x.witness.Prefix))
	case !fits || wanted == math.MaxInt64:
		return 0, errHugeSum
	}
	return wanted, nil
}

// ask finds out whether the sum can reach a value, and if so climbs on from there.
func (x *maximising) ask(b *budget.Budget, c portfolio.Config, wanted int64) error {
	always, greatest, err := x.questions(b, wanted)
	if err != nil {
		return err
	}
	c.Paper.StopAtViolation = true
	answer, err := portfolio.Exceed(b, always, greatest, c)
	if err = x.learn(b, wanted, answer, err); err != nil || answer.Verdict != question.False || answer.Peak != nil || x.value == x.ceiling {
		return err
	}
	if _, greatest, err = x.questions(b, x.value+1); err != nil {
		return err
	}
	answer, err = portfolio.Ascend(b, greatest, c)
	if answer.Verdict == question.Unknown && err == nil {
		return nil
	}
	return x.learn(b, x.value+1, answer, err)
}

// questions returns the two forms of the question whether the sum stays below a value.
func (x *maximising) questions(b *budget.Budget, wanted int64) (always, greatest question.Question, err error) {
	goal, err := x.formula.atLeast(wanted)
	if err != nil {
		return always, greatest, err
	}
	if always, _, err = goal.never().question(b, noFairness); err != nil {
		return always, greatest, err
	}
	// The sums of a formula that names unfolded places are on the unfolding already.
	return always, question.Question{Goal: question.Greatest, Net: always.Net, Coloured: always.Coloured,
		Sum: goal.tree.Args[0].Atom, Start: x.witness.Prefix, RunOnly: x.exact}, nil
}

// learn takes in the answer to whether the sum stays below a value.
func (x *maximising) learn(b *budget.Budget, wanted int64, answer portfolio.Result, err error) error {
	x.total.Used, x.total.Search, x.total.EarlierLimit = x.total.Used|answer.Used, x.total.Search.Plus(answer.Search), answer.EarlierLimit
	if err != nil {
		return err
	}
	if peak := answer.Peak; peak != nil && peak.Pumps != nil {
		return x.confirmPumps(b, answer.Net, peak.Pumps)
	} else if peak != nil {
		var fits bool
		if wanted, fits = exact.Add(peak.Value, -x.formula.tree.Atom.Bound); !fits || wanted == math.MaxInt64 {
			return errHugeSum
		}
	}
	switch {
	case answer.Verdict == question.False:
		return x.reach(b, wanted, answer.Answer)
	case answer.Verdict == question.Counted && wanted >= x.value:
		x.ceiling, x.exact, x.total.Assumed = wanted, true, nil
	case answer.Verdict == question.True && !x.exact:
		x.ceiling, x.total.Assumed = wanted-1, answer.Assumed
	default:
		return fmt.Errorf("internal error: two techniques disagree on whether the sum reaches %d", wanted)
	}
	return nil
}

// reach replays a run, and keeps its steps up to the first marking in which the sum has at least the value.
func (x *maximising) reach(b *budget.Budget, value int64, run question.Answer) error {
	goal, err := x.formula.atLeast(value)
	if err != nil {
		return err
	}
	q, _, err := goal.never().question(b, noFairness)
	if err != nil {
		return err
	}
	b.Enter(budget.Replaying)
	steps, err := (&reaching{formula: goal}).cut(b, q, run)
	if err != nil {
		return replayError(b, err)
	}
	if value > x.ceiling {
		// The run has broken a unit on which the ceiling rested.
		x.ceiling, x.total.Assumed = math.MaxInt64, nil
	}
	x.value, x.witness = value, steps
	return nil
}
