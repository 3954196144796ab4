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

// StepCost is the step of the meter that Stuttering and Guided take. The caller closes it when the search has ended.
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
}

// list is an index into relations.lists.
type list = int32

func listOf(place, role int) list { return list(place*roles + role) }

func newRelations(m *budget.Meter, places int, rules []petri.Rule) *relations {
	r := &relations{meter: m, rules: rules, lists: make([][]int32, places*roles)}
	for t := range rules {
		note := func(place, role int, has bool) {
			if l := listOf(place, role); has {
				r.lists[l] = append(r.lists[l], int32(t))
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

// moves adds two lists: the transitions that may lower a sum, and those that may raise it.
func (r *relations) moves(terms []ltl.Term) (down, up list) {
	coefficients, seen := map[int]int64{}, map[int32]bool{}
	for _, term := range terms {
		coefficients[term.Place] = term.Coefficient
	}
	var lowering, raising []int32
	for _, term := range terms {
		for _, role := range []int{raises, lowers} {
			for _, t := range r.lists[listOf(term.Place, role)] {
				if seen[t] {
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
	r.lists = append(r.lists, lowering, raising)
	return list(len(r.lists) - 2), list(len(r.lists) - 1)
}

// changeOf returns what a firing adds to a sum, unless that depends on the marking or passes 64 bits.
func changeOf(rule *petri.Rule, coefficients map[int]int64) (change int64, known bool) {
	for _, e := range rule.Effects {
		if c := coefficients[e.Place]; c != 0 {
			if change, known = exact.MulAdd(change, c, e.Delta); !known || e.Reset {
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
