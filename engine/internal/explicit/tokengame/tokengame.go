// Package tokengame fires transitions on one decoded marking, for the random walks and for the provers' samples.
//
// It keeps the enabled transitions, the values of some atoms and a hash up to date as places change,
// so that a step costs what it changes, however large the net is. Package firing is no substitute: it works
// on packed markings, whose layout needs the net's invariants, and a walk must be able to start before those are known.
package tokengame

import (
	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/store"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
)

// StepCost is the cost of the steps that a game counts on its meter.
const StepCost budget.Work = 3

// Game is a marking of a net. Callers only read its fields, apart from Meter.
type Game struct {
	Meter   *budget.Meter
	Rules   []petri.Rule
	Marking petri.Marking
	Hash    uint64
	// Enabled lists the enabled transitions. One that has just become enabled is added at the end.
	Enabled []int32
	// Newest is the transition that has last become enabled. It may be disabled again.
	Newest int32

	dependents []dependents
	// failing counts each transition's guards that fail, and position says where in Enabled one without any is.
	failing, position []int32

	atoms []*ltl.Atom
	// counts has each atom's sum, or its number of enabled transitions.
	counts []int64
	// atomsOf lists the fireable atoms that name each transition.
	atomsOf [][]int32
	// oversized counts the places with so many tokens that a sum may have wrapped around.
	oversized int

	// undo has the places that the last firing changed, and their tokens before it.
	undo []holding
	// last is the transition that has led to the marking, or -1, and beforeLast is what Undo makes of it.
	last, beforeLast int32
}

