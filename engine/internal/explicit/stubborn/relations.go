// Package stubborn chooses, in each state, a subset of the enabled transitions that is enough to keep the verdict.
//
// A stubborn set is closed under two rules. With a disabled transition it has all that could
// supply what that one lacks, so nothing outside the set enables it. With an enabled one it has
// all that this one could disable or whose result it could change, so it can be fired ahead
// of any sequence from outside the set, and reach the same marking (Valmari).
package stubborn

import (
	"enpac/engine/internal/budget"
	"enpac/engine/internal/exact"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
)

// StepCost is the step of the meter that Stuttering and Guided take. The caller closes it after the search.
// Once the meter has ended the tables may be incomplete, so a selector then leaves nothing out.
const StepCost = 4

// A place has a list of transitions in each of these roles.
const (
	raises = iota
	lowers
	needsMany
	needsFew
	resets
	roles
)

// relations lists which transitions bear on which places.
type relations struct {
	meter *budget.Meter
	rules []petri.Rule
	// lists has an entry for each place and role, and after those any that moves adds.
	lists [][]int32
	// sums has, for each comparison, the lists that lower and that raise its sum.
	sums map[*ltl.Atom][2]list
}

// list is an index into relations.lists.
type list = int32

func listOf(place, role int) list { return list(place*roles + role) }

func newRelations(m *budget.Meter, places int, rules []petri.Rule) *relations {
	r := &relations{meter: m, rules: rules, lists: budget.Make[[]int32](m, places*roles), sums: map[*ltl.Atom][2]list{}}
	for t := 0; t < len(rules) && m.Spend(8*(len(rules[t].Guards)+len(rules[t].Effects))); t++ {
		note := func(place, role int, has bool) {
			if l := listOf(place, role); has {
				r.lists[l] = append(r.lists[l], int32(t))
				m.Hold(8)
			}
		}
		for _, g := range rules[t].Guards {
			note(g.Place, needsMany, g.Min > 0)
			note(g.Place, needsFew, g.Max < petri.MaxTokens)
		}
		for _, e := range rules[t].Effects {
			note(e.Place, raises, e.Delta > 0)
			note(e.Place, lowers, e.Delta < 0 || e.Reset)
			note(e.Place, resets, e.Reset)
		}
	}
	return r
}

// sumList returns the transitions that may bring a comparison to the given value.
func (r *relations) sumList(atom *ltl.Atom, to bool) list {
	if _, known := r.sums[atom]; !known {
		r.sums[atom] = r.moves(atom.Terms)
	}
	if to {
		return r.sums[atom][0]
	}
	return r.sums[atom][1]
}

// markChangers marks the transitions that may bring an atom to the given value. It skips the lists in done, and adds to them.
func (r *relations) markChangers(marked []bool, done map[list]bool, atom *ltl.Atom, to bool) {
	mark := func(l list) {
		if r.meter.Spend(8) && !done[l] {
			done[l] = true
			for _, t := range r.lists[l] {
				marked[t] = true
			}
		}
	}
	switch atom.Kind {
	case ltl.AtMost:
		mark(r.sumList(atom, to))
	case ltl.Fireable:
		for _, t := range atom.Transitions {
			r.guardLists(t, to, mark)
		}
	case ltl.Fired:
		panic(ltl.ErrFired)
	case ltl.Deadlock:
		for t := range r.rules {
			r.guardLists(t, !to, mark)
		}
	}
}

// moves adds two lists: the transitions that may lower a sum, and those that may raise it.
func (r *relations) moves(terms []ltl.Term) [2]list {
	coefficients, seen := map[int]int64{}, map[int32]bool{}
	for _, term := range terms {
		coefficients[term.Place] = term.Coefficient
	}
	var lowering, raising []int32
	for _, term := range terms {
		for _, role := range []int{raises, lowers} {
			for _, t := range r.lists[listOf(term.Place, role)] {
				if seen[t] || !r.meter.Spend(16+4*len(r.rules[t].Effects)) {
					continue
				}
				seen[t] = true
				change, known := changeOf(&r.rules[t], coefficients)
				if change < 0 || !known {
					lowering = append(lowering, t)
				}
				if change > 0 || !known {
					raising = append(raising, t)
				}
			}
		}
	}
	r.meter.Hold(budget.Bytes(lowering) + budget.Bytes(raising))
	r.lists = append(r.lists, lowering, raising)
	return [2]list{list(len(r.lists) - 2), list(len(r.lists) - 1)}
}

// changeOf returns what a firing adds to a sum, unless that depends on the marking or passes 64 bits.
func changeOf(rule *petri.Rule, coefficients map[int]int64) (change int64, known bool) {
	for _, e := range rule.Effects {
		if c := coefficients[e.Place]; c != 0 {
			change, known = exact.MulAdd(change, c, e.Delta)
			if !known || e.Reset {
				return 0, false
			}
		}
	}
	return change, true
}

// guardLists calls visit with each list whose transitions may make t enabled, or with enable off, disabled.
func (r *relations) guardLists(t int, enable bool, visit func(list)) {
	forMany, forFew := raises, lowers
	if !enable {
		forMany, forFew = lowers, raises
	}
	for _, g := range r.rules[t].Guards {
		if g.Min > 0 {
			visit(listOf(g.Place, forMany))
		}
		if g.Max < petri.MaxTokens {
			visit(listOf(g.Place, forFew))
		}
	}
}
