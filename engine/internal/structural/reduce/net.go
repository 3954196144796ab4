// The reducer's net joins all arcs between a transition and a place into one, and keeps counts at each place
// so that most rules can rule it out at a glance. Nodes are only marked as removed, and cleared away between passes.

package reduce

import (
	"iter"
	"slices"

	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
)

// arc is all that a transition has to do with a place: it needs from min to max tokens and adds delta,
// after emptying the place if reset is set. Capacities are part of max.
type arc struct {
	place           int
	min, max, delta int64
	reset           bool
}

func blank(p int) arc { return arc{place: p, max: petri.MaxTokens} }

func (a arc) capped() bool  { return a.max < petri.MaxTokens }
func (a arc) guards() bool  { return a.min > 0 || a.capped() }
func (a arc) changes() bool { return a.delta != 0 || a.reset }
func (a arc) gives() bool   { return a.delta > 0 }
func (a arc) takes() bool   { return a.delta < 0 || a.reset }

type transition struct {
	arcs []arc // sorted by place; blank ones go at the next refresh
	// A probe never fires. It has the guards of a transition that the formula asks about,
	// and lets the rules change them as they do those of any other.
	probe, removed bool
	visibility     visibility
	expansion      expansion
	blame          int // a transition of the given net that is dead wherever this one is
}

type place struct {
	initial int64
	unit    int   // a safe unit, or -1
	users   []int // the transitions with an arc here; removed ones go at the next refresh
	// Counts of the arcs here. One is non-monotone if it has an upper bound or resets. Without those, more tokens disable nothing.
	guards, givers, takers, nonMonotone, probes int

	removed bool
	value   affine // what stands for a removed place in the formula
	sums    []summand
}

// reducer holds a net while it shrinks. Nodes keep their indices, and new transitions are appended.
type reducer struct {
	round
	options Options
	observer

	places      []place
	transitions []transition
	firedFirst  []part // fired before the initial marking of the reduced net
	// arcs counts those of the present transitions, and arcLimit is as far as agglomeration may raise it.
	arcs, arcLimit int

	applied             map[Rule]int
	removals, refreshed int
	coverRounds         int
}

func (r *reducer) load(net *petri.Net, f *ltl.Formula) {
	if !r.Hold(nodeBytes*len(net.Places)) || !r.Spend(2*len(net.Places)) {
		return
	}
	r.places = make([]place, len(net.Places))
	for p := range r.places {
		r.places[p] = place{initial: net.Places[p].Initial, unit: -1}
	}
	for u := 0; u < len(net.Units) && net.UnitSafe; u++ {
		for _, p := range net.Units[u].Places {
			r.places[p].unit = u
		}
	}
	r.transitions = make([]transition, 0, 2*len(net.Transitions)) // with room for joined ones
	for t := range net.Transitions {
		arcs := arcsOf(net.Rule(t))
		r.add(transition{arcs: arcs, expansion: expansion{length: 1}, blame: t})
		if !r.proceed(8 + 8*len(arcs)) {
			return
		}
	}
	r.addProbes(f)
	r.arcLimit = 2*r.arcs + 1000
	r.allowFor(r.arcs + len(r.places) + len(r.transitions))
}

func arcsOf(rule petri.Rule) []arc {
	guards, effects := rule.Guards, rule.Effects
	arcs := make([]arc, 0, max(len(guards), len(effects)))
	for len(guards)+len(effects) > 0 {
		var a arc
		if len(effects) == 0 || len(guards) > 0 && guards[0].Place <= effects[0].Place {
			a, guards = arc{place: guards[0].Place, min: guards[0].Min, max: guards[0].Max}, guards[1:]
		} else {
			a = blank(effects[0].Place)
		}
		if len(effects) > 0 && effects[0].Place == a.place {
			a.delta, a.reset, effects = effects[0].Delta, effects[0].Reset, effects[1:]
		}
		arcs = append(arcs, a)
	}
	return arcs
}

