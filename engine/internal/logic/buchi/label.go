package buchi

import (
	"math/bits"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
)

// Size returns the number of propositions in the label.
func (l Label) Size() int { return bits.OnesCount64(l.Must | l.MustNot) }

// Formula returns the state formula that the label stands for.
func (a *Automaton) Formula(l Label) *ltl.Formula {
	var literals []*ltl.Formula
	for i, p := range a.Propositions {
		if l.Must>>i&1 != 0 {
			literals = append(literals, p)
		} else if l.MustNot>>i&1 != 0 {
			literals = append(literals, ltl.New(ltl.Not, p))
		}
	}
	return ltl.Join(ltl.And, literals...)
}

func literal(proposition int, negated bool) Label {
	if negated {
		return Label{MustNot: 1 << proposition}
	}
	return Label{Must: 1 << proposition}
}

func (l Label) and(k Label) Label     { return Label{l.Must | k.Must, l.MustNot | k.MustNot} }
func (l Label) without(k Label) Label { return Label{l.Must &^ k.Must, l.MustNot &^ k.MustNot} }
func (l Label) implies(k Label) bool  { return k.without(l) == Label{} }
func (l Label) consistent() bool      { return l.Must&l.MustNot == 0 }

// flipped negates each literal.
func (l Label) flipped() Label { return Label{l.MustNot, l.Must} }

// coveredBy reports whether one of the labels holds wherever l does. Where that is hard to tell it says no.
func (l Label) coveredBy(labels []Label, m *budget.Meter) bool {
	splits := 64
	var covered func(Label) bool
	covered = func(l Label) bool {
		var open Label
		m.Spend(len(labels))
		for _, k := range labels {
			if l.implies(k) {
				return true
			}
			if l.and(k).consistent() {
				open = open.and(k.without(l))
			}
		}
		// Only a proposition that occurs with both signs can complete a cover.
		both := open.Must & open.MustNot
		splits--
		if both == 0 || splits < 0 {
			return false
		}
		p := bits.TrailingZeros64(both)
		return covered(l.and(literal(p, false))) && covered(l.and(literal(p, true)))
	}
	return covered(l)
}
