package walk

import (
	"enpac/engine/internal/explicit/store"
	"enpac/engine/internal/logic/circuit"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
)

// game is a marking with its enabled transitions, atoms and hash, all kept up to date as
// transitions fire. A step costs what it changes, however large the net is.
type game struct {
	rules   []petri.Rule
	circuit *circuit.Circuit
	initial petri.Marking
	tokens  petri.Marking
	hash    uint64

	watchers []watcher
	// failing counts each transition's guards that fail. enabled lists those with none, and position says where.
	failing, position, enabled []int32

	// counts has, for an atom's gate, its sum or its number of enabled transitions.
	counts []int64
	// atomsOf lists the gates of the fireability atoms that name each transition.
	atomsOf [][]int32
	values  []bool

	// undo has the places that the last firing changed, and their tokens before it.
	undo []holding
	// work counts what has been touched, as a measure of time.
	work int
}

// watcher is all that depends on a place.
type watcher struct {
	guards []placeGuard
	// No guard changes while the place stays above steady.
	steady int64
	sums   []sumTerm
	// Up to most tokens here, no sum passes 64 bits.
	most int64
}

type placeGuard struct {
	transition int32
	min, max   int64
}

type holding struct {
	place  int
	tokens int64
}

type sumTerm struct {
	gate        int32
	coefficient int64
}

func newGame(net *petri.Net, rules []petri.Rule, propositions []*ltl.Formula) *game {
	c := circuit.New(propositions)
	g := &game{rules: rules, circuit: c, initial: net.InitialMarking(), tokens: make(petri.Marking, len(net.Places)),
		watchers: make([]watcher, len(net.Places)), failing: make([]int32, len(rules)), position: make([]int32, len(rules)),
		counts: make([]int64, len(c.Gates)), atomsOf: make([][]int32, len(rules)), values: make([]bool, len(c.Gates))}
	for p := range g.watchers {
		g.watchers[p].most = petri.MaxTokens
	}
	for i, gate := range c.Gates {
		if gate.Op != ltl.Atomic {
			continue
		}
		for _, term := range gate.Atom.Terms {
			w, share := &g.watchers[term.Place], petri.MaxTokens/int64(len(gate.Atom.Terms))/term.Coefficient
			w.sums, w.most = append(w.sums, sumTerm{int32(i), term.Coefficient}), min(w.most, max(share, -share))
		}
		for _, t := range gate.Atom.Transitions {
			g.atomsOf[t] = append(g.atomsOf[t], int32(i))
		}
	}
	for t := range rules {
		for _, guard := range rules[t].Guards {
			w := &g.watchers[guard.Place]
			w.guards, w.steady = append(w.guards, placeGuard{int32(t), guard.Min, guard.Max}), max(w.steady, guard.Min-1)
			if guard.Max < petri.MaxTokens {
				w.steady = max(w.steady, guard.Max)
			}
			if guard.Min > 0 {
				g.failing[t]++
			}
		}
		if g.failing[t] == 0 {
			g.enable(int32(t))
		}
	}
	g.moveTo(g.initial)
	return g
}

// exact reports whether the sums of the current marking fit.
func (g *game) exact() bool {
	for p, tokens := range g.tokens {
		if tokens > g.watchers[p].most {
			return false
		}
	}
	return true
}

func (g *game) moveTo(m petri.Marking) {
	g.work += len(m) / 8
	for p, tokens := range m {
		if g.tokens[p] != tokens {
			g.put(p, tokens)
		}
	}
}

// fire reports false, and changes nothing, if a place or a sum would overflow.
func (g *game) fire(t int32) bool {
	g.undo = g.undo[:0]
	for _, e := range g.rules[t].Effects {
		tokens := g.tokens[e.Place]
		g.undo = append(g.undo, holding{e.Place, tokens})
		if e.Reset {
			tokens = 0
		}
		if tokens+e.Delta < 0 || tokens+e.Delta > g.watchers[e.Place].most {
			g.takeBack()
			return false
		}
		g.put(e.Place, tokens+e.Delta)
	}
	return true
}

func (g *game) takeBack() {
	for _, before := range g.undo {
		g.put(before.place, before.tokens)
	}
}

func (g *game) put(place int, tokens int64) {
	before, w := g.tokens[place], &g.watchers[place]
	g.tokens[place] = tokens
	g.hash += store.HashWord(place, uint64(tokens)) - store.HashWord(place, uint64(before))
	for _, term := range w.sums {
		g.counts[term.gate] += term.coefficient * (tokens - before)
	}
	g.work += 4
	if min(before, tokens) > w.steady {
		return
	}
	g.work += len(w.guards)
	for _, guard := range w.guards {
		held, holds := guard.min <= before && before <= guard.max, guard.min <= tokens && tokens <= guard.max
		switch t := guard.transition; {
		case held == holds:
		case holds:
			if g.failing[t]--; g.failing[t] == 0 {
				g.enable(t)
			}
		default:
			if g.failing[t]++; g.failing[t] == 1 {
				g.disable(t)
			}
		}
	}
}

func (g *game) enable(t int32) {
	g.position[t], g.enabled = int32(len(g.enabled)), append(g.enabled, t)
	for _, gate := range g.atomsOf[t] {
		g.counts[gate]++
	}
}

func (g *game) disable(t int32) {
	last := g.enabled[len(g.enabled)-1]
	g.enabled[g.position[t]], g.position[last] = last, g.position[t]
	g.enabled = g.enabled[:len(g.enabled)-1]
	for _, gate := range g.atomsOf[t] {
		g.counts[gate]--
	}
}

// propositions returns a bit for each proposition that holds.
func (g *game) propositions() uint64 {
	g.work += len(g.values)
	for i := range g.circuit.Gates {
		switch atom := g.circuit.Gates[i].Atom; {
		case atom == nil:
		case atom.Kind == ltl.AtMost:
			g.values[i] = g.counts[i] <= atom.Bound
		case atom.Kind == ltl.Fireable:
			g.values[i] = g.counts[i] > 0
		default:
			g.values[i] = len(g.enabled) == 0
		}
	}
	return g.circuit.Evaluate(g.values)
}
