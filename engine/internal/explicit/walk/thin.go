// A walk to a peak fires much that adds nothing to the sum, and those steps use up tokens that could have raised it.
// So a climb also goes on from its best run without them. It often gives up a few of the sum's tokens as well, with the
// steps that brought them, and tries to do better from there, as in ruin and recreate (Schrimpf and others, 2000).

package walk

import "slices"

// thin fires those steps of the best run that lead to most of the sum's tokens, and returns them.
func (c *climber) thin() (steps []int32) {
	needed := c.stepsFor(c.tokensToKeep())
	c.game.MoveTo(c.initial)
	for _, t := range needed {
		// With inhibitor or reset arcs, a step may have relied on one that is gone.
		if c.game.IsEnabled(t) && c.game.Fire(t) {
			steps = append(steps, t)
		}
	}
	return steps
}

// tokensToKeep returns the summit's tokens that raise the sum, less a few.
func (c *climber) tokensToKeep() []int64 {
	c.meter.Spend(len(c.summit)/4 + len(c.Sum))
	tokens := make([]int64, len(c.summit))
	var marked []int
	for _, term := range c.Sum {
		if term.Coefficient > 0 && c.summit[term.Place] > 0 {
			tokens[term.Place], marked = c.summit[term.Place], append(marked, term.Place)
		}
	}
	for range min(len(marked), 1<<c.rng.IntN(6)-1) {
		tokens[marked[c.rng.IntN(len(marked))]]--
	}
	return tokens
}

// stepsFor goes back through the best run, and keeps the steps without which a place would have fewer tokens than are needed later.
func (c *climber) stepsFor(need []int64) (steps []int32) {
	marking := slices.Clone(c.summit)
	for _, t := range slices.Backward(c.bestSteps) {
		rule, missed := &c.game.Rules[t], false
		c.meter.Spend(1 + len(rule.Effects))
		for _, e := range rule.Effects {
			marking[e.Place] -= e.Delta
			missed = missed || marking[e.Place] < need[e.Place] || e.Delta < 0 && c.weights[e.Place] < 0
		}
		if !missed {
			continue
		}
		steps = append(steps, t)
		for _, e := range rule.Effects {
			need[e.Place] = max(need[e.Place]-e.Delta, 0)
		}
		for _, guard := range rule.Guards {
			need[guard.Place] = max(need[guard.Place], guard.Min)
		}
	}
	slices.Reverse(steps)
	return steps
}
