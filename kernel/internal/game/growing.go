package game

import (
	"slices"

	"enpac/engine"
	"enpac/engine/petri"
)

// PumpTrace returns a growing run that shows the net to be unbounded, or a sum if one is named. It has no propositions.
func PumpTrace(g *Game, sum string, found *engine.Counterexample) (*Trace, error) {
	steps, err := g.stepsOf(found)
	if err != nil {
		return nil, err
	}
	claim := "unboundedness"
	if sum != "" {
		claim = sum + " = " + engine.Infinite
	}
	return &Trace{Game: g, Formula: claim, Steps: steps, Loop: len(found.Prefix), End: found.End, Settled: -1, Found: len(steps), Witness: true}, nil
}

// Growing returns the places to which each round of the run's cycle adds tokens.
func (t *Trace) Growing() (places []int) {
	if t.End != petri.EndGrowing {
		return nil
	}
	before := t.After(t.Steps[:t.Loop])
	after := slices.Clone(before)
	for _, transition := range t.Steps[t.Loop:] {
		t.Rules[transition].Fire(after)
	}
	for p := range after {
		if after[p] > before[p] {
			places = append(places, p)
		}
	}
	return places
}

// GrowingNames returns what those places are called.
func (t *Trace) GrowingNames() (names []string) {
	for _, p := range t.Growing() {
		names = append(names, t.Places[p])
	}
	return names
}
