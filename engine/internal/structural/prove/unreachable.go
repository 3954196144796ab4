package prove

import (
	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/structural/invariant"
	"enpac/engine/petri"
)

// Unreachable returns the indices of some conditions on one marking that never hold. None may hold in the initial marking.
// All share one state equation, and its lemmas. It ends with the first round of effort in which it proves anything.
func Unreachable(b *budget.Budget, net *petri.Net, facts *invariant.Facts, conditions []*ltl.Formula) (never []int) {
	candidates := make([]candidate, len(conditions))
	inRounds(b, net, facts, func(p *prover) bool {
		// Asking directly is far cheaper than asking about each transition that might bring a condition about.
		for _, directly := range []bool{true, false} {
			for i := 0; i < len(conditions) && !p.stopped(); i++ {
				x := &candidates[i]
				if x.flips != open || tooLarge(conditions[i]) {
					continue
				}
				trial := *x
				trial.stuck = x.stuck || directly
				trial.flips = p.flips(conditions[i], &trial)
				if trial.flips == impossible {
					never = append(never, i)
				} else if !directly {
					*x = trial
				}
			}
			if never != nil {
				return true
			}
		}
		return false
	})
	return never
}
