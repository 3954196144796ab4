package walk

import (
	"math"
	"math/bits"

	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/logic/ltl"
)

// far stands for a goal that cannot be met.
const far = math.MaxFloat32

// toExit estimates how far the marking is from letting the automaton come closer to acceptance from state q.
func (g *game) toExit(a *buchi.Automaton, q int) float64 {
	best := far
	for _, e := range a.States[q].Edges {
		if a.States[e.To].Distance < max(a.States[q].Distance, 1) {
			best = min(best, g.toLabel(e.Label))
		}
	}
	return best
}

func (g *game) toLabel(l buchi.Label) (distance float64) {
	for set := l.Must | l.MustNot; set != 0; set &= set - 1 {
		i := bits.TrailingZeros64(set)
		distance += g.toValue(g.circuit.Roots[i], l.Must>>i&1 != 0)
	}
	return distance
}

// toValue is 0 if the gate has the value, and otherwise counts the tokens or guards that stand in the way.
func (g *game) toValue(at int, value bool) (distance float64) {
	gate := &g.circuit.Gates[at]
	g.work++
	switch {
	case g.values[at] == value:
		return 0
	case gate.Op == ltl.Atomic:
		return g.toAtom(at, value)
	case gate.Op == ltl.Not:
		return g.toValue(gate.Args[0], !value)
	case (gate.Op == ltl.And) == value && len(gate.Args) > 0:
		for _, arg := range gate.Args {
			distance += g.toValue(arg, value)
		}
		return distance
	}
	distance = far
	for _, arg := range gate.Args {
		distance = min(distance, g.toValue(arg, value))
	}
	return distance
}

func (g *game) toAtom(at int, value bool) float64 {
	const sampled = 16
	switch atom := g.circuit.Gates[at].Atom; {
	case atom.Kind == ltl.Deadlock:
		return float64(max(len(g.enabled), 1))
	case atom.Kind == ltl.AtMost && value:
		return float64(g.counts[at]) - float64(atom.Bound)
	case atom.Kind == ltl.AtMost:
		return float64(atom.Bound) - float64(g.counts[at]) + 1
	default:
		// All the enabled transitions must be disabled, or one of the disabled ones enabled.
		distance := far
		if !value {
			distance = float64(g.counts[at])
		}
		for _, t := range atom.Transitions[:min(len(atom.Transitions), sampled)] {
			if missing, spare := g.slack(t); value {
				distance = min(distance, missing)
			} else if missing == 0 {
				distance += spare
			}
		}
		return distance
	}
}

// slack returns the tokens by which a transition's guards fail, and the fewest that it could lose and stay enabled.
func (g *game) slack(t int) (missing, spare float64) {
	guards := g.rules[t].Guards
	g.work += len(guards)
	spare = far
	for _, guard := range guards {
		tokens := g.tokens[guard.Place]
		missing += float64(max(guard.Min-tokens, tokens-guard.Max, 0))
		spare = min(spare, float64(min(tokens-guard.Min, guard.Max-tokens)))
	}
	return missing, spare
}
