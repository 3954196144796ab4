// Package game plays the token game, one plain marking at a time.
package game

import (
	"cmp"
	"fmt"
	"iter"
	"slices"

	"enpac/engine/petri"
	"enpac/internal/label"
)

// Game is a net with its firing rules. It is never changed.
type Game struct {
	Net   *petri.Net
	Rules []petri.Rule
	Names
}

// New returns the game of a net.
func New(net *petri.Net, rules []petri.Rule) *Game { return &Game{net, rules, NamesOf(net)} }

// Names are the labels of a net's nodes.
type Names struct{ Places, Transitions []string }

// NamesOf returns the labels of a net's nodes.
func NamesOf(net *petri.Net) Names { return Names{label.Places(net), label.Transitions(net)} }

// IsFinal reports whether m is a final marking of the net.
func (g *Game) IsFinal(m petri.Marking) bool {
	finals, _ := g.Net.FinalMarkings() // a net that is no workflow net has none
	return slices.ContainsFunc(finals, func(final petri.Marking) bool { return slices.Equal(final, m) })
}

// Enabled returns the transitions that can fire in m.
func (g *Game) Enabled(m petri.Marking) []int {
	var enabled []int
	for t := range g.Rules {
		if g.Rules[t].Enabled(m) {
			enabled = append(enabled, t)
		}
	}
	return enabled
}

// After returns the marking that steps lead to. They are known to fire.
func (g *Game) After(steps []int) petri.Marking {
	m := g.Net.InitialMarking()
	for _, t := range steps {
		g.Rules[t].Fire(m)
	}
	return m
}

// Change is what a firing does to one place.
type Change struct {
	Place        int
	Delta, After int64
}

// Fire fires t in m, in place, or says why it cannot. The changes list the places that lose tokens first.
func (g *Game) Fire(t int, m petri.Marking) ([]Change, error) {
	rule := &g.Rules[t]
	for _, guard := range rule.Guards {
		place, tokens := g.Places[guard.Place], m[guard.Place]
		switch {
		case guard.Min > guard.Max:
			return nil, fmt.Errorf("%s is never enabled: no number of tokens in %s suits all its arcs and the capacity", g.Transitions[t], place)
		case tokens < guard.Min:
			return nil, fmt.Errorf("%s is not enabled: it needs %d in %s, which has %d", g.Transitions[t], guard.Min, place, tokens)
		case tokens > guard.Max:
			return nil, fmt.Errorf("%s is not enabled: it needs at most %d in %s, which has %d", g.Transitions[t], guard.Max, place, tokens)
		}
	}
	changes := make([]Change, 0, len(rule.Effects))
	for _, e := range rule.Effects {
		change := Change{e.Place, e.Delta, m[e.Place] + e.Delta}
		if e.Reset {
			change = Change{e.Place, e.Delta - m[e.Place], e.Delta}
		}
		if change.Delta != 0 {
			changes = append(changes, change)
		}
	}
	if !rule.Fire(m) {
		return nil, fmt.Errorf("%s would put more than %d tokens into a place", g.Transitions[t], int64(petri.MaxTokens))
	}
	slices.SortStableFunc(changes, func(a, b Change) int { return cmp.Compare(a.Delta, 0) - cmp.Compare(b.Delta, 0) })
	return changes, nil
}

// Step is a firing and the marking after it. Step 0 is the initial marking, and has no transition.
type Step struct {
	Number, Transition int
	Changes            []Change
	// Marking is good until the next step is asked for.
	Marking petri.Marking
}

// Replay yields the wanted steps of a sequence that is known to fire.
func (g *Game) Replay(steps []int, wanted func(number int) bool) iter.Seq[Step] {
	return func(yield func(Step) bool) {
		m := g.Net.InitialMarking()
		if wanted(0) && !yield(Step{Transition: -1, Marking: m}) {
			return
		}
		for i, t := range steps {
			if !wanted(i + 1) {
				g.Rules[t].Fire(m)
			} else if changes, err := g.Fire(t, m); err != nil || !yield(Step{i + 1, t, changes, m}) {
				return
			}
		}
	}
}
