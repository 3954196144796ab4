package prove

import (
	"math/bits"
	"slices"

	"enpac/engine/internal/bitset"
	"enpac/engine/internal/exact"
	"enpac/engine/internal/structural/invariant"
	"enpac/engine/petri"
)

// Which two ranges of token counts can occur together: the least relation that holds of the initial marking and
// is closed under firing when only pairs are known (h² in planning). Unlike the state equation it
// respects the order of firings, and what a transition only reads.

const (
	// A place has the ranges 0, 1, ..., and "topRange or more", as far as its bound allows.
	topRange  = 3
	maxRanges = 1 << 13
)

// pairs is the relation between ranges, as far as it has been computed.
type pairs struct {
	*model
	// first has the number of each place's first range, and one more entry for the end.
	first []int
	// with has for each range the set of those that can occur with it, itself included if it can occur at all.
	with []bitset.Set
	// grew has the time at which each range last got a partner, and tried that of each transition's last turn.
	grew, tried []int
	time        int
	enabled     []bool
	// closed is set once the relation is complete. Only then does it prove anything.
	closed bool

	before, union, gained bitset.Set
}

// newPairs returns nil for a net with too many places for it, or for the memory.
func newPairs(m *model) *pairs {
	r := &pairs{model: m, first: []int{0}}
	for p, bound := range m.facts.Bounds {
		if bound == invariant.Unbounded {
			bound = topRange
		}
		r.first = append(r.first, r.first[p]+int(min(bound, topRange))+1)
	}
	ranges := r.first[len(r.first)-1]
	if ranges > maxRanges || !m.meter.Hold(ranges*ranges/8) {
		return nil
	}
	r.before, r.union, r.gained = bitset.New(ranges), bitset.New(ranges), bitset.New(ranges)
	r.grew, r.tried, r.enabled = make([]int, ranges), slices.Repeat([]int{-1}, len(m.rules)), make([]bool, len(m.rules))
	initial := bitset.New(ranges)
	for p := range m.net.Places {
		initial.Add(r.rangeOf(p, m.net.Places[p].Initial))
	}
	for i := range ranges {
		r.with = append(r.with, bitset.New(ranges))
		if initial.Has(i) {
			copy(r.with[i], initial)
		}
	}
	return r
}

func (r *pairs) rangeOf(p int, tokens int64) int {
	return min(r.first[p]+int(min(tokens, topRange)), r.first[p+1]-1)
}

// limits returns the least and the most tokens of range i, which belongs to place p.
func (r *pairs) limits(p, i int) (least, most int64) {
	least = int64(i - r.first[p])
	switch {
	case least < topRange:
		return least, least
	case r.facts.Bounds[p] == invariant.Unbounded:
		return least, petri.MaxTokens
	}
	return least, r.facts.Bounds[p]
}

// advance fires transitions until nothing changes or so many steps are done.
// It has a meter of its own, so that its steps do not count against the question that needs it.
func (r *pairs) advance(steps int64) {
	const stepCost = 2
	meter := r.meter.Budget().Meter(stepCost)
	defer meter.Close()
	meter.Allow(steps)
	for !r.closed {
		closed := true
		for t := range r.rules {
			running := meter.Spend(2 + len(r.rules[t].Guards))
			if r.dead[t] || !r.stale(t) {
				continue
			}
			if !running {
				return
			}
			r.time++
			r.tried[t], closed = r.time, false
			meter.Spend(r.fire(t))
		}
		r.closed = closed
	}
}

// stale reports whether a place of transition t has got new partners since its last turn.
func (r *pairs) stale(t int) bool {
	grown := func(p int) bool { return slices.Max(r.grew[r.first[p]:r.first[p+1]]) >= r.tried[t] }
	return r.tried[t] < 0 ||
		slices.ContainsFunc(r.rules[t].Guards, func(g petri.Guard) bool { return grown(g.Place) }) ||
		slices.ContainsFunc(r.rules[t].Effects, func(e petri.Effect) bool { return grown(e.Place) })
}

// narrow leaves in r.before the ranges that can occur with the rule's guards, and reports whether all guards can hold.
func (r *pairs) narrow(rule *petri.Rule) bool {
	for i := range r.before {
		r.before[i] = ^uint64(0)
	}
	for _, g := range rule.Guards {
		clear(r.union)
		for i := r.first[g.Place]; i < r.first[g.Place+1]; i++ {
			if least, most := r.limits(g.Place, i); r.before.Has(i) && least <= g.Max && most >= g.Min {
				for w, word := range r.with[i] {
					r.union[w] |= word
				}
			}
		}
		var left uint64
		for w, word := range r.union {
			r.before[w] &= word
			left |= r.before[w]
		}
		if left == 0 {
			return false
		}
	}
	return true
}

// outcome says that a firing can take a place from one range to another.
type outcome struct{ place, from, to int }

func (r *pairs) outcomes(rule *petri.Rule) (all []outcome, possible bool) {
	for _, e := range rule.Effects {
		known, p := len(all), e.Place
		for i := r.first[p]; i < r.first[p+1]; i++ {
			if !r.before.Has(i) || !r.with[i].Has(i) {
				continue
			}
			least, most := r.limits(p, i)
			if e.Reset {
				least, most = 0, 0
			}
			least, most = max(saturatingAdd(least, e.Delta), 0), saturatingAdd(most, e.Delta)
			if _, bound := r.limits(p, r.first[p+1]-1); least <= min(most, bound) {
				for to := r.rangeOf(p, least); to <= r.rangeOf(p, most); to++ {
					all = append(all, outcome{p, i, to})
				}
			}
		}
		if len(all) == known {
			return nil, false
		}
	}
	return all, true
}

// saturatingAdd treats MaxTokens as infinite.
func saturatingAdd(tokens, delta int64) int64 {
	if sum, fits := exact.Add(tokens, delta); fits && tokens < petri.MaxTokens {
		return sum
	}
	return petri.MaxTokens
}

// fire adds the pairs that transition t can bring about, and returns the work that it took.
func (r *pairs) fire(t int) (work int) {
	rule := &r.rules[t]
	work = (2*len(rule.Guards)+1)*len(r.before) + 30
	if !r.narrow(rule) {
		return work
	}
	outcomes, possible := r.outcomes(rule)
	r.enabled[t] = r.enabled[t] || possible || r.inductive
	for _, e := range rule.Effects {
		for i := r.first[e.Place]; i < r.first[e.Place+1]; i++ {
			r.before.Remove(i)
		}
	}
	for _, o := range outcomes {
		for w, word := range r.with[o.from] {
			r.gained[w] = word & r.before[w]
		}
		for _, other := range outcomes {
			if other == o || other.place != o.place && r.with[o.from].Has(other.from) {
				r.gained.Add(other.to)
			}
		}
		work += 2*len(r.before) + len(outcomes) + 3*r.join(o.to, r.gained)
	}
	return work
}

// join pairs range i with the others, and returns how many of them are new.
func (r *pairs) join(i int, others bitset.Set) (added int) {
	for w, word := range others {
		for word &^= r.with[i][w]; word != 0; word &= word - 1 {
			j := w<<6 + bits.TrailingZeros64(word)
			r.with[i].Add(j)
			r.with[j].Add(i)
			r.grew[i], r.grew[j] = r.time, r.time
			added++
		}
	}
	return added
}
