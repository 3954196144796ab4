package prove

import (
	"slices"

	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/logic/ltl"
)

// What the way into a component tells. A request leaves a token that only the response takes away.
// In general, take a trap of the transitions that can fire within the component. If it is marked
// whenever the run enters the component, it stays marked for ever.

// entry describes how a run comes into a component, and what it can do there.
type entry struct {
	// links lead into the component from outside, and inner within it.
	links, inner []link
	// allowed marks the classes that may fire within it. It is nil until it is needed.
	allowed []bool
}

func (r *recurrence) newEntry(all, inner []link) *entry {
	inside := map[int]bool{}
	for _, l := range inner {
		inside[l.To] = true
	}
	in := &entry{inner: inner}
	for _, edge := range r.automaton.Initial {
		if inside[edge.To] {
			in.links = append(in.links, link{buchi.Start, edge})
		}
	}
	for _, l := range all {
		if inside[l.To] && !inside[l.from] {
			in.links = append(in.links, l)
		}
	}
	return in
}

// addTrapOfEntry looks for such a trap that is empty in the last solution, and adds that it is not.
func (s *suffix) addTrapOfEntry() {
	const maxTraps = 32
	e := s.equation()
	empty := make([]bool, len(e.tokens))
	for p, v := range e.tokens {
		empty[p] = !e.positive(v)
	}
	e.largestClosed(empty, s.allowedWithin(s.entry), takes, leavesMarked)
	var trap []int
	for p := range empty {
		if empty[p] {
			trap = append(trap, p)
		}
	}
	if s.traps < maxTraps && len(trap) > 0 && s.markedOnEntry(s.entry, trap) {
		s.traps++
		s.assume(e.anyMarked(trap), nil)
	}
}

func (r *recurrence) allowedWithin(in *entry) []bool {
	if in.allowed != nil {
		return in.allowed
	}
	e, excluded := r.equation(), make([]bool, len(r.rules))
	now := r.labelNow(in.inner, slices.Repeat([]bool{true}, len(r.rules)))
	// The first step within the component starts from a marking that an entering link has read.
	now = e.solver.Or(now, r.labelNow(in.links, slices.Repeat([]bool{true}, len(r.rules))))
	for _, t := range r.relevant[:r.seeds] {
		excluded[t] = r.refutes(now, e.enabled(t, nil), r.labelAfter(in.inner, t))
	}
	in.allowed = make([]bool, len(r.classes))
	for c := range r.classes {
		in.allowed[c] = slices.ContainsFunc(r.classes[c].members, func(t int) bool { return !excluded[t] })
	}
	return in.allowed
}

// markedOnEntry reports whether it is proven that one of the places has a token when the run enters the component.
func (r *recurrence) markedOnEntry(in *entry, places []int) bool {
	e, empty := r.equation(), &ltl.Atom{Kind: ltl.AtMost}
	for _, p := range places {
		empty.Terms = append(empty.Terms, ltl.Term{Place: p, Coefficient: 1})
	}
	// The last step is one that no Fired atom names, or none at all, or else one that is named.
	if !r.refutes(r.labelNow(in.links, make([]bool, len(r.rules))), e.atom(empty, nil)) {
		return false
	}
	for _, proposition := range r.automaton.Propositions {
		for _, atom := range proposition.Atoms() {
			for _, t := range atom.Transitions {
				if atom.FiredBy(t) && !r.refutes(e.enabled(t, nil), r.labelAfter(in.links, t), e.atom(empty, r.rules[t].Effects)) {
					return false
				}
			}
		}
	}
	return true
}
