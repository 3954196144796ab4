// Liveness and its kin ask what can still happen, and not what happens on each run. Most rules keep that too, since they
// remove only what nothing depends on, or move steps that nothing can prevent. This file has the further conditions:
//
//	Possibility    needs none. The rules that forget where runs stop are off, as they put off a choice that may be fatal.
//	Liveness       no transition may go unless it is live exactly when some that stay are.
//	Reversibility  each place that goes must have its initial tokens whenever those that stay have theirs.

package reduce

import (
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
)

// Property is one that the rules can keep. If it fails from the end of an open run of the reduced net, it fails from the end of the lifted run.
type Property string

const (
	// Possibility is that the formula, a condition on one marking, can be reached from every reachable marking.
	Possibility Property = "possibility"
	// Liveness is that each transition can become enabled from every reachable marking.
	Liveness Property = "liveness"
	// Reversibility is that the initial marking can be reached from every reachable marking.
	Reversibility Property = "reversibility"
)

// Keeping is Reduce with all rules that keep the property. Only Possibility has a condition.
func Keeping(b *budget.Budget, net *petri.Net, property Property, condition *ltl.Formula) (*Result, error) {
	if property != Possibility {
		condition = ltl.Constant(true)
	}
	return Reduce(b, net, condition, true, Options{Steps: true, Stutter: true, Keeps: property})
}

// byObservation reports whether all that matters is what the formula can see.
func (p Property) byObservation() bool { return p != Liveness && p != Reversibility }

// dropIdleTransitions removes the transitions that change nothing, which lead nowhere new. For liveness,
// another must stay that is enabled only where this one is. For the atom deadlock they all stay.
func (r *reducer) dropIdleTransitions() {
	for t, tr := range r.firing() {
		if r.stutter && !slices.ContainsFunc(tr.arcs, arc.changes) && (r.options.Keeps != Liveness || r.hasStricter(t)) {
			r.removeTransition(t)
			r.note(IdleTransition)
		}
	}
}

// hasStricter reports whether it finds another transition whose guards imply those of t.
func (r *reducer) hasStricter(t int) bool {
	arcs := r.transitions[t].arcs
	i := slices.IndexFunc(arcs, arc.guards)
	if i < 0 {
		// A transition without guards is live whatever the others do.
		return true
	}
	for other := range r.around(arcs[i].place) {
		laxer := func(a arc) bool {
			x := r.arc(other, a.place)
			return x.min < a.min || x.max > a.max
		}
		if other != t && r.Spend(len(arcs)) && !slices.ContainsFunc(arcs, laxer) {
			return true
		}
	}
	return false
}

// postKeeps is what else a post-agglomeration needs. Without a feeder, the consumers
// would go although they are not live. If they can fire at once, the initial marking would go.
func (r *reducer) postKeeps(p int, feeders, consumers []link) bool {
	keeps := r.options.Keeps
	return (keeps != Liveness || len(feeders) > 0) && (keeps != Reversibility || r.places[p].initial < consumers[0].weight)
}

// preKeeps is what else a pre-agglomeration needs. Of several feeders, each may be live and yet never serve some consumer.
// A feeder that is enabled at first may have fired, with no way back, where the reduced net is in its initial marking.
func (r *reducer) preKeeps(feeders []link) bool {
	waits := func(a arc) bool { return r.places[a.place].initial < a.min }
	enabled := func(h link) bool { return !slices.ContainsFunc(r.transitions[h.transition].arcs, waits) }
	keeps := r.options.Keeps
	return (keeps != Liveness || len(feeders) == 1) && (keeps != Reversibility || !slices.ContainsFunc(feeders, enabled))
}

func (r *reducer) blame(transitions []int) []int {
	blamed := make([]int, len(transitions))
	for i, t := range transitions {
		blamed[i] = r.transitions[t].blame
	}
	return blamed
}
