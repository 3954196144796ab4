// A policy says how a walk picks among the enabled transitions. No single policy suits all nets,
// so each walk draws its own, as in swarm verification (Holzmann, Joshi and Groce, 2008).

package walk

import (
	"math/rand/v2"

	"enpac/engine/internal/explicit/tokengame"
)

// preference is a way to pick among the enabled transitions.
type preference uint8

const (
	randomChoice preference = iota
	// ranked takes the first in an order that lasts for the walk. It starves the rest, and soon closes a cycle.
	ranked
	// newest follows one process as far as it goes.
	newest
	leastFired
	// fewestEnabled heads for a dead marking.
	fewestEnabled
	// longestWaiting takes the one that has not fired for the longest time, so that its cycles take in the whole net.
	longestWaiting
	// conflicting takes a token that the newest transition needs. It builds the chains of waiting that end in a deadlock.
	conflicting
)

type policy struct {
	// The preferences before and after the walk has reached acceptance.
	exploring, closing preference
	// among is the number of transitions that a preference compares.
	among int
	// tries is the number of transitions that are fired on trial for each step.
	tries int
	// greedy takes the trial that comes closest to the automaton's next label.
	greedy bool
	// repeat is the chance, out of 1,024, to fire the last transition again, which moves many tokens fast.
	repeat uint32
	// noise is the chance, out of 1,024, to ignore the preference.
	noise   uint32
	ranking ranking
}

// longCycles reports whether a cycle begins at the first visit to its marking, and not at the latest.
func (p *policy) longCycles() bool { return p.closing == longestWaiting }

// wantsCycle reports whether the steps from start to end are worth judging as a cycle.
func (p *policy) wantsCycle(start, end int) bool { return !p.longCycles() || 4*(end-start) >= end }

// chooser picks transitions by the policy of the current walk.
type chooser struct {
	game   *tokengame.Game
	rng    *rand.Rand
	policy policy
	// last is the transition that this walk fired last, or -1.
	last int32
	// Over all walks, fired counts the firings of each transition and turnAt has the time of its latest turn.
	fired, turnAt []uint32
	time          uint32
	// growth ranks the transitions by how many others they may enable.
	growth []uint32
}

func newChooser(g *tokengame.Game, rng *rand.Rand) chooser {
	c, transitions := chooser{game: g, rng: rng}, len(g.Rules)
	if !g.Meter.Hold(12 * transitions) {
		return c
	}
	c.fired, c.turnAt, c.growth = make([]uint32, transitions), make([]uint32, transitions), make([]uint32, transitions)
	for t := 0; t < transitions && g.Meter.Spend(1+2*len(g.Rules[t].Effects)); t++ {
		const neutral = 1 << 30
		growth := neutral
		for _, e := range g.Rules[t].Effects {
			growth += int(max(min(e.Delta, 1), -1)) * g.Guarded(e.Place)
		}
		c.growth[t] = uint32(growth)
	}
	return c
}

// drawPolicy draws round robin more often under fairness, as its cycles are fair more often than any other's.
func (c *chooser) drawPolicy(fair bool) {
	oneOf := func(values ...int) int { return values[c.rng.IntN(len(values))] }
	p := policy{
		exploring: preference(c.rng.IntN(int(longestWaiting))),
		among:     oneOf(2, 4, 16, 256),
		tries:     oneOf(1, 4, 16),
		repeat:    uint32(oneOf(0, 0, 0, 900, 1024, 1024)),
		noise:     uint32(oneOf(0, 0, 8, 128)),
		ranking:   newRanking(c.rng.Uint64(), len(c.game.Rules)),
	}
	p.closing = preference(oneOf(int(p.exploring), int(ranked), int(newest)))
	p.greedy = p.tries > 1 && c.rng.IntN(2) == 0
	switch dice := c.rng.IntN(16); {
	case dice == 0:
		p = policy{exploring: conflicting, closing: conflicting, tries: 1}
	case dice <= 2, fair && dice <= 8:
		// Such a walk closes a cycle only if chance has no part in it.
		p.closing, p.among, p.repeat, p.noise = longestWaiting, 256, 0, 0
	}
	c.policy, c.last = p, -1
}

// count notes that t has fired.
func (c *chooser) count(t int32) {
	c.fired[t]++
	c.last = t
	c.giveTurn(t)
}

func (c *chooser) giveTurn(t int32) {
	c.time++
	c.turnAt[t] = c.time
}

// pick returns an enabled transition. Only a step's first try follows the policy, but round robin goes on to the next in turn.
func (c *chooser) pick(try int, accepting bool) int32 {
	enabled, p := c.game.Enabled, &c.policy
	dice := c.rng.Uint64()
	sample := func() int32 { return enabled[c.rng.IntN(len(enabled))] }
	prefer := p.exploring
	if accepting {
		prefer = p.closing
	}
	switch {
	case try == 0 && c.last >= 0 && uint32(dice&1023) < p.repeat && c.game.IsEnabled(c.last):
		return c.last
	case try > 0 && prefer != longestWaiting || prefer == randomChoice || uint32(dice>>10&1023) < p.noise:
		return sample()
	case prefer == newest:
		return enabled[len(enabled)-1]
	case prefer == conflicting:
		return c.inConflict(sample())
	}
	best, bestScore := int32(-1), uint64(0)
	count := min(p.among, len(enabled))
	c.game.Meter.Spend(2 * count)
	for _, t := range enabled[:count] {
		if count < len(enabled) {
			t = sample()
		}
		if score := c.score(prefer, t); best < 0 || score < bestScore {
			best, bestScore = t, score
		}
	}
	if prefer == longestWaiting {
		c.giveTurn(best)
	}
	return best
}

// inConflict returns an enabled transition that shares a guarded place with the newest, or else the other one.
func (c *chooser) inConflict(other int32) int32 {
	g, found := c.game, 0
	for _, guard := range g.Rules[g.Newest].Guards {
		g.Meter.Spend(g.Guarded(guard.Place))
		for i := range g.Guarded(guard.Place) {
			if t := g.GuardedBy(guard.Place, i); t != g.Newest && g.IsEnabled(t) {
				// Each of those found so far is equally likely to be kept.
				found++
				if c.rng.IntN(found) == 0 {
					other = t
				}
			}
		}
	}
	return other
}

// score is lowest for the transition that is preferred.
func (c *chooser) score(prefer preference, t int32) uint64 {
	rank := c.policy.ranking.of(t)
	switch prefer {
	case leastFired:
		return uint64(c.fired[t])<<32 | rank>>32
	case longestWaiting:
		return uint64(c.turnAt[t])<<32 | rank>>32
	case fewestEnabled:
		return uint64(c.growth[t])<<32 | uint64(c.rng.Uint32())
	case randomChoice:
		return c.rng.Uint64()
	case ranked, newest, conflicting:
	}
	return rank
}
