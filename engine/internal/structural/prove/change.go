package prove

import (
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
	m.meter.Spend(len(m.classes))
	all := make([]change, len(m.classes))
	m.addChanges(all, f, rises)
	return all
}

// addChanges is for a part f of a formula. The whole may change in the given way when f becomes true.
func (m *model) addChanges(all []change, f *ltl.Formula, way change) {
	for i, arg := range f.Args {
		switch {
		case f.Op == ltl.Equiv:
			m.addChanges(all, arg, rises|falls)
		case f.Op == ltl.Not, f.Op == ltl.Implies && i == 0:
			m.addChanges(all, arg, way.reversed())
		default:
			m.addChanges(all, arg, way)
		}
	}
	if f.Op != ltl.Atomic {
		return
	}
	switch a := f.Atom; a.Kind {
	case ltl.AtMost:
		m.addSumChanges(all, a.Terms, way)
	case ltl.Fireable:
		m.addEnablingChanges(all, a.Transitions, way)
	case ltl.Deadlock:
		m.addEnablingChanges(all, m.allTransitions(), way.reversed())
	case ltl.Fired:
		// This marks only the classes that may make the atom true. Nothing is proved from that: it orders the questions.
		for _, t := range a.Transitions {
			if c := m.classOf[t]; c != noClass {
				all[c] |= way
			}
		}
	}
}

// addEnablingChanges is for a formula that may change in the given way when one of the transitions becomes enabled.
func (m *model) addEnablingChanges(all []change, transitions []int, enabling change) {
	// byGain has how more tokens in each place may alter the formula.
	byGain := map[int]change{}
	for _, t := range transitions {
		m.meter.Spend(6 * len(m.rules[t].Guards))
		for _, g := range m.rules[t].Guards {
			if g.Min > 0 {
				byGain[g.Place] |= enabling
			}
			if g.Max < petri.MaxTokens {
				byGain[g.Place] |= enabling.reversed()
			}
		}
	}
	for p, way := range byGain {
		m.meter.Spend(len(m.effects[p]))
		for _, e := range m.effects[p] {
			if gives(e.Effect) {
				all[e.class] |= way
			}
			if takes(e.Effect) {
				all[e.class] |= way.reversed()
			}
		}
	}
}

// addSumChanges is for a formula that may change in the given way when the sum falls.
func (m *model) addSumChanges(all []change, terms []ltl.Term, falling change) {
	gains := map[int]int64{}
	for _, term := range terms {
		m.meter.Spend(10 * len(m.effects[term.Place]))
		for _, e := range m.effects[term.Place] {
			var fits bool
			gains[e.class], fits = exact.MulAdd(gains[e.class], term.Coefficient, e.Delta)
			if !fits || e.Reset {
				all[e.class] = rises | falls
			}
		}
	}
	for c, gain := range gains {
		if gain < 0 {
			all[c] |= falling
		} else if gain > 0 {
			all[c] |= falling.reversed()
		}
	}
}
