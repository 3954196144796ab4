package prove

import (
	"iter"
	"slices"

	"enpac/engine/internal/structural/lp"
	"enpac/engine/petri"
)

// Traps and siphons. A trap is a set of places from which no transition takes a token without leaving
// one, so once marked it stays marked. A siphon is a set to which none gives a token without needing
// one, so once empty it stays empty. The state equation knows neither, and gets them as lemmas.

// leavesMarked yields the places that surely hold a token after the rule has fired.
func leavesMarked(rule *petri.Rule) iter.Seq[int] {
	return func(yield func(int) bool) {
		for _, e := range rule.Effects {
			if gives(e) && !yield(e.Place) {
				return
			}
		}
		for _, g := range rule.Guards {
			if e := effectOn(rule.Effects, g.Place); !gives(e) && !e.Reset && g.Min+e.Delta > 0 && !yield(g.Place) {
				return
			}
		}
	}
}

// needs yields the places that must hold a token for the rule to fire.
func needs(rule *petri.Rule) iter.Seq[int] {
	return func(yield func(int) bool) {
		for _, g := range rule.Guards {
			if g.Min > 0 && !yield(g.Place) {
				return
			}
		}
	}
}

// firstIn returns the first of the places that is in the set, or -1.
func firstIn(places iter.Seq[int], set []bool) int {
	for p := range places {
		if set[p] {
			return p
		}
	}
	return -1
}

// closure is a set of places that grows until it is closed under some rule.
type closure struct {
	has    []bool
	places []int
}

// meet makes sure that the closure has one of the places, taking it from the larger set.
func (c *closure) meet(places iter.Seq[int], larger []bool) {
	if firstIn(places, c.has) < 0 {
		c.add(firstIn(places, larger))
	}
}

func (c *closure) add(p int) { c.has[p], c.places = true, append(c.places, p) }

// largestClosed shrinks a set of places until each transition of the given classes that has an effect
// of the given kind on the set also has a witness in it. That gives the largest trap or siphon within the set.
func (m *model) largestClosed(set, among []bool, kind func(petri.Effect) bool, witnesses func(*petri.Rule) iter.Seq[int]) {
	// Each transition waits on one witness, and is looked at again when that one leaves the set.
	waiting := make([][]int, len(set))
	var open []int
	for c := range m.classes {
		if among[c] {
			open = append(open, m.classes[c].members...)
		}
	}
	for len(open) > 0 {
		t := open[len(open)-1]
		open = open[:len(open)-1]
		m.meter.Spend(4 + len(m.rules[t].Effects))
		if p := firstIn(witnesses(&m.rules[t]), set); p >= 0 {
			waiting[p] = append(waiting[p], t)
			continue
		}
		for _, effect := range m.rules[t].Effects {
			if p := effect.Place; kind(effect) && set[p] {
				set[p], open = false, append(open, waiting[p]...)
			}
		}
	}
}

// smallClosed grows small, by witnesses from a set that largestClosed has left, until it is closed in the same way.
func (m *model) smallClosed(small *closure, largest, among []bool, kind func(petri.Effect) bool, witnesses func(*petri.Rule) iter.Seq[int]) {
	for i := 0; i < len(small.places); i++ {
		for _, f := range m.effects[small.places[i]] {
			if !among[f.class] || !kind(f.Effect) {
				continue
			}
			for _, t := range m.classes[f.class].members {
				m.meter.Spend(8)
				small.meet(witnesses(&m.rules[t]), largest)
			}
		}
	}
}

// refineByTraps excludes a solution that empties a trap of the given classes, and returns how many lemmas that took.
// Once marked, such a set keeps a token unless a transition outside those classes takes it.
func (e *equation) refineByTraps(among, fired []bool) (lemmas int) {
	const maxLemmas = 16
	trap := make([]bool, len(e.tokens))
	for p, v := range e.tokens {
		trap[p] = !e.positive(v)
	}
	e.largestClosed(trap, among, takes, leavesMarked)
	covered := make([]bool, len(trap))
	for p := 0; p < len(trap) && lemmas < maxLemmas; p++ {
		if !trap[p] || covered[p] {
			continue
		}
		filled := slices.ContainsFunc(e.effects[p], func(f effectOf) bool { return fired[f.class] && gives(f.Effect) })
		if e.net.Places[p].Initial == 0 && !filled {
			continue
		}
		small := closure{has: make([]bool, len(trap))}
		small.add(p)
		e.smallClosed(&small, trap, among, takes, leavesMarked)
		for _, member := range small.places {
			covered[member] = true
		}
		e.assertTrap(&small)
		lemmas++
	}
	return lemmas
}

// assertTrap states of any set of places that, if it was ever marked, it still is or a firing emptied it.
func (e *equation) assertTrap(set *closure) {
	var kept, fillers []lp.Var
	marked := false
	for _, p := range set.places {
		kept, marked = append(kept, e.tokens[p]), marked || e.net.Places[p].Initial > 0
		for _, f := range e.effects[p] {
			if gives(f.Effect) {
				fillers = append(fillers, e.counts[f.class])
			} else if slices.ContainsFunc(e.classes[f.class].members, func(t int) bool { return firstIn(leavesMarked(&e.rules[t]), set.has) < 0 }) {
				kept = append(kept, e.counts[f.class])
			}
		}
	}
	lemma := e.some(kept)
	if !marked {
		lemma = e.solver.Or(lemma, e.some(fillers).Not())
	}
	e.solver.Assert(lemma)
}
