package walk

import (
	"math/rand/v2"

	"enpac/engine/internal/explicit/store"
)

// preference is a way to pick among the enabled transitions.
type preference uint8

const (
	anyOne preference = iota
	// ranked takes the first in a random order that lasts for the walk. It starves the rest, and soon closes a cycle.
	ranked
	// newest follows one process as far as it goes.
	newest
	leastFired
	// fewestEnabled heads for a dead marking.
	fewestEnabled
	preferences
)

// policy is how one walk chooses. No single policy suits all nets, so each walk draws its own.
type policy struct {
	// Preferences before and after the automaton has reached an accepting state.
	hunting, closing preference
	// among is the number of transitions that a preference compares.
	among int
	// tries is the number of transitions that are fired on trial for each step.
	tries int
	// greedy takes the trial that comes closest to the automaton's next guard.
	greedy bool
	// repeat is the chance, out of 1,024, to fire the last transition again, which moves many tokens fast.
	repeat uint32
	// noise is the chance, out of 1,024, to ignore the preference.
	noise uint32
	salt  uint64
}

func drawPolicy(rng *rand.Rand) policy {
	oneOf := func(values ...int) int { return values[rng.IntN(len(values))] }
	p := policy{
		hunting: preference(rng.IntN(int(preferences))),
		among:   oneOf(2, 4, 16, 256),
		tries:   oneOf(1, 4, 16),
		repeat:  uint32(oneOf(0, 0, 0, 900, 1024)),
		noise:   uint32(oneOf(0, 0, 8, 128)),
		salt:    rng.Uint64(),
	}
	p.closing = preference(oneOf(int(p.hunting), int(ranked), int(newest)))
	p.greedy = p.tries > 1 && rng.IntN(2) == 0
	return p
}

// pick returns an enabled transition. Only a step's first try follows the policy.
func (w *walker) pick(try int, accepting bool) int32 {
	g, p := w.game, &w.policy
	dice := w.rng.Uint64()
	sample := func() int32 { return g.enabled[w.rng.IntN(len(g.enabled))] }
	prefer := p.hunting
	if accepting {
		prefer = p.closing
	}
	switch {
	case try == 0 && len(w.trace) > 0 && uint32(dice&1023) < p.repeat && g.failing[w.trace[len(w.trace)-1]] == 0:
		return w.trace[len(w.trace)-1]
	case try > 0 || prefer == anyOne || uint32(dice>>10&1023) < p.noise:
		return sample()
	case prefer == newest:
		return g.enabled[len(g.enabled)-1]
	}
	best, bestScore := int32(-1), uint64(0)
	count := min(p.among, len(g.enabled))
	g.work += 2 * count
	for i := range count {
		t := g.enabled[i]
		if count < len(g.enabled) {
			t = sample()
		}
		score := store.HashWord(int(t), p.salt)
		switch prefer {
		case leastFired:
			score = uint64(w.fired[t])<<32 | score>>32
		case fewestEnabled:
			score = uint64(w.growth[t])<<32 | uint64(w.rng.Uint32())
		}
		if best < 0 || score < bestScore {
			best, bestScore = t, score
		}
	}
	return best
}
