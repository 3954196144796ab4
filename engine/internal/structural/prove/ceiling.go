// Every reachable marking solves the state equation, so a sum that no solution gives is out of reach.
// The simplex has no objective, so the least such value is found by bisection. Each step starts from the last basis.

package prove

import (
	"math"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/structural/lp"
	"enpac/engine/petri"
)

// Ceiling returns a value that the sum never passes, if the state equation gives one before b ends.
// The sum is known to reach the value floor.
func Ceiling(b *budget.Budget, net *petri.Net, rules []petri.Rule, sum []ltl.Term, floor int64) (ceiling int64, found bool) {
	// Past this, the simplex cannot tell neighbouring numbers apart.
	const largest = 1 << 40
	if floor > largest || floor < -largest {
		return 0, false
	}
	m := b.Meter(lp.StepCost)
	defer m.Close()
	problem := lp.New(m)
	tokens := stateEquation(m, problem, net, rules)
	var terms []lp.Term
	for _, term := range sum {
		terms = append(terms, lp.Term{Var: tokens[term.Place], Coefficient: term.Coefficient})
	}
	total := problem.Define(terms)
	for step := int64(1); m.Err() == nil && floor < largest && (!found || floor < ceiling); step = min(4*step, largest) {
		wanted := floor + step
		if found {
			wanted = floor + (ceiling-floor+1)/2
		}
		problem.SetBounds(total, wanted, lp.NoUpper)
		if problem.Solve(math.MaxInt64) == lp.Infeasible {
			ceiling, found = wanted-1, true
		} else {
			floor = wanted
		}
	}
	return ceiling, found
}

// stateEquation returns a variable for the tokens of each place. Those of a place that is reset are only not negative.
func stateEquation(m *budget.Meter, problem *lp.Problem, net *petri.Net, rules []petri.Rule) (tokens []lp.Var) {
	gains, reset := make([][]lp.Term, len(net.Places)), make([]bool, len(net.Places))
	for t := range rules {
		m.Hold(bytesPerEntry * (1 + len(rules[t].Effects)))
		count := problem.Add(0, lp.NoUpper)
		for _, e := range rules[t].Effects {
			gains[e.Place], reset[e.Place] = append(gains[e.Place], lp.Term{Var: count, Coefficient: e.Delta}), reset[e.Place] || e.Reset
		}
	}
	for p, place := range net.Places {
		if reset[p] {
			tokens = append(tokens, problem.Add(0, lp.NoUpper))
			continue
		}
		initial := problem.Add(place.Initial, place.Initial)
		tokens = append(tokens, problem.Define(append(gains[p], lp.Term{Var: initial, Coefficient: 1})))
		problem.SetBounds(tokens[p], 0, lp.NoUpper)
	}
	return tokens
}
