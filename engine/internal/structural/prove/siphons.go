package prove

import (
	"slices"

	"enpac/engine/internal/structural/lp"
)

// blocked reports whether every transition of the class needs a token from the set.
func (m *model) blocked(class int, set []bool) bool {
	return !slices.ContainsFunc(m.classes[class].members, func(t int) bool { return firstIn(needs(&m.rules[t]), set) < 0 })
}

// refineBySiphons excludes a solution whose firings cannot be ordered, because each of some waits
// for a token that only those would bring. It returns how many lemmas that took.
func (e *equation) refineBySiphons(fired []bool) (lemmas int) {
	const maxLemmas = 16
	siphon := make([]bool, len(e.tokens))
	for p := range siphon {
		siphon[p] = e.net.Places[p].Initial == 0
	}
	e.largestClosed(siphon, fired, gives, needs)
	covered := make([]bool, len(siphon))
	for c := 0; c < len(e.classes) && lemmas < maxLemmas; c++ {
		if !fired[c] || !e.blocked(c, siphon) || e.blocked(c, covered) {
			continue
		}
		small := closure{has: make([]bool, len(siphon))}
		for _, t := range e.classes[c].members {
			small.meet(needs(&e.rules[t]), siphon)
		}
		e.smallClosed(&small, siphon, fired, gives, needs)
		for _, member := range small.places {
			covered[member] = true
		}
		e.assertSiphon(&small)
		lemmas++
	}
	return lemmas
}

// assertSiphon states of a set of places that starts empty that, before a transition
// can use a token from it, one that needs none must have brought it.
func (e *equation) assertSiphon(set *closure) {
	var users, feeders []lp.Var
	for _, p := range set.places {
		for _, t := range e.guards[p] {
			if c := e.classOf[t]; c != noClass && e.blocked(c, set.has) {
				users = append(users, e.counts[c])
			}
		}
		for _, f := range e.effects[p] {
			if gives(f.Effect) && !e.blocked(f.class, set.has) {
				feeders = append(feeders, e.counts[f.class])
			}
		}
	}
	e.solver.Assert(e.solver.Or(e.some(users).Not(), e.some(feeders)))
}
