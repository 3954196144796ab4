// Package game is the token game on a coloured net, and records the run that it plays.
//
// It has its own firing rule because it never unfolds: a marking is a multiset of colours for each
// place, and an enabled binding is searched for among the tokens that are there.
package game

import (
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/coloured"
	"enpac/engine/petri"
)

// Game is a marking, and the firings that led to it. After its meter has failed, its answers may be wrong.
type Game struct {
	// Totals counts the tokens in each place, and Hash is a sum over all tokens. Only the game changes them.
	Totals petri.Marking
	Hash   uint64

	net         *coloured.Net
	meter       *budget.Meter
	evaluator   *coloured.Evaluator
	stores      []*coloured.Store
	transitions []transition
	// readers lists the transitions that take from each place.
	readers [][]int
	// longSearch is the constant of that name, which a test lowers.
	longSearch int64

	// fired and colours are the transitions so far and their bindings, one after the other.
	fired, colours []int32
	// held is the most bytes that were announced for those, and for the player's own notes on each step.
	held int
}

// transition is what the game knows of a coloured transition.
type transition struct {
	binder *coloured.Binder
	// needs are the tokens that every binding takes, and gives the most that one puts out.
	needs, gives []petri.Arc
	// enabled is up to date if known is set. binding is the one that was last found enabled.
	known, enabled bool
	binding        []int32
	leads          leads
}

// New returns the game in the initial marking of the net. If first is set, it is the First of each binder.
func New(m *budget.Meter, n *coloured.Net, first func(choices int, fromStore bool) int) *Game {
	g := &Game{
		net: n, meter: m, evaluator: n.NewEvaluator(m), stores: n.NewStores(m), Totals: make(petri.Marking, len(n.Places)),
		transitions: make([]transition, len(n.Transitions)), readers: make([][]int, len(n.Places)), longSearch: longSearch,
	}
	n.ReserveInitial(m, g.stores)
	g.evaluator.VisitInitial(func(p int, t coloured.ColourCount) { g.add(p, t.Colour, t.Count) })
	for t := range n.Transitions {
		own := &g.transitions[t]
		own.binder = g.NewBinder(&n.Transitions[t], first)
		for _, arc := range n.Transitions[t].In {
			_, count, _ := (&coloured.Bag{Tokens: arc.Bag.Tokens}).Measure()
			own.needs = append(own.needs, petri.Arc{Place: arc.Place, Weight: count})
			g.readers[arc.Place] = append(g.readers[arc.Place], t)
		}
		for _, arc := range n.Transitions[t].Out {
			_, count, _ := arc.Bag.Measure()
			own.gives = append(own.gives, petri.Arc{Place: arc.Place, Weight: count})
		}
		const arcBytes = 48
		m.Hold(arcBytes * (2 + len(own.needs) + len(own.gives)))
		m.Spend(10 * (1 + len(own.needs) + len(own.gives)))
	}
	return g
}

// NewBinder returns a binder that looks for the transition's inputs in the game's marking.
func (g *Game) NewBinder(t *coloured.Transition, first func(choices int, fromStore bool) int) *coloured.Binder {
	b := g.net.NewBinder(g.meter, t, g.stores)
	b.First = first
	return b
}

func (g *Game) add(place, colour int, delta int64) {
	g.stores[place].Add(colour, delta)
	g.Totals[place] += delta
	g.Hash += uint64(delta) * mix(mix(uint64(place)+1)+uint64(colour))
}

// mix is the finaliser of SplitMix64.
func mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// Fire fires an enabled binding, unless the tokens of a place might become too many to count.
func (g *Game) Fire(t int, binding []int32) bool {
	if slices.ContainsFunc(g.transitions[t].gives, func(a petri.Arc) bool { return g.Totals[a.Place] > petri.MaxTokens-a.Weight }) {
		return false
	}
	g.apply(g.net.Transitions[t].In, binding, -1)
	g.apply(g.net.Transitions[t].Out, binding, 1)
	g.fired, g.colours = append(g.fired, int32(t)), append(g.colours, binding...)
	const stepBytes, colourBytes = 72, 9
	if bytes := stepBytes*len(g.fired) + colourBytes*len(g.colours); bytes > g.held {
		g.meter.Hold(bytes - g.held)
		g.held = bytes
	}
	return true
}

// Undo takes the last firing back.
func (g *Game) Undo() {
	t := &g.net.Transitions[g.fired[len(g.fired)-1]]
	rest := len(g.colours) - len(t.Variables)
	g.apply(t.Out, g.colours[rest:], -1)
	g.apply(t.In, g.colours[rest:], 1)
	g.fired, g.colours = g.fired[:len(g.fired)-1], g.colours[:rest]
}

// Steps returns the number of firings that were not taken back.
func (g *Game) Steps() int { return len(g.fired) }

// Last returns the transition of the last of those firings.
func (g *Game) Last() int { return int(g.fired[len(g.fired)-1]) }

// apply adds the tokens of the arcs to the marking if sign is 1, and takes them if it is -1.
func (g *Game) apply(arcs []coloured.Arc, binding []int32, sign int64) {
	for i := range arcs {
		p := arcs[i].Place
		list := g.evaluator.Evaluate(&arcs[i].Bag, binding)
		for j := 0; j < len(list) && g.meter.Spend(3); j++ {
			g.add(p, list[j].Colour, sign*list[j].Count)
		}
		// Inhibitor arcs apart, more tokens never disable a transition, and fewer never enable one.
		for _, t := range g.readers[p] {
			own := &g.transitions[t]
			if own.enabled == (sign < 0) {
				own.known = false
			}
			if sign > 0 && own.leads.places != nil {
				g.noteArrivals(own, p, list)
			}
		}
		g.meter.Spend(len(g.readers[p]) / 4)
	}
}
