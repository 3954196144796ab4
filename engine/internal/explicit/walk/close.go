// Some walks do not wait for a marking to recur. They stop at acceptance, and have a cycle built there:
// by stitching under fairness (stitch.go), and otherwise by a dive (dive.go).

package walk

import (
	"math/bits"

	"enpac/engine/petri"
)

// closesNext reports whether the next walk should be one of those, given the work on them and on the others so far.
func (w *walker) closesNext(closing, others int64) bool {
	if w.service != nil {
		return closing < others
	}
	// Dives can wait until the plain walks have had the time for an easy question.
	const headStart = 100_000
	_, byFormula := w.judge.(*formulaJudge)
	return !byFormula && w.growth == nil && 2*closing+headStart < others
}

// walkAndClose walks to acceptance, and tries to build a cycle there.
func (w *walker) walkAndClose(effort int) *petri.Run {
	// Few processes have moved after a short walk, which makes the way back easy. But such a marking may not recur.
	least := w.rng.IntN(1 + effort>>w.rng.IntN(bits.Len(uint(effort))+1))
	w.restart(least + 1)
	for w.length() < least+4*effort {
		switch outcome := w.judge.prefix(false); {
		case outcome == satisfied:
			return nil
		case len(w.game.Enabled) == 0:
			return w.stopDead()
		case outcome == violated && w.service == nil:
			return w.run(len(w.trace), petri.EndOpen)
		case len(w.trace) >= least && w.judge.distance() == 0:
			return w.closeCycle(effort)
		case !w.advance():
			return nil
		}
	}
	return nil
}

func (w *walker) closeCycle(effort int) *petri.Run {
	p, state := w.judge.accepting()
	var steps []int32
	loop := 0
	if w.service != nil {
		steps = stitch(p, w.service, state, effort, w.rng)
	} else {
		if w.transient == nil {
			w.transient = transients(w.game)
		}
		steps, loop = dive(p, state, w.transient, newRanking(w.rng.Uint64(), len(p.Rules)), 4*effort)
	}
	if steps == nil {
		return nil
	}
	loop += len(w.trace)
	w.trace = append(w.trace, steps...)
	return w.run(loop, petri.EndCycle)
}
