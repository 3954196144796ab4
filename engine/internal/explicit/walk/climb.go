// A climb is a series of walks that try to make a sum of places large. It keeps the best value that they meet, and
// stops at a cycle that raises the sum for ever. A walk goes on for as long as it has lately beaten its own best.
//
// The sum alone often gives no hint, as a token needs many steps to get there. So each place also has a worth,
// which falls with its distance from the sum, and some walks prefer the steps that add most to the marking's worth.

package walk

import (
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/pump"
	"enpac/engine/internal/explicit/tokengame"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/witness"
	"enpac/engine/petri"
)

// longestClimb is the most steps in the run to a peak.
const longestClimb = 1 << 22

// Peak is an open run to a marking in which the sum has the value, or a growing run that raises the sum for ever.
type Peak struct {
	Run   petri.Run
	Value int64
}

// Climb says what to make large.
type Climb struct {
	Sum []ltl.Term
	// From is a run from which half of the walks go on, until there is a better one.
	From []int
	// Pumps makes the walks look for growing cycles.
	Pumps bool
	Seed  uint64
}

type climber struct {
	Climb
	chooser
	net     *petri.Net
	meter   *budget.Meter
	scanner *pump.Scanner
	// weights has each place's coefficient in the sum.
	weights []int64
	// gains has two ratings of each transition: what it adds to the sum, and to the worth.
	gains [2][]float64

	best Peak
	// bestSteps is the run to the marking summit, which has the best value.
	bestSteps, trace []int32
	initial, summit  petri.Marking
	held             int
	// replaying is the part of the meter's steps that went into cycles that were no pumps.
	replaying int64
}

// Climb walks until it has a growing run or b ends. Beside an error it returns the highest peak so far.
func (s Search) Climb(b *budget.Budget, climb Climb) (Peak, error) {
	m := b.Meter(tokengame.StepCost)
	defer m.Close()
	game := tokengame.New(m, s.Net, s.Rules, []*ltl.Atom{{Terms: climb.Sum}})
	c := &climber{Climb: climb, net: s.Net, meter: m, chooser: newChooser(game, b.Rand(1, climb.Seed)),
		scanner: pump.NewScanner(m, len(s.Net.Places), s.Rules), weights: budget.Make[int64](m, len(s.Net.Places))}
	if !m.Hold(32*len(s.Net.Places) + 16*len(s.Rules)) {
		return Peak{}, m.Err()
	}
	c.begin()
	// Walks of each patience get about the same time, and those from a thinned run get half of all.
	var spent [2][8]int64
	var total [2]int64
	for c.best.Run.End == petri.EndOpen && m.Err() == nil {
		kind, before := slices.Index(total[:], slices.Min(total[:])), m.Steps()
		classes := spent[kind][:min(len(spent[kind]), 1+int(m.Steps()>>14))]
		class := slices.Index(classes, slices.Min(classes))
		c.walk(shortest<<(2*class), kind == 1 && len(c.bestSteps) > 0)
		classes[class] += m.Steps() - before
		total[kind] += m.Steps() - before
	}
	if c.best.Run.End == petri.EndGrowing {
		return c.best, nil
	}
	c.best.Run.Prefix = asInts(c.bestSteps)
	return c.best, m.Err()
}

func (c *climber) begin() {
	g := c.game
	for _, term := range c.Sum {
		c.weights[term.Place] = term.Coefficient
	}
	c.gains = gains(g, c.weights)
	c.initial = slices.Clone(g.Marking)
	for _, t := range c.From {
		g.Fire(int32(t))
		c.bestSteps = append(c.bestSteps, int32(t))
	}
	if g.CountsAreExact() {
		c.summit, c.best = slices.Clone(g.Marking), Peak{petri.Run{End: petri.EndOpen}, g.Count(0)}
	}
}

// walk goes on until so many steps in a row have not raised its own best value.
// One from a thinned run need only equal the best, so that the climb drifts over a plateau.
func (c *climber) walk(patience int, thinned bool) {
	g, start, before := c.game, c.initial, []int32(nil)
	switch {
	case thinned:
		before = c.thin()
		start = slices.Clone(g.Marking)
	case c.rng.IntN(2) == 0:
		start, before = c.summit, c.bestSteps
	}
	c.meter.Spend(48)
	if g.MoveTo(start); !g.CountsAreExact() {
		return
	}
	c.drawPolicy(false)
	style := climbingStyle(c.rng.IntN(int(climbingStyles)))
	highest, peak := g.Count(0), 0
	for c.trace = c.trace[:0]; len(c.trace)-peak < patience && len(before)+len(c.trace) < longestClimb && c.step(style); {
		if g.Count(0) > highest {
			highest, peak = g.Count(0), len(c.trace)
		}
		if c.Pumps && c.findPump(before) {
			return
		}
	}
	if highest < c.best.Value || highest == c.best.Value && !thinned {
		return
	}
	before = append(before, c.trace[:peak]...)
	c.best.Value, c.bestSteps = highest, before
	g.MoveTo(start)
	for _, t := range c.trace[:peak] {
		g.Fire(t)
	}
	copy(c.summit, g.Marking)
}

func (c *climber) step(style climbingStyle) bool {
	// A step is in the trace, in the best run and in its copy.
	const stepBytes = 24
	if len(c.game.Enabled) == 0 || !c.meter.Spend(16) {
		return false
	}
	t := c.choose(style)
	if !c.game.Fire(t) || !c.game.CountsAreExact() {
		return false
	}
	c.count(t)
	c.trace = append(c.trace, t)
	if len(c.trace) > c.held {
		c.held++
		c.meter.Hold(stepBytes)
	}
	return true
}

// findPump replays the cycles at the end of the trace that seem to raise the sum, as long as that does not outweigh walking.
func (c *climber) findPump(before []int32) bool {
	for start := range c.scanner.Starts(c.trace) {
		if 2*c.replaying > c.meter.Steps() || c.scanner.Gain(c.weights) <= 0 {
			continue
		}
		prefix, cycle := asInts(slices.Concat(before, c.trace[:start])), asInts(c.trace[start:])
		run, err := witness.Pump(c.meter.Budget(), c.net, c.Sum, prefix, cycle)
		if err == nil {
			c.best = Peak{Run: run}
			return true
		}
		c.replaying += replaySteps(c.net, len(prefix)+len(cycle))
	}
	return false
}

// replaySteps is about what the replay of a run costs, in the steps of a walk's meter.
func replaySteps(net *petri.Net, length int) int64 {
	return int64(500 + 30*length + 4*len(net.Places) + len(net.Transitions))
}

func asInts(steps []int32) []int {
	ints := make([]int, len(steps))
	for i, t := range steps {
		ints[i] = int(t)
	}
	return ints
}
