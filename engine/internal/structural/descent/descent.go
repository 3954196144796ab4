// Package descent finds a few markings of which every reachable marking can reach one: a home space.
//
// It ranks the places, and compares two markings by the highest place in which they differ. That order has no endless
// descending chain, even on an unbounded net. So from any marking, moves that descend come to a marking where none is
// enabled, and those stuck markings are a home space. Whether a marking is stuck is a condition that provers can reason about.
//
// The first moves are single transitions. Where a stuck marking can get lower by a detour, the detour becomes a move too,
// as a rule is added in the completion of a rewriting system (Knuth and Bendix, 1970). Ranks only decide how few moves are enough.
package descent

import (
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
)

// StepCost is the work of one step, for the meter that a Descent counts on.
const StepCost = 3

// longestDescent is the most firings that Descend records.
const longestDescent = 1 << 22

// Descent is an order on the markings of a net, and the moves that are known to descend in it.
type Descent struct {
	meter *budget.Meter
	rules []petri.Rule
	rank  []int
	moves []move
}

// move is a sequence of firings, with the rule that they have together.
type move struct {
	petri.Rule
	firings []int
}

// New returns an order in which markings are the lower the nearer they seem to home.
func New(meter *budget.Meter, rules []petri.Rule, home petri.Marking) *Descent {
	d := &Descent{meter: meter, rules: rules, rank: rankPlaces(meter, rules, home)}
	for t := 0; t < len(rules) && meter.Spend(20+len(rules[t].Effects)); t++ {
		if top, changes := d.highest(rules[t].Effects); changes && top.Delta < 0 {
			d.moves = append(d.moves, move{rules[t], []int{t}})
		}
	}
	meter.Hold(budget.Bytes(d.moves))
	// No move changes a place above its highest one, so in this order one pass does most of a descent.
	height := func(m move) int {
		top, _ := d.highest(m.Effects)
		return d.rank[top.Place]
	}
	slices.SortStableFunc(d.moves, func(a, b move) int { return height(b) - height(a) })
	return d
}

// highest returns the effect on the highest place, if there is any. That of a reset never has a negative Delta.
func (d *Descent) highest(effects []petri.Effect) (top petri.Effect, changes bool) {
	if len(effects) == 0 {
		return top, false
	}
	return slices.MaxFunc(effects, func(a, b petri.Effect) int { return d.rank[a.Place] - d.rank[b.Place] }), true
}

// rankPlaces works backwards from the places that are marked at home. Once all that a transition fills have a rank,
// those that it takes from get the next ones, and so it descends.
func rankPlaces(meter *budget.Meter, rules []petri.Rule, home petri.Marking) []int {
	const unranked = -1
	rank, order := slices.Repeat([]int{unranked}, len(home)), make([]int, 0, len(home))
	givers, waiting := make([][]int, len(home)), make([]int, len(rules))
	add := func(p int) {
		if rank[p] == unranked {
			rank[p], order = len(order), append(order, p)
		}
	}
	release := func(t int) {
		for _, e := range rules[t].Effects {
			add(e.Place)
		}
	}
	for p, tokens := range home {
		if tokens > 0 {
			add(p)
		}
	}
	for t := range rules {
		meter.Spend(4 + 10*len(rules[t].Effects))
		for _, e := range rules[t].Effects {
			if e.Delta > 0 {
				givers[e.Place], waiting[t] = append(givers[e.Place], t), waiting[t]+1
			}
		}
		if waiting[t] == 0 {
			release(t)
		}
	}
	for next, spare := 0, 0; next < len(home); next++ {
		for ; next == len(order); spare++ {
			add(spare)
		}
		for _, t := range givers[order[next]] {
			waiting[t]--
			if waiting[t] == 0 {
				release(t)
			}
		}
	}
	return rank
}

// Descend makes moves in m until it is stuck, and appends their firings to the run.
// It reports false if that takes too long, or a place would overflow.
func (d *Descent) Descend(m petri.Marking, run []int) ([]int, bool) {
	for before := -1; before < len(run); {
		before = len(run)
		for i := range d.moves {
			next := &d.moves[i]
			for next.Enabled(m) {
				if len(run) > longestDescent || !d.meter.Spend(4+len(next.Guards)+len(next.Effects)) || !next.Fire(m) {
					return run, false
				}
				run = append(run, next.firings...)
			}
		}
		d.meter.Spend(2 * len(d.moves))
	}
	return run, true
}

// Stuck returns the condition that no move is enabled.
func (d *Descent) Stuck() *ltl.Formula {
	var single []int
	var enabled []*ltl.Formula
	for _, m := range d.moves {
		if len(m.firings) == 1 {
			single = append(single, m.firings[0])
		} else {
			enabled = append(enabled, condition(m.Guards))
		}
	}
	if single != nil {
		slices.Sort(single)
		enabled = append(enabled, ltl.Of(&ltl.Atom{Kind: ltl.Fireable, Transitions: single}))
	}
	return ltl.New(ltl.Not, ltl.Join(ltl.Or, enabled...))
}

func condition(guards []petri.Guard) *ltl.Formula {
	var parts []*ltl.Formula
	for _, g := range guards {
		if g.Min > 0 {
			parts = append(parts, ltl.New(ltl.Not, ltl.TokensAtMost(g.Place, g.Min-1)))
		}
		if g.Max < petri.MaxTokens {
			parts = append(parts, ltl.TokensAtMost(g.Place, g.Max))
		}
	}
	return ltl.Join(ltl.And, parts...)
}
