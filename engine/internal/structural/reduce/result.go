package reduce

import (
	"encoding/binary"
	"slices"
	"strconv"
	"sync"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/fairness"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
)

// history numbers the nodes that are left, in their old order. Each reachable marking of the
// reduced net is one of the given net without some places, so its units and capacities stay true.
func (r *reducer) history(given *petri.Net, f *ltl.Formula) *history {
	r.refresh()
	net := &petri.Net{Name: given.Name, UnitSafe: given.UnitSafe}
	h := &history{
		net: given, formula: f, reduced: net, firedFirst: r.firedFirst, expansions: make([]expansion, len(r.transitions)),
		endsForgotten: forgetsEnds(r.applied), idles: forgetsEnds(r.applied) && !r.safety,
		shortened: r.shortens && stuttered(r.applied),
	}
	placeIndex := make([]int, len(r.places))
	for p, place := range given.Places {
		if r.proceed(1) && !r.places[p].removed {
			placeIndex[p], place.Initial = len(net.Places), r.places[p].initial
			net.Places = append(net.Places, place)
		}
	}
	net.Units = restrictUnits(given.Units, placeIndex, func(p int) bool { return !r.places[p].removed })
	for t := range r.transitions {
		h.expansions[t] = r.transitions[t].expansion
	}
	for t, tr := range r.firing() {
		net.Transitions = append(net.Transitions, export(len(net.Transitions), tr.arcs, placeIndex))
		h.origins = append(h.origins, t)
		r.Spend(8 + 4*len(tr.arcs))
	}
	if h.idles {
		// An idle step that is always enabled stands for every way to stop or idle.
		net.Transitions = append(net.Transitions, export(len(net.Transitions), nil, nil))
	}
	if r.Err() == nil {
		byGuards := sync.OnceValue(func() map[string]int { return r.byGuards(h.origins) })
		h.reducedFormula = r.options.simplify(r.formula.MapAtoms(func(atom *ltl.Atom) *ltl.Formula {
			return r.renumber(atom, placeIndex, h.origins, byGuards)
		}))
	}
	return h
}

// bytesOf returns the memory of a reduced net, which shares the names of its places with the given one.
func bytesOf(net *petri.Net) int {
	const idBytes = 8
	bytes := budget.Bytes(net.Places) + budget.Bytes(net.Transitions) + budget.Bytes(net.Units)
	for i := range net.Transitions {
		t := &net.Transitions[i]
		bytes += idBytes + budget.Bytes(t.In) + budget.Bytes(t.Out) + budget.Bytes(t.Read) + budget.Bytes(t.Inhibit) + budget.Bytes(t.Reset)
	}
	for _, unit := range net.Units {
		bytes += budget.Bytes(unit.Places)
	}
	return bytes
}

func restrictUnits(units []petri.Unit, placeIndex []int, stays func(p int) bool) (result []petri.Unit) {
	for _, unit := range units {
		kept := petri.Unit{ID: unit.ID}
		for _, p := range unit.Places {
			if stays(p) {
				kept.Places = append(kept.Places, placeIndex[p])
			}
		}
		if len(kept.Places) > 0 {
			result = append(result, kept)
		}
	}
	return result
}

func export(number int, arcs []arc, placeIndex []int) petri.Transition {
	t := petri.Transition{ID: "t" + strconv.Itoa(number)}
	for _, a := range arcs {
		p := placeIndex[a.place]
		list := func(arcs *[]petri.Arc, weight int64) {
			if weight > 0 {
				*arcs = append(*arcs, petri.Arc{Place: p, Weight: weight})
			}
		}
		if a.max < 0 {
			a.min, a.max = max(a.min, 1), 0
		}
		if a.capped() {
			list(&t.Inhibit, a.max+1)
		}
		if a.reset {
			t.Reset = append(t.Reset, p)
		}
		if a.reset || a.delta > petri.MaxTokens-a.min {
			list(&t.Read, a.min)
			list(&t.Out, a.delta)
		} else {
			list(&t.In, a.min)
			list(&t.Out, a.min+a.delta)
		}
	}
	return t
}

// remaining returns the indices in the reduced net of those transitions that it has.
func remaining(transitions, origins []int) (indices []int) {
	for _, t := range transitions {
		if index, found := slices.BinarySearch(origins, t); found {
			indices = append(indices, index)
		}
	}
	return indices
}

// restrict moves the groups to the reduced net. A group of dead transitions is never enabled, so every run is fair to it.
func (h *history) restrict(assumptions *fairness.Assumptions) *fairness.Assumptions {
	var groups []fairness.Group
	for _, group := range assumptions.Groups() {
		group.Transitions = remaining(group.Transitions, h.origins)
		if len(group.Transitions) > 0 {
			groups = append(groups, group)
		}
	}
	return fairness.New(groups, len(h.origins))
}

// byGuards returns a transition of the reduced net for each set of guards that one has.
func (r *reducer) byGuards(origins []int) map[string]int {
	found := map[string]int{}
	for index, t := range origins {
		r.Spend(10 + 2*len(r.transitions[t].arcs))
		found[guardsKey(r.transitions[t].arcs)] = index
	}
	return found
}

func guardsKey(arcs []arc) string {
	var key []byte
	for _, a := range arcs {
		if a.guards() {
			key = binary.AppendVarint(binary.AppendVarint(binary.AppendVarint(key, int64(a.place)), a.min), a.max)
		}
	}
	return string(key)
}

// renumber moves an atom to the reduced net. For a transition that is gone, it names another with the same guards,
// which keeps the formula small, or else states those guards.
func (r *reducer) renumber(atom *ltl.Atom, placeIndex, origins []int, byGuards func() map[string]int) *ltl.Formula {
	if atom.Kind == ltl.Fired {
		if alive := remaining(atom.Transitions, origins); alive != nil {
			return ltl.Of(&ltl.Atom{Kind: ltl.Fired, Transitions: alive})
		}
		return ltl.Constant(false)
	}
	terms, transitions := support(atom)
	moved := &ltl.Atom{Kind: atom.Kind, Bound: atom.Bound}
	for _, term := range terms {
		moved.Terms = append(moved.Terms, ltl.Term{Place: placeIndex[term.Place], Coefficient: term.Coefficient})
	}
	cases := []*ltl.Formula{ltl.Of(moved)}
	for _, t := range transitions {
		index, found := slices.BinarySearch(origins, t)
		if !found {
			index, found = byGuards()[guardsKey(r.transitions[r.probeOf[t]].arcs)]
		}
		if found {
			moved.Transitions = append(moved.Transitions, index)
			continue
		}
		var guards []*ltl.Formula
		for _, a := range r.transitions[r.probeOf[t]].arcs {
			atMost := func(bound int64) *ltl.Formula {
				return ltl.Of(&ltl.Atom{Terms: []ltl.Term{{Place: placeIndex[a.place], Coefficient: 1}}, Bound: bound})
			}
			if a.min > 0 {
				guards = append(guards, ltl.New(ltl.Not, atMost(a.min-1)))
			}
			if a.capped() {
				guards = append(guards, atMost(a.max))
			}
		}
		cases = append(cases, ltl.Join(ltl.And, guards...))
	}
	slices.Sort(moved.Transitions)
	moved.Transitions = slices.Compact(moved.Transitions)
	return ltl.Join(ltl.Or, cases...)
}
