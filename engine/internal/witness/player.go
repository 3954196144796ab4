// Package witness handles the runs that are given as evidence: it replays them on a net and a formula,
// and records them while a counterexample is lifted from a smaller net. Package shorten shortens them.
//
// It fires by petri.Rule alone, and shares no code with the searches and walks whose runs it checks.
package witness

import (
	"fmt"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
)

// Indices returns the index of each transition that is named by its id, or -1 where the net has none such.
func Indices(net *petri.Net, ids []string) []int {
	index := make(map[string]int, len(ids))
	for _, id := range ids {
		index[id] = -1
	}
	for t := range net.Transitions {
		if _, wanted := index[net.Transitions[t].ID]; wanted {
			index[net.Transitions[t].ID] = t
		}
	}
	steps := make([]int, len(ids))
	for i, id := range ids {
		steps[i] = index[id]
	}
	return steps
}

// player fires given transitions from the initial marking. After the meter's first error it fires nothing.
type player struct {
	*budget.Meter
	Marking petri.Marking

	net *petri.Net
	// rules are made on first use, as a run fires few of a large net's transitions.
	rules []*petri.Rule
	steps int
	// last is the transition that has led to the marking, or -1.
	last int
}

// stepCost is that of a visit to a guard or an effect.
const stepCost = 4

func newPlayer(m *budget.Meter, net *petri.Net) player {
	const placeBytes, transitionBytes = 48, 24
	p := player{Meter: m, net: net, last: -1, Marking: net.InitialMarking(), rules: make([]*petri.Rule, len(net.Transitions))}
	p.Hold(placeBytes*len(net.Places) + transitionBytes*len(net.Transitions))
	p.Spend(2*len(net.Places) + len(net.Transitions)/2)
	return p
}

// Rule returns the rule of transition t, and counts the work of using it once.
func (p *player) Rule(t int) *petri.Rule {
	const arcBytes, stepsPerArc = 32, 25
	rule := p.rules[t]
	if rule == nil {
		made := p.net.Rule(t)
		rule, p.rules[t] = &made, &made
		size := 2 + len(rule.Guards) + len(rule.Effects)
		p.Hold(arcBytes * size)
		p.Spend(stepsPerArc * size)
	}
	p.Spend(1 + len(rule.Guards) + len(rule.Effects))
	return rule
}

// fire reports whether t has fired. If not, the meter has the reason.
func (p *player) fire(t int) bool {
	if t < 0 || t >= len(p.rules) {
		p.Fail(fmt.Errorf("step %d: the net has no transition number %d", p.steps+1, t))
		return false
	}
	switch rule := p.Rule(t); {
	case p.Err() != nil:
	case !rule.Enabled(p.Marking):
		p.Fail(fmt.Errorf("step %d: transition %q is not enabled", p.steps+1, p.net.Transitions[t].ID))
	case !rule.Fire(p.Marking):
		p.Fail(fmt.Errorf("%w: transition %q overflows a place", budget.ErrSize, p.net.Transitions[t].ID))
	default:
		p.steps++
		p.last = t
	}
	return p.Err() == nil
}

// firstEnabled returns the first enabled transition, or -1 if the marking is dead.
func (p *player) firstEnabled() int {
	lacks := func(a petri.Arc) bool { return p.Marking[a.Place] < a.Weight }
	for t := 0; t < len(p.rules) && p.Spend(4); t++ {
		// Most transitions lack a token, and making their rules would take far longer than the whole replay.
		if !slices.ContainsFunc(p.net.Transitions[t].In, lacks) && p.Rule(t).Enabled(p.Marking) {
			return t
		}
	}
	return -1
}

// readPlaces returns the places on which the atom's value depends. Deadlock and firings are left to the caller.
func (p *player) readPlaces(atom *ltl.Atom) (places []int) {
	switch atom.Kind {
	case ltl.AtMost:
		for _, term := range atom.Terms {
			places = append(places, term.Place)
		}
	case ltl.Fireable:
		for i := 0; i < len(atom.Transitions) && p.Err() == nil; i++ {
			for _, g := range p.Rule(atom.Transitions[i]).Guards {
				places = append(places, g.Place)
			}
		}
	case ltl.Deadlock, ltl.Fired:
	}
	return places
}
