// Two reasons why a net of any class is not live. They hold with inhibitor arcs, resets and capacities too.

package theorem

import (
	"slices"

	"enpac/engine/internal/structural/class"
	"enpac/engine/internal/structural/lp"
)

func deadBySiphon(n *class.Net) Finding {
	siphon := emptySiphon(n)
	if len(siphon) == 0 {
		return Finding{}
	}
	return Finding{By: EmptySiphon, Dying: takersOf(n, siphon), Shown: true,
		Reason: "the siphon of %s has no token, and can never get one", Places: siphon}
}

// fallingSum returns places of which some positive sum never rises, and the transitions that lower it. Those can fire
// only finitely often. By Farkas's lemma there is such a sum unless all transitions can fire with no loss to any place.
// So this covers two rules for nets that are bounded by their structure: a live one is consistent, and each of its
// connected parts is strongly connected.
func fallingSum(n *class.Net) (places, transitions []int) {
	// The commonest case needs no linear program: a place that some transition lowers and none raises.
	rows := n.Incidence()
	for p, row := range rows {
		if len(row) > 0 && !slices.ContainsFunc(row, func(term lp.Term) bool { return term.Coefficient > 0 }) {
			for _, term := range row {
				transitions = append(transitions, int(term.Var))
			}
			return []int{p}, transitions
		}
	}
	program := n.NewProgram(len(n.Rules), 1, rows)
	defer program.Close()
	if !program.Impossible() {
		return nil, nil
	}
	for _, bound := range program.Conflict() {
		if v := int(bound.Var); v < len(n.Rules) {
			transitions = append(transitions, v)
		} else {
			places = append(places, v-len(n.Rules))
		}
	}
	return places, transitions
}

func fallingReason(places []int) string {
	if len(places) == 1 {
		return "%s loses tokens and never gains any"
	}
	return "a weighted sum of the tokens in %s falls with some firings, and rises with none"
}

func deadByFallingSum(n *class.Net) Finding {
	places, transitions := fallingSum(n)
	if transitions == nil {
		return Finding{}
	}
	return Finding{By: FallingSum, Dying: transitions, Reason: fallingReason(places), Places: places}
}

// irreversibleByFallingSum needs a transition that lowers the sum and can fire at once.
func irreversibleByFallingSum(n *class.Net) Finding {
	places, transitions := fallingSum(n)
	initial := n.Source.InitialMarking()
	i := slices.IndexFunc(transitions, func(t int) bool { return n.Rules[t].Enabled(initial) })
	if i < 0 {
		return Finding{}
	}
	return Finding{By: FallingSum, Shown: true, Run: transitions[i : i+1], Reason: fallingReason(places), Places: places}
}
