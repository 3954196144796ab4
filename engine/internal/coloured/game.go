package coloured

import (
	"slices"

	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
)

// game is the token game on a coloured net. Its cost follows the tokens, not the size of the unfolding.
type game struct {
	net    *Net
	meter  *meter
	stores []*store
	// totals counts the tokens in each place, and hash is a sum over all tokens.
	totals petri.Marking
	hash   uint64

	moves []move
	// readers lists the transitions that take from each place.
	readers [][]int
	// fired and colours are the transitions so far and their bindings, one after the other.
	fired   []int32
	colours []int32
	// longest is the most steps that memory was reserved for.
	longest int
	list    []tokens
}

// move is what the game knows of a transition.
type move struct {
	binder *binder
	// needs are the tokens that every binding takes, and gives the most that one puts out.
	needs, gives []petri.Arc
	// enabled is up to date if known is set. witness is the binding that was last found enabled.
	known, enabled bool
	witness        []int32
}

func (n *Net) newGame(m *meter) *game {
	g := &game{
		net: n, meter: m, stores: n.newStores(m), totals: make(petri.Marking, len(n.Places)),
		moves: make([]move, len(n.Transitions)), readers: make([][]int, len(n.Places)),
	}
	n.initial(m, func(p int, t tokens) { g.add(p, t.colour, t.count) })
	for t := range n.Transitions {
		g.moves[t].binder = n.newBinder(m, &n.Transitions[t], g.stores)
		for _, arc := range n.Transitions[t].In {
			_, count, _ := (&Bag{Tokens: arc.Bag.Tokens}).measure()
			g.moves[t].needs = append(g.moves[t].needs, petri.Arc{Place: arc.Place, Weight: count})
			g.readers[arc.Place] = append(g.readers[arc.Place], t)
		}
		for _, arc := range n.Transitions[t].Out {
			_, count, _ := arc.Bag.measure()
			g.moves[t].gives = append(g.moves[t].gives, petri.Arc{Place: arc.Place, Weight: count})
		}
	}
	return g
}

func (g *game) add(place, colour int, delta int64) {
	g.stores[place].add(colour, delta)
	g.totals[place] += delta
	g.hash += uint64(delta) * mix(mix(uint64(place)+1)+uint64(colour))
}

// mix is the finaliser of SplitMix64.
func mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// covers reports whether the marking has all the tokens that the binding takes.
func (g *game) covers(t int, binding []int32) bool {
	for i := range g.net.Transitions[t].In {
		arc := &g.net.Transitions[t].In[i]
		g.list = g.net.evaluate(g.list[:0], &arc.Bag, binding)
		g.meter.work += int64(len(g.list))
		for _, taken := range g.list {
			if g.stores[arc.Place].count(taken.colour) < taken.count {
				return false
			}
		}
	}
	return true
}

// find looks for an enabled binding with the binder, and leaves it in the transition's witness.
func (g *game) find(t int, b *binder) bool {
	m := &g.moves[t]
	if slices.ContainsFunc(m.needs, func(a petri.Arc) bool { return g.totals[a.Place] < a.Weight }) {
		return false
	}
	for binding := range b.all {
		if g.covers(t, binding) {
			m.witness = append(m.witness[:0], binding...)
			return true
		}
	}
	return false
}

// choose looks for a new witness, and reports whether the transition is enabled.
func (g *game) choose(t int) bool {
	m := &g.moves[t]
	if !m.known || m.enabled {
		m.known, m.enabled = true, g.find(t, m.binder)
	}
	return m.enabled
}

// enabled reports whether any binding of t is. After the meter has failed the answer may be wrong.
func (g *game) enabled(t int) bool {
	m := &g.moves[t]
	if !m.known && m.witness != nil && g.covers(t, m.witness) {
		m.known, m.enabled = true, true
	}
	if m.known {
		return m.enabled
	}
	return g.choose(t)
}

func (g *game) dead() bool {
	for t := range g.moves {
		if g.enabled(t) {
			return false
		}
	}
	return true
}

// fire fires an enabled binding, unless the tokens of a place might become too many to count.
func (g *game) fire(t int, binding []int32) bool {
	if slices.ContainsFunc(g.moves[t].gives, func(a petri.Arc) bool { return g.totals[a.Place] > petri.MaxTokens-a.Weight }) {
		return false
	}
	g.apply(g.net.Transitions[t].In, binding, -1)
	g.apply(g.net.Transitions[t].Out, binding, 1)
	g.fired, g.colours = append(g.fired, int32(t)), append(g.colours, binding...)
	if len(g.fired) > g.longest {
		const stepBytes = 64
		g.longest++
		g.meter.reserve(stepBytes + 8*len(binding))
	}
	return true
}

// undo takes the last firing back.
func (g *game) undo() {
	t := &g.net.Transitions[g.fired[len(g.fired)-1]]
	rest := len(g.colours) - len(t.Variables)
	g.apply(t.Out, g.colours[rest:], -1)
	g.apply(t.In, g.colours[rest:], 1)
	g.fired, g.colours = g.fired[:len(g.fired)-1], g.colours[:rest]
}

func (g *game) apply(arcs []Arc, binding []int32, sign int64) {
	for i := range arcs {
		p := arcs[i].Place
		g.list = g.net.evaluate(g.list[:0], &arcs[i].Bag, binding)
		for _, t := range g.list {
			g.add(p, t.colour, sign*t.count)
		}
		// More tokens never disable a transition, and fewer never enable one.
		for _, t := range g.readers[p] {
			if g.moves[t].enabled == (sign < 0) {
				g.moves[t].known = false
			}
		}
		g.meter.tick(2*len(g.list) + len(g.readers[p])/8)
	}
}

// values returns a bit for each state formula about coloured nodes that holds now.
func (g *game) values(propositions []*ltl.Formula) (bits uint64) {
	for i, p := range propositions {
		if g.holds(p) {
			bits |= 1 << i
		}
	}
	return bits
}

// holds evaluates a state formula in negation normal form, and only as far as it must.
func (g *game) holds(f *ltl.Formula) bool {
	switch {
	case !g.meter.tick(1): // nested equivalences can take exponential time
		return false
	case f.Op == ltl.Not:
		return !g.holds(f.Args[0])
	case f.Op == ltl.Or:
		return slices.ContainsFunc(f.Args, g.holds)
	case f.Op == ltl.And:
		return !slices.ContainsFunc(f.Args, func(arg *ltl.Formula) bool { return !g.holds(arg) })
	case f.Op != ltl.Atomic:
		return f.Op == ltl.True
	case f.Atom.Kind == ltl.Fireable:
		return slices.ContainsFunc(f.Atom.Transitions, g.enabled)
	case f.Atom.Kind == ltl.Deadlock:
		return g.dead()
	default:
		return f.Atom.Holds(nil, g.totals)
	}
}
