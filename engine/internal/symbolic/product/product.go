// Package product decides on decision diagrams whether an automaton accepts a fair run of a net.
//
// A state of the product is a marking with a state of the automaton, so a set of them is a diagram for each state of the
// automaton. Its loops are followed by saturation, and its other edges by single steps (Molnár, Vörös, Darvas, Bartha
// and Majzik, 2016). fair.go finds the states that start an accepted fair run, race.go finds out whether one of them
// can be reached, and lasso.go draws the run.
package product

import (
	"slices"

	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/logic/fairness"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/symbolic"
	"enpac/engine/internal/symbolic/mdd"
	"enpac/engine/petri"
)

// states has a set of markings for each state of the automaton.
type states []mdd.Node

func (s states) empty() bool {
	return !slices.ContainsFunc(s, func(markings mdd.Node) bool { return markings != mdd.Empty })
}

// arc stands for the edges of the automaton between two states that allow the same transitions.
type arc struct {
	from, to int
	// entered are the markings that the arc may lead to, and stays those of them that are dead and may repeat.
	entered, stays mdd.Node
	transitions    []int
	steps          *symbolic.Steps
}

type product struct {
	*symbolic.Graph
	automaton *buchi.Automaton
	arcs      []arc
	groups    []group
	// firings has the bits of the propositions that speak of a step, and holds the markings of each of the others.
	firings uint64
	holds   []mdd.Node
	dead    mdd.Node
}

// Accepted returns a fair run that the automaton accepts, or nil if there is none. With open set, the run may stop
// where the automaton accepts every continuation. The result means nothing if the graph has an error.
func Accepted(g *symbolic.Graph, a *buchi.Automaton, fair *fairness.Assumptions, open bool) *petri.Run {
	p := newProduct(g, a)
	r := p.newRace()
	if t := r.enter(p.only(p.All, func(s buchi.State) bool { return open && s.Universal })); t != nil {
		if p.Contains(p.dead, t.marking) {
			return &petri.Run{Prefix: t.run, End: petri.EndDeadlock}
		}
		return &petri.Run{Prefix: t.run, End: petri.EndOpen}
	}
	cycles := p.cycles(fair)
	for _, component := range p.acceptingComponents() {
		inside := func(s buchi.State) bool { return s.Component == component }
		// A dead marking leads only to itself, so those are settled apart, and at once.
		for _, markings := range []mdd.Node{p.dead, p.Difference(p.All, p.dead)} {
			starts := r.fairStates(cycles, p.only(markings, inside))
			if t := r.enter(starts); t != nil {
				t.product = cycles
				return t.lasso(starts)
			}
		}
	}
	return nil
}

func newProduct(g *symbolic.Graph, a *buchi.Automaton) *product {
	p := &product{Graph: g, automaton: a, holds: make([]mdd.Node, len(a.Propositions))}
	for i, proposition := range a.Propositions {
		if proposition.IsFired() {
			p.firings |= 1 << i
		} else {
			p.holds[i] = g.Where(g.All, proposition)
		}
	}
	p.dead = g.Where(g.All, ltl.Of(&ltl.Atom{Kind: ltl.Deadlock}))
	// kinds has an arc for each condition on the step, with its transitions.
	kinds := map[buchi.Label]arc{}
	for from, state := range a.States {
		first := len(p.arcs)
		for _, e := range state.Edges {
			onStep := buchi.Label{Must: e.Must & p.firings, MustNot: e.MustNot & p.firings}
			if _, known := kinds[onStep]; !known {
				transitions := slices.DeleteFunc(g.Transitions(), func(t int) bool { return !onStep.Matches(p.firedBy(t)) })
				kinds[onStep] = arc{transitions: transitions, steps: g.Steps(transitions)}
			}
			kind := kinds[onStep]
			i := slices.IndexFunc(p.arcs[first:], func(other arc) bool { return other.to == e.To && other.steps == kind.steps })
			if i < 0 {
				kind.from, kind.to = from, e.To
				i, p.arcs = len(p.arcs)-first, append(p.arcs, kind)
			}
			merged := &p.arcs[first+i]
			merged.entered = g.Union(merged.entered, p.satisfying(e.Label, g.All))
			if onStep.Must == 0 {
				merged.stays = g.Intersection(merged.entered, p.dead)
			}
		}
	}
	return p
}

// firedBy returns the propositions that a step of the transition makes true.
func (p *product) firedBy(transition int) (values uint64) {
	for i, proposition := range p.automaton.Propositions {
		if proposition.IsFired() && proposition.Atom.FiredBy(transition) {
			values |= 1 << i
		}
	}
	p.Meter.Spend(mdd.EdgeCost * len(p.holds))
	return values
}

// satisfying returns the markings of a set that a label allows, whatever the step.
func (p *product) satisfying(l buchi.Label, set mdd.Node) mdd.Node {
	for i, holds := range p.holds {
		if l.Must&^p.firings&(1<<i) != 0 {
			set = p.Intersection(set, holds)
		}
		if l.MustNot&^p.firings&(1<<i) != 0 {
			set = p.Difference(set, holds)
		}
	}
	return set
}

// initial returns the states after the initial marking, to which no step has led.
func (p *product) initial() states {
	s, marking := p.only(mdd.Empty, anyState), p.Singleton(p.Initial())
	for _, e := range p.automaton.Initial {
		if e.Must&p.firings == 0 {
			s[e.To] = p.Union(s[e.To], p.satisfying(e.Label, marking))
		}
	}
	return s
}

func (p *product) acceptingComponents() (components []int) {
	for _, s := range p.automaton.States {
		if s.Accepting && !slices.Contains(components, s.Component) {
			components = append(components, s.Component)
		}
	}
	return components
}
