package game

import (
	"context"
	"fmt"
	"slices"

	"enpac/engine"
	"enpac/engine/petri"
	"enpac/internal/view"
)

// Trace is a counterexample or a witness, shortened and ready to show. It is never changed.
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
	// Witness is set if the run shows that EF p holds, and Shortest if no other has fewer steps. It is settled at its end.
	// A witness that grows shows that there is no bound, and is never settled.
	Witness, Shortest bool
	// Evidence is set if the run refutes AG EF p or a property of the whole net, and says how. It is settled at its end.
	Evidence string
	// Exercises is set for a run that why has found for a TRUE formula. Lost, if set, is the step that it has named for a FALSE one.
	Exercises bool
	Lost      *int

	// Fairness is what was assumed, and Services is how the cycle treats each group.
	Fairness []string
	Services []view.Service
	// Starvation is set if the run starves a transition, and more fairness may rule the violation out.
	Starvation *view.Starvation
}

// NewTrace shortens a counterexample to the inspector's formula.
func NewTrace(ctx context.Context, g *Game, inspector view.Inspector, formula string, found *engine.Counterexample) (*Trace, error) {
	steps, err := g.stepsOf(found)
	if err != nil {
		return nil, err
	}
	run, err := inspector.Shorten(ctx, petri.Run{Prefix: steps[:len(found.Prefix)], Cycle: steps[len(found.Prefix):], End: found.End})
	if err != nil {
		return nil, err
	}
	t := &Trace{Game: g, Formula: formula, Steps: slices.Concat(run.Prefix, run.Cycle),
		Loop: len(run.Prefix), End: run.End, Settled: run.Settled, Found: len(steps)}
	if t.Propositions, err = inspector.Propositions(ctx); err != nil {
		return nil, err
	}
	if t.Fairness, err = inspector.Clauses(ctx); err != nil {
		return nil, err
	}
	if t.Services, err = inspector.Services(ctx, run.Run); err != nil {
		return nil, err
	}
	if run.Settled < 0 {
		// This is only a hint, so a limit that it meets must not cost the run.
		t.Starvation, _ = inspector.Starvation(ctx, run.Run)
	}
	return t, ctx.Err()
}

// stepsOf returns the prefix and then the cycle.
func (g *Game) stepsOf(found *engine.Counterexample) ([]int, error) {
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
	return steps, nil
}

// Shown returns the steps up to the one that settles the formula, if one does. What follows shows nothing more,
// but the token game can still play it.
func (t *Trace) Shown() *Trace {
	if t.Settled < 0 || t.Settled == len(t.Steps) && !t.End.Repeats() {
		return t
	}
	shown := *t
	shown.Steps, shown.Loop, shown.End = t.Steps[:t.Settled], t.Settled, petri.EndOpen
	shown.Services = nil
	return &shown
}

// Kind is the word for the run.
func (t *Trace) Kind() string {
	if t.Witness {
		return "witness"
	}
	return "counterexample"
}

// Value is that of a proposition at a step of a run. It is spelled as in JSON.
type Value string

// A firing is Undecided in the last marking of a run that may go on in any way.
const (
	Holds     Value = "true"
	Fails     Value = "false"
	Undecided Value = "null"
)

// MarshalJSON writes the value without quotes.
func (v Value) MarshalJSON() ([]byte, error) { return []byte(v), nil }

// Values returns the value of each proposition in m, the marking after so many steps.
func (t *Trace) Values(steps int, m petri.Marking) []Value {
	next, goesOn := t.Next(steps)
	values := make([]Value, len(t.Propositions))
	for i, p := range t.Propositions {
		_, fires := slices.BinarySearch(p.Fires, next)
		switch {
		case p.Holds != nil && p.Holds(m), fires && goesOn:
			values[i] = Holds
		case p.Holds == nil && !goesOn && t.End == petri.EndOpen:
			values[i] = Undecided
		default:
			values[i] = Fails
		}
	}
	return values
}

// Next returns the transition that fires after so many steps, where a cycle repeats for ever. A run without a cycle ends.
func (t *Trace) Next(steps int) (transition int, goesOn bool) {
	if steps < len(t.Steps) {
		return t.Steps[steps], true
	}
	if !t.End.Repeats() {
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