// dependents is all that depends on a place.
type dependents struct {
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

type sumTerm struct {
	atom        int32
	coefficient int64
}

type holding struct {
	place  int
	tokens int64
}

// New returns a game at the initial marking, which follows the atoms. It must not be used if the meter has an error.
func New(m *budget.Meter, net *petri.Net, rules []petri.Rule, atoms []*ltl.Atom) *Game {
	const placeBytes, transitionBytes, guardBytes, termBytes, stepsPerEntry = 80, 40, 40, 24, 20
	g := &Game{Meter: m, Rules: rules, atoms: atoms}
	if !m.Hold(placeBytes*len(net.Places) + transitionBytes*len(rules)) {
		return g
	}
	g.Marking, g.dependents = make(petri.Marking, len(net.Places)), make([]dependents, len(net.Places))
	g.failing, g.position = make([]int32, len(rules)), make([]int32, len(rules))
	g.counts, g.atomsOf = make([]int64, len(atoms)), make([][]int32, len(rules))
	for p := 0; p < len(net.Places) && m.Spend(8); p++ {
		g.dependents[p].most = petri.MaxTokens
	}
	for i, atom := range atoms {
		switch atom.Kind {
		case ltl.AtMost:
			for j := 0; j < len(atom.Terms) && m.Spend(stepsPerEntry) && m.Hold(termBytes); j++ {
				term := atom.Terms[j]
				d, share := &g.dependents[term.Place], petri.MaxTokens/int64(len(atom.Terms))/term.Coefficient
				d.sums, d.most = append(d.sums, sumTerm{int32(i), term.Coefficient}), min(d.most, max(share, -share))
			}
		case ltl.Fireable:
			for j := 0; j < len(atom.Transitions) && m.Spend(stepsPerEntry) && m.Hold(termBytes); j++ {
				t := atom.Transitions[j]
				g.atomsOf[t] = append(g.atomsOf[t], int32(i))
			}
		case ltl.Deadlock, ltl.Fired:
		}
	}
	for t := 0; t < len(rules) && m.Spend(1+stepsPerEntry*len(rules[t].Guards)) && m.Hold(guardBytes*len(rules[t].Guards)); t++ {
		g.addGuards(int32(t))
	}
	g.MoveTo(net.InitialMarking())
	return g
}

// addGuards enters a transition while all places are empty.
func (g *Game) addGuards(t int32) {
	for _, guard := range g.Rules[t].Guards {
		d := &g.dependents[guard.Place]
		d.guards, d.steady = append(d.guards, placeGuard{t, guard.Min, guard.Max}), max(d.steady, guard.Min-1)
		if guard.Max < petri.MaxTokens {
			d.steady = max(d.steady, guard.Max)
		}
		if guard.Min > 0 {
			g.failing[t]++
		}
	}
	if g.failing[t] == 0 {
		g.enable(t)
	}
}

// IsEnabled reports whether t can fire.
func (g *Game) IsEnabled(t int32) bool { return g.failing[t] == 0 }

// Guarded returns the number of transitions with a guard on the place.
func (g *Game) Guarded(place int) int { return len(g.dependents[place].guards) }

// GuardedBy returns number i of those transitions.
func (g *Game) GuardedBy(place, i int) int32 { return g.dependents[place].guards[i].transition }

// Holds returns the value of atom number i.
func (g *Game) Holds(i int) (holds bool) {
	switch atom := g.atoms[i]; atom.Kind {
	case ltl.AtMost:
		if g.oversized > 0 {
			g.Meter.Spend(20 * len(atom.Terms))
			return atom.Holds(g.Rules, g.Marking)
		}
		holds = g.counts[i] <= atom.Bound
	case ltl.Fireable:
		holds = g.counts[i] > 0
	case ltl.Fired:
		holds = atom.FiredBy(int(g.last))
	case ltl.Deadlock:
		holds = len(g.Enabled) == 0
	}
	return holds
}

// MoveTo sets the marking, as if no step had led there.
func (g *Game) MoveTo(m petri.Marking) {
	g.last = -1
	g.Meter.Spend(len(m) / 4)
	for p, tokens := range m {
		if g.Marking[p] != tokens {
			g.put(p, tokens)
		}
	}
}

// Fire fires an enabled transition. It reports false, and changes nothing, if a place would overflow.
func (g *Game) Fire(t int32) bool {
	g.undo, g.beforeLast, g.last = g.undo[:0], g.last, t
	for _, e := range g.Rules[t].Effects {
		tokens := g.Marking[e.Place]
		g.undo = append(g.undo, holding{e.Place, tokens})
		if e.Reset {
			tokens = 0
		}
		if tokens+e.Delta < 0 {
			g.Undo()
			return false
		}
		g.put(e.Place, tokens+e.Delta)
	}
	return true
}

// Undo returns to the marking before the last firing.
func (g *Game) Undo() {
	g.last = g.beforeLast
	for _, before := range g.undo {
		g.put(before.place, before.tokens)
	}
}

func (g *Game) put(place int, tokens int64) {
	before, d := g.Marking[place], &g.dependents[place]
	g.Marking[place] = tokens
	g.Hash += store.HashWord(place, uint64(tokens)) - store.HashWord(place, uint64(before))
	for _, term := range d.sums {
		g.counts[term.atom] += term.coefficient * (tokens - before)
	}
	if before > d.most {
		g.oversized--
	}
	if tokens > d.most {
		g.oversized++
	}
	if min(before, tokens) > d.steady {
		g.Meter.Spend(4 + len(d.sums)/2)
		return
	}
	g.Meter.Spend(4 + len(d.sums)/2 + len(d.guards))
	for _, guard := range d.guards {
		held, holds := guard.min <= before && before <= guard.max, guard.min <= tokens && tokens <= guard.max
		switch t := guard.transition; {
		case held == holds:
		case holds:
			g.failing[t]--
			if g.failing[t] == 0 {
				g.enable(t)
			}
		default:
			g.failing[t]++
			if g.failing[t] == 1 {
				g.disable(t)
			}
		}
	}
}

func (g *Game) enable(t int32) {
	g.position[t], g.Enabled = int32(len(g.Enabled)), append(g.Enabled, t)
	g.Newest = t
	for _, atom := range g.atomsOf[t] {
		g.counts[atom]++
	}
}

func (g *Game) disable(t int32) {
	last := g.Enabled[len(g.Enabled)-1]
	g.Enabled[g.position[t]], g.position[last] = last, g.position[t]
	g.Enabled = g.Enabled[:len(g.Enabled)-1]
	for _, atom := range g.atomsOf[t] {
		g.counts[atom]--
	}
}

// Count returns the sum of atom number i, or how many of its transitions are enabled. A huge sum may have wrapped around.
func (g *Game) Count(i int) int64 { return g.counts[i] }

// CountsAreExact reports whether no sum can have wrapped around.
func (g *Game) CountsAreExact() bool { return g.oversized == 0 }
