// Three-valued logic looks at one subformula at a time, so it cannot see that no continuation satisfies
// F p & G !p. An automaton for the formula can: a prefix is bad exactly if it leaves no state from which
// a word is accepted (Kupferman and Vardi, "Model checking of safety properties", 2001).

package witness

import (
	"errors"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/logic/circuit"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/rewrite"
	"enpac/engine/petri"
)

// Confirm is Replay for a run that is to be reported. It also takes an open run whose markings
// violate f by a tautology, if it can translate f with little work. It uses no fact about the net.
func Confirm(b *budget.Budget, net *petri.Net, f *ltl.Formula, run petri.Run) (petri.Run, error) {
	run, err := Replay(b, net, f, run)
	if !errors.Is(err, ErrUndecided) {
		return run, err
	}
	f = rewrite.Simplify(f)
	a, err := buchi.Translate(b.Allow(20*budget.Millisecond), f, buchi.Options{Compact: true})
	if err != nil {
		// The rewriter alone removes most tautologies.
		return Replay(b, net, f, run)
	}
	c := circuit.New(a.Propositions)
	r := newReplay(b.Meter(stepCost), net, c.Atoms)
	defer r.Close()
	tracker, gates := buchi.NewTracker(r.Meter, a), make([]bool, len(c.Gates))
	var now, spare buchi.States
	r.visit = func(atoms []bool) {
		r.Spend(2 * len(gates))
		values := c.Read(gates, func(i int) bool { return atoms[i] })
		if r.steps == 0 {
			now = tracker.Start(now, values)
		} else {
			now, spare = tracker.Step(spare, now, values), now
		}
	}
	r.fireAll(run.Prefix)
	r.record(false)
	if len(now) > 0 {
		r.Fail(ErrUndecided)
	}
	return run, r.Err()
}
