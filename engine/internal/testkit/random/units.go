package random

import (
	"math/rand/v2"
	"slices"
	"strconv"

	"enpac/engine/petri"
)

// FalseUnits returns the net with units that are declared safe whether they are or not. Only the initial
// marking is made to respect them. If the net has units, they stay, and a few arcs get other targets.
func FalseUnits(rng *rand.Rand, net *petri.Net) *petri.Net {
	result := *net
	result.UnitSafe, result.Transitions = true, slices.Clone(net.Transitions)
	if len(net.Units) > 0 {
		for range between(rng, 1, 2) {
			t, p := &result.Transitions[rng.IntN(len(net.Transitions))], rng.IntN(len(net.Places))
			if at, found := slices.BinarySearchFunc(t.Out, p, func(a petri.Arc, p int) int { return a.Place - p }); !found && len(t.Out) > 0 {
				t.Out = slices.Insert(slices.Clone(t.Out), at, petri.Arc{Place: p, Weight: 1})
				dropped := rng.IntN(len(t.Out))
				t.Out = slices.Delete(t.Out, dropped, dropped+1)
			}
		}
		return &result
	}
	result.Places = slices.Clone(net.Places)
	var tokens int64
	for _, p := range rng.Perm(len(net.Places)) {
		initial := min(net.Places[p].Initial, 1)
		result.Places[p].Initial = initial
		if len(result.Units) == 0 || tokens+initial > 1 || oneIn(rng, 3) {
			result.Units, tokens = append(result.Units, petri.Unit{ID: "u" + strconv.Itoa(len(result.Units))}), 0
		}
		unit := &result.Units[len(result.Units)-1]
		unit.Places, tokens = append(unit.Places, p), tokens+initial
		slices.Sort(unit.Places)
	}
	return &result
}

// Locked returns the net behind a combination lock, which a search opens at once and a random walk does not:
// at each of its stages, three of four transitions lead back to the first. The net's nodes keep their numbers.
func Locked(net *petri.Net) *petri.Net {
	const stages = 16
	result, first := *net, len(net.Places)
	result.Places, result.Transitions = slices.Clone(net.Places), slices.Clone(net.Transitions)
	for t := range result.Transitions {
		result.Transitions[t].Read = append(slices.Clone(net.Transitions[t].Read), petri.Arc{Place: first + stages, Weight: 1})
	}
	lock := petri.Unit{ID: "lock"}
	for stage := range stages + 1 {
		lock.Places = append(lock.Places, first+stage)
		result.Places = append(result.Places, petri.Place{ID: "lock" + strconv.Itoa(stage)})
	}
	result.Places[first].Initial, result.Units = 1, append(slices.Clone(net.Units), lock)
	for i := range 4 * stages {
		from, to := first+i/4, first
		if i%4 == 0 {
			to = from + 1
		}
		result.Transitions = append(result.Transitions, petri.Transition{
			ID: "dial" + strconv.Itoa(i), In: []petri.Arc{{Place: from, Weight: 1}}, Out: []petri.Arc{{Place: to, Weight: 1}},
		})
	}
	return &result
}
