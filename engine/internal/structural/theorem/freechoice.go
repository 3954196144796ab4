// Free-choice nets, in the extended sense: transitions that share an input place are enabled together.

package theorem

import (
	"fmt"
	"slices"

	"enpac/engine/internal/structural/class"
	"enpac/engine/internal/structural/invariant"
	"enpac/engine/petri"
)

// rankSteps is the most steps for the rank of the incidence matrix.
const rankSteps = 50_000_000

// liveByRank is the rank theorem: a connected free-choice net is live and bounded exactly if it is conservative and
// consistent, every siphon has a token, and the rank of its incidence matrix is one less than the number of its clusters.
func liveByRank(n *class.Net) Finding {
	if len(n.Takers) == 0 || len(n.In) == 0 || !n.ExtendedFreeChoice() || n.StrongParts() != 1 || len(emptySiphon(n)) > 0 {
		return Finding{}
	}
	// A cluster is a set of transitions with their common input places. Here each transition has some, and each place is in one.
	clusters := 0
	for t, arcs := range n.In {
		if n.Takers[arcs[0].Place][0] == t {
			clusters++
		}
	}
	rank, known := invariant.Rank(n.Meter, rankSteps, n.Source, n.Rules)
	if !known || rank != clusters-1 || !n.Conservative() || !n.Consistent() {
		return Finding{}
	}
	return Finding{By: Rank, Holds: true, Reason: fmt.Sprintf("the net is free-choice, conservative and consistent, each siphon has a token, "+
		"and the incidence matrix has rank %d, one less than the number of clusters (the rank theorem)", rank)}
}

// liveBySiphons is Commoner's theorem: a free-choice net is live exactly if each siphon holds a marked trap. If one does not,
// the choices can be made so that it runs dry. With asymmetric choice the condition is still enough.
func liveBySiphons(n *class.Net) Finding {
	free := n.ExtendedFreeChoice()
	if !free && !n.AsymmetricChoice() {
		return Finding{}
	}
	siphon := unguardedSiphon(n)
	switch {
	case siphon != nil && free:
		return Finding{By: Commoner, Dying: takersOf(n, siphon), Places: siphon,
			Reason: "the net is free-choice, and the siphon of %s holds no marked trap (Commoner's theorem)"}
	case siphon != nil:
		return Finding{}
	case free:
		return Finding{By: Commoner, Holds: true, Reason: "the net is free-choice, and each siphon holds a marked trap (Commoner's theorem)"}
	}
	return Finding{By: AsymmetricChoice, Holds: true, Reason: "the net has asymmetric choice, and each siphon holds a marked trap"}
}

// reversibleByTraps: the home markings of a live and bounded free-choice net are those that mark every trap
// (Best, Desel and Esparza, "Traps characterize home states in free choice systems", 1992).
func reversibleByTraps(n *class.Net) Finding {
	if !liveByRank(n).Holds {
		return Finding{}
	}
	const premise = "the net is free-choice, live and bounded, and "
	closed := traps(n)
	trap := closed.largest(placesWhere(n, func(p int) bool { return n.Source.Places[p].Initial == 0 }))
	if len(trap) == 0 {
		return Finding{By: HomeMarking, Holds: true, Reason: premise + "each trap has a token at the start"}
	}
	return Finding{By: HomeMarking, Places: trap, Reason: premise + "the trap of %s starts empty and never is so again"}
}

// Sound finds that a workflow net is sound, for the final marking that it returns. That is so exactly if
// the net with a transition from the sink back to the source is live and bounded (van der Aalst, "Verification of workflow nets", 1997).
func Sound(n *class.Net) (Finding, petri.Marking) {
	source, sink, isWorkflow := n.Workflow()
	if !isWorkflow || !n.ExtendedFreeChoice() {
		return Finding{}, nil
	}
	back := petri.Transition{In: []petri.Arc{{Place: sink, Weight: 1}}, Out: []petri.Arc{{Place: source, Weight: 1}}}
	closed := &petri.Net{Places: n.Source.Places, Transitions: append(slices.Clip(n.Source.Transitions), back)}
	circuit := class.New(n.Meter, closed, append(slices.Clip(n.Rules), closed.Rule(len(n.Rules))))
	if !first(circuit, liveByRank).Holds {
		return Finding{}, nil
	}
	final := make(petri.Marking, len(n.Takers))
	final[sink] = 1
	return Finding{By: ShortCircuit, Holds: true, Reason: "the net is a free-choice workflow net, " +
		"and with a transition from its sink back to its source it is live and bounded, by the rank theorem"}, final
}
