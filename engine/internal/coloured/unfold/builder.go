package unfold

import (
	"fmt"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/coloured"
	"enpac/engine/petri"
)

// arcsPerNode times the limit on nodes is the most arcs.
const arcsPerNode = 10

// Builder collects bindings, and then builds the net.
type Builder struct {
	net                 *coloured.Net
	meter               *budget.Meter
	most                int
	places, transitions int
	// Bindings has those of each transition. After Build, binding i is that of member i of its group.
	Bindings []coloured.Bindings
	// kept, if set, has a slot for each colour that gets a place.
	kept []*coloured.Store

	// counted are the coloured places that have a counter, and counters gives the index of each one's.
	counted  []int
	counters map[int]int

	// firstPlace is where the colours of each place begin.
	firstPlace []int
	arcs       int
	slab       []petri.Arc
	evaluator  *coloured.Evaluator
}

// NewBuilder returns a builder that fails the meter at more than most places or transitions.
func NewBuilder(m *budget.Meter, n *coloured.Net, most int) *Builder {
	return &Builder{net: n, meter: m, most: most, evaluator: n.NewEvaluator(m), Bindings: make([]coloured.Bindings, len(n.Transitions))}
}

// CountPlaces counts places that the net will have, and reports whether the job may go on.
func (u *Builder) CountPlaces(places int) bool {
	u.places += places
	return u.within(u.places, u.most, "places")
}

// AddBinding gives the unfolding a transition for this binding of t.
func (u *Builder) AddBinding(t int, binding []int32) {
	u.transitions++
	if u.within(u.transitions, u.most, "transitions") {
		u.Bindings[t].Add(u.meter, binding)
	}
}

// within stops the job at a size limit, and reports whether it may go on.
func (u *Builder) within(count, most int, what string) bool {
	if count > most {
		u.meter.Fail(fmt.Errorf("%w: the coloured net unfolds to more than %d %s", budget.ErrSize, most, what))
	}
	return u.meter.Err() == nil
}

// Build returns the net. It has a place for each colour that has a slot in kept, or for every colour if kept is nil.
func (u *Builder) Build(kept []*coloured.Store) (*petri.Net, error) {
	u.kept, u.counted = kept, countedPlaces(u.meter, u.net)
	u.CountPlaces(len(u.counted))
	if !u.meter.Hold(nodeBytes(u.places, u.transitions)) {
		return nil, u.meter.Err()
	}
	net := &petri.Net{Name: u.net.Graph.Name}
	u.buildPlaces(net)
	u.buildCounters(net)
	u.buildTransitions(net)
	if u.meter.Err() != nil {
		return nil, u.meter.Err()
	}
	return net, nil
}

func (u *Builder) buildPlaces(net *petri.Net) {
	net.Places = make([]petri.Place, 0, u.places)
	var suffix []byte
	for p, node := range u.net.Graph.Places {
		group := petri.Group{ID: node.ID, Name: node.Name}
		u.firstPlace = append(u.firstPlace, len(net.Places))
		count := u.net.Colours(p)
		if u.kept != nil {
			count = len(u.kept[p].Colours)
		}
		group.Members = slices.Grow(group.Members, count)
		for i := 0; i < count && u.meter.Spend(12); i++ {
			colour := i
			if u.kept != nil {
				colour = u.kept[p].Colours[i].Colour
			}
			suffix = u.net.AppendColour(suffix[:0], p, colour)
			id, name := u.labels(&group, suffix)
			group.Members = append(group.Members, len(net.Places))
			net.Places = append(net.Places, petri.Place{ID: id, Name: name})
		}
		net.PlaceGroups = append(net.PlaceGroups, group)
	}
	u.evaluator.VisitInitial(func(p int, t coloured.ColourCount) {
		place, _ := u.place(p, t.Colour)
		net.Places[place].Initial = t.Count
	})
}

func (u *Builder) buildTransitions(net *petri.Net) {
	net.Transitions = make([]petri.Transition, 0, u.transitions)
	var suffix []byte
	for t, node := range u.net.Graph.Transitions {
		group := petri.Group{ID: node.ID, Name: node.Name}
		group.Members = slices.Grow(group.Members, u.Bindings[t].Count)
		inhibit := u.inhibitors(t)
		for i := 0; i < u.Bindings[t].Count && u.meter.Spend(24); i++ {
			binding := u.Bindings[t].At(i)
			in, possible := u.unfoldArcs(u.net.Transitions[t].In, binding)
			if !possible {
				continue
			}
			out, _ := u.unfoldArcs(u.net.Transitions[t].Out, binding)
			suffix = u.net.AppendBinding(suffix[:0], t, binding)
			id, name := u.labels(&group, suffix)
			// This closes the gaps of the bindings that were left out.
			copy(u.Bindings[t].At(len(group.Members)), binding)
			group.Members = append(group.Members, len(net.Transitions))
			net.Transitions = append(net.Transitions, petri.Transition{ID: id, Name: name, In: in, Out: out, Inhibit: inhibit})
		}
		net.TransitionGroups = append(net.TransitionGroups, group)
	}
}

func (u *Builder) labels(group *petri.Group, suffix []byte) (id, name string) {
	id = coloured.Escape(group.ID) + string(suffix)
	if group.Name != "" && group.Name != group.ID {
		name = group.Name + string(suffix)
	}
	u.meter.Hold(labelBytes(id, name))
	return id, name
}

// place returns the unfolded place of a colour, and whether there is one.
func (u *Builder) place(p, colour int) (int, bool) {
	if u.kept == nil {
		return u.firstPlace[p] + colour, true
	}
	slot, ok := u.kept[p].Find(colour)
	return u.firstPlace[p] + int(slot), ok
}

// unfoldArcs returns the arcs of a binding, and whether all their places exist.
func (u *Builder) unfoldArcs(arcs []coloured.Arc, binding []int32) ([]petri.Arc, bool) {
	// Arcs are cut from large slabs; only those of the last binding move when one is full.
	const slabSize = 1 << 10
	unfolded := u.slab
	for i := range arcs {
		list := u.evaluator.Evaluate(&arcs[i].Bag, binding)
		if len(unfolded)+len(list)+1 > cap(unfolded) {
			size := 2*len(unfolded) + len(list) + slabSize
			if !u.meter.Hold(size * arcBytes) {
				return nil, false
			}
			unfolded = append(make([]petri.Arc, 0, size), unfolded...)
		}
		for _, t := range list {
			place, exists := u.place(arcs[i].Place, t.Colour)
			if !exists || !u.meter.Spend(3) {
				return nil, false
			}
			unfolded = append(unfolded, petri.Arc{Place: place, Weight: t.Count})
		}
		if counter, counted := u.counters[arcs[i].Place]; counted && len(list) > 0 {
			unfolded = append(unfolded, petri.Arc{Place: counter, Weight: coloured.Total(list)})
		}
	}
	u.slab = unfolded[len(unfolded):]
	u.arcs += len(unfolded)
	u.within(u.arcs, arcsPerNode*u.most, "arcs")
	slices.SortFunc(unfolded, func(a, b petri.Arc) int {
		u.meter.Spend(1)
		return a.Place - b.Place
	})
	return slices.Clip(unfolded), true
}
