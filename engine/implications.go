// The verdicts of an analysis imply one another. A row that is concluded keeps the run, the techniques and
// the assumed units of the row that it rests on.

package engine

import (
	"slices"

	"enpac/engine/petri"
)

// conclude decides the rows that follow from those decided so far.
func (a *analyser) conclude() {
	m := a.model
	hasTransitions := len(m.Nodes().Transitions) > 0
	if safe, ok := a.given(True, rowSafe); ok {
		a.infer(rowBounded, safe, "the net is safe")
	}
	if dead, ok := a.given(False, rowQuasiLive); ok {
		dead.Counterexample = &Counterexample{Prefix: []string{}, Cycle: []string{}, End: petri.EndOpen}
		a.infer(rowLive, dead, dead.Evidence)
	}
	if deadlock, ok := a.given(False, rowDeadlockFree); ok {
		if len(deadlock.Counterexample.Prefix) > 0 {
			a.infer(rowReversible, deadlock, outOfReach(initialMarking, deadlock.Counterexample))
		}
		if hasTransitions {
			for _, t := range m.Nodes().Transitions {
				deadlock.Transitions = append(deadlock.Transitions, t.ID)
			}
			a.infer(rowLive, deadlock, deadlock.Evidence)
		}
	}
	if live, ok := a.given(True, rowLive); ok {
		a.infer(rowQuasiLive, live, "the net is live")
		if hasTransitions {
			a.infer(rowDeadlockFree, live, "the net is live")
		}
	}
	if both, ok := a.given(True, rowReversible, rowQuasiLive); ok {
		a.infer(rowLive, both, "the net is reversible and quasi-live")
	}
	if lost, ok := a.given(False, rowLive); ok && a.results[rowQuasiLive].Verdict == True {
		// What could fire at first no longer can.
		evidence := outOfReach(initialMarking, lost.Counterexample)
		if lost.Counterexample == nil {
			evidence += ", since " + lost.Evidence
		} else {
			lost.Places, lost.Transitions = nil, nil
		}
		a.infer(rowReversible, lost, evidence)
	}
	a.concludeSoundness()
}

func (a *analyser) concludeSoundness() {
	if all, ok := a.given(True, partsOf(rowSound)...); ok {
		a.infer(rowSound, all, "a final marking can always be reached, no tokens are left over there, and every transition can fire")
	}
	for _, part := range partsOf(rowSound) {
		if fault, ok := a.given(False, part); ok {
			a.infer(rowSound, fault, fault.Evidence)
		}
	}
	// If a case can end before the cycle, it can end after it too, with the tokens that the cycle has added.
	if pump, ok := a.given(False, rowBounded); ok && slices.Contains(a.wanted, rowSound) && a.model.net.Monotone() && len(a.model.net.Final) <= 1 {
		a.infer(rowSound, pump, "the net is unbounded: "+pump.Evidence)
	}
}

// given reports whether all the rows have the verdict, and returns the result of the first, with what the others rest on.
func (a *analyser) given(verdict Verdict, ids ...string) (Result, bool) {
	joint := a.results[ids[0]]
	for _, id := range ids {
		result := a.results[id]
		if result.Verdict != verdict {
			return Result{}, false
		}
		joint.Techniques, joint.AssumedUnits = union(joint.Techniques, result.Techniques), union(joint.AssumedUnits, result.AssumedUnits)
		joint.used |= result.used
	}
	if len(joint.AssumedUnits) > 0 {
		joint.Techniques = append(slices.DeleteFunc(joint.Techniques, func(name string) bool { return name == AssumesUnits }), AssumesUnits)
	}
	return joint, true
}

func union(some, others []string) []string {
	all := slices.Clone(some)
	for _, item := range others {
		if !slices.Contains(some, item) {
			all = append(all, item)
		}
	}
	return all
}

func (a *analyser) infer(id string, from Result, evidence string) {
	from.Evidence = evidence
	a.decide(id, from)
}
