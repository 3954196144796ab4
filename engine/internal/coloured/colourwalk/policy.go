// No one way of choosing finds all counterexamples. A cycle closes soon if the walk keeps taking the
// same tokens, and a rare marking is reached if a few transitions fire far more often than the others.
// Others need all processes to take the same step. So the walk draws a new policy from time to time.

package colourwalk

import (
	"math"

	"enpac/engine/internal/coloured"
)

// policy is how the walk chooses for a stretch of steps.
type policy struct {
	// newestFirst takes the newest token and the first colour, in place of random ones.
	newestFirst bool
	// greedy first looks for a step that brings the automaton nearer to acceptance.
	greedy bool
	// bursts fires a transition again for as long as it can, while the walk has spare steps.
	bursts bool
	// until is the step at which the policy changes.
	until int
}

func (w *walker) changePolicy(steps int) {
	w.policy = policy{newestFirst: w.rng.IntN(2) == 0, greedy: w.rng.IntN(4) == 0, until: w.game.Steps() + steps}
	w.bursts = w.rng.IntN(4) > 0
	spread := [...]float64{0, 3, 40}[w.rng.IntN(3)]
	w.meter.Spend(2 * len(w.weights))
	for t := range w.weights {
		w.weights[t] = math.Exp(spread * w.rng.Float64())
	}
}

func (w *walker) first(choices int, fromStore bool) int {
	if w.newestFirst {
		return coloured.Newest(choices, fromStore)
	}
	return w.rng.IntN(choices)
}

// draw returns a transition that was not tried, by weight, or -1.
func (w *walker) draw() int {
	sum, drawn := 0.0, -1
	for t, tried := range w.tried {
		if !tried {
			sum += w.weights[t]
		}
	}
	left := sum * w.rng.Float64()
	for t := 0; t < len(w.tried) && left >= 0; t++ {
		if !w.tried[t] {
			left, drawn = left-w.weights[t], t
		}
	}
	return drawn
}

// nearest returns one of the states, mostly the nearest to acceptance.
func (w *walker) nearest(states []int) int {
	chosen, best := states[0], math.Inf(1)
	for _, q := range states {
		score := float64(w.tracker.States[q].Distance) + w.noise*w.rng.ExpFloat64()
		if score < best {
			chosen, best = q, score
		}
	}
	return chosen
}
