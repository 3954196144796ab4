package prove

import (
	"slices"

	"enpac/engine/internal/exact"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
)

// change is the set of ways in which a firing may alter the value of a state formula.
type change uint8

const (
	rises change = 1 << iota
	falls
)

func (c change) reversed() change { return (c&rises)<<1 | (c&falls)>>1 }

// changes returns for each class how it may alter f, going by its effects alone.
func (m *model) changes(f *ltl.Formula) []change {
	if f.Op == ltl.Atomic {
		return m.atomChanges(f.Atom)
	}
	all := make([]change, len(m.classes))
	for i, arg := range f.Args {
		m.meter.Spend(len(all))
		for c, way := range m.changes(arg) {
			switch {
			case f.Op == ltl.Equiv:
				way |= way.reversed()
			case f.Op == ltl.Not, f.Op == ltl.Implies && i == 0:
				way = way.reversed()
			}
			all[c] |= way
		}
	}
	return all
}

func (m *model) atomChanges(a *ltl.Atom) []change {
	m.meter.Spend(m.size)
	switch a.Kind {
	case ltl.AtMost:
		return m.sumChanges(a.Terms)
	case ltl.Fireable:
		return m.enablingChanges(a.Transitions, rises)
	case ltl.Fired:
		return m.firedChanges(a.Transitions)
	case ltl.Deadlock:
		return m.enablingChanges(m.allTransitions(), falls)
	}
	return slices.Repeat([]change{rises | falls}, len(m.classes))
}

// firedChanges marks only the classes that may make a Fired atom true. Nothing is proved from that: it orders the questions.
func (m *model) firedChanges(transitions []int) []change {
	all := make([]change, len(m.classes))
	for _, t := range transitions {
		if c := m.classOf[t]; c != noClass {
			all[c] = rises
		}
	}
	return all
}

// enablingChanges is for an atom that changes in the given way when one of the transitions becomes enabled.
func (m *model) enablingChanges(transitions []int, enabling change) []change {
	// byGain has how more tokens in each place may alter the atom.
	byGain := make([]change, len(m.effects))
	for _, t := range transitions {
		for _, g := range m.rules[t].Guards {
			if g.Min > 0 {
				byGain[g.Place] |= enabling
			}
			if g.Max < petri.MaxTokens {
				byGain[g.Place] |= enabling.reversed()
			}
		}
	}
	all := make([]change, len(m.classes))
	for p, way := range byGain {
		for _, e := range m.effects[p] {
			if gives(e.Effect) {
				all[e.class] |= way
			}
			if takes(e.Effect) {
				all[e.class] |= way.reversed()
			}
		}
	}
	return all
}

func (m *model) sumChanges(terms []ltl.Term) []change {
	all, gain := make([]change, len(m.classes)), make([]int64, len(m.classes))
	for _, term := range terms {
		for _, e := range m.effects[term.Place] {
			var fits bool
			gain[e.class], fits = exact.MulAdd(gain[e.class], term.Coefficient, e.Delta)
			if !fits || e.Reset {
				all[e.class] = rises | falls
			}
		}
	}
	for c := range all {
		if gain[c] < 0 {
			all[c] |= rises
		} else if gain[c] > 0 {
			all[c] |= falls
		}
	}
	return all
}
