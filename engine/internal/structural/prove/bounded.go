// A net is bounded if its places have positive weights whose sum no transition raises (Memmi and Roucairol, "Linear algebra
// in net theory", 1980). By Farkas's lemma there are such weights exactly if no firing counts add to some place
// and take from none. Places with a known bound need no weight, and transitions that are never enabled do not count.

package prove

import (
	"math"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/structural/invariant"
	"enpac/engine/internal/structural/lp"
	"enpac/engine/petri"
)

// Bounded reports whether the net's structure shows that it is bounded. It reports false also when b ends.
func Bounded(b *budget.Budget, rules []petri.Rule, facts *invariant.Facts) bool {
	if !slices.Contains(facts.Bounds, invariant.Unbounded) {
		return true
	}
	m := b.Meter(lp.StepCost)
	defer m.Close()
	problem := lp.New(m)
	gains, reset := make([][]lp.Term, len(facts.Bounds)), make([]bool, len(facts.Bounds))
	for t := 0; t < len(rules) && m.Spend(8*len(rules[t].Guards)) && m.Hold(bytesPerEntry*(1+len(rules[t].Effects))); t++ {
		if facts.NeverEnabled(&rules[t]) {
			continue
		}
		count := problem.Add(0, lp.NoUpper)
		for _, e := range rules[t].Effects {
			// A reset adds at most its Delta.
			reset[e.Place] = reset[e.Place] || e.Reset
			if e.Delta != 0 {
				gains[e.Place] = append(gains[e.Place], lp.Term{Var: count, Coefficient: e.Delta})
			}
		}
	}
	var total []lp.Term
	for p := 0; p < len(gains) && m.Err() == nil; p++ {
		if len(gains[p]) == 0 {
			continue
		}
		gain := problem.Define(gains[p])
		problem.SetBounds(gain, 0, lp.NoUpper)
		if facts.Bounds[p] == invariant.Unbounded {
			total = append(total, lp.Term{Var: gain, Coefficient: 1})
		} else if !reset[p] {
			problem.SetBounds(gain, 0, 0)
		}
	}
	if len(total) == 0 {
		return m.Err() == nil
	}
	problem.SetBounds(problem.Define(total), 1, lp.NoUpper)
	return problem.Solve(math.MaxInt64) == lp.Infeasible
}
