package prove

import (
	"iter"
	"slices"

	"enpac/engine/internal/structural/lp"
	"enpac/engine/petri"
)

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

// emptyTrap returns the largest set of places that are empty in the solution, and that no
// transition of the given classes takes from without leaving one of them marked.
func (e *equation) emptyTrap(among []bool) []bool {
	trap := make([]bool, len(e.tokens))
	for p, v := range e.tokens {
		trap[p] = !e.positive(v)
	}
	// Each transition waits on one place that it leaves marked, and is looked at again when that one goes.
	waiting := make([][]int, len(trap))
	var open []int
	for c := range e.classes {
		if among[c] {
			open = append(open, e.classes[c].members...)
		}
	}
	for len(open) > 0 {
		t := open[len(open)-1]
		open = open[:len(open)-1]
		if p := firstIn(leavesMarked(&e.rules[t]), trap); p >= 0 {
			waiting[p] = append(waiting[p], t)
			continue
		}
		for _, effect := range e.rules[t].Effects {
			if p := effect.Place; takes(effect) && trap[p] {
				trap[p], open = false, append(open, waiting[p]...)
			}
		}
	}
	return trap
}

// refineByTraps excludes a solution that empties a trap of the given classes, and returns how many lemmas that took.
// Once marked, such a set keeps a token unless a transition outside those classes takes it.
func (e *equation) refineByTraps(among, fired []bool) (lemmas int) {
	const maxLemmas = 16
	trap := e.emptyTrap(among)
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
		for i := 0; i < len(small.places); i++ {
			covered[small.places[i]] = true
			for _, f := range e.effects[small.places[i]] {
				if among[f.class] && takes(f.Effect) {
					for _, t := range e.classes[f.class].members {
						small.meet(leavesMarked(&e.rules[t]), trap)
					}
				}
			}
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
	lemma := e.some(distinct(kept))
	if !marked {
		lemma = e.solver.Or(lemma, e.some(distinct(fillers)).Not())
	}
	e.solver.Assert(lemma)
}

func distinct(variables []lp.Var) []lp.Var {
	slices.Sort(variables)
	return slices.Compact(variables)
}