func (r *reducer) add(t transition) {
	r.Hold(nodeBytes + arcBytes*len(t.arcs))
	for _, a := range t.arcs {
		r.places[a.place].users = append(r.places[a.place].users, len(r.transitions))
		r.count(a, t.probe, 1)
	}
	r.transitions = append(r.transitions, t)
}

func (r *reducer) count(a arc, probe bool, by int) {
	p := &r.places[a.place]
	tally := func(counter *int, counts bool) {
		if counts {
			*counter += by
		}
	}
	tally(&r.arcs, a.guards() || a.changes())
	tally(&p.guards, a.guards())
	tally(&p.givers, a.gives())
	tally(&p.takers, a.takes())
	tally(&p.nonMonotone, a.capped() || a.reset)
	tally(&p.probes, probe && a.guards())
}

// find is a binary search without a callback, as most of the time goes here.
func (r *reducer) find(t, p int) (int, bool) {
	arcs := r.transitions[t].arcs
	low, high := 0, len(arcs)
	for low < high {
		if middle := (low + high) / 2; arcs[middle].place < p {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low, low < len(arcs) && arcs[low].place == p
}

// arc returns the arc between t and p, which may be blank.
func (r *reducer) arc(t, p int) arc {
	if i, found := r.find(t, p); found {
		return r.transitions[t].arcs[i]
	}
	return blank(p)
}

func (r *reducer) setArc(t int, a arc) {
	tr := &r.transitions[t]
	i, found := r.find(t, a.place)
	if !found {
		r.Spend(len(tr.arcs))
		tr.arcs = slices.Insert(tr.arcs, i, blank(a.place))
		r.places[a.place].users = append(r.places[a.place].users, t)
	}
	r.count(tr.arcs[i], tr.probe, -1)
	r.count(a, tr.probe, 1)
	tr.arcs[i], tr.visibility = a, unknown
	r.stale = r.stale || tr.probe
}

// around yields the present transitions and probes of p, each with its arc there.
func (r *reducer) around(p int) iter.Seq2[int, arc] {
	return func(yield func(int, arc) bool) {
		r.Spend(len(r.places[p].users))
		for _, t := range r.places[p].users {
			if !r.transitions[t].removed && !yield(t, r.arc(t, p)) {
				return
			}
		}
	}
}

// firing yields the present transitions, without the probes. It ends early on an error.
func (r *reducer) firing() iter.Seq2[int, *transition] {
	return func(yield func(int, *transition) bool) {
		for t := range r.transitions {
			if tr := &r.transitions[t]; !tr.removed && !tr.probe && (!r.proceed(len(tr.arcs)) || !yield(t, tr)) {
				return
			}
		}
	}
}

func (r *reducer) note(rule Rule) {
	r.applied[rule]++
	r.removals++
}

func (r *reducer) removeTransition(t int) {
	tr := &r.transitions[t]
	for _, a := range tr.arcs {
		r.count(a, tr.probe, -1)
	}
	tr.arcs, tr.removed = nil, true
	r.stale = r.stale || tr.probe
}

// removePlace drops p with its arcs. The formula reads value in its stead.
func (r *reducer) removePlace(p int, value affine, rule Rule) {
	for t := range r.around(p) {
		r.setArc(t, blank(p))
	}
	pl := &r.places[p]
	pl.removed, pl.value, pl.users = true, value, nil
	r.stale = r.stale || len(pl.sums) > 0
	r.note(rule)
}

// refresh clears away what the last pass removed, and brings the formula up to date.
func (r *reducer) refresh() {
	if r.Err() != nil || r.refreshed == r.removals {
		return
	}
	r.refreshed = r.removals
	for t := range r.transitions {
		if tr := &r.transitions[t]; !tr.removed && r.proceed(len(tr.arcs)) {
			tr.arcs = slices.DeleteFunc(tr.arcs, func(a arc) bool { return r.places[a.place].removed })
		}
	}
	if r.stale && r.Err() == nil {
		r.observe()
	}
	for p := range r.places {
		if pl := &r.places[p]; r.proceed(len(pl.users)) {
			pl.users = slices.DeleteFunc(pl.users, func(t int) bool { return r.transitions[t].removed })
		}
	}
}
