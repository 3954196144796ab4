package game

import (
	"slices"

	"enpac/engine/internal/logic/ltl"
)

// Values returns a bit for each state formula about coloured nodes that holds now.
func (g *Game) Values(propositions []*ltl.Formula) (bits uint64) {
	for i, p := range propositions {
		if g.Holds(p) {
			bits |= 1 << i
		}
	}
	return bits
}

// Holds evaluates a formula without temporal operators, and only as far as it must.
func (g *Game) Holds(f *ltl.Formula) bool {
	// Nested equivalences can take exponential time.
	if !g.meter.Spend(1) {
		return false
	}
	switch f.Op {
	case ltl.Not:
		return !g.Holds(f.Args[0])
	case ltl.Or:
		return slices.ContainsFunc(f.Args, g.Holds)
	case ltl.And:
		return !slices.ContainsFunc(f.Args, func(arg *ltl.Formula) bool { return !g.Holds(arg) })
	case ltl.Atomic:
		return g.atomHolds(f.Atom)
	default:
		return f.Op == ltl.True
	}
}

func (g *Game) atomHolds(atom *ltl.Atom) (holds bool) {
	switch atom.Kind {
	case ltl.AtMost:
		g.meter.Spend(len(atom.Terms) / 4)
		holds = atom.Holds(nil, g.Totals)
	case ltl.Fireable:
		g.meter.Spend(len(atom.Transitions) / 4)
		holds = slices.ContainsFunc(atom.Transitions, g.Enabled)
	case ltl.Fired:
		panic(ltl.ErrFired)
	case ltl.Deadlock:
		holds = g.Dead()
	}
	return holds
}
