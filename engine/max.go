// The greatest value of a sum is found by asking EF sum >= k: with steps that double while the answer is yes,
// and then by bisection. So the value comes with a replayed run to it, and with a proof that the next one is out of reach.

package engine

import (
	"context"
	"fmt"
	"strconv"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/exact"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/syntax"
	"enpac/engine/internal/portfolio"
	"enpac/engine/internal/question"
)

// longestClimb is the most steps in a run to a value, while no greater one is known to be out of reach.
// Without it, an unbounded sum would be followed until the memory or the time is spent.
const longestClimb = 1 << 20

var errHugeSum = fmt.Errorf("%w: the sum does not fit in 64 bits", budget.ErrSize)

// ParseSum reads a linear sum of places as the formula bound(SUM), for which Check finds the greatest value.
// A fault in the text is a *FormulaError.
func (m *Model) ParseSum(ctx context.Context, text string) (*Formula, error) {
	f, err := m.buildLasting(ctx, func(names *syntax.Names) (syntax.Query, error) { return names.ParseSum(text) })
	return f, formulaError(err)
}

// Numeric reports whether the formula is bound(SUM), whose answer is the Value of a Result.
func (f *Formula) Numeric() bool { return f.form == syntax.Greatest }

// atLeast returns EF sum >= value for bound(sum), whose tree says sum <= 0.
func (f *Formula) atLeast(value int64) (*Formula, error) {
	below := *f.tree.Atom
	bound, fits := exact.Add(below.Bound, value-1)
	if below.Bound = bound; !fits {
		return nil, errHugeSum
	}
	goal := *f
	goal.form, goal.tree = syntax.Reachable, ltl.New(ltl.Not, ltl.Of(&below))
	return &goal, nil
}

// maximising is the work on one formula bound(sum).
type maximising struct {
	formula *Formula
	// value is the greatest so far, and is set once there is a witness.
	value   int64
	witness *Counterexample
}

func (x *maximising) initialValue(b *budget.Budget) (int64, error) {
	f := x.formula
	net := f.model.Nodes()
	if !f.onColours {
		unfolded, err := f.model.unfolded(b)
		if err != nil {
			return 0, err
		}
		net = unfolded.Net
	}
	value := -f.tree.Atom.Bound
	for _, term := range f.tree.Atom.Terms {
		tokens, productFits := exact.Mul(term.Coefficient, net.Places[term.Place].Initial)
		sum, sumFits := exact.Add(value, tokens)
		if value = sum; !productFits || !sumFits {
			return 0, errHugeSum
		}
	}
	return value, nil
}

// solve returns the proof that the sum stays at most the value, with the techniques and searches of all questions.
func (x *maximising) solve(b *budget.Budget, c portfolio.Config) (total portfolio.Result, err error) {
	wanted, err := x.initialValue(b)
	// Once there is a ceiling, that value is out of reach.
	var ceiling *int64
	for step := int64(1); err == nil; {
		reach := &reaching{}
		if reach.formula, err = x.formula.atLeast(wanted); err != nil {
			break
		}
		var answer portfolio.Result
		answer, err = reach.solve(b, c)
		total.Used, total.Search, total.EarlierLimit = total.Used|answer.Used, total.Search.Plus(answer.Search), answer.EarlierLimit
		switch {
		case err != nil || answer.Verdict == question.Unknown:
			return total, err
		case answer.Verdict == question.False:
			x.value, x.witness = wanted, reach.witness
		case x.witness == nil:
			return total, fmt.Errorf("internal error: the initial value %d was found to be out of reach", wanted)
		default:
			ceiling, total.Assumed = new(wanted), answer.Assumed
		}
		switch next, fits := exact.Add(x.value, step); {
		case ceiling != nil && *ceiling == x.value+1:
			total.Verdict = question.True
			return total, nil
		case ceiling != nil:
			wanted = x.value + (*ceiling-x.value)/2
		case len(x.witness.Prefix) > longestClimb:
			err = fmt.Errorf("%w: the sum still grows after a run of %d steps, and may be unbounded", budget.ErrSize, len(x.witness.Prefix))
		case !fits || step > 1<<61:
			err = errHugeSum
		default:
			wanted, step = next, 2*step
		}
	}
	return total, err
}

func (x *maximising) report(result Result) Result {
	value := strconv.FormatInt(x.value, 10)
	if result.Verdict == True {
		result.Value, result.Witness = value, x.witness
	} else if x.witness != nil {
		result.Reason += "; the greatest value is at least " + value
	}
	return result
}
