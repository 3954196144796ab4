package coloured

import (
	"fmt"
	"slices"
	"unsafe"

	"enpac/engine/internal/budget"
	"enpac/engine/petri"
)

// Unfold returns a net with a place for each colour of each place, and a transition for each binding
// that satisfies its guard. Many nets keep a table in a place that no transition adds to; bindings
// that look for what is not in such a table are left out, as they can never fire.
func (n *Net) Unfold(b *budget.Budget) (*petri.Net, error) {
	u := n.newUnfolder(b, MaxNodes)
	defer u.meter.release()
	for p := range n.Places {
		if u.places += n.colours(p); !u.meter.within(u.places, u.most, "places") {
			return nil, u.meter.err
		}
	}
	tables := n.newStores(u.meter)
	for _, t := range n.Transitions {
		for _, out := range t.Out {
			if !takesAllOf(t.In, out) {
				tables[out.Place] = nil
			}
		}
	}
	n.initial(u.meter, func(p int, t tokens) {
		if tables[p] != nil {
			tables[p].add(t.colour, t.count)
		}
	})
	// Counting first refuses a net that is too large before it has taken any memory.
	binders, count := make([]*binder, len(n.Transitions)), 0
	for t := range binders {
		binders[t] = n.newBinder(u.meter, &n.Transitions[t], tables)
		for range binders[t].all {
			if count++; !u.meter.within(count, u.most, "transitions") {
				return nil, u.meter.err
			}
		}
	}
	for t, b := range binders {
		for binding := range b.all {
			u.keep(t, binding)
		}
	}
	return u.build()
}

// takesAllOf reports whether each token of out is written among the input arcs, for the same place.
func takesAllOf(in []Arc, out Arc) bool {
	i := slices.IndexFunc(in, func(a Arc) bool { return a.Place == out.Place })
	if i < 0 || len(out.Bag.Differences) > 0 {
		return false
	}
	taken := map[string]int64{}
	for _, t := range in[i].Bag.Tokens {
		taken[fmt.Sprint(t.Tuple)] += t.Count
	}
	return !slices.ContainsFunc(out.Bag.Tokens, func(t Token) bool {
		tuple := fmt.Sprint(t.Tuple)
		taken[tuple] -= t.Count
		return taken[tuple] < 0
	})
}

// initial visits the tokens of the initial marking, until the meter fails.
func (n *Net) initial(m *meter, visit func(place int, t tokens)) {
	var list []tokens
	for p := range n.Places {
		if !m.tick(1) {
			return
		}
		list = n.evaluate(list[:0], &n.Places[p].Initial, nil)
		for i := 0; i < len(list) && m.tick(8); i++ {
			visit(p, list[i])
		}
	}
}

// unfolder collects bindings, and then builds the net.
type unfolder struct {
	net                 *Net
	meter               *meter
	most                int
	places, transitions int
	bindings            []bindings
	// kept, if set, has a slot for each colour that gets a place.
	kept []*store

	// firstPlace is where the colours of each place begin.
	firstPlace []int
	arcs       int
	slab       []petri.Arc
	list       []tokens
}

// bindings holds bindings of one transition, one after the other.
type bindings struct {
	count   int
	colours []int32
}

func (b *bindings) add(binding []int32) {
	b.count, b.colours = b.count+1, append(b.colours, binding...)
}

func (b *bindings) at(i int) []int32 {
	width := len(b.colours) / b.count
	return b.colours[i*width : (i+1)*width]
}

func (n *Net) newUnfolder(b *budget.Budget, most int) *unfolder {
	return &unfolder{net: n, meter: &meter{budget: b}, most: most, bindings: make([]bindings, len(n.Transitions))}
}

func (u *unfolder) keep(t int, binding []int32) {
	u.transitions++
	if u.meter.within(u.transitions, u.most, "transitions") && u.meter.reserve(8*len(binding)) {
		u.bindings[t].add(binding)
	}
}

func (u *unfolder) build() (*petri.Net, error) {
	const memberBytes = 8
	if !u.meter.reserve(u.places*int(unsafe.Sizeof(petri.Place{})+memberBytes) +
		u.transitions*int(unsafe.Sizeof(petri.Transition{})+memberBytes)) {
		return nil, u.meter.err
	}
	net := &petri.Net{Name: u.net.Graph.Name}
	u.buildPlaces(net)
	u.buildTransitions(net)
	if u.meter.err != nil {
		return nil, u.meter.err
	}
	return net, nil
}

