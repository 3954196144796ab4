package prove

import (
	"enpac/engine/internal/budget"
	"enpac/engine/internal/structural/invariant"
	"enpac/engine/internal/structural/lp"
)

// vectors is the linear program of the repetitive vectors: firing counts that take from no place more than they
// give, and give to no bounded place more than they take. By Dickson's lemma, the transitions that a run
// fires infinitely often make up such a vector. Variable t is the count of transition t.
type vectors struct {
	*lp.Problem
	meter *budget.Meter
	// solved is set while the values of the variables are a solution.
	solved bool
}

func newVectors(m *model) *vectors {
	v := &vectors{Problem: lp.New(m.meter), meter: m.meter}
	m.meter.Hold(bytesPerEntry * m.size)
	gains := make([][]lp.Term, len(m.effects))
	for t := range m.rules {
		count := v.Add(0, 0)
		for _, e := range m.rules[t].Effects {
			if !m.reset[e.Place] && !e.Reset {
				gains[e.Place] = append(gains[e.Place], lp.Term{Var: count, Coefficient: e.Delta})
			}
		}
	}
	for p, gain := range gains {
		if len(gain) > 0 && m.facts.Bounds[p] == invariant.Unbounded {
			v.SetBounds(v.Define(gain), 0, lp.NoUpper)
		} else if len(gain) > 0 {
			v.SetBounds(v.Define(gain), 0, 0)
		}
	}
	return v
}

// restrict allows only the marked transitions, and demands none.
func (v *vectors) restrict(allowed []bool) {
	v.meter.Spend(2 * len(allowed))
	for t := range allowed {
		if allowed[t] {
			v.SetBounds(lp.Var(t), 0, lp.NoUpper)
		} else {
			v.SetBounds(lp.Var(t), 0, 0)
		}
	}
	v.solved = false
}

// include looks for a vector that has transition t.
func (v *vectors) include(deadline int64, t int) lp.Status {
	if v.solved && v.Value(lp.Var(t)) > 1e-6 {
		return lp.Feasible
	}
	v.SetBounds(lp.Var(t), 1, lp.NoUpper)
	status := v.Solve(deadline)
	v.SetBounds(lp.Var(t), 0, lp.NoUpper)
	v.solved = status == lp.Feasible
	return status
}
