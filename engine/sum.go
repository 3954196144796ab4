// A sum of places is the formula bound(SUM). This file reads it, and reports what max.go has found out about it.

package engine

import (
	"context"
	"fmt"
	"strconv"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/exact"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/syntax"
	"enpac/engine/internal/witness"
	"enpac/engine/petri"
)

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

// confirmPumps replays the pumps on the net that they were found on.
func (x *maximising) confirmPumps(b *budget.Budget, net *petri.Net, pumps []petri.Run) (err error) {
	b.Enter(budget.Replaying)
	sum := x.formula.on(net)
	var fills [][]int
	if len(pumps) == 1 {
		pumps[0], err = witness.Pump(b, net, sum.Atom.Terms, pumps[0].Prefix, pumps[0].Cycle)
	} else {
		fills, err = witness.Chain(b, net, sum.Atom.Terms, pumps)
	}
	if err != nil {
		return replayError(b, err)
	}
	x.total.Assumed = nil
	for i := range pumps {
		x.pumps = append(x.pumps, *counterexample(net, &pumps[i]))
	}
	for i, places := range fills {
		x.pumps[i].Growing = nil
		for _, p := range places {
			x.pumps[i].Growing = append(x.pumps[i].Growing, net.Places[p].ID)
		}
	}
	return nil
}

func (x *maximising) report(result Result) Result {
	value := strconv.FormatInt(x.value, 10)
	switch {
	case len(x.pumps) == 1:
		result.Value, result.Witness = Infinite, &x.pumps[0]
	case x.pumps != nil:
		result.Value, result.Pumps = Infinite, x.pumps
	case result.Verdict == True:
		result.Value, result.Witness = value, x.witness
	case x.witness != nil:
		result.Reason += "; the greatest value is at least " + value
	}
	return result
}
