// Package game is the token game on a coloured net, and records the run that it plays.
//
// It has its own firing rule because it never unfolds: a marking is a multiset of colours for each
// place, and an enabled binding is searched for among the tokens that are there.
package game

import (
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/coloured"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
)

// Game is the token game on a coloured net. Its cost follows the tokens, not the size of the unfolding.
type Game struct {
	Net    *coloured.Net
	Meter  *budget.Meter
	Stores []*coloured.Store
	// Totals counts the tokens in each place, and hash is a sum over all tokens.
	Totals petri.Marking
	Hash   uint64

	Moves []move
	// readers lists the transitions that take from each place.
	readers [][]int
	// Fired and colours are the transitions so far and their bindings, one after the other.
	Fired   []int32
	colours []int32
	// longest is the most steps that memory was reserved for.
	longest int
	list    []coloured.ColourCount
}

// move is what the game knows of a transition.
type move struct {
	Binder *coloured.Binder
	// needs are the tokens that every binding takes, and gives the most that one puts out.
	needs, gives []petri.Arc
	// enabled is up to date if known is set. witness is the binding that was last found enabled.
	Known, Enabled bool
	Witness        []int32
}

// New returns the game in the initial marking of the net.
func New(m *budget.Meter, n *coloured.Net) *Game {
	g := &Game{
		Net: n, Meter: m, Stores: n.NewStores(m), Totals: make(petri.Marking, len(n.Places)),
		Moves: make([]move, len(n.Transitions)), readers: make([][]int, len(n.Places)),
	}
	n.VisitInitial(m, func(p int, t coloured.ColourCount) { g.add(p, t.Colour, t.Count) })
	for t := range n.Transitions {
		g.Moves[t].Binder = n.NewBinder(m, &n.Transitions[t], g.Stores)
		for _, arc := range n.Transitions[t].In {
			_, count, _ := (&coloured.Bag{Tokens: arc.Bag.Tokens}).Measure()
			g.Moves[t].needs = append(g.Moves[t].needs, petri.Arc{Place: arc.Place, Weight: count})
			g.readers[arc.Place] = append(g.readers[arc.Place], t)
		}
		for _, arc := range n.Transitions[t].Out {
			_, count, _ := arc.Bag.Measure()
			g.Moves[t].gives = append(g.Moves[t].gives, petri.Arc{Place: arc.Place, Weight: count})
		}
	}
	return g
}

func (g *Game) add(place, colour int, delta int64) {
	g.Stores[place].Add(colour, delta)
	g.Totals[place] += delta
	g.Hash += uint64(delta) * Mix(Mix(uint64(place)+1)+uint64(colour))
}

// Mix is the finaliser of SplitMix64.
func Mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// Covers reports whether the marking has all the tokens that the binding takes.
func (g *Game) Covers(t int, binding []int32) bool {
	for i := range g.Net.Transitions[t].In {
		arc := &g.Net.Transitions[t].In[i]
		g.list = g.Net.Evaluate(g.list[:0], &arc.Bag, binding)
		g.Meter.Spend(len(g.list))
		for _, taken := range g.list {
			if g.Stores[arc.Place].Count(taken.Colour) < taken.Count {
				return false
			}
		}
	}
	return true
}

// Find looks for an enabled binding with the binder, and leaves it in the transition's witness.
func (g *Game) Find(t int, b *coloured.Binder) bool {
	m := &g.Moves[t]
	if slices.ContainsFunc(m.needs, func(a petri.Arc) bool { return g.Totals[a.Place] < a.Weight }) {
		return false
	}
	for binding := range b.All {
		if g.Covers(t, binding) {
			m.Witness = append(m.Witness[:0], binding...)
			return true
		}
	}
	return false
}

// Choose looks for a new witness, and reports whether the transition is enabled.
func (g *Game) Choose(t int) bool {
	m := &g.Moves[t]
	if !m.Known || m.Enabled {
		m.Known, m.Enabled = true, g.Find(t, m.Binder)
	}
	return m.Enabled
}

// Enabled reports whether any binding of t is. After the meter has failed the answer may be wrong.
func (g *Game) Enabled(t int) bool {
	m := &g.Moves[t]
	if !m.Known && m.Witness != nil && g.Covers(t, m.Witness) {
		m.Known, m.Enabled = true, true
	}
	if m.Known {
		return m.Enabled
	}
	return g.Choose(t)
}

// Dead reports whether no transition is enabled.
func (g *Game) Dead() bool {
	for t := range g.Moves {
		if g.Enabled(t) {
			return false
		}
	}
	return true
}

// Fire fires an enabled binding, unless the tokens of a place might become too many to count.
func (g *Game) Fire(t int, binding []int32) bool {
	if slices.ContainsFunc(g.Moves[t].gives, func(a petri.Arc) bool { return g.Totals[a.Place] > petri.MaxTokens-a.Weight }) {
		return false
	}
	g.Apply(g.Net.Transitions[t].In, binding, -1)
	g.Apply(g.Net.Transitions[t].Out, binding, 1)
	g.Fired, g.colours = append(g.Fired, int32(t)), append(g.colours, binding...)
	if len(g.Fired) > g.longest {
		const stepBytes = 64
		g.longest++
		g.Meter.Hold(stepBytes + 8*len(binding))
	}
	return true
}

// Undo takes the last firing back.
func (g *Game) Undo() {
	t := &g.Net.Transitions[g.Fired[len(g.Fired)-1]]
	rest := len(g.colours) - len(t.Variables)
	g.Apply(t.Out, g.colours[rest:], -1)
	g.Apply(t.In, g.colours[rest:], 1)
	g.Fired, g.colours = g.Fired[:len(g.Fired)-1], g.colours[:rest]
}

// Apply adds the tokens of the arcs to the marking if sign is 1, and takes them if it is -1.
func (g *Game) Apply(arcs []coloured.Arc, binding []int32, sign int64) {
	for i := range arcs {
		p := arcs[i].Place
		g.list = g.Net.Evaluate(g.list[:0], &arcs[i].Bag, binding)
		for _, t := range g.list {
			g.add(p, t.Colour, sign*t.Count)
		}
		// More tokens never disable a transition, and fewer never enable one.
		for _, t := range g.readers[p] {
			if g.Moves[t].Enabled == (sign < 0) {
				g.Moves[t].Known = false
			}
		}
		g.Meter.Spend(2*len(g.list) + len(g.readers[p])/8)
	}
}

// Values returns a bit for each state formula about coloured nodes that holds now.
func (g *Game) Values(propositions []*ltl.Formula) (bits uint64) {
	for i, p := range propositions {
		if g.Holds(p) {
			bits |= 1 << i
		}
	}
	return bits
}

// Holds evaluates a state formula in negation normal form, and only as far as it must.
func (g *Game) Holds(f *ltl.Formula) bool {
	switch {
	case !g.Meter.Spend(1): // nested equivalences can take exponential time
		return false
	case f.Op == ltl.Not:
		return !g.Holds(f.Args[0])
	case f.Op == ltl.Or:
		return slices.ContainsFunc(f.Args, g.Holds)
	case f.Op == ltl.And:
		return !slices.ContainsFunc(f.Args, func(arg *ltl.Formula) bool { return !g.Holds(arg) })
	case f.Op != ltl.Atomic:
		return f.Op == ltl.True
	case f.Atom.Kind == ltl.Fireable:
		return slices.ContainsFunc(f.Atom.Transitions, g.Enabled)
	case f.Atom.Kind == ltl.Deadlock:
		return g.Dead()
	default:
		return f.Atom.Holds(nil, g.Totals)
	}
}
