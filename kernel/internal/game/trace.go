package game

import (
	"context"
	"fmt"
	"slices"

	"enpac/engine"
	"enpac/engine/petri"
	"enpac/internal/view"
)

// Trace is a counterexample, shortened and ready to show. It is never changed.
type Trace struct {
	*Game
	Formula      string
	Propositions []view.Proposition
	// Steps are the prefix and then, from Loop on, the cycle.
	Steps []int
	Loop  int
	End   petri.End
	// Settled is the step after which every continuation violates the formula, or -1.
	Settled int
	// Found is the number of steps in the run that the search found.
	Found int
}

// NewTrace shortens a counterexample to the inspector's formula.
func NewTrace(ctx context.Context, g *Game, inspector view.Inspector, formula string, found *engine.Counterexample) (*Trace, error) {
	index := make(map[string]int, len(g.Net.Transitions))
	for t := range g.Net.Transitions {
		index[g.Net.Transitions[t].ID] = t
	}
	steps := make([]int, 0, len(found.Prefix)+len(found.Cycle))
	for _, ids := range [][]string{found.Prefix, found.Cycle} {
		for _, id := range ids {
			t, known := index[id]
			if !known {
				return nil, fmt.Errorf("the net has no transition %q", id)
			}
			steps = append(steps, t)
		}
	}
	run, err := inspector.Shorten(ctx, petri.Run{Prefix: steps[:len(found.Prefix)], Cycle: steps[len(found.Prefix):], End: found.End})
	if err != nil {
		return nil, err
	}
	propositions, err := inspector.Propositions(ctx)
	return &Trace{Game: g, Formula: formula, Propositions: propositions, Steps: slices.Concat(run.Prefix, run.Cycle),
		Loop: len(run.Prefix), End: run.End, Settled: run.Settled, Found: len(steps)}, err
}

// Values returns whether each proposition holds in m.
func (t *Trace) Values(m petri.Marking) []bool {
	values := make([]bool, len(t.Propositions))
	for i, p := range t.Propositions {
		values[i] = p.Holds(m)
	}
	return values
}

// Next returns the transition that fires after so many steps, where a cycle repeats for ever. A run without a cycle ends.
func (t *Trace) Next(steps int) (transition int, goesOn bool) {
	if steps < len(t.Steps) {
		return t.Steps[steps], true
	}
	if t.End != petri.EndCycle {
		return 0, false
	}
	return t.Steps[t.Loop+(steps-t.Loop)%(len(t.Steps)-t.Loop)], true
}

// Begins reports whether the run begins with these firings.
func (t *Trace) Begins(fired []int) bool {
	for steps, transition := range fired {
		if next, goesOn := t.Next(steps); !goesOn || next != transition {
			return false
		}
	}
	return true
}
