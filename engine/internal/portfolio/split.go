package portfolio

import (
	"sync"

	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/rewrite"
)

// parts returns a problem for each part of the formula, or none if splitting it is not worthwhile.
// A part sees fewer places, and may be stutter-invariant where the whole is not.
func (p problem) parts(split func(*ltl.Formula) []*ltl.Formula) []problem {
	const mostSplits, mostParts = 2, 8
	if !p.allowed.Has(Split) || p.splits == mostSplits {
		return nil
	}
	formulas := split(p.formula)
	if len(formulas) == 1 || len(formulas) > mostParts {
		return nil
	}
	parts := make([]problem, len(formulas))
	for i, f := range formulas {
		parts[i] = problem{net: p.net, formula: f, used: p.used | Split, allowed: p.allowed, splits: p.splits + 1}
	}
	return parts
}

// splitConjuncts hands each conjunct to a goal of its own, and reports whether there are several.
func (r *refiner) splitConjuncts() bool {
	parts := r.parts(rewrite.Conjuncts)
	var mutex sync.Mutex
	total, open := Answer{}, len(parts)
	for _, part := range parts {
		r.Sub(1/float64(len(parts)), func(a Answer) {
			mutex.Lock()
			if a.Run == nil {
				open--
			}
			total.Used, total.Work = total.Used|a.Used, total.plus(a.Work)
			sum, last := total, open == 0
			mutex.Unlock()
			if a.Run != nil {
				r.Settle(a)
			} else if last {
				r.Settle(sum)
			}
		}).pursue(part)
	}
	return len(parts) > 0
}

// tryDisjuncts checks them on the side: one that holds is a proof, and one that fails says nothing.
func (r *refiner) tryDisjuncts() {
	parts := r.parts(rewrite.Disjuncts)
	for _, part := range parts {
		r.Sub(0.5/float64(len(parts)), func(a Answer) {
			if a.Run == nil {
				r.Settle(a)
			}
		}).pursue(part)
	}
}
