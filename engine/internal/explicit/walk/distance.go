// The distance from a marking to a proposition estimates how many tokens must move before it holds
// (Jensen, Nielsen, Oestergaard and Srba, "TAPAAL and reachability analysis of P/T nets", 2016). It only steers.

package walk

import (
	"math"
	"math/bits"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/store"
	"enpac/engine/internal/explicit/tokengame"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/logic/circuit"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
)

// far stands for a goal that cannot be met.
const far = math.MaxFloat32

// rating says how near a marking brings the automaton to acceptance. Less is better.
type rating struct {
	// edges is the distance of the automaton's state, and tokens that of the marking from the state's next label.
	edges  int
	tokens float64
}

func (r rating) better(other rating) bool {
	return r.edges < other.edges || r.edges == other.edges && r.tokens < other.tokens
}

// propositions is a token game that follows the propositions of an automaton.
type propositions struct {
	*tokengame.Game
	automaton *buchi.Automaton
	circuit   *circuit.Circuit
	// gates has the value of each gate at the last call of evaluate. The distances read it.
	gates []bool
}

func newPropositions(m *budget.Meter, net *petri.Net, rules []petri.Rule, a *buchi.Automaton) propositions {
	c := circuit.New(a.Propositions)
	return propositions{tokengame.New(m, net, rules, c.Atoms), a, c, make([]bool, len(c.Gates))}
}

// evaluate returns a bit for each proposition that holds.
func (p *propositions) evaluate() uint64 {
	p.Meter.Spend(2 * len(p.gates))
	return p.circuit.Read(p.gates, p.Holds)
}

// key stands for the game's marking together with a state of the automaton.
func (p *propositions) key(automatonState int) uint64 {
	return p.Hash + store.HashWord(-2, uint64(automatonState))
}

// toProgress is the distance to the nearest label that brings the automaton closer to acceptance from state q.
func (p *propositions) toProgress(q int) float64 {
	states, best := p.automaton.States, far
	for _, e := range states[q].Edges {
		if states[e.To].Distance < max(states[q].Distance, 1) {
			best = min(best, p.toLabel(e.Label))
		}
	}
	return best
}

func (p *propositions) toLabel(l buchi.Label) (distance float64) {
	for set := l.Must | l.MustNot; set != 0; set &= set - 1 {
		i := bits.TrailingZeros64(set)
		distance += p.toValue(p.circuit.Roots[i], l.Must>>i&1 != 0)
	}
	return distance
}

// toValue is 0 if the gate has the value, and otherwise counts the tokens or guards that stand in the way.
func (p *propositions) toValue(at int, value bool) (distance float64) {
	gate := &p.circuit.Gates[at]
	switch {
	case !p.Meter.Spend(2), p.gates[at] == value:
		return 0
	case gate.Op == ltl.Atomic:
		return p.toAtom(gate.Atom, float64(p.Count(gate.AtomIndex)), value)
	case gate.Op == ltl.Not:
		return p.toValue(gate.Args[0], !value)
	case (gate.Op == ltl.And) == value && len(gate.Args) > 0:
		for _, arg := range gate.Args {
			distance += p.toValue(arg, value)
		}
		return distance
	}
	distance = far
	for _, arg := range gate.Args {
		distance = min(distance, p.toValue(arg, value))
	}
	return distance
}

func (p *propositions) toAtom(atom *ltl.Atom, count float64, value bool) (distance float64) {
	switch atom.Kind {
	case ltl.Deadlock:
		distance = float64(max(len(p.Enabled), 1))
	case ltl.AtMost:
		distance = count - float64(atom.Bound)
		if !value {
			distance = 1 - distance
		}
	case ltl.Fireable:
		distance = p.toFireable(atom, count, value)
	case ltl.Fired:
		distance = 1
		if value {
			distance += p.toFireable(atom, 0, true)
		}
	}
	return distance
}

// toFireable is the distance to enabling one of the atom's transitions, or to disabling all that are enabled, which are so many.
func (p *propositions) toFireable(atom *ltl.Atom, enabled float64, value bool) float64 {
	const sampled = 16
	toEnable, toDisable := far, enabled
	for _, t := range atom.Transitions[:min(len(atom.Transitions), sampled)] {
		missing, spare := p.slack(t)
		toEnable = min(toEnable, missing)
		if missing == 0 {
			toDisable += spare
		}
	}
	if value {
		return toEnable
	}
	return toDisable
}

// slack returns the tokens by which a transition's guards fail, and the fewest that it could lose and stay enabled.
func (p *propositions) slack(t int) (missing, spare float64) {
	guards := p.Rules[t].Guards
	p.Meter.Spend(2 * len(guards))
	spare = far
	for _, guard := range guards {
		tokens := p.Marking[guard.Place]
		missing += float64(max(guard.Min-tokens, tokens-guard.Max, 0))
		spare = min(spare, float64(min(tokens-guard.Min, guard.Max-tokens)))
	}
	return missing, spare
}