func (u *unfolder) buildPlaces(net *petri.Net) {
	net.Places = make([]petri.Place, 0, u.places)
	var suffix []byte
	for p, node := range u.net.Graph.Places {
		group := petri.Group{ID: node.ID, Name: node.Name}
		u.firstPlace = append(u.firstPlace, len(net.Places))
		count := u.net.colours(p)
		if u.kept != nil {
			count = len(u.kept[p].tokens)
		}
		for i := 0; i < count && u.meter.tick(8); i++ {
			colour := i
			if u.kept != nil {
				colour = u.kept[p].tokens[i].colour
			}
			suffix = u.net.appendColour(suffix[:0], p, colour)
			id, name := u.labels(&group, suffix)
			group.Members = append(group.Members, len(net.Places))
			net.Places = append(net.Places, petri.Place{ID: id, Name: name})
		}
		net.PlaceGroups = append(net.PlaceGroups, group)
	}
	u.net.initial(u.meter, func(p int, t tokens) {
		place, _ := u.place(p, t.colour)
		net.Places[place].Initial = t.count
	})
}

func (u *unfolder) buildTransitions(net *petri.Net) {
	net.Transitions = make([]petri.Transition, 0, u.transitions)
	var suffix []byte
	for t, node := range u.net.Graph.Transitions {
		group := petri.Group{ID: node.ID, Name: node.Name}
		for i := 0; i < u.bindings[t].count && u.meter.tick(16); i++ {
			binding := u.bindings[t].at(i)
			in, possible := u.unfoldArcs(u.net.Transitions[t].In, binding)
			if !possible {
				continue
			}
			out, _ := u.unfoldArcs(u.net.Transitions[t].Out, binding)
			suffix = u.net.appendBinding(suffix[:0], t, binding)
			id, name := u.labels(&group, suffix)
			// Member i of the group has binding i, also after some were left out.
			copy(u.bindings[t].at(len(group.Members)), binding)
			group.Members = append(group.Members, len(net.Transitions))
			net.Transitions = append(net.Transitions, petri.Transition{ID: id, Name: name, In: in, Out: out})
		}
		net.TransitionGroups = append(net.TransitionGroups, group)
	}
}

func (u *unfolder) labels(group *petri.Group, suffix []byte) (id, name string) {
	id = escape(group.ID) + string(suffix)
	if group.Name != "" && group.Name != group.ID {
		name = group.Name + string(suffix)
	}
	u.meter.reserve(len(id) + len(name))
	return id, name
}

// place returns the unfolded place of a colour, and whether there is one.
func (u *unfolder) place(p, colour int) (int, bool) {
	if u.kept == nil {
		return u.firstPlace[p] + colour, true
	}
	slot, ok := u.kept[p].slots[colour]
	return u.firstPlace[p] + int(slot), ok
}

// unfoldArcs returns the arcs of a binding, and whether all their places exist.
func (u *unfolder) unfoldArcs(arcs []Arc, binding []int32) ([]petri.Arc, bool) {
	// Arcs are cut from large slabs; only those of the last binding move when one is full.
	const slabSize = 1 << 10
	unfolded := u.slab
	for i := range arcs {
		u.list = u.net.evaluate(u.list[:0], &arcs[i].Bag, binding)
		if len(unfolded)+len(u.list) > cap(unfolded) {
			unfolded = slices.Grow(slices.Clip(unfolded), len(u.list)+slabSize)
		}
		for _, t := range u.list {
			place, exists := u.place(arcs[i].Place, t.colour)
			if !exists {
				return nil, false
			}
			unfolded = append(unfolded, petri.Arc{Place: place, Weight: t.count})
		}
		u.meter.tick(len(u.list))
	}
	u.slab = unfolded[len(unfolded):]
	u.arcs += len(unfolded)
	u.meter.within(u.arcs, arcsPerNode*u.most, "arcs")
	u.meter.reserve(len(unfolded) * int(unsafe.Sizeof(petri.Arc{})))
	slices.SortFunc(unfolded, func(a, b petri.Arc) int { return a.Place - b.Place })
	return slices.Clip(unfolded), true
}
