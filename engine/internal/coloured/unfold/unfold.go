// Package unfold turns a coloured net into the place/transition net that defines its behaviour:
// a place for each colour of each place, and a transition for each binding that satisfies its guard.
// The paper's presets check this net. Package prune builds a smaller one with the same Builder.
package unfold

import (
	"fmt"
	"slices"
	"unsafe"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/coloured"
	"enpac/engine/petri"
)

// Net returns a net with a place for each colour of each place, and a transition for each binding
// that satisfies its guard. Many nets keep a table in a place that no transition adds to; bindings
// that look for what is not in such a table are left out, as they can never fire.
func Net(b *budget.Budget, n *coloured.Net) (*petri.Net, error) {
	m := b.Meter(coloured.StepCost)
	defer m.Close()
	u := NewBuilder(m, n, coloured.MaxNodes)
	for p := range n.Places {
		if !u.CountPlaces(n.Colours(p)) {
			return nil, u.meter.Err()
		}
	}
	tables := n.NewStores(u.meter)
	for _, t := range n.Transitions {
		for _, out := range t.Out {
			if !takesAllOf(t.In, out) {
				tables[out.Place] = nil
			}
		}
	}
	n.VisitInitial(u.meter, func(p int, t coloured.ColourCount) {
		if tables[p] != nil {
			tables[p].Add(t.Colour, t.Count)
		}
	})
	// Counting first refuses a net that is too large before it has taken any memory.
	binders, count := make([]*coloured.Binder, len(n.Transitions)), 0
	for t := range binders {
		binders[t] = n.NewBinder(u.meter, &n.Transitions[t], tables)
		for range binders[t].All {
			if count++; !u.within(count, u.most, "transitions") {
				return nil, u.meter.Err()
			}
		}
	}
	for t, b := range binders {
		for binding := range b.All {
			u.AddBinding(t, binding)
		}
	}
	return u.Build(nil)
}

// takesAllOf reports whether each token of out is written among the input arcs, for the same place.
func takesAllOf(in []coloured.Arc, out coloured.Arc) bool {
	i := slices.IndexFunc(in, func(a coloured.Arc) bool { return a.Place == out.Place })
	if i < 0 || len(out.Bag.Differences) > 0 {
		return false
	}
	taken := map[string]int64{}
	for _, t := range in[i].Bag.Tokens {
		taken[fmt.Sprint(t.Tuple)] += t.Count
	}
	return !slices.ContainsFunc(out.Bag.Tokens, func(t coloured.Token) bool {
		tuple := fmt.Sprint(t.Tuple)
		taken[tuple] -= t.Count
		return taken[tuple] < 0
	})
}

// Builder collects bindings, and then builds the net.
type Builder struct {
	net                 *coloured.Net
	meter               *budget.Meter
	most                int
	places, transitions int
	Bindings            []coloured.Bindings
	// kept, if set, has a slot for each colour that gets a place.
	kept []*coloured.Store

	// firstPlace is where the colours of each place begin.
	firstPlace []int
	arcs       int
	slab       []petri.Arc
	list       []coloured.ColourCount
}

// NewBuilder returns a builder that fails the meter at more than most places or transitions.
func NewBuilder(m *budget.Meter, n *coloured.Net, most int) *Builder {
	return &Builder{net: n, meter: m, most: most, Bindings: make([]coloured.Bindings, len(n.Transitions))}
}

// AddBinding gives the unfolding a transition for this binding of t.
func (u *Builder) AddBinding(t int, binding []int32) {
	u.transitions++
	if u.within(u.transitions, u.most, "transitions") && u.meter.Hold(8*len(binding)) {
		u.Bindings[t].Add(binding)
	}
}

// Build returns the net. It has a place for each colour that has a slot in kept, or for every colour if kept is nil.
func (u *Builder) Build(kept []*coloured.Store) (*petri.Net, error) {
	u.kept = kept
	const memberBytes = 8
	if !u.meter.Hold(u.places*int(unsafe.Sizeof(petri.Place{})+memberBytes) +
		u.transitions*int(unsafe.Sizeof(petri.Transition{})+memberBytes)) {
		return nil, u.meter.Err()
	}
	net := &petri.Net{Name: u.net.Graph.Name}
	u.buildPlaces(net)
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
		for i := 0; i < count && u.meter.Spend(8); i++ {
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
	u.net.VisitInitial(u.meter, func(p int, t coloured.ColourCount) {
		place, _ := u.place(p, t.Colour)
		net.Places[place].Initial = t.Count
	})
}

func (u *Builder) buildTransitions(net *petri.Net) {
	net.Transitions = make([]petri.Transition, 0, u.transitions)
	var suffix []byte
	for t, node := range u.net.Graph.Transitions {
		group := petri.Group{ID: node.ID, Name: node.Name}
		for i := 0; i < u.Bindings[t].Count && u.meter.Spend(16); i++ {
			binding := u.Bindings[t].At(i)
			in, possible := u.unfoldArcs(u.net.Transitions[t].In, binding)
			if !possible {
				continue
			}
			out, _ := u.unfoldArcs(u.net.Transitions[t].Out, binding)
			suffix = u.net.AppendBinding(suffix[:0], t, binding)
			id, name := u.labels(&group, suffix)
			// Member i of the group has binding i, also after some were left out.
			copy(u.Bindings[t].At(len(group.Members)), binding)
			group.Members = append(group.Members, len(net.Transitions))
			net.Transitions = append(net.Transitions, petri.Transition{ID: id, Name: name, In: in, Out: out})
		}
		net.TransitionGroups = append(net.TransitionGroups, group)
	}
}

func (u *Builder) labels(group *petri.Group, suffix []byte) (id, name string) {
	id = coloured.Escape(group.ID) + string(suffix)
	if group.Name != "" && group.Name != group.ID {
		name = group.Name + string(suffix)
	}
	u.meter.Hold(len(id) + len(name))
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
		u.list = u.net.Evaluate(u.list[:0], &arcs[i].Bag, binding)
		if len(unfolded)+len(u.list) > cap(unfolded) {
			unfolded = slices.Grow(slices.Clip(unfolded), len(u.list)+slabSize)
		}
		for _, t := range u.list {
			place, exists := u.place(arcs[i].Place, t.Colour)
			if !exists {
				return nil, false
			}
			unfolded = append(unfolded, petri.Arc{Place: place, Weight: t.Count})
		}
		u.meter.Spend(len(u.list))
	}
	u.slab = unfolded[len(unfolded):]
	u.arcs += len(unfolded)
	u.within(u.arcs, arcsPerNode*u.most, "arcs")
	u.meter.Hold(len(unfolded) * int(unsafe.Sizeof(petri.Arc{})))
	slices.SortFunc(unfolded, func(a, b petri.Arc) int { return a.Place - b.Place })
	return slices.Clip(unfolded), true
}

// arcsPerNode times the limit on nodes is the most arcs.
const arcsPerNode = 10

// within stops the job at a size limit, and reports whether it may go on.
func (u *Builder) within(count, most int, what string) bool {
	if count > most {
		u.meter.Fail(fmt.Errorf("%w: the coloured net unfolds to more than %d %s", budget.ErrSize, most, what))
	}
	return u.meter.Err() == nil
}

// CountPlaces counts places that the net will have, and reports whether the job may go on.
func (u *Builder) CountPlaces(places int) bool {
	u.places += places
	return u.within(u.places, u.most, "places")
}
