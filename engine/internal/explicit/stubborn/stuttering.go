package stubborn

import (
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/search"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
)

// Stuttering returns a selector that keeps every run up to repeated steps, after Valmari's
// LTL-preserving stubborn sets. The formula must not tell such runs apart.
// It returns nil if every transition may change an atom, or if the meter ends.
//
// The atoms are the formula's and not the automaton's: a pruned automaton may rely on one that it no longer reads.
//
// A set either has no enabled transition that is visible (may change an atom) or
// sticky, or else has all the visible ones. So visible transitions keep their order; and as
// every cycle has a visible or sticky transition, none of them is put off for ever.
// The choice depends on the marking alone, so it is safe in any search of the product.
func Stuttering(m *budget.Meter, net *petri.Net, rules []petri.Rule, f *ltl.Formula) search.Selector {
	r := newRelations(m, len(net.Places), rules)
	visible := r.visible(f.Atoms())
	if m.Err() != nil || !slices.Contains(visible, false) {
		return nil
	}
	var all []int32
	for t := range visible {
		if visible[t] {
			all = append(all, int32(t))
		}
	}
	r.lists = append(r.lists, all)
	forbidden := r.withSticky(net, visible)
	return &stuttering{closure: newClosure(r), visible: visible, forbidden: forbidden, allVisible: list(len(r.lists) - 1)}
}

// visible marks the transitions that may change an atom.
func (r *relations) visible(atoms []*ltl.Atom) []bool {
	visible, done := make([]bool, len(r.rules)), map[list]bool{}
	for _, atom := range atoms {
		switch atom.Kind {
		case ltl.Fired:
			panic(ltl.ErrFired)
		case ltl.Deadlock:
			return slices.Repeat([]bool{true}, len(visible))
		case ltl.AtMost, ltl.Fireable:
			r.markChangers(visible, done, atom, true)
			r.markChangers(visible, done, atom, false)
		}
	}
	return visible
}

type stuttering struct {
	closure
	// forbidden are the visible and the sticky transitions, which a set must not have enabled.
	visible, forbidden []bool
	allVisible         list
	best               []int32
}

func (s *stuttering) Select(m petri.Marking, _ int, _ uint64, enabled []int32) []int32 {
	if len(enabled) == 1 || s.meter.Err() != nil {
		return enabled
	}
	s.load(m, enabled)
	s.best = append(s.best[:0], enabled...)
	// Each try grows a set around a key: an invisible transition that nothing outside can disable.
	for _, t := range enabled {
		if len(s.best) == 1 || s.work > 4*len(s.rules) {
			break
		}
		if !s.forbidden[t] {
			s.clear()
			s.addKey(t)
			s.keepIfSmaller(s.forbidden)
		}
	}
	if len(s.best) == len(enabled) {
		s.tryAllVisible(enabled)
	}
	return s.best
}

// tryAllVisible leaves out only what cannot bear on the propositions from here.
// An invisible key, if there can be one, keeps the runs on which nothing visible ever happens.
func (s *stuttering) tryAllVisible(enabled []int32) {
	s.clear()
	s.include(s.allVisible)
	if !s.close(len(s.best), nil) {
		return
	}
	invisible := func(t int32) bool { return !s.visible[t] }
	if at := slices.IndexFunc(s.chosen, invisible); at >= 0 {
		s.addKey(s.chosen[at])
	} else if at := slices.IndexFunc(enabled, invisible); at >= 0 {
		s.addKey(enabled[at])
	}
	s.keepIfSmaller(nil)
}

func (s *stuttering) addKey(t int32) {
	s.add(t)
	s.guardLists(int(t), false, s.include)
}

func (s *stuttering) keepIfSmaller(forbidden []bool) {
	if s.close(len(s.best), forbidden) {
		s.best = append(s.best[:0], s.chosen...)
	}
}
